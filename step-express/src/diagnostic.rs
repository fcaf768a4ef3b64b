//! The one way in which every reader reports bad input.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// Bytes shown on each side of a fault, because a whole STEP file may be one line.
const CONTEXT: usize = 100;

/// A fault in the input: its cause, and where known the file, the place and a way to mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    message: String,
    file: Option<String>,
    line: Option<usize>,
    excerpt: Option<Excerpt>,
    hint: Option<String>,
    severity: Severity,
    options: &'static [&'static str],
}

/// Whether the work can go on in spite of a diagnostic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The input cannot be used.
    #[default]
    Error,
    /// The input is used, but its author most likely meant something else.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    text: String,
    /// In columns of a terminal.
    marked: Range<usize>,
    /// In bytes of the source, and not cut short as the marks are.
    span: Range<usize>,
    /// In characters, counted from 1.
    column: usize,
}

impl Diagnostic {
    /// A diagnostic that states a cause.
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// Names the file, unless an inner reader has already named one.
    #[must_use]
    pub fn in_file(mut self, file: impl fmt::Display) -> Self {
        self.0.file.get_or_insert_with(|| file.to_string());
        self
    }

    /// Names the line, or the row of a spreadsheet, counted from 1.
    #[must_use]
    pub fn on_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    /// Marks the bytes `span` of `source`, which also gives the line.
    #[must_use]
    pub fn at(mut self, source: &[u8], span: Range<usize>) -> Self {
        let start = span.start.min(source.len());
        let line_start = memchr::memrchr2(b'\n', b'\r', &source[..start]).map_or(0, |at| at + 1);
        let line_end = memchr::memchr2(b'\n', b'\r', &source[start..]).map_or(source.len(), |at| start + at);
        let end = span.end.clamp(start, line_end.min(start + CONTEXT));
        let before = printable(&source[line_start.max(start.saturating_sub(CONTEXT))..start]);
        let marked = printable(&source[start..end]);
        let after = printable(&source[end..line_end.min(end + CONTEXT)]);
        let first = before.width();
        let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
        self.0.excerpt = Some(Excerpt {
            text: format!("{before}{marked}{after}"),
            marked: first..first + marked.width().max(1),
            span: start..span.end.clamp(start, source.len()),
            column: source[line_start..start].iter().filter(|byte| !is_continuation(**byte)).count() + 1,
        });
        self.on_line(memchr::memchr_iter(b'\n', &source[..start]).count() + 1)
    }

    /// Adds what the user can do about it.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Names the options of a job that the hint is about, such as `time_limit`. A library does not know what its
    /// users type, so each front end shows them in its own way.
    #[must_use]
    pub fn about_options(mut self, options: &'static [&'static str]) -> Self {
        self.0.options = options;
        self
    }

    /// The same with another severity than [`Severity::Error`].
    #[must_use]
    pub fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// The cause.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The cause and the hint on one line, for a reason or a note that names its own place.
    pub fn sentence(&self) -> String {
        self.hint().map_or_else(|| self.message().to_owned(), |hint| format!("{}: {hint}", self.message()))
    }

    /// The file, as the user named it.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line or row, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The character of the line at which the fault begins, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.column)
    }

    /// The bytes that are at fault, in the file's text after it was decoded to UTF-8.
    pub fn span(&self) -> Option<Range<usize>> {
        self.0.excerpt.as_ref().map(|excerpt| excerpt.span.clone())
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// See [`Diagnostic::about_options`].
    pub fn options(&self) -> &'static [&'static str] {
        self.0.options
    }

    /// What the user can do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }
}

fn printable(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).chars().map(|c| if c.is_control() { ' ' } else { c }).collect()
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.file(), self.line()) {
            (Some(file), Some(line)) => write!(f, "{file}:{line}: ")?,
            (Some(file), None) => write!(f, "{file}: ")?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(self.message())?;
        if let (Some(Excerpt { text, marked, .. }), Some(line)) = (&self.0.excerpt, self.line()) {
            let (gutter, indent) = (" ".repeat(line.to_string().len()), " ".repeat(marked.start));
            write!(f, "\n  {line} | {}\n  {gutter} | {indent}{}", text.trim_end(), "^".repeat(marked.len()))?;
        }
        self.hint().map_or(Ok(()), |hint| write!(f, "\n  hint: {hint}"))
    }
}

impl std::error::Error for Diagnostic {}

/// All the faults that one run over an input found. Never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostics(Vec<Diagnostic>);

impl Diagnostics {
    /// `Ok` if nothing was found.
    pub fn check(found: Vec<Diagnostic>) -> Result<(), Self> {
        if found.is_empty() { Ok(()) } else { Err(Self(found)) }
    }

    /// The first of them.
    pub fn first(&self) -> &Diagnostic {
        &self.0[0]
    }

    /// Names the file in each fault that names none.
    #[must_use]
    pub fn in_file(self, file: impl fmt::Display) -> Self {
        Self(self.0.into_iter().map(|fault| fault.in_file(&file)).collect())
    }
}

impl std::ops::Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl From<Diagnostic> for Diagnostics {
    fn from(fault: Diagnostic) -> Self {
        Self(vec![fault])
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

impl std::error::Error for Diagnostics {}
