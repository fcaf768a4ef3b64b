//! The escapes of strings (clause 6.4.3).

use std::borrow::Cow;
use std::fmt::{self, Write};

use encoding_rs::Encoding;

use super::CodePage;

/// Writes `text` in quotes. What is beyond ASCII becomes `\X2\`, or `\X4\` where four digits are too few.
pub(super) fn encode(text: &str, out: &mut impl Write) -> fmt::Result {
    let is_plain = |c: char| matches!(c, ' '..='~');
    out.write_char('\'')?;
    let mut rest = text;
    while !rest.is_empty() {
        let (plain, after) = rest.split_at(rest.find(|c| !is_plain(c) || c == '\'' || c == '\\').unwrap_or(rest.len()));
        out.write_str(plain)?;
        let (wide, after) = after.split_at(after.find(is_plain).unwrap_or(after.len()));
        rest = after;
        if !wide.is_empty() {
            encode_wide(wide, out)?;
        } else if let Some((doubled, after)) = rest.split_at_checked(1) {
            write!(out, "{doubled}{doubled}")?;
            rest = after;
        }
    }
    out.write_char('\'')
}

/// The standard has no surrogate pairs, and IfcOpenShell drops a character that is written as one.
fn encode_wide(text: &str, out: &mut impl Write) -> fmt::Result {
    let mut codes = text.chars().map(u32::from).peekable();
    let bytes_of = |code: u32| if code > 0xFFFF { 4 } else { 2 };
    while let Some(bytes) = codes.peek().copied().map(bytes_of) {
        write!(out, "\\X{bytes}\\")?;
        while let Some(code) = codes.next_if(|code| bytes_of(*code) == bytes) {
            write!(out, "{code:0digits$X}", digits = 2 * bytes)?;
        }
        out.write_str("\\X0\\")?;
    }
    Ok(())
}

/// The text between the quotes of a string. A backslash that starts no escape stands for itself, as in `C:\temp`.
pub(super) fn decode(raw: &[u8], code_page: Option<CodePage>) -> Cow<'_, str> {
    // Raw 8-bit text is against the standard, but common. What is not UTF-8 is nearly always Windows-1252.
    // It is decoded before the escapes, because the second byte of a character may look like a backslash.
    let source = code_page.and_then(|page| page.decode(raw)).unwrap_or_else(|| match std::str::from_utf8(raw) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => encoding_rs::WINDOWS_1252.decode_without_bom_handling(raw).0,
    });
    if !raw.iter().any(|byte| matches!(byte, b'\\' | b'\'' | b'\n' | b'\r')) {
        return source;
    }
    // Line breaks belong to the file's layout, and may fall even inside an escape.
    let joined = source.replace(['\n', '\r'], "").replace("''", "'");
    let (mut out, mut rest, mut page) = (String::with_capacity(joined.len()), joined.as_str(), None);
    while let Some((plain, escaped)) = rest.split_once('\\') {
        out.push_str(plain);
        rest = escape(escaped, &mut page, &mut out).unwrap_or_else(|| {
            out.push('\\');
            escaped.strip_prefix('\\').unwrap_or(escaped)
        });
    }
    Cow::Owned(out + rest)
}

/// Resolves the escape that follows a backslash, and returns what comes after it.
fn escape<'a>(text: &'a str, page: &mut Option<&'static Encoding>, out: &mut String) -> Option<&'a str> {
    match text.as_bytes() {
        [b'X', b'\\', ..] => {
            out.push(char::from_u32(hexadecimal(text.as_bytes().get(2..4)?)?)?);
            text.get(4..)
        }
        [b'S', b'\\', low @ b' '..=b'~', ..] => {
            match page {
                Some(page) => out.push_str(&page.decode_without_bom_handling(&[low + 128]).0),
                None => out.push(char::from(low + 128)),
            }
            text.get(3..)
        }
        [b'P', part @ b'A'..=b'I', b'\\', ..] => {
            *page = Encoding::for_label(format!("iso-8859-{}", part - b'A' + 1).as_bytes());
            text.get(3..)
        }
        [b'X', width @ (b'2' | b'4'), b'\\', ..] => wide_escape(&text[3..], usize::from(width - b'0') * 2, out),
        _ => None,
    }
}

fn wide_escape<'a>(text: &'a str, width: usize, out: &mut String) -> Option<&'a str> {
    let (digits, rest) = text.split_at(text.find('\\').unwrap_or(text.len()));
    let codes = digits.as_bytes().chunks(width).map(|code| hexadecimal(code).filter(|_| code.len() == width));
    let codes: Vec<u32> = codes.collect::<Option<_>>()?;
    if width == 4 {
        out.push_str(&String::from_utf16_lossy(&codes.iter().map(|&code| code as u16).collect::<Vec<_>>()));
    } else {
        out.extend(codes.into_iter().map(|code| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)));
    }
    Some(rest.strip_prefix("\\X0\\").unwrap_or(rest))
}

fn hexadecimal(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
}
