//! Finds where tokens and records end, without decoding them.

use memchr::memmem;
use wide::u8x16;

use super::{CodePage, Id};
use crate::Diagnostic;

/// Instance names have at most this many digits, so that counting on from the highest cannot overflow.
pub(super) const MAX_ID_DIGITS: usize = 18;

/// A syntax error. It becomes a [`Diagnostic`] only when it is shown, because finding its line reads the whole file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault {
    pub(super) at: usize,
    pub(super) cause: &'static str,
}

impl Fault {
    pub(super) fn explain(self, bytes: &[u8]) -> Diagnostic {
        Diagnostic::new(self.cause).at(bytes, self.at..self.at + 1)
    }
}

/// A place in the bytes of a file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) at: usize,
    pub(super) code_page: Option<CodePage>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(bytes: &'a [u8], at: usize) -> Self {
        Self { bytes, at, code_page: None }
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    pub(super) fn fault(&self, cause: &'static str) -> Fault {
        Fault { at: self.at, cause }
    }

    /// The first byte of the next token, after any spaces and comments.
    #[inline]
    pub(super) fn peek(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                0..=b' ' => self.at += 1,
                b'/' if self.skip_comment() => {}
                byte => return Some(byte),
            }
        }
    }

    /// A comment that is never closed runs to the end of the file.
    #[cold]
    fn skip_comment(&mut self) -> bool {
        let Some(comment) = self.rest().strip_prefix(b"/*") else { return false };
        self.at = memmem::find(comment, b"*/").map_or(self.bytes.len(), |length| self.at + length + 4);
        true
    }

    #[inline]
    pub(super) fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    pub(super) fn expect(&mut self, byte: u8, cause: &'static str) -> Result<(), Fault> {
        if self.eat(byte) { Ok(()) } else { Err(self.fault(cause)) }
    }

    #[inline]
    pub(super) fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| !belongs(byte)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    /// `KEYWORD = USER_DEFINED_KEYWORD | STANDARD_KEYWORD`; empty if none comes next.
    #[inline]
    pub(super) fn keyword(&mut self) -> &'a [u8] {
        const BELONGS: [bool; 256] = {
            let (mut table, mut byte) = ([false; 256], 0_u8);
            while byte < 128 {
                table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'!');
                byte += 1;
            }
            table
        };
        self.peek();
        let start = self.at;
        // Most names are all capitals.
        self.skip_blocks(|block| (block - u8x16::splat(b'A')).simd_gt(u8x16::splat(25)));
        self.take_while(|byte| BELONGS[usize::from(byte)]);
        &self.bytes[start..self.at]
    }

    /// `ENTITY_INSTANCE_NAME = "#" DIGIT { DIGIT }`, from the `#`.
    #[inline]
    pub(super) fn id(&mut self) -> Result<Id, Fault> {
        let sign = *self;
        self.at += 1;
        if let Some(id) = self.short_id() {
            return Ok(id);
        }
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        match digits.len() {
            0 => Err(sign.fault("expected a number after `#`")),
            1..=MAX_ID_DIGITS => Ok(Id(digits.iter().fold(0, |id, digit| id * 10 + u64::from(digit - b'0')))),
            _ => Err(sign.fault("this instance name has more than 18 digits")),
        }
    }

    /// Up to seven digits, with no branch on their number. They are joined in pairs, then in fours, then all.
    #[inline]
    fn short_id(&mut self) -> Option<Id> {
        const ONES: u64 = u64::MAX / 255;
        let word = u64::from_le_bytes(*self.rest().first_chunk()?) ^ (ONES * u64::from(b'0'));
        let others = (word | word.wrapping_add(ONES * (128 - 10))) & ONES << 7;
        let length = Some(others.trailing_zeros() / 8).filter(|length| (1..8).contains(length))?;
        self.at += length as usize;
        let digits = word << (64 - 8 * length);
        let pairs = (digits * 10 + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
        let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
        Some(Id((fours & 0xFFFF_FFFF) * 10_000 + (fours >> 32)))
    }

    /// `STRING`, from its opening quote. Returns what stands between the quotes.
    pub(super) fn string(&mut self) -> Result<&'a [u8], Fault> {
        let content = &self.rest()[1..];
        let mut end = 0;
        loop {
            let mut inside = Cursor::new(content, end);
            inside.skip_to_any(*b"'");
            end = inside.at;
            if end == content.len() {
                return Err(self.fault("the file ends inside this text"));
            }
            // `\S\'` is the section sign. Some writers double its apostrophe, and some end a path in `\S\`.
            let shifted = content[..end].ends_with(b"\\S\\") && !content[..end].ends_with(b"\\\\S\\");
            end += match content[end + 1..] {
                [b'\'', b',' | b')', ..] if shifted => 1,
                [b'\'', ..] => 2,
                [next, ..] if shifted && next != b',' && next != b')' => 1,
                _ => break,
            };
        }
        self.at += end + 2;
        Ok(&content[..end])
    }

    /// Moves past the `;` that ends the current record, and returns whether there was a reference on the way.
    #[inline]
    pub(super) fn finish_record(&mut self) -> Result<bool, Fault> {
        let (start, mut refers) = (*self, false);
        loop {
            if refers {
                self.skip_to_any(*b";'/=")
            } else {
                self.skip_to_any(*b";'/=#")
            }
            match self.bytes.get(self.at).ok_or(start.fault("the file ends inside this record"))? {
                b';' => break,
                b'#' => refers = true,
                b'\'' => drop(self.string()?),
                b'/' => self.at += usize::from(!self.skip_comment()),
                // Without this check a lost `;` would hide the next instance.
                _ => return Err(start.fault("this record lacks its closing `;` or a quote")),
            }
        }
        self.at += 1;
        Ok(refers)
    }

    /// Moves to the first byte that `stops` marks in a block of 16, or to the last few bytes of the file.
    #[inline]
    fn skip_blocks(&mut self, stops: impl Fn(u8x16) -> u8x16) -> bool {
        while let Some(block) = self.rest().first_chunk().copied().map(u8x16::from_array) {
            if let hits @ 1.. = stops(block).to_bitmask() {
                self.at += hits.trailing_zeros() as usize;
                return true;
            }
            self.at += 16;
        }
        false
    }

    /// The stretches are too short for `memchr` to pay for its start.
    #[inline]
    pub(super) fn skip_to_any<const N: usize>(&mut self, stops: [u8; N]) {
        let marked =
            |block: u8x16| stops.iter().fold(u8x16::splat(0), |hits, it| hits | block.simd_eq(u8x16::splat(*it)));
        if !self.skip_blocks(marked) {
            self.take_while(|byte| !stops.contains(&byte));
        }
    }

    /// The next instance that the current record refers to.
    #[inline]
    pub(super) fn next_reference(&mut self) -> Option<Id> {
        loop {
            self.skip_to_any(*b"#'/;");
            match self.bytes.get(self.at)? {
                b';' => return None,
                b'\'' => drop(self.string().ok()?),
                b'/' => self.at += usize::from(!self.skip_comment()),
                _ => {
                    if let Ok(id) = self.id() {
                        return Some(id);
                    }
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_any_length_are_read_whatever_follows() {
        for (length, next) in (1..=MAX_ID_DIGITS).flat_map(|length| (0..=u8::MAX).map(move |next| (length, next))) {
            let digits = &"907182635499999999"[..length];
            for tail in [&b""[..], b"12345678"].into_iter().filter(|_| !next.is_ascii_digit()) {
                let bytes = [b"#", digits.as_bytes(), &[next], tail].concat();
                let mut cursor = Cursor::new(&bytes, 0);
                assert_eq!((cursor.id().ok(), cursor.at), (digits.parse().ok().map(Id), length + 1));
            }
        }
    }
}
