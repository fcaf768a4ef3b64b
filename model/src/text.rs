//! Text files in the encodings in which people save them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use step_express::Diagnostic;

/// The text of a file, with `\n` line ends. It may be UTF-8 or UTF-16, with or without a byte-order mark; anything
/// else is taken as Windows-1252.
///
/// # Errors
/// If the file is not text.
pub fn decode_text(bytes: &[u8]) -> Result<String, Diagnostic> {
    let zeros = |parity: usize| bytes.iter().take(400).skip(parity).step_by(2).filter(|byte| **byte == 0).count();
    let most = bytes.len().min(400) / 4;
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| match (zeros(0) > most, zeros(1) > most) {
        (false, true) => (UTF_16LE, 0),
        (true, false) => (UTF_16BE, 0),
        _ if std::str::from_utf8(bytes).is_ok() => (UTF_8, 0),
        _ => (WINDOWS_1252, 0),
    });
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
