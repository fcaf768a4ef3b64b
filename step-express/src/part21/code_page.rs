//! Raw 8-bit text, which the standard forbids and many exporters write.

use std::borrow::Cow;

use encoding_rs::Encoding;

use crate::Diagnostic;

/// Those of Windows. GB18030 includes GBK.
const USUAL: &str = "windows-1252 windows-1250 windows-1251 windows-1253 windows-1254 windows-1255 windows-1256 \
                     windows-1257 windows-1258 windows-874 gb18030 shift_jis big5 euc-kr euc-jp koi8-r ibm866 \
                     iso-8859-2 macintosh";

/// An encoding of the text in a file's strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodePage(&'static Encoding);

impl CodePage {
    /// The one with a name such as `gb18030`, `Shift-JIS` or `windows-1251`, or a Windows number such as `cp932`.
    ///
    /// # Errors
    /// If there is none, or Part 21 cannot be written in it.
    pub fn named(name: &str) -> Result<Self, Diagnostic> {
        let lower = name.trim().to_ascii_lowercase();
        let by_number = match lower.trim_start_matches("windows-").trim_start_matches("cp") {
            "932" => "shift_jis".to_owned(),
            "936" | "54936" => "gb18030".to_owned(),
            "949" => "euc-kr".to_owned(),
            "950" => "big5".to_owned(),
            number => format!("windows-{number}"),
        };
        let known = Encoding::for_label(lower.as_bytes()).or_else(|| Encoding::for_label(by_number.as_bytes()));
        known.filter(|it| it.is_ascii_compatible()).map(Self).ok_or_else(|| {
            let names = USUAL.split_whitespace().collect::<Vec<_>>().join(", ");
            Diagnostic::new(format!("there is no code page \"{name}\" for a model"))
                .with_hint(format!("use one of {names}"))
        })
    }

    /// Those that are worth trying, beginning with the one that is assumed otherwise.
    pub fn usual() -> impl Iterator<Item = Self> {
        USUAL.split_whitespace().filter_map(|label| Encoding::for_label(label.as_bytes())).map(Self)
    }

    /// Its standard name.
    pub fn name(self) -> &'static str {
        self.0.name()
    }

    /// `None` if the bytes are no text in it.
    pub fn decode(self, raw: &[u8]) -> Option<Cow<'_, str>> {
        self.0.decode_without_bom_handling_and_without_replacement(raw)
    }
}
