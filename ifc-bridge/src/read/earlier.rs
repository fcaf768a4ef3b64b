//! The product that an earlier run gave an element, as its type remembers it.

use mortise_model::Variant;

/// What an element was configured as.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EarlierProduct {
    /// The family's name.
    pub family: String,
    /// The article number.
    pub article: String,
    /// The mark of its type. Release 0.1 gave none.
    pub type_mark: Option<String>,
    /// The variant's fingerprint.
    pub fingerprint: String,
    /// Each variable with its value in words, or `None` if it was absent.
    pub values: Vec<(String, Option<String>)>,
}

const ESCAPES: [(&str, &str); 3] = [("%", "%25"), (";", "%3B"), ("=", "%3D")];

/// `width=900 mm;closer;finish=oak`, in which an absent variable has no `=`.
pub(crate) fn values_as_text(variant: &Variant) -> String {
    let escaped = |text: &str| {
        ESCAPES.iter().fold(
            text.to_owned(),
            |text, (plain, code)| if text.contains(plain) { text.replace(plain, code) } else { text },
        )
    };
    let pairs = variant.values_for_the_model().map(|(name, value)| {
        escaped(name) + &value.map_or_else(String::new, |value| format!("={}", escaped(&value.to_exact())))
    });
    pairs.collect::<Vec<_>>().join(";")
}

pub(crate) fn values_from_text(text: &str) -> Vec<(String, Option<String>)> {
    let plain =
        |text: &str| ESCAPES.iter().rev().fold(text.to_owned(), |text, (plain, code)| text.replace(code, plain));
    let pairs = text.split(';').filter(|pair| !pair.is_empty());
    pairs
        .map(|pair| {
            pair.split_once('=').map_or_else(|| (plain(pair), None), |(name, value)| (plain(name), Some(plain(value))))
        })
        .collect()
}
