//! A finished design as JSON, with the rules that have been added to its family for it, or removed.

use std::path::{Path, PathBuf};

use mortise_model::{Datum, Design, Diagnostic, Diagnostics, Family, Number, decode_text};
use serde::Deserialize;
use serde::de::{MapAccess, Visitor};
use serde_json::{Map, Value, json};

use crate::files::input::read_file;
use crate::files::stamp::Stamp;

const FORMAT: &str = "mortise-design";
const VERSION: u64 = 1;
/// Each makes a new family.
const MOST_AMENDMENTS: usize = 500;

/// The content of a design file. Keys that Mortise does not know are kept.
#[derive(Clone, Debug)]
pub struct DesignFile {
    name: String,
    whole: Map<String, Value>,
    known: Known,
    /// The file that it was read from.
    source: Option<(PathBuf, Stamp)>,
}

#[derive(Clone, Debug, Deserialize)]
struct Known {
    family: Option<String>,
    #[serde(default)]
    revision: u32,
    #[serde(deserialize_with = "pairs")]
    values: Vec<(String, Value)>,
    #[serde(default)]
    units: std::collections::HashMap<String, String>,
    #[serde(default)]
    removed_rules: Vec<String>,
    #[serde(default)]
    added_rules: Vec<String>,
}

/// A map would drop one of two values for a name in silence.
fn pairs<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Vec<(String, Value)>, D::Error> {
    struct Pairs;
    impl<'de> Visitor<'de> for Pairs {
        type Value = Vec<(String, Value)>;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("an object of names and values")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }
    deserializer.deserialize_map(Pairs)
}

