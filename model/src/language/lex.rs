//! Splits source into tokens.

use super::ast::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    /// A name with its backticks.
    QuotedName,
    Number,
    /// With its quotes.
    Text,
    Mark,
    /// Text or a comment that does not end.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) start: usize,
    pub(super) starts_line: bool,
}

impl Token<'_> {
    pub(super) fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }
}

const LONG_MARKS: [&str; 7] = ["<=>", "=>", "==", "!=", "<=", ">=", ".."];

/// The tokens of `source[span]`, ending with [`Kind::End`].
pub(super) fn lex(source: &str, span: Span) -> Vec<Token<'_>> {
    let (mut tokens, mut start, mut starts_line) = (Vec::new(), span.start, true);
    while let Some(first) = source[start..span.end].chars().next() {
        let rest = &source[start..span.end];
        let (kind, length) = next(first, rest);
        match kind {
            Some(kind) => {
                tokens.push(Token { kind, text: &rest[..length], start, starts_line: std::mem::take(&mut starts_line) })
            }
            None => starts_line |= rest[..length].contains('\n'),
        }
        start += length;
    }
    let end = tokens.last().map_or(span.start, |token| token.span().end);
    tokens.push(Token { kind: Kind::End, text: "", start: end, starts_line: true });
    tokens
}

/// The kind and length of what `rest` begins with; no kind for space and comments.
fn next(first: char, rest: &str) -> (Option<Kind>, usize) {
    let until = |stop: fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
    match first {
        _ if first.is_whitespace() || "\u{feff}\u{200b}".contains(first) => (None, first.len_utf8()),
        _ if rest.starts_with("//") => (None, until(|c| c == '\n')),
        _ if rest.starts_with("/*") => {
            rest[2..].find("*/").map_or((Some(Kind::Unclosed), rest.len()), |end| (None, end + 4))
        }
        '"' | '\'' => text(rest, &[first], Kind::Text),
        '`' => text(rest, &[first], Kind::QuotedName),
        // Word processors and mail programs curl the quotes.
        '“' | '”' | '„' => text(rest, &['”', '“', '"'], Kind::Text),
        '0'..='9' => (Some(Kind::Number), number(rest)),
        _ if is_name(first) => (Some(Kind::Name), until(|c| !is_name(c))),
        _ => (
            Some(Kind::Mark),
            LONG_MARKS.iter().find(|mark| rest.starts_with(**mark)).map_or(first.len_utf8(), |m| m.len()),
        ),
    }
}

/// The signs let units such as `°C` and `W/m²·K` pass as names, and combining accents stay with their letters.
fn is_name(c: char) -> bool {
    c.is_alphanumeric() || "_%°€£·".contains(c) || ('\u{300}'..='\u{36f}').contains(&c)
}

fn number(rest: &str) -> usize {
    let digits = |from: usize| from + rest[from..].bytes().take_while(u8::is_ascii_digit).count();
    let whole = digits(0);
    if rest[whole..].starts_with('.') && digits(whole + 1) > whole + 1 { digits(whole + 1) } else { whole }
}

fn text(rest: &str, closers: &[char], kind: Kind) -> (Option<Kind>, usize) {
    let mut chars = rest.char_indices().skip(1).take_while(|(_, c)| *c != '\n');
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if closers.contains(&c) {
            return (Some(kind), at + c.len_utf8());
        }
    }
    (Some(Kind::Unclosed), rest.find('\n').unwrap_or(rest.len()))
}

/// `text` without the backslashes that protect quotes, braces and backslashes, and with control characters for the
/// likes of `\u000a`. Other backslashes stay, as in Windows paths.
pub(super) fn unescape(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let protected = after.chars().next().filter(|next| "\"'`{}\\".contains(*next)).map(|next| (next, 1));
        let code = after.strip_prefix("u00").and_then(|digits| u8::from_str_radix(digits.get(..2)?, 16).ok());
        let control = code.map(char::from).filter(|c| c.is_control()).map(|c| (c, 5));
        let (meant, length) = protected.or(control).unwrap_or(('\\', 0));
        plain.extend(before.chars().chain([meant]));
        rest = &after[length..];
    }
    plain + rest
}
