//! The strings of a file that are not Unicode.

use super::{CodePage, File};

impl File {
    /// Has strings read in a code page. Without one they are UTF-8, or else Windows-1252. No byte is changed.
    #[doc(hidden)]
    pub fn set_code_page(&mut self, code_page: Option<CodePage>) {
        self.code_page = code_page;
    }

    /// The one that was set.
    #[doc(hidden)]
    pub fn code_page(&self) -> Option<CodePage> {
        self.code_page
    }

    /// The runs of bytes between quotes that are not ASCII. A file that is Unicode throughout has none.
    #[doc(hidden)]
    pub fn raw_texts(&self) -> impl Iterator<Item = &[u8]> {
        let bytes = if std::str::from_utf8(&self.bytes).is_ok() { &[] } else { &self.bytes[..] };
        // No code page uses the quote as the second byte of a character.
        bytes.split(|byte| *byte == b'\'').filter(|run| !run.is_ascii())
    }
}
