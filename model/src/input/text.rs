//! Text files in the encodings in which people save them.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use step_express::{Diagnostic, decode_utf16};
use unicode_normalization::UnicodeNormalization;

/// The text of a file, with `\n` line ends. It may be UTF-8 or UTF-16, with or without a byte-order mark; anything
/// else is taken as Windows-1252.
///
/// # Errors
/// If the file is not text, or is plainly in another code page.
pub fn decode_text(bytes: &[u8]) -> Result<String, Diagnostic> {
    decode_text_knowing(bytes, &|_| false)
}

/// Like [`decode_text`], in the code page that gives the most cells that the caller `knows`, if any does.
pub(crate) fn decode_text_knowing(bytes: &[u8], knows: &dyn Fn(&str) -> bool) -> Result<String, Diagnostic> {
    let unpacked = decode_utf16(bytes)?;
    let bytes = unpacked.as_ref().map_or(bytes, |(text, _)| text.as_bytes());
    let (encoding, mark) = match Encoding::for_bom(bytes) {
        Some(marked) => marked,
        _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ if bytes[..bytes.len() / 2].contains(&0) => (WINDOWS_1252, 0),
        _ => (code_page(bytes, knows)?, 0),
    };
    let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes[mark..]);
    let text = text.ok_or_else(|| Diagnostic::new(format!("the file is not valid {}", encoding.name())))?;
    let text = text.trim_end_matches(['\0', '\u{1a}']);
    if text.contains('\0') {
        return Err(Diagnostic::new("this is not a text file"));
    }
    Ok(if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.to_owned()
    })
}

/// A text in one of the forms that look alike: accents joined to their letters, plain spaces, and ASCII for the wide
/// forms of East Asian keyboards.
pub fn normalise_text(text: &str) -> Cow<'_, str> {
    let plain = |c: char| match c {
        '\u{a0}' | '\u{202f}' | '\u{3000}' => ' ',
        '！'..='～' => char::from((u32::from(c) - 0xFEE0) as u8),
        other => other,
    };
    if text.is_ascii() { text.into() } else { text.nfc().map(plain).collect() }
}

/// Those of Windows, and those of the Mac and DOS that spreadsheets still offer. Of equals the earlier wins.
const CODE_PAGES: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 windows-1256 \
                          windows-1257 windows-1258 windows-874 shift_jis gbk big5 euc-kr macintosh ibm866";

fn code_page(bytes: &[u8], knows: &dyn Fn(&str) -> bool) -> Result<&'static Encoding, Diagnostic> {
    const MOST_TRIED: usize = 2000;
    let cells = bytes.split(|byte| b",;\t\r\n\"".contains(byte)).filter(|cell| !cell.is_ascii()).take(MOST_TRIED);
    let pages = CODE_PAGES.split_whitespace().filter_map(|label| Encoding::for_label(label.as_bytes()));
    let scored = pages.map(|page| {
        let texts = cells.clone().filter_map(|cell| page.decode_without_bom_handling_and_without_replacement(cell));
        (page, texts.filter(|text| knows(text.trim())).count())
    });
    if let Some((page, _)) = scored.filter(|(_, known)| *known > 0).min_by_key(|(_, known)| std::cmp::Reverse(*known)) {
        return Ok(page);
    }
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let mut words =
        text.lines().zip(1..).flat_map(|(text, line)| text.split([' ', ',', ';', '\t']).zip(std::iter::repeat(line)));
    words.find(|(word, _)| is_garbled(word)).map_or(Ok(WINDOWS_1252), |(word, line)| {
        let cause =
            format!("the file is not Unicode, and its code page is not known: as Windows-1252 it says \"{word}\"");
        Err(Diagnostic::new(cause).on_line(line).with_hint("save it as UTF-8; Excel calls that \"CSV UTF-8\""))
    })
}

/// No Western European word has four accented letters in a row, or one of these signs between letters.
fn is_garbled(word: &str) -> bool {
    let chars: Vec<char> = word.chars().collect();
    let is_run = |run: &[char]| run.iter().all(|c| !c.is_ascii()) && run.iter().any(|c| c.is_alphabetic());
    // So UTF-8 looks that has been damaged somewhere else.
    let is_utf8 = |two: &[char]| two[0] == 'Ã' && ('\u{a0}'..='¿').contains(&two[1]);
    let is_stray =
        |three: &[char]| "³¹¿¥£¯¾¼¶±ƒŸ".contains(three[1]) && three[0].is_alphabetic() && three[2].is_lowercase();
    chars.iter().any(|c| ('\u{80}'..='\u{9f}').contains(c))
        || chars.windows(2).any(is_utf8)
        || chars.windows(4).any(is_run)
        || chars.windows(3).any(is_stray)
}
