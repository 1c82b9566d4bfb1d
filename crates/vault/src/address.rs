//! Where a vault is. An address can be shown, logged and remembered: it never prints its password.

use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use crate::{Error, Result};

#[derive(Clone)]
pub struct Address(pub(crate) Place);

#[derive(Clone)]
pub(crate) enum Place {
    File(PathBuf),
    Server(Box<Server>),
}

#[derive(Clone)]
pub(crate) struct Server {
    pub config: postgres::Config,
    pub checks: Checks,
    /// None means the system's.
    pub root_certificates: Option<PathBuf>,
    shown: String,
}

/// What is verified of the server's certificate, as libpq's `sslmode` has it.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(crate) enum Checks {
    Nothing,
    Issuer,
    IssuerAndName,
}

impl Address {
    pub fn is_file(&self) -> bool {
        matches!(self.0, Place::File(_))
    }

    /// An empty password leaves the address as it is.
    pub fn with_password(mut self, password: &str) -> Self {
        if let (Place::Server(server), false) = (&mut self.0, password.is_empty()) {
            server.config.password(password);
        }
        self
    }
}

impl From<PathBuf> for Address {
    fn from(path: PathBuf) -> Self {
        Self(Place::File(std::path::absolute(&path).unwrap_or(path)))
    }
}

/// No error quotes the text, since a mistyped address may hold a password anywhere.
impl FromStr for Address {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        match ["postgres://", "postgresql://"].into_iter().find_map(|scheme| text.strip_prefix(scheme)) {
            Some(rest) => Ok(Self(Place::Server(Box::new(server(rest)?)))),
            None if text.is_empty() => Err(Error::Address("is empty")),
            None if looks_like_a_server(text) => {
                Err(Error::Address("must be a file's path, or start with postgres://"))
            }
            None => Ok(PathBuf::from(text).into()),
        }
    }
}

fn looks_like_a_server(text: &str) -> bool {
    // The colon of a drive letter is the second character.
    let has_login = text.rsplit_once('@').is_some_and(|(login, _)| login.rfind(':').is_some_and(|place| place > 1));
    has_login || text.contains("://") || text.contains("password=")
}

fn server(rest: &str) -> Result<Server> {
    use postgres::config::SslMode;
    let (login, place) = rest.split_once('@').unwrap_or(("", rest));
    if place.contains('@') || login.contains("password=") {
        return Err(Error::Address("has an @ in its password or name. Write it as %40"));
    }
    let (place, query) = place.split_once('?').unwrap_or((place, ""));
    let options: Vec<_> = query.split('&').filter(|option| !option.is_empty()).collect();
    let option = |name: &str| options.iter().rev().find_map(|option| option.strip_prefix(name));
    let without = |names: &[&str]| {
        let kept: Vec<_> =
            options.iter().copied().filter(|option| !names.iter().any(|name| option.starts_with(name))).collect();
        if kept.is_empty() { String::new() } else { format!("?{}", kept.join("&")) }
    };
    let at = if login.is_empty() { "" } else { "@" };
    let parsed = format!("postgres://{login}{at}{place}{}", without(&["sslmode=", "sslrootcert="])).parse();
    let mut config: postgres::Config =
        parsed.map_err(|_| Error::Address("is not of the form postgres://USER@HOST:PORT/DATABASE?sslmode=MODE"))?;
    if config.get_hosts().is_empty() || config.get_dbname().is_none() {
        return Err(Error::Address("needs a host and a database, as in postgres://USER@HOST/DATABASE"));
    }
    let root_certificates = option("sslrootcert=").filter(|path| *path != "system");
    let (mode, checks) =
        match option("sslmode=").map(String::from).or_else(|| std::env::var("PGSSLMODE").ok()).as_deref() {
            None if option("sslrootcert=") == Some("system") => (SslMode::Require, Checks::IssuerAndName),
            Some("disable") => (SslMode::Disable, Checks::Nothing),
            None | Some("allow" | "prefer") => (SslMode::Prefer, Checks::Nothing),
            Some("require") if option("sslrootcert=").is_none() => (SslMode::Require, Checks::Nothing),
            Some("require" | "verify-ca") => (SslMode::Require, Checks::Issuer),
            Some("verify-full") => (SslMode::Require, Checks::IssuerAndName),
            Some(_) => {
                return Err(Error::Address(
                    "has an sslmode other than disable, prefer, require, verify-ca and verify-full",
                ));
            }
        };
    config.ssl_mode(mode);
    if let (None, Ok(password)) = (config.get_password(), std::env::var("PGPASSWORD")) {
        config.password(password);
    }
    let user = login.split(':').next().unwrap_or_default();
    let shown = format!("postgres://{user}{at}{place}{}", without(&["password="]));
    let decoded = |path| percent_encoding::percent_decode_str(path).decode_utf8_lossy().into_owned().into();
    Ok(Server { config, checks, root_certificates: root_certificates.map(decoded), shown })
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Place::File(path) => path.display().fmt(f),
            Place::Server(server) => f.write_str(&server.shown),
        }
    }
}

impl fmt::Debug for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
