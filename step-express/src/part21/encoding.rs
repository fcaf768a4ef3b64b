//! Files that an editor has saved as UTF-16.

use std::io::{self, Write};

use crate::Diagnostic;

/// How the file is stored. In memory UTF-16 is held as UTF-8, with its byte order mark if it had one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Storage {
    Bytes,
    Utf16 { big_endian: bool },
}

impl Storage {
    pub(super) fn unpack(bytes: Vec<u8>) -> Result<(Self, Vec<u8>), Diagnostic> {
        let (big_endian, encoding) = match bytes[..] {
            [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => (false, encoding_rs::UTF_16LE),
            [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => (true, encoding_rs::UTF_16BE),
            _ => return Ok((Self::Bytes, bytes)),
        };
        let text = encoding
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .ok_or_else(|| Diagnostic::new("the file starts as UTF-16 text, but is damaged or cut short"))?;
        Ok((Self::Utf16 { big_endian }, text.into_owned().into_bytes()))
    }

    /// Writes a piece that begins and ends between characters.
    pub(super) fn write(self, piece: &[u8], out: &mut impl Write) -> io::Result<()> {
        let Self::Utf16 { big_endian } = self else { return out.write_all(piece) };
        String::from_utf8_lossy(piece)
            .encode_utf16()
            .try_for_each(|unit| out.write_all(&if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() }))
    }
}
