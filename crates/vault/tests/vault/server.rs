//! A throwaway PostgreSQL server on loopback, with a folder of its own. It never touches the system's cluster.

use std::fs;
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering};

use postgres::{Client, NoTls};

pub const PASSWORD: &str = "pa55-w0rd";
/// Owns each database and may create roles, but is no superuser.
pub const OWNER: &str = "keeper";

/// Runs until its input is closed, which the system does when the test program ends in any way.
const KEEPER: &str = r#"
trap '' INT HUP TERM
trap '"$1/pg_ctl" -D "$2/data" -m immediate stop; rm -rf "$2"' EXIT
set -e
cd "$2"
openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem \
    -addext subjectAltName=IP:127.0.0.1 -addext basicConstraints=critical,CA:FALSE
chmod 600 key.pem
echo "$4" >password
"$1/initdb" -D data -U super --pwfile password -A scram-sha-256 -E UTF8 --no-locale --no-sync
"$1/pg_ctl" -D data -w -t 170 -l log start -o "-p $3 -c listen_addresses=127.0.0.1 -c unix_socket_directories= \
    -c fsync=off -c synchronous_commit=off -c ssl=on -c ssl_cert_file=$2/cert.pem -c ssl_key_file=$2/key.pem"
touch ready
read -r _
"#;

pub struct Server {
    pub port: u16,
    pub folder: PathBuf,
    _keeper: Child,
}

pub static SERVER: LazyLock<Server> = LazyLock::new(Server::start);

fn programs() -> PathBuf {
    let debian =
        fs::read_dir("/usr/lib/postgresql").into_iter().flatten().map(|entry| entry.unwrap().path().join("bin"));
    let on_path: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect();
    debian.chain(on_path).find(|folder| folder.join("initdb").exists()).expect("PostgreSQL is needed: run scripts/test")
}

fn output_of(program: &str, arguments: &[&str]) -> String {
    String::from_utf8(Command::new(program).args(arguments).output().unwrap().stdout).unwrap()
}

impl Server {
    fn start() -> Self {
        let folder = tempfile::Builder::new().prefix("hazmark-postgres-").tempdir().unwrap().keep();
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        let mut command = Command::new("sh");
        // PostgreSQL refuses to run as root.
        if output_of("id", &["-u"]).trim() == "0" {
            output_of("chown", &["postgres", folder.to_str().unwrap()]);
            command = Command::new("setpriv");
            command.args(["--reuid=postgres", "--regid=postgres", "--clear-groups", "sh"]);
        }
        let log = fs::File::create(folder.with_extension("log")).unwrap();
        command.args(["-c", KEEPER, "sh"]).args([&programs(), &folder]).args([&port.to_string(), PASSWORD]);
        let mut keeper = command.stdin(Stdio::piped()).stdout(log.try_clone().unwrap()).stderr(log).spawn().unwrap();
        while !folder.join("ready").exists() {
            let said = || fs::read_to_string(folder.with_extension("log")).unwrap();
            assert!(keeper.try_wait().unwrap().is_none(), "PostgreSQL did not start: {}", said());
            std::thread::sleep(std::time::Duration::from_millis(50));
        }
        fs::remove_file(folder.with_extension("log")).unwrap();
        let server = Self { port, folder, _keeper: keeper };
        let create = format!("CREATE ROLE {OWNER} LOGIN CREATEROLE PASSWORD '{PASSWORD}'");
        server.client("super", "postgres").batch_execute(&create).unwrap();
        server
    }

    pub fn address(&self, account: &str, database: &str) -> String {
        format!("postgres://{account}:{PASSWORD}@127.0.0.1:{}/{database}", self.port)
    }

    pub fn client(&self, account: &str, database: &str) -> Client {
        let mut client = Client::connect(&self.address(account, database), NoTls).unwrap();
        client.batch_execute("SET search_path = hazmark").unwrap();
        client
    }

    pub fn new_database(&self) -> String {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let name = format!("vault{}", COUNT.fetch_add(1, Ordering::Relaxed));
        self.client("super", "postgres").batch_execute(&format!("CREATE DATABASE {name} OWNER {OWNER}")).unwrap();
        name
    }

    pub fn certificate(&self) -> impl AsRef<Path> {
        self.folder.join("cert.pem")
    }
}
