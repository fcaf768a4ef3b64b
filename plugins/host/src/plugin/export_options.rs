//! What the user tells a format of exports.

use std::collections::BTreeMap;

use mortise_model::Diagnostic;

/// The `key=value` pairs that the user gives a format.
#[derive(Clone, Debug, Default)]
pub struct ExportOptions(pub BTreeMap<String, String>);

impl ExportOptions {
    /// Checks that no other keys than these are given.
    ///
    /// # Errors
    /// If one is.
    pub fn allow(&self, format: &str, keys: &[&str]) -> Result<(), Diagnostic> {
        let Some(key) = self.0.keys().find(|key| !keys.contains(&key.as_str())) else { return Ok(()) };
        let hint = if keys.is_empty() { "it has none".to_owned() } else { format!("it has {}", keys.join(" and ")) };
        Err(Diagnostic::new(format!("the format {format} has no option `{key}`")).with_hint(hint))
    }

    /// What the value of `key` means. The first choice is the default.
    ///
    /// # Errors
    /// If it is none of the choices.
    pub fn one_of<T, const N: usize>(&self, key: &str, choices: [(&str, T); N]) -> Result<T, Diagnostic> {
        let (given, words) = (self.0.get(key), choices.each_ref().map(|(word, _)| *word).join(" or "));
        let found = choices.into_iter().find(|(word, _)| given.is_none_or(|given| given == word));
        found.map(|(_, meaning)| meaning).ok_or_else(|| Diagnostic::new(format!("the option `{key}` must be {words}")))
    }
}
