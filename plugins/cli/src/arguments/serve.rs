//! The arguments of `serve`.

use std::net::IpAddr;
use std::path::PathBuf;
use std::time::Duration;

use clap::Args;

#[derive(Args)]
pub(crate) struct Serve {
    /// The building that every visitor starts with, or a .mortise project that all share and that keeps each decision
    /// [default: the demo, unless a family is given]
    pub(crate) model: Option<PathBuf>,
    /// A family on offer
    #[arg(long = "family", value_name = "FAMILY")]
    pub(crate) families: Vec<PathBuf>,
    /// An IDS, a schedule or a requirement list
    #[arg(long, value_name = "FILE")]
    pub(crate) requirements: Vec<PathBuf>,
    /// A finished design to change
    #[arg(long, value_name = "FILE", requires = "families")]
    pub(crate) design: Option<PathBuf>,
    /// The address to listen on. Any but loopback needs a token: MORTISE_TOKEN, or else a random one
    #[arg(long, value_name = "ADDRESS", default_value = "127.0.0.1")]
    pub(crate) host: IpAddr,
    /// The port, or 0 for any free one
    #[arg(long, value_name = "N", default_value_t = 7370)]
    pub(crate) port: u16,
    /// Only print the address, and open no browser
    #[arg(long)]
    pub(crate) no_open: bool,
    /// How long one search may take
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = super::seconds)]
    pub(crate) time_limit: Duration,
}
