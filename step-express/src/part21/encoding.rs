//! Files that an editor has saved as UTF-16.

use std::io::{self, Write};

use crate::{Diagnostic, decode_utf16};

/// How the file is stored. In memory UTF-16 is held as UTF-8, with its byte order mark if it had one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Storage {
    Bytes,
    Utf16 { big_endian: bool },
}

impl Storage {
    pub(super) fn unpack(bytes: Vec<u8>) -> Result<(Self, Vec<u8>), Diagnostic> {
        Ok(match decode_utf16(&bytes)? {
            Some((text, big_endian)) => (Self::Utf16 { big_endian }, text.into_bytes()),
            None => (Self::Bytes, bytes),
        })
    }

    /// Writes a piece that begins and ends between characters.
    pub(super) fn write(self, piece: &[u8], out: &mut impl Write) -> io::Result<()> {
        let Self::Utf16 { big_endian } = self else { return out.write_all(piece) };
        String::from_utf8_lossy(piece)
            .encode_utf16()
            .try_for_each(|unit| out.write_all(&if big_endian { unit.to_be_bytes() } else { unit.to_le_bytes() }))
    }
}
