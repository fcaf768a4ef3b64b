//! A title in another language.

/// A title, or the words of a rule, in another language.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Wording {
    /// The text as the family has it.
    pub original: String,
    /// The two letters of ISO 639-1, such as `de`.
    pub language: String,
    /// The text in that language.
    pub text: String,
}

impl Wording {
    /// That `original` is `text` in `language`.
    pub fn new(original: String, language: String, text: String) -> Self {
        Self { original, language, text }
    }

    pub(crate) fn is_language(word: &str) -> bool {
        word.len() == 2 && word.bytes().all(|letter| letter.is_ascii_lowercase())
    }
}
