//! Standard output for results, standard error for messages. Neither panics when it is closed.

use std::io::{self, BufWriter, Stdout, Write};

use mortise_model::{Diagnostic, Diagnostics};
use mortise_store::without_passwords;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

/// The answer of a command that did its work.
pub(crate) enum Verdict {
    Yes,
    No,
}

impl From<bool> for Verdict {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

pub(crate) struct Failure(pub(crate) Diagnostics);

impl<T: Into<Diagnostics>> From<T> for Failure {
    fn from(faults: T) -> Self {
        Self(faults.into())
    }
}

pub(crate) type Done = Result<Verdict, Failure>;

/// Text from files must not steer the terminal.
fn harmless(text: &str, keep: char) -> String {
    text.replace(|c: char| c.is_control() && c != keep, " ")
}

pub(crate) fn tell(message: &str) {
    // With standard error closed, there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{}", harmless(&without_passwords(message), '\n'));
}

pub(crate) struct Printer {
    pub(crate) wants_json: bool,
    out: BufWriter<Stdout>,
    /// The first error. Nothing more is written after it.
    state: io::Result<()>,
}

impl Printer {
    pub(crate) fn new(wants_json: bool) -> Self {
        Self { wants_json, out: BufWriter::with_capacity(1 << 16, io::stdout()), state: Ok(()) }
    }

    pub(crate) fn line(&mut self, text: &str) {
        if self.state.is_ok() {
            self.state = writeln!(self.out, "{}", harmless(text, ' ').trim_end());
        }
    }

    pub(crate) fn json(&mut self, value: &impl Serialize) {
        if self.state.is_ok() {
            self.state =
                serde_json::to_writer(&mut self.out, value).map_err(io::Error::from).and_then(|()| writeln!(self.out));
        }
    }

    /// With `--json`, an error is JSON too. People get it on standard error either way.
    pub(crate) fn errors(&mut self, faults: &[Diagnostic]) {
        if self.wants_json {
            self.json(&mortise_host::json::errors(faults, without_passwords));
            // If standard output is what has failed, that has been told already.
            let _ = self.finish();
        }
    }

    /// Aligned columns under headings. A heading that begins with `>` is of a column that is aligned to the right.
    pub(crate) fn table<const N: usize>(&mut self, headings: [&str; N], rows: &[[String; N]]) {
        self.table_of(&headings, rows);
    }

    /// The same with any number of columns.
    pub(crate) fn table_of(&mut self, headings: &[&str], rows: &[impl AsRef<[String]>]) {
        let titles: Vec<_> = headings.iter().map(|heading| heading.trim_start_matches('>').to_owned()).collect();
        let all = || std::iter::once(&titles[..]).chain(rows.iter().map(AsRef::as_ref));
        let widths: Vec<_> =
            (0..titles.len()).map(|column| all().map(|row| row[column].width()).max().unwrap_or(0)).collect();
        for row in all() {
            let cells = row.iter().zip(&widths).zip(headings).map(|((cell, width), heading)| {
                let padding = " ".repeat(width - cell.width());
                if heading.starts_with('>') { padding + cell } else { cell.clone() + &padding }
            });
            self.line(&cells.collect::<Vec<_>>().join("  "));
        }
    }

    /// Sends what is buffered. A reader that has gone, as `head` does, is no error.
    pub(crate) fn finish(&mut self) -> Result<(), Failure> {
        match std::mem::replace(&mut self.state, Ok(())).and_then(|()| self.out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Diagnostic::new(format!("cannot be written: {error}")).in_file("standard output").into())
            }
            _ => Ok(()),
        }
    }
}

/// `900 x 2100`
pub(crate) fn size(width_mm: Option<f64>, height_mm: Option<f64>) -> String {
    let [width, height] =
        [width_mm, height_mm].map(|side| side.map_or("?".to_owned(), |side| (side.round() as i64).to_string()));
    if width_mm.or(height_mm).is_some() { format!("{width} x {height}") } else { String::new() }
}
