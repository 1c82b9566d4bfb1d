use hazmark_vault::{Role, Setting};

use crate::site::*;
use crate::*;

on_both! {
    what_is_published_is_fetched_through_a_whole_life_cycle
    offline_changes_merge_and_a_conflict_changes_nothing
    eight_clients_at_once_lose_no_edit
    each_role_publishes_only_what_it_may
    an_external_reader_gets_the_newest_release_as_an_external_audience_does
    a_dump_restores_into_either_database_without_loss
}

fn what_is_published_is_fetched_through_a_whole_life_cycle(site: Site) {
    let (mut author, mut reviewer) = (site.member("ann", &[Role::Author]), site.member("ben", &[Role::Reviewer]));
    let step = |vault: &mut hazmark_vault::Vault, own: Editor| {
        let published = publish(vault, &own);
        let fetched = fetch(vault, &own);
        assert_eq!((fetched.project(), fetched.files()), (published.project(), own.files()));
        assert_eq!(fetched.project().clone().with_vault_base(own.project().vault_base()), *own.project());
        fetched
    };
    let mut copy = step(&mut author, with_secrets("Press"));
    for label in ["B", "C"] {
        copy = step(&mut author, submitted(&copy));
        copy = step(
            &mut reviewer,
            edited_by("Review office", &copy, json!([approval(), {"put": {"comment": {"text": "Fine"}}}])),
        );
        copy = step(&mut author, edited(&copy, json!("release")));
        copy = step(
            &mut author,
            edited(&copy, json!([{"set_stage": "operation"}, {"put": {"unit": {"serial": format!("{label}100")}}}])),
        );
        copy = step(
            &mut author,
            edited(&copy, json!([{"start_revision": {"product_revision": {"label": label}}}, new_hazard(label)])),
        );
        copy = step(
            &mut author,
            edited(&copy, json!([{"remove": label}, {"set_product_revision": {"description": "Wider"}}])),
        );
    }
    assert_eq!(author.verify().unwrap(), [""; 0]);
    let [listing] = &author.products().unwrap()[..] else { panic!() };
    assert_eq!((&*listing.name, &*listing.product_revision, listing.psi_revision), ("Press", "C", 3));
    assert!(!done(try_publish(&mut author, &copy, &Choices::default()).unwrap()).published);
}

fn offline_changes_merge_and_a_conflict_changes_nothing(site: Site) {
    let vault = &mut site.administrator();
    let base = publish(vault, &product("Press"));
    let mut offline = edited(&base, json!([rename("crush", "Pinching"), new_hazard("Heat")]));
    offline.save(&site.path("offline.psi")).unwrap();
    let theirs = edited(&base, json!([rename("crush", "Shearing"), new_hazard("Dust"), {"attach": {"file": "a.pdf"}}]));
    let theirs = publish(vault, &theirs);

    let mine = Editor::open(&site.path("offline.psi")).unwrap();
    assert_eq!(conflicts(try_publish(vault, &mine, &Choices::default()).unwrap()).len(), 1);
    let updated = done(vault.update(mine.project(), mine.files(), &all(Side::Mine), &stamp("Mine")).unwrap());
    assert_eq!(fetch(vault, &base).project(), theirs.project());
    assert!(updated.files.get(&FileId::of(b"a.pdf", "a.pdf")).is_some());

    let published = publish(vault, &Editor::new(updated.project, updated.files));
    assert_eq!(hazards(fetch(vault, &base).current()), ["H-1 Pinching", "H-2 Noise", "H-3 Dust", "H-4 Heat"]);
    // As after a crash between the vault's commit and the saving of the copy.
    assert_eq!(publish(vault, &mine).project(), published.project());
}

fn eight_clients_at_once_lose_no_edit(site: Site) {
    let base = publish(&mut site.administrator(), &product("Press"));
    let gate = std::sync::Barrier::new(8);
    std::thread::scope(|scope| {
        for client in 0..8 {
            let (mut vault, mut copy, gate) = (site.administrator(), edited(&base, json!([])), &gate);
            scope.spawn(move || {
                gate.wait();
                for round in 0..2 {
                    copy = publish(&mut vault, &edited(&copy, new_hazard(&format!("{client}.{round}"))));
                }
            });
        }
    });
    let result = fetch(&mut site.administrator(), &base);
    assert!((0..16).all(|edit| result.current().hazards.contains(id(&format!("{}.{}", edit / 2, edit % 2)))));
    assert_eq!(result.current().hazards.iter().map(|hazard| hazard.number).collect::<Vec<_>>(), Vec::from_iter(1..=18));
    assert_eq!(result.project().trail().len(), base.project().trail().len() + 16);
}

