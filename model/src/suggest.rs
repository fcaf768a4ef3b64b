//! Hints for mistyped names.

/// A hint that names the candidate most like `name`, if any is close.
pub fn did_you_mean<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<String> {
    let typed: String = name.to_lowercase().chars().take(80).collect();
    let scored =
        candidates.into_iter().map(|known| (strsim::damerau_levenshtein(&typed, &known.to_lowercase()), known));
    let (distance, nearest) = scored.min()?;
    (distance <= typed.len().div_ceil(3)).then(|| format!("did you mean `{nearest}`?"))
}
