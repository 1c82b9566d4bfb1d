use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;

use hazmark_vault::{Setting, Vault};
use jiff::ToSpan;

use crate::site::*;
use crate::*;

on_both! {
    each_step_of_a_request_reaches_the_folder_once
    a_message_is_retried_with_its_key_after_ever_longer_pauses
}

fn with_accepted_request(vault: &mut Vault) -> Editor {
    let script = json!([
        {"put": {"measure": {"id": "gap", "name": "Close the gap", "hazards": ["crush"]}}},
        {"attach": {"file": "zone.png", "id": "picture"}},
        {"put": {"change_request": {"measure": "gap", "picture": "picture"}}},
        {"set": {"id": "CR-1", "status": "accepted"}}
    ]);
    publish(vault, &edited(&product("Press"), script))
}

fn each_step_of_a_request_reaches_the_folder_once(site: Site) {
    let vault = &mut site.administrator();
    let copy = with_accepted_request(vault);
    let counts = |vault: &mut Vault| {
        vault.send_outbox(Timestamp::now(), false).map(|round| (round.sent, round.waiting)).unwrap()
    };
    assert_eq!(counts(vault), (0, 2), "there is no default address");
    assert!(
        !vault.set(Setting::Outbox, Some("http://me:hidden@127.0.0.1/")).unwrap_err().to_string().contains("hidden")
    );
    vault.set(Setting::Outbox, site.path("out").to_str()).unwrap();
    assert_eq!(counts(vault), (2, 0));
    publish(vault, &edited(&copy, new_hazard("Heat")));
    assert_eq!(counts(vault), (0, 0));

    let key = vault.outbox().unwrap().remove(0).key;
    let sent: Value =
        serde_json::from_slice(&std::fs::read(site.path("out").join(format!("{key}.json"))).unwrap()).unwrap();
    let request = &sent["request"];
    assert_eq!(
        json!([
            sent["idempotency_key"],
            sent["event"],
            request["hazards"][0]["label"],
            request["parts"],
            sent["picture"]["base64"]
        ]),
        json!([key, "raised", "H-1", ["Press/Ram"], "em9uZS5wbmc="])
    );
}

/// Answers with each status in turn, and gives each request's key and event.
fn receiver(listener: TcpListener, statuses: &[u16]) -> Vec<(String, String)> {
    let answer = |status| {
        let mut stream = BufReader::new(listener.accept().unwrap().0);
        let head: Vec<_> = stream
            .by_ref()
            .lines()
            .map(|line| line.unwrap().to_lowercase())
            .take_while(|line| !line.is_empty())
            .collect();
        let header = |name| head.iter().find_map(|line| line.strip_prefix(name)).unwrap().to_owned();
        let mut body = vec![0; header("content-length: ").parse().unwrap()];
        stream.read_exact(&mut body).unwrap();
        write!(stream.get_mut(), "HTTP/1.1 {status} X\r\ncontent-length: 0\r\nconnection: close\r\n\r\n").unwrap();
        (header("idempotency-key: "), serde_json::from_slice::<Value>(&body).unwrap()["event"].as_str().unwrap().into())
    };
    statuses.iter().map(answer).collect()
}

fn a_message_is_retried_with_its_key_after_ever_longer_pauses(site: Site) {
    let (vault, listener) = (&mut site.administrator(), TcpListener::bind("127.0.0.1:0").unwrap());
    vault.set(Setting::Outbox, Some(&format!("http://{}/changes", listener.local_addr().unwrap()))).unwrap();
    with_accepted_request(vault);
    let (start, server) = (Timestamp::now(), std::thread::spawn(|| receiver(listener, &[503, 500, 200, 201])));
    let rounds = [0, 59, 60, 179, 180].map(|seconds| {
        let round = vault.send_outbox(start + seconds.seconds(), false).unwrap();
        (round.sent, round.failure.is_some())
    });
    assert_eq!(rounds, [(0, true), (0, false), (0, true), (0, false), (2, false)]);
    let messages = vault.outbox().unwrap();
    let expected = [(0, "raised"), (0, "raised"), (0, "raised"), (1, "accepted")];
    assert_eq!(server.join().unwrap(), expected.map(|(place, event)| (messages[place].key.clone(), event.to_owned())));
}