fn each_role_publishes_only_what_it_may(site: Site) {
    let mut both = site.member("ann", &[Role::Author, Role::Reviewer]);
    let (mut reviewer, mut reader) = (site.member("ben", &[Role::Reviewer]), site.member("cat", &[Role::Reader]));
    let draft = publish(&mut both, &product("Press"));
    assert!(refusal(&mut reviewer, &edited(&draft, new_hazard("Heat"))).contains("lacks the role of author"));
    assert!(refusal(&mut reader, &draft).contains("external reader cannot publish"));
    assert!(refusal(&mut both, &released(&product("Old press"))).contains("lacks the role of administrator"));
    assert!(both.set(Setting::Outbox, None).is_err() && both.set_roles("x", &[Role::Reader].into()).is_err());

    let hasty = edited(&publish(&mut both, &submitted(&draft)), json!([approval(), "release"]));
    let asked = conflicts(try_publish(&mut both, &hasty, &all(Side::Mine)).unwrap());
    assert!(
        asked[0].theirs.show("en").contains("their own revision")
            && asked[1].theirs.show("en").contains("needs a reviewer")
    );
    let sent = settle(&mut both, &hasty, &all(Side::Theirs));
    assert_eq!((sent.current().state, sent.current().approvals.len()), (State::InReview, 0));

    // The author releases without having fetched the approval.
    publish(&mut reviewer, &edited_by("Review office", &sent, approval()));
    let result = publish(&mut both, &edited(&sent, json!("release")));
    assert_eq!((result.current().state, result.current().current_approvals().len()), (State::Released, 1));
}

fn an_external_reader_gets_the_newest_release_as_an_external_audience_does(site: Site) {
    let (mut author, mut reviewer) = (site.member("ann", &[Role::Author]), site.member("ben", &[Role::Reviewer]));
    let mut reader = site.member("cat", &[Role::Reader]);
    publish(&mut author, &product("SECRET prototype"));
    let first = release(&mut author, &mut reviewer, &with_secrets("Press"));
    let second =
        release(&mut author, &mut reviewer, &edited(&first, json!([{"start_revision": {}}, new_hazard("Heat")])));
    publish(&mut author, &edited(&second, json!([{"start_revision": {}}, new_hazard("SECRET draft")])));

    let expected = Published::preview(
        second.project(),
        second.files(),
        second.current(),
        &Audience::everyone(Classification::External),
    );
    let got = fetch(&mut reader, &first);
    assert_eq!((got.current(), got.files()), (expected.revision(), expected.files()));
    let seen =
        format!("{:?}", (got.project(), reader.products().unwrap(), reader.search(&Default::default()).unwrap()));
    assert!(seen.contains("Heat") && !seen.contains("SECRET") && !seen.contains("VeryHigh"), "{seen}");
    assert!(reader.flags().is_err() && reader.outbox().is_err());
}

fn a_dump_restores_into_either_database_without_loss(site: Site) {
    let (mut author, mut reviewer) = (site.member("ann", &[Role::Author]), site.member("ben", &[Role::Reviewer]));
    let early = publish(&mut author, &edited(&product("Saw"), json!({"attach": {"file": "old.pdf", "id": "old"}})));
    publish(&mut author, &edited(&early, json!([{"remove": "old"}, rename("noise", "Hum")])));
    release(&mut author, &mut reviewer, &with_secrets("Press"));
    let read = |folder: &std::path::Path| {
        let entries = [folder.to_owned(), folder.join("history")].map(|folder| folder.read_dir().unwrap());
        let files = entries.into_iter().flatten().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
        let content = |path: std::path::PathBuf| match path.extension().and_then(|end| end.to_str()) {
            Some("psi") => {
                Editor::open(&path).map(|editor| format!("{:?}", (editor.project(), editor.files()))).unwrap()
            }
            // The accounts of one database are not those of another.
            Some("json") => {
                serde_json::from_slice::<Value>(&std::fs::read(path).unwrap()).unwrap()["tables"].to_string()
            }
            _ => FileId::of(&std::fs::read(path).unwrap(), "").to_string(),
        };
        files.map(content).collect::<std::collections::BTreeSet<_>>()
    };
    assert_eq!(site.administrator().dump(&site.path("dump")).unwrap(), 2);
    for other in [Site::in_file(), Site::on_server()] {
        let mut vault = other.administrator();
        vault.restore(&site.path("dump")).unwrap();
        assert!(vault.restore(&site.path("dump")).unwrap_err().to_string().contains("empty vault"));
        vault.dump(&other.path("dump")).unwrap();
        assert_eq!(read(&other.path("dump")), read(&site.path("dump")));
        assert_eq!((vault.products().unwrap(), vault.verify().unwrap()), (author.products().unwrap(), vec![]));
        assert_eq!(vault.search(&Default::default()).unwrap(), author.search(&Default::default()).unwrap());
        let merged = publish(&mut vault, &edited(&early, new_hazard("Heat")));
        assert_eq!(hazards(merged.current()), ["H-1 Crushing", "H-2 Hum", "H-3 Heat"]);
    }
    assert_eq!(site.administrator().members().unwrap()[&site.account("ben")], [Role::Reviewer].into());
}
