use hazmark_vault::{Address, Vault};

use crate::server::{OWNER, PASSWORD, SERVER};
use crate::site::Site;

fn open(address: &str) -> Result<Vault, String> {
    address.parse().and_then(|address| Vault::open(&address, "")).map_err(|error| format!("{error} {error:?}"))
}

#[test]
fn the_connection_is_encrypted_unless_that_is_refused_and_verified_where_asked() {
    let site = Site::on_server();
    let (address, database) = (site.text(OWNER), site.database.as_ref().unwrap());
    let trusting = |mode| format!("?sslmode={mode}&sslrootcert={}", SERVER.certificate().as_ref().display());
    for (options, encrypted) in
        [(String::new(), true), (trusting("verify-full"), true), ("?sslmode=disable".into(), false)]
    {
        let _open = open(&format!("{address}{options}")).unwrap();
        let sql = "SELECT ssl FROM pg_stat_ssl JOIN pg_stat_activity USING (pid) \
            WHERE datname = $1 AND application_name = 'hazmark' ORDER BY backend_start DESC LIMIT 1";
        assert_eq!(
            SERVER.client("super", "postgres").query_one(sql, &[database]).unwrap().get::<_, bool>(0),
            encrypted
        );
    }
    let untrusted = open(&format!("{address}?sslmode=verify-ca")).err().unwrap();
    assert!(untrusted.contains("invalid peer certificate"), "{untrusted}");
    let misnamed = |mode| format!("{}{}&hostaddr=127.0.0.1", address.replace("127.0.0.1", "localhost"), trusting(mode));
    assert!(open(&misnamed("verify-ca")).is_ok());
    assert!(open(&misnamed("verify-full")).err().unwrap().contains("not valid for name"));
}

#[test]
fn no_message_or_remembered_address_holds_the_password() {
    let right = SERVER.address(OWNER, "postgres");
    let wrong = [
        (right.clone(), "there is no vault"),
        (right.replace(OWNER, "nobody"), "password authentication failed"),
        (right.replace("postgres://", "postgress://"), "must be a file's path"),
        (right.replace("postgres://", ""), "must be a file's path"),
        (right.replace(PASSWORD, &format!("x@{PASSWORD}")), "%40"),
        (format!("{right}?{PASSWORD}=1"), "is not of the form"),
        (format!("{right}?sslmode={PASSWORD}"), "sslmode"),
        (format!("host=127.0.0.1 password={PASSWORD}"), "must be a file's path"),
    ];
    for (address, cause) in wrong {
        let message = open(&address).err().unwrap();
        assert!(message.contains(cause) && !message.contains(PASSWORD), "{message}");
    }
    let address: Address = format!("{right}?password={PASSWORD}&sslmode=require").parse().unwrap();
    assert_eq!(address.to_string(), format!("postgres://{OWNER}@127.0.0.1:{}/postgres?sslmode=require", SERVER.port));
}

#[test]
fn a_file_that_is_no_vault_or_a_newer_one_is_left_alone() {
    let site = Site::in_file();
    let path = |name| site.path(name).display().to_string();
    assert!(open(&path("typo")).err().unwrap().contains("there is no vault") && !site.path("typo").exists());
    rusqlite::Connection::open(path("other")).unwrap().execute_batch("CREATE TABLE invoices (id)").unwrap();
    assert!(Vault::init(&site.path("other").into(), "").err().unwrap().to_string().contains("another program"));
    site.tamper("INSERT INTO migrations VALUES (99, '')");
    assert!(open(&site.text("")).err().unwrap().contains("Use a newer version"));
}
