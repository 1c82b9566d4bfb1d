//! Hands a message to the folder or the address that the administrator has set, and to nothing else.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use hazmark_record::{Id, write_atomically};
use ureq::Agent;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::db::{provider, system_certificates};
use crate::{Error, Result};

const PATIENCE: Duration = Duration::from_secs(20);

#[derive(PartialEq)]
pub(crate) struct Failure {
    pub cause: String,
    /// No other message would arrive either.
    pub unreachable: bool,
}

impl Failure {
    pub fn of_message(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), unreachable: false }
    }

    fn of_target(cause: impl ToString) -> Self {
        Self { cause: cause.to_string(), unreachable: true }
    }
}

/// Every author can read the setting, so it must hold no password.
pub(crate) fn check_address(address: &str) -> Result<()> {
    let refused = |why: &str| Err(Error::Refused(format!("the outbox's address {why}")));
    match address.parse::<ureq::http::Uri>() {
        _ if address.contains('@') => refused("cannot hold a password. Senders give a token in HAZMARK_OUTBOX_TOKEN"),
        Ok(uri)
            if matches!(uri.scheme_str(), Some("http" | "https"))
                && uri.host().is_some_and(|host| !host.is_empty()) =>
        {
            Ok(())
        }
        _ => refused("must be a folder, or start with https:// or http://"),
    }
}

pub(crate) fn send(target: &str, key: Id, json: &[u8]) -> std::result::Result<(), Failure> {
    if !target.contains("://") {
        return write_atomically(&Path::new(target).join(format!("{key}.json")), json).map_err(Failure::of_target);
    }
    let roots = if target.starts_with("http://") { Vec::new() } else { system_certificates() };
    let roots: Vec<_> = roots.iter().map(|root| Certificate::from_der(root).to_owned()).collect();
    let tls = TlsConfig::builder().root_certs(RootCerts::new_with_certs(&roots));
    let tls = tls.unversioned_rustls_crypto_provider(Arc::new(provider())).build();
    let config = Agent::config_builder().tls_config(tls).timeout_global(Some(PATIENCE)).http_status_as_error(false);
    let agent: Agent = config.proxy(None).max_redirects(0).build().into();
    let mut request = agent.post(target).content_type("application/json").header("Idempotency-Key", key.to_string());
    if let Ok(token) = std::env::var("HAZMARK_OUTBOX_TOKEN") {
        request = request.header("Authorization", format!("Bearer {}", token.trim()));
    }
    match request.send(json).map_err(Failure::of_target)?.status() {
        status if status.is_success() => Ok(()),
        status => Err(Failure::of_message(format!("the receiver answered {status}"))),
    }
}
