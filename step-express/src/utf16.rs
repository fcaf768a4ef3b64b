//! Tells text that an editor has saved as UTF-16.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::Diagnostic;

/// By its byte-order mark, or else by the zero byte that each Latin letter has.
fn encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    const LOOKED_AT: usize = 400;
    let head = &bytes[..bytes.len().min(LOOKED_AT)];
    let has_zeros = |parity| head.iter().skip(parity).step_by(2).filter(|byte| **byte == 0).count() > head.len() / 4;
    match (Encoding::for_bom(bytes), has_zeros(0), has_zeros(1)) {
        (Some((marked, _)), ..) => Some(marked).filter(|marked| [UTF_16LE, UTF_16BE].contains(marked)),
        (None, false, true) => Some(UTF_16LE),
        (None, true, false) => Some(UTF_16BE),
        _ => None,
    }
}

/// The text, with its byte-order mark if it has one, and whether it is big-endian. `None` if it is not UTF-16.
///
/// # Errors
/// If it is damaged.
#[doc(hidden)]
pub fn decode_utf16(bytes: &[u8]) -> Result<Option<(String, bool)>, Diagnostic> {
    let Some(encoding) = encoding(bytes) else { return Ok(None) };
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let text = text.ok_or_else(|| Diagnostic::new("the file starts as UTF-16 text, but is damaged or cut short"))?;
    Ok(Some((text.into_owned(), encoding == UTF_16BE)))
}
