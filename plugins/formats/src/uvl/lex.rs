//! Text to tokens, and tokens to statements. A statement is a line, or several if brackets hold them together.

use super::ast::Span;

const TAB_WIDTH: usize = 8;
const LONG_SIGNS: [&str; 7] = ["<=>", "=>", "==", "<=", ">=", "!=", ".."];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    /// In double quotes: a name, or in older files a string.
    Quoted,
    /// In single quotes.
    String,
    Number,
    Sign,
    /// A quote or a comment that has no end.
    Unclosed,
    /// The end of a statement.
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    /// With its quotes, so that a quoted name never equals a keyword.
    pub(super) text: &'a str,
    pub(super) start: usize,
    pub(super) line: usize,
}

impl Token<'_> {
    pub(super) fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }
}

pub(super) struct Statement {
    pub(super) indent: usize,
    /// Indices of tokens; never empty.
    pub(super) tokens: std::ops::Range<usize>,
}

pub(super) fn lex(text: &str) -> (Vec<Token<'_>>, Vec<Statement>) {
    let (mut tokens, mut statements, mut open) = (Vec::new(), Vec::<Statement>::new(), Vec::new());
    let (mut start, mut line, mut indent) = (0, 1, Some(indentation(text)));
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let (kind, length) = scan(rest, first);
        match kind {
            None if first == '\n' => (line, indent) = (line + 1, Some(indentation(&rest[1..]))),
            None if first == '/' => line += rest[..length].matches('\n').count(),
            None => {}
            Some(kind) => {
                statements.extend(indent.take().map(|indent| Statement { indent, tokens: tokens.len()..0 }));
                tokens.push(Token { kind, text: &rest[..length], start, line });
                // Lines are joined only when a bracket closes, so that one left open spoils only its own line.
                match first {
                    '(' | '[' | '{' => open.push(statements.len()),
                    ')' | ']' | '}' => statements.truncate(open.pop().unwrap_or(usize::MAX)),
                    _ => {}
                }
                if let Some(last) = statements.last_mut() {
                    last.tokens.end = tokens.len();
                }
            }
        }
        start += length;
    }
    (tokens, statements)
}

fn indentation(line: &str) -> usize {
    let blanks = line.chars().take_while(|c| c.is_whitespace() && *c != '\n');
    blanks.fold(0, |column, c| if c == '\t' { (column / TAB_WIDTH + 1) * TAB_WIDTH } else { column + 1 })
}

/// The kind and length of what `rest` begins with. Blanks and comments have no kind.
fn scan(rest: &str, first: char) -> (Option<Kind>, usize) {
    let line_length = || rest.find('\n').unwrap_or(rest.len());
    let (kind, length) = match first {
        _ if first.is_whitespace() => return (None, first.len_utf8()),
        '/' if rest.starts_with("//") => return (None, line_length()),
        '/' if rest.starts_with("/*") => match rest[2..].find("*/") {
            Some(inside) => return (None, inside + 4),
            None => (Kind::Unclosed, rest.len()),
        },
        '"' | '\'' => match rest[1..].find([first, '\n']).filter(|inside| rest[1 + inside..].starts_with(first)) {
            Some(inside) => (if first == '"' { Kind::Quoted } else { Kind::String }, inside + 2),
            None => (Kind::Unclosed, line_length()),
        },
        _ if first.is_alphabetic() || first == '_' => (Kind::Word, word_length(rest)),
        _ if first.is_ascii_digit() || begins_with_decimals(rest) => {
            let whole = word_length(rest);
            let decimals = if begins_with_decimals(&rest[whole..]) { 1 + word_length(&rest[whole + 1..]) } else { 0 };
            (Kind::Number, whole + decimals)
        }
        _ => {
            (Kind::Sign, LONG_SIGNS.iter().find(|sign| rest.starts_with(**sign)).map_or(first.len_utf8(), |s| s.len()))
        }
    };
    (Some(kind), length)
}

fn begins_with_decimals(text: &str) -> bool {
    matches!(text.as_bytes(), [b'.', b'0'..=b'9', ..])
}

fn word_length(text: &str) -> usize {
    let belongs = |c: char| c.is_alphanumeric() || matches!(c, '_' | '#' | '§' | '%' | '?' | '\\' | '\'' | ';');
    text.find(|c| !belongs(c)).unwrap_or(text.len())
}
