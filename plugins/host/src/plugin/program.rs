//! Plugins that are programs on the `PATH`.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use mortise_model::Diagnostic;
use serde::de::DeserializeOwned;

const MOST_REPLY_BYTES: u64 = 256 << 20;
/// Of what a program says on standard error, the end is shown.
const SHOWN_BYTES: usize = 2000;
const USUAL_SECONDS: f64 = 600.0;

/// A program named `mortise-KIND-NAME`.
#[derive(Clone, Debug)]
pub struct Program {
    name: String,
    path: PathBuf,
}

impl Program {
    /// The programs of a kind, such as `export`, by name. Of two with one name, the first on the `PATH` counts.
    /// Relative folders are left out, so that a file beside a downloaded model is never run.
    pub fn find_all(kind: &str) -> Vec<Self> {
        let (prefix, mut found) = (format!("mortise-{kind}-"), BTreeMap::new());
        let folders: Vec<_> = std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
            .filter(|it| it.is_absolute())
            .collect();
        for entry in folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten() {
            if entry.file_name().to_string_lossy().starts_with(&prefix)
                && let Some(name) = command_name(&entry.path()).and_then(|name| name.to_str()?.strip_prefix(&prefix))
            {
                found.entry(name.to_owned()).or_insert_with(|| entry.path());
            }
        }
        found.into_iter().map(|(name, path)| Self { name, path }).collect()
    }

    /// The `NAME` in its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Runs it with `request` on standard input, and reads the JSON object that it prints. Nothing counts as `{}`.
    /// `MORTISE_PLUGIN_SECONDS` changes its time limit of ten minutes.
    ///
    /// # Errors
    /// If it cannot be started, fails, takes too long, or prints something else.
    pub fn ask<T: DeserializeOwned>(&self, argument: &Path, request: Vec<u8>) -> Result<T, Diagnostic> {
        let fault = |cause: String| Diagnostic::new(format!("this plugin {cause}")).in_file(self.path.display());
        let limit = time_limit()?;
        let mut command = Command::new(&self.path);
        command.arg(argument).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let (mut child, start) =
            (command.spawn().map_err(|error| fault(format!("cannot be started: {error}")))?, Instant::now());
        let (input, reply, said) = (child.stdin.take(), collect(child.stdout.take()), collect(child.stderr.take()));
        // A program that has no use for the request need not read it.
        std::thread::spawn(move || input.map(|mut input| input.write_all(&request)));
        let status = loop {
            match child.try_wait() {
                Ok(None) if start.elapsed() < limit => std::thread::sleep(Duration::from_millis(5)),
                Ok(Some(status)) => break status,
                _ => {
                    let _best_effort = child.kill().and_then(|()| child.wait());
                    return Err(fault(format!("was stopped after {limit:?}"))
                        .with_hint("set MORTISE_PLUGIN_SECONDS to give it longer"));
                }
            }
        };
        // A process that it has left behind may hold the pipes open.
        let [reply, said] = [reply, said].map(|pipe| pipe.recv_timeout(Duration::from_secs(5)).ok());
        if !status.success() {
            let said = said.unwrap_or_default();
            let end = String::from_utf8_lossy(&said[said.len().saturating_sub(SHOWN_BYTES)..]).trim().to_owned();
            return Err(fault(format!("failed ({status}){}{end}", if end.is_empty() { "" } else { ": " })));
        }
        let reply = reply.ok_or_else(|| fault("ended without closing its output".into()))?;
        let reply = reply.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&reply).trim_ascii();
        serde_json::from_slice(if reply.is_empty() { b"{}" } else { reply })
            .map_err(|error| fault(format!("gave a reply that is not the JSON object of the protocol: {error}")))
    }
}

fn time_limit() -> Result<Duration, Diagnostic> {
    let seconds = std::env::var("MORTISE_PLUGIN_SECONDS").map_or(Some(USUAL_SECONDS), |text| text.trim().parse().ok());
    let limit = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    limit.ok_or_else(|| Diagnostic::new("MORTISE_PLUGIN_SECONDS must be a number of seconds"))
}

fn collect(pipe: Option<impl Read + Send + 'static>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        let _cut_short = pipe.map(|pipe| pipe.take(MOST_REPLY_BYTES).read_to_end(&mut bytes));
        sender.send(bytes)
    });
    receiver
}

/// The name by which a file is run, if it can be.
#[cfg(unix)]
fn command_name(path: &Path) -> Option<&OsStr> {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().ok().filter(|it| it.is_file() && it.permissions().mode() & 0o111 != 0).and(path.file_name())
}

#[cfg(not(unix))]
fn command_name(path: &Path) -> Option<&OsStr> {
    let extension = path.extension()?;
    ["exe", "com", "bat", "cmd"].iter().any(|known| extension.eq_ignore_ascii_case(known)).then(|| path.file_stem())?
}