impl DesignFile {
    /// Reads the file at `path`.
    ///
    /// # Errors
    /// If it cannot be read, or as for [`DesignFile::parse`].
    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        let bytes = read_file(path)?;
        let content = Self::parse(&bytes, &path.to_string_lossy())?;
        Ok(Self { source: path.canonicalize().ok().map(|real| (real, Stamp::Content(bytes.into()))), ..content })
    }

    /// What the file at `path` must still be like to be replaced, if this was read from it.
    pub(crate) fn stamp_for(&self, path: &Path) -> Option<Stamp> {
        let (source, stamp) = self.source.as_ref()?;
        path.canonicalize().is_ok_and(|real| real == *source).then(|| stamp.clone())
    }

    /// Reads a design, or what `solve --json` has printed. `name` is what errors call it.
    ///
    /// # Errors
    /// If it is no such JSON, or is from a newer release.
    pub fn parse(bytes: &[u8], name: &str) -> Result<Self, Diagnostic> {
        let text = decode_text(bytes).map_err(|fault| fault.in_file(name))?;
        let malformed = |error: serde_json::Error| {
            Diagnostic::new(format!("this is not a design: {error}")).in_file(name).on_line(error.line().max(1))
        };
        let whole: Map<String, Value> = serde_json::from_str(&text).map_err(malformed)?;
        if whole.get("format").is_some_and(|format| format != FORMAT) {
            return Err(
                Diagnostic::new(format!("this is not a design: its \"format\" is not \"{FORMAT}\"")).in_file(name)
            );
        } else if let Some(version) =
            whole.get("version").filter(|version| version.as_u64().is_none_or(|it| it > VERSION))
        {
            let fault = Diagnostic::new(format!(
                "this design has the format version {version}, and this release reads {VERSION}"
            ));
            let hint = if version.is_u64() { "use a newer release of Mortise" } else { "write it in digits alone" };
            return Err(fault.in_file(name).with_hint(hint));
        }
        Ok(Self { name: name.to_owned(), known: serde_json::from_str(&text).map_err(malformed)?, whole, source: None })
    }

    /// How often a change has been applied to it, and one more.
    pub fn revision(&self) -> u32 {
        self.known.revision.max(1)
    }

    /// Adds a rule, written as after the word `rule`.
    pub fn add_rule(&mut self, source: &str) {
        self.known.added_rules.push(source.to_owned());
    }

    /// Removes the rule with these words: one that was added to this design, or else the family's.
    pub fn remove_rule(&mut self, words: &str) {
        let is_meant = |source: &String| source.trim() == words || source.trim_start().starts_with(&quoted(words));
        match self.known.added_rules.iter().rposition(is_meant) {
            Some(at) => drop(self.known.added_rules.remove(at)),
            None => self.known.removed_rules.push(words.to_owned()),
        }
    }

    /// Gives the rule with these words another condition.
    pub fn edit_rule(&mut self, words: &str, condition: &str) {
        self.remove_rule(words);
        self.add_rule(&format!("{}: {condition}", quoted(words)));
    }

    /// Its values, in `family` as its own rules amend that.
    ///
    /// # Errors
    /// If it is for another family, or all that is wrong with its rules and values.
    pub fn design(&self, family: &Family) -> Result<Design, Diagnostics> {
        let Known { family: meant, values, units, removed_rules, added_rules, .. } = &self.known;
        let read = || {
            if let Some(meant) = meant.as_ref().filter(|meant| **meant != family.name) {
                return Err(Diagnostic::new(format!("this design is of family {meant}, not of {}", family.name)).into());
            }
            if removed_rules.len() + added_rules.len() > MOST_AMENDMENTS {
                let fault = Diagnostic::new(format!("a design may add and remove at most {MOST_AMENDMENTS} rules"));
                return Err(fault.with_hint("put them in the family").into());
            }
            let family = removed_rules.iter().try_fold(family.clone(), |family, words| family.without_rule(words))?;
            let family = added_rules.iter().try_fold(family, |family, source| family.with_rule(source, &self.name))?;
            let values = values.iter().map(|(name, value)| {
                let value = crate::json::datum(value)
                    .map_err(|fault| Diagnostic::new(format!("in `{name}`: {}", fault.message())))?;
                Ok((&**name, in_unit(value, units.get(name))?))
            });
            Design::read(&family, values.collect::<Result<Vec<_>, Diagnostic>>()?)
        };
        read().map_err(|faults: Diagnostics| faults.in_file(&self.name))
    }

    /// The file's next revision, which has the values of `design`. Those that stay are written as they were.
    pub fn revised(&self, old: &Design, design: &Design) -> String {
        let (family, mut whole) = (design.family(), Map::new());
        whole.extend(
            [("format", json!(FORMAT)), ("version", json!(VERSION)), ("family", json!(family.name))]
                .map(|(key, it)| (key.to_owned(), it)),
        );
        whole.extend(self.whole.clone());
        // What `solve` says of a variant is not true of the next.
        whole.retain(|key, _| {
            !["article", "optimal", "computed", "alternatives"].contains(&&**key) || self.whole.contains_key("format")
        });
        let mut whole = Value::Object(whole);
        whole["version"] = json!(VERSION);
        whole["revision"] = json!(self.revision().saturating_add(1));
        for item in family.items().filter(|item| old.get(*item) != design.get(*item)) {
            let (name, value) = (family.name_of(item), design.get(item));
            if self.known.units.contains_key(name) {
                whole["units"][name] = json!(value.as_ref().and_then(crate::json::unit_of).unwrap_or_default());
            }
            let written = match &value {
                Some(Datum::Number(it)) if Number::parse(&json!(it.number).to_string()) != Some(it.number) => {
                    whole["units"][name] = json!(it.unit.symbol());
                    json!(it.number.to_exact())
                }
                _ => json!(value),
            };
            whole["values"][name] = written;
        }
        for (key, rules) in [("removed_rules", &self.known.removed_rules), ("added_rules", &self.known.added_rules)] {
            if !rules.is_empty() || self.whole.contains_key(key) {
                whole[key] = json!(rules);
            }
        }
        format!("{whole:#}\n")
    }
}

fn quoted(words: &str) -> String {
    format!("\"{}\"", words.replace('\\', "\\\\").replace('"', "\\\""))
}

/// A fraction comes as text, since JSON has no form for it.
fn in_unit(value: Option<Datum>, unit: Option<&String>) -> Result<Option<Datum>, Diagnostic> {
    let number = match &value {
        Some(Datum::Number(plain)) => Some(plain.number),
        Some(Datum::Text(text)) if unit.is_some() => Number::parse_exact(text),
        _ => None,
    };
    let Some((number, unit)) = number.zip(unit) else { return Ok(value) };
    let unit = mortise_model::Unit::parse(unit).ok_or_else(|| Diagnostic::new(format!("`{unit}` is not a unit")))?;
    Ok(Some(Datum::Number(mortise_model::Quantity::new(number, unit))))
}
