//! The server and the page of `mortise serve`. `docs/api.md` describes its routes.
//!
//! It reads and writes files through the [`Formats`] that it is given, and so knows no format itself.

mod assets;
mod guard;
mod inputs;
mod lock;
mod refusal;
mod routes;
mod state;
mod terms;
mod view;
mod workspace;
mod workspaces;

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use mortise_model::{Diagnostic, Diagnostics, Family};
use mortise_suite::threads::STACK_BYTES;
pub use mortise_suite::{DrawMap, Formats, OpenStore};

use crate::guard::Guard;
use crate::workspaces::Workspaces;

/// What every visitor starts with, and the terms of the server.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Setup {
    /// A project file, in place of `model`, `families` and `requirements`. All visitors then share that one project,
    /// and each decision is saved in the file before it is confirmed.
    pub project_file: Option<PathBuf>,
    /// The building.
    pub model: Option<PathBuf>,
    /// The families on offer.
    pub families: Vec<Family>,
    /// Files of requirements.
    pub requirements: Vec<PathBuf>,
    /// A finished design of one of the families.
    pub design: Option<PathBuf>,
    /// Whether all elements are configured from the start.
    pub configured: bool,
    /// What each request must carry. Without one, an address other than loopback gets a random token.
    pub token: Option<String>,
    /// How long one search may take.
    pub time_limit: Duration,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            project_file: None,
            model: None,
            families: Vec::new(),
            requirements: Vec::new(),
            design: None,
            configured: false,
            token: None,
            time_limit: Duration::from_secs(20),
        }
    }
}

/// A server that has its address and has read its files.
pub struct Server {
    listener: TcpListener,
    url: String,
    guard: Guard,
    workspaces: Workspaces,
}

impl Server {
    /// Listens on `address`, where port 0 is any free one.
    ///
    /// # Errors
    /// If the address is taken, the token is too weak, or a file of `setup` is bad.
    pub fn bind(address: SocketAddr, setup: Setup, formats: Formats) -> Result<Self, Diagnostics> {
        let guard = Guard::new(address.ip(), setup.token.clone())?;
        let refused = |error| Diagnostic::new(format!("cannot listen on {address}: {error}"));
        let listener = TcpListener::bind(address)
            .map_err(|error| refused(error).with_hint("try another port").about_options(&["port"]))?;
        let mut shown = listener.local_addr().map_err(refused)?;
        if shown.ip().is_unspecified() {
            shown.set_ip(if shown.is_ipv4() { Ipv4Addr::LOCALHOST.into() } else { Ipv6Addr::LOCALHOST.into() });
        }
        let url = format!("http://{shown}/{}", guard.token().map_or(String::new(), |it| format!("#token={it}")));
        Ok(Self { listener, url, guard, workspaces: Workspaces::new(setup, formats)? })
    }

    /// The page's address, with the token if there is one.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// Serves until Ctrl-C, and then removes what was uploaded.
    ///
    /// # Errors
    /// If the system refuses.
    pub fn run(self) -> std::io::Result<()> {
        use axum::serve::ListenerExt;
        let workspaces = Arc::new(self.workspaces);
        let runtime =
            tokio::runtime::Builder::new_current_thread().thread_stack_size(STACK_BYTES).enable_all().build()?;
        self.listener.set_nonblocking(true)?;
        let served = runtime.block_on(async {
            let listener =
                tokio::net::TcpListener::from_std(self.listener)?.tap_io(|stream| _ = stream.set_nodelay(true));
            tokio::spawn(axum::serve(listener, routes::router(Arc::clone(&workspaces), self.guard)).into_future());
            stop_signal().await
        });
        runtime.shutdown_background();
        workspaces.remove_files();
        served
    }
}

async fn stop_signal() -> std::io::Result<()> {
    #[cfg(unix)]
    {
        use tokio::signal::unix::{SignalKind, signal};
        let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
        std::future::poll_fn(|context| match interrupt.poll_recv(context) {
            std::task::Poll::Pending => terminate.poll_recv(context),
            ready => ready,
        })
        .await;
        Ok(())
    }
    #[cfg(not(unix))]
    tokio::signal::ctrl_c().await
}
