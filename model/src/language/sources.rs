//! A family's source with the files that it includes, as one text in which every span has its place.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use step_express::{Diagnostic, Diagnostics};

use super::Files;
use super::ast::Span;
use super::lex::{Kind, lex, unescape};
use crate::{MOST_FILE_MIB, Place, decode_text};

const MOST_INCLUDED: usize = 100;

pub(super) struct Sources {
    pub(super) text: String,
    /// The family's own file is the first.
    files: Vec<SourceFile>,
    /// Where each `include` begins that is the first to name its file, and what it brings.
    pub(super) included: FxHashMap<usize, Span>,
    /// Whether a variable is a `date`. Without one, `2027-06-30` is a difference, and in a table it is text.
    pub(super) has_dates: bool,
}

struct SourceFile {
    /// As seen from the family's folder. The family's own is empty.
    path: String,
    shown: Arc<str>,
    span: Span,
    lines_before: usize,
}

impl Sources {
    pub(super) fn load(source: &str, file: &str, files: Files) -> Result<Self, Diagnostics> {
        let own = SourceFile { path: String::new(), shown: file.into(), span: 0..source.len(), lines_before: 0 };
        let mut sources =
            Self { text: source.to_owned(), files: vec![own], included: FxHashMap::default(), has_dates: false };
        let mut next = 0;
        while let Some(span) = sources.files.get(next).map(|file| file.span.clone()) {
            for (statement, name) in sources.scan(span) {
                if let Err(fault) = sources.include(&statement, &name, files) {
                    return Err(sources.locate(fault.at(sources.text.as_bytes(), statement).into()));
                }
            }
            next += 1;
        }
        Ok(sources)
    }

    /// The `include`s of one file. It also notes whether that has a date.
    fn scan(&mut self, span: Span) -> Vec<(Span, String)> {
        if !["include", "date"].iter().any(|word| self.text[span.clone()].contains(word)) {
            return Vec::new();
        }
        let tokens = lex(&self.text, span);
        self.has_dates |= tokens.windows(3).any(|run| {
            run[0].text == ":"
                && run[1].text == "date"
                && (run[2].kind == Kind::Number || run[2].text == "{")
                && !run[2].starts_line
        });
        let statements = tokens
            .windows(2)
            .filter(|pair| pair[0].text == "include" && pair[1].kind == Kind::Text && !pair[1].starts_line);
        let named = statements.map(|pair| {
            let mut inside = pair[1].text.chars();
            _ = (inside.next(), inside.next_back());
            (pair[0].start..pair[1].span().end, unescape(inside.as_str()))
        });
        named.collect()
    }

    fn include(&mut self, statement: &Span, name: &str, files: Files) -> Result<(), Diagnostic> {
        let path = self.path_of(name, statement.start);
        if self.files.iter().any(|file| file.path == path) {
            return Ok(());
        }
        let unreadable = |cause: String| Diagnostic::new(format!("\"{name}\" cannot be read: {cause}"));
        let bytes = files(&path).map_err(|error| unreadable(error.to_string()))?;
        if self.files.len() > MOST_INCLUDED || (self.text.len() + bytes.len()) as u64 > MOST_FILE_MIB << 20 {
            return Err(Diagnostic::new(format!("a family may include {MOST_INCLUDED} files and {MOST_FILE_MIB} MiB")));
        }
        let text = decode_text(&bytes).map_err(|fault| unreadable(fault.message().to_owned()))?;
        self.text.push('\n');
        let (start, lines_before) = (self.text.len(), self.text.matches('\n').count());
        self.text += &text;
        self.included.insert(statement.start, start..self.text.len());
        self.files.push(SourceFile {
            shown: self.shown(&path).into(),
            path,
            span: start..self.text.len(),
            lines_before,
        });
        Ok(())
    }

    pub(super) fn own(&self) -> Span {
        self.files[0].span.clone()
    }

    /// The file `name`, which is written at the byte `offset`, as seen from the family's folder.
    pub(super) fn path_of(&self, name: &str, offset: usize) -> String {
        let naming = self.files.iter().rfind(|file| file.span.start <= offset).map_or("", |file| &file.path);
        let name = name.trim_start_matches("./");
        naming.rfind(['/', '\\']).map_or_else(|| name.to_owned(), |end| format!("{}{name}", &naming[..=end]))
    }

    /// What messages call the file at `path`.
    pub(super) fn shown(&self, path: &str) -> String {
        Path::new(&*self.files[0].shown).with_file_name(path).to_string_lossy().into_owned()
    }

    /// Where a line of the whole text was written.
    pub(super) fn place(&self, line: usize) -> Place {
        let file = self.files.iter().rfind(|file| file.lines_before < line).unwrap_or(&self.files[0]);
        Place::new(&file.shown, line - file.lines_before)
    }

    /// Puts each fault that names no file in the one that has its line.
    pub(super) fn locate(&self, faults: Diagnostics) -> Diagnostics {
        let located = faults.iter().map(|fault| match (fault.file(), fault.line().map(|line| self.place(line))) {
            (None, Some(place)) => fault.clone().in_file(&place.file).on_line(place.line),
            _ => fault.clone().in_file(&self.files[0].shown),
        });
        Diagnostics::check(located.collect()).err().unwrap_or(faults)
    }
}
