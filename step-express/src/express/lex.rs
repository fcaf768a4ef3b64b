//! The tokens of clause 7.

use super::names::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Integer,
    Real,
    /// With its quotes.
    Text,
    /// In double quotes, eight hexadecimal digits for each character.
    EncodedText,
    Binary,
    Mark,
    /// A text or a remark that does not end.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
}

const LONG_MARKS: [&str; 9] = [":<>:", ":=:", ":=", "<=", ">=", "<>", "<*", "**", "||"];

/// The token at or after byte `from`.
pub(super) fn token(source: &str, mut from: usize) -> Token {
    loop {
        let (kind, length) = next(&source[from..]);
        if let Some(kind) = kind {
            return Token { kind, span: Span { start: from as u32, end: (from + length) as u32 } };
        }
        from += length;
    }
}

/// No kind is space or a remark.
fn next(rest: &str) -> (Option<Kind>, usize) {
    let bytes = rest.as_bytes();
    let run = |from: usize, belongs: fn(&u8) -> bool| from + bytes[from..].iter().take_while(|it| belongs(it)).count();
    match bytes {
        [] => (Some(Kind::End), 0),
        // Old files end in the control character that once marked the end.
        [0..=b' ', ..] => (None, run(0, |byte| *byte <= b' ')),
        [b'-', b'-', ..] => (None, run(0, |byte| !matches!(byte, b'\n' | b'\r'))),
        [b'(', b'*', ..] => remark(bytes).map_or((Some(Kind::Unclosed), bytes.len()), |length| (None, length)),
        [b'a'..=b'z' | b'A'..=b'Z', ..] => {
            (Some(Kind::Word), run(0, |byte| byte.is_ascii_alphanumeric() || *byte == b'_'))
        }
        [b'%', ..] => (Some(Kind::Binary), run(1, |byte| matches!(byte, b'0' | b'1'))),
        [b'\'', ..] => quoted(bytes, Kind::Text),
        [b'"', ..] => quoted(bytes, Kind::EncodedText),
        [b'0'..=b'9', ..] => {
            let whole = run(0, u8::is_ascii_digit);
            let decimals = if bytes.get(whole) == Some(&b'.') { run(whole + 1, u8::is_ascii_digit) } else { whole };
            let end = match bytes[decimals..] {
                [b'e' | b'E', b'0'..=b'9', ..] => run(decimals + 1, u8::is_ascii_digit),
                [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => run(decimals + 2, u8::is_ascii_digit),
                _ => decimals,
            };
            (Some(if end == whole { Kind::Integer } else { Kind::Real }), end)
        }
        _ => {
            let first = rest.chars().next().unwrap_or_default();
            let length =
                LONG_MARKS.iter().find(|mark| rest.starts_with(**mark)).map_or(first.len_utf8(), |it| it.len());
            ((!first.is_whitespace()).then_some(Kind::Mark), length)
        }
    }
}

/// Remarks nest.
fn remark(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    loop {
        match bytes.get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" if depth == 1 => return Some(at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

fn quoted(bytes: &[u8], kind: Kind) -> (Option<Kind>, usize) {
    let mut end = 1;
    while let Some(length) = memchr::memchr(bytes[0], &bytes[end..]) {
        end += length + 1;
        if kind != Kind::Text || bytes.get(end) != Some(&b'\'') {
            return (Some(kind), end);
        }
        end += 1;
    }
    (Some(Kind::Unclosed), bytes.len())
}
