//! Where a store is, and how that is shown without its password.

use std::ffi::OsStr;
use std::fmt;
use std::path::PathBuf;

use mortise_model::Diagnostic;

pub(crate) enum Location {
    File(PathBuf),
    Server(String),
}

impl Location {
    pub(crate) fn parse(location: &OsStr) -> Result<Self, Diagnostic> {
        let text = location.to_string_lossy();
        let refusal = |cause: &str, hint| Err(Diagnostic::new(cause).in_file(without_passwords(&text)).with_hint(hint));
        let form = "write a file name, or postgres://user:password@host/database";
        match text.split_once("://") {
            // The parser would take a piece of the password for the host or the database, and errors would show it.
            Some(("postgres" | "postgresql", rest))
                if rest.split_once(['/', '?', '#']).is_some_and(|(_, after)| after.contains('@')) =>
            {
                refusal(
                    "this address has an `@` after its host",
                    "in a password, write / as %2F, ? as %3F, # as %23 and @ as %40",
                )
            }
            Some(("postgres" | "postgresql", _)) => Ok(Self::Server(text.into_owned())),
            Some(_) => refusal("a store is an SQLite file or a PostgreSQL database", form),
            None if without_passwords(&text) != text => refusal("this is neither a file name nor an address", form),
            None => Ok(Self::File(location.into())),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::Server(address) => without_passwords(address).fmt(f),
        }
    }
}

/// `text` with the password of each database address in it blotted out.
#[doc(hidden)]
pub fn without_passwords(text: &str) -> String {
    let line = |line: &str| {
        let (line, tail) =
            line.to_ascii_lowercase().find("password=").map_or((line, ""), |at| (&line[..at], "password=***"));
        let after_scheme = line.find(":/").map(|at| at + 2);
        let secret = after_scheme.and_then(|start| Some((start + line[start..].find(':')? + 1, line.rfind('@')?)));
        match secret.filter(|(start, end)| start <= end) {
            Some((start, end)) => format!("{}***{}{tail}", &line[..start], &line[end..]),
            None => format!("{line}{tail}"),
        }
    };
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}
