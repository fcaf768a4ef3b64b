//! A connection to a PostgreSQL server, which never waits for an answer for ever.

use std::io::ErrorKind;
use std::time::Duration;

use mortise_model::Diagnostic;
use sqlx::postgres::{PgConnectOptions, PgSslMode};
use sqlx::{Connection as _, PgConnection};
use tokio::runtime::Runtime;

use crate::address::Address;
use crate::authority::offers_tls;
use crate::engine::Stored;

/// For one statement. It is longer than a writer waits for the others.
const ANSWERING: Duration = Duration::from_secs(120);
const ANSWERING_VARIABLE: &str = "MORTISE_STORE_SECONDS";

pub(crate) struct Connection {
    server: PgConnection,
    runtime: Runtime,
    patience: Duration,
    /// Once a statement is given up, nothing more can be said on this connection.
    is_frozen: bool,
}

impl Connection {
    pub(crate) fn open(address: &str) -> Stored<Self> {
        let patience = patience()?;
        let address = Address::parse(address)?;
        let options = vouched_for(&address)?;
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().map_err(refused)?;
        let limit = address.connect_timeout.unwrap_or(Duration::MAX);
        match runtime.block_on(async { tokio::time::timeout(limit, PgConnection::connect_with(&options)).await }) {
            Ok(server) => Ok(Self { server: server.map_err(refused)?, runtime, patience, is_frozen: false }),
            Err(_) => {
                // Dropping it would wait for a name server that does not answer either.
                runtime.shutdown_background();
                Err(unreached(limit))
            }
        }
    }

    /// Runs one exchange with the server.
    pub(crate) fn ask<T>(&mut self, exchange: impl AsyncFnOnce(&mut PgConnection) -> sqlx::Result<T>) -> Stored<T> {
        let (server, patience) = (&mut self.server, self.patience);
        match self.runtime.block_on(async { tokio::time::timeout(patience, exchange(server)).await }) {
            Ok(answer) => answer.map_err(refused),
            Err(_) => {
                self.is_frozen = true;
                Err(silent(patience)
                    .with_hint(format!("if it is only slow, set {ANSWERING_VARIABLE} to a longer time")))
            }
        }
    }

    pub(crate) fn is_frozen(&self) -> bool {
        self.is_frozen
    }

    /// The server rolls back what is not committed.
    pub(crate) fn close(self) {
        let Self { server, runtime, patience, is_frozen } = self;
        if !is_frozen {
            let _best_effort = runtime.block_on(async { tokio::time::timeout(patience, server.close()).await });
        }
    }
}

/// The options to connect with, once the address's own authority has vouched for the server.
fn vouched_for(address: &Address) -> Stored<PgConnectOptions> {
    let options = address.options.clone();
    // As in libpq, a local socket never uses TLS.
    if options.get_socket().is_some() || options.get_host().starts_with('/') && address.hostaddr.is_none() {
        return Ok(options.ssl_mode(PgSslMode::Disable));
    }
    let Some(authority) = &address.authority else { return Ok(options) };
    let host = address.hostaddr.as_deref().unwrap_or(options.get_host()).trim_matches(['[', ']']);
    match offers_tls(host, options.get_port(), authority, address.connect_timeout) {
        Ok(false) if address.allows_plain => Ok(options.ssl_mode(PgSslMode::Disable)),
        Ok(false) => Err(refused("the server does not offer TLS")),
        Ok(true) => Ok(options),
        Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::WouldBlock) => {
            Err(unreached(address.connect_timeout.unwrap_or_default()))
        }
        Err(error) => Err(refused(error)),
    }
}

fn patience() -> Stored<Duration> {
    let Some(text) = std::env::var_os(ANSWERING_VARIABLE) else { return Ok(ANSWERING) };
    let seconds = text.to_str().and_then(|text| text.parse::<u32>().ok()).filter(|seconds| *seconds > 0);
    let fault = || Diagnostic::new(format!("{ANSWERING_VARIABLE} must be a whole number of seconds above 0"));
    seconds.map(|seconds| Duration::from_secs(seconds.into())).ok_or_else(fault)
}

fn unreached(limit: Duration) -> Diagnostic {
    silent(limit).with_hint("if it is only slow, set a longer `connect_timeout` in the address")
}

fn silent(limit: Duration) -> Diagnostic {
    refused(format!("the server did not answer in {} s", limit.as_secs()))
}

pub(crate) fn refused(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("the store cannot be used: {cause}"))
}
