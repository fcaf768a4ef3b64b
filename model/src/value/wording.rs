//! Names and texts in messages.

/// A hint that names the candidate most like `name`, if any is close.
pub fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let typed: String = name.to_lowercase().chars().take(80).collect();
    let scored =
        candidates.into_iter().map(|known| (strsim::damerau_levenshtein(&typed, &known.to_lowercase()), known));
    let (distance, nearest) = scored.min()?;
    (distance <= typed.len().div_ceil(3)).then(|| format!("did you mean `{nearest}`?"))
}

/// At most `most` characters of a text that may be too long to show. An ellipsis marks the cut.
#[doc(hidden)]
pub fn shortened(text: &str, most: usize) -> String {
    if text.chars().nth(most).is_none() {
        text.to_owned()
    } else {
        text.chars().take(most - 1).chain(['…']).collect()
    }
}
