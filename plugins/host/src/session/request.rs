//! One request of a session.

use std::time::Duration;

use mortise_configurator::Choice;
use mortise_model::{Datum, Diagnostic, Family, Number, Quantity};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Operation {
    Options,
    Set,
    Unset,
    Reset,
    Count,
    Why,
    Revise,
    Complete,
    Add,
    Remove,
    Plan,
    Cancel,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(untagged, expecting = "true, false or the position of a repair")]
pub(crate) enum Apply {
    First(bool),
    Nth(usize),
}

/// A parsed line of the session's protocol, which `docs/session.md` describes.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    pub(crate) op: Operation,
    name: Option<String>,
    /// `Some(Value::Null)` is absence, which differs from giving no value.
    #[serde(default, deserialize_with = "given")]
    pub(crate) value: Option<Value>,
    seconds: Option<f64>,
    #[serde(default)]
    pub(crate) pin: Vec<String>,
    #[serde(default)]
    pub(crate) later_only: bool,
    pub(crate) most: Option<usize>,
    pub(crate) piece: Option<usize>,
    pub(crate) apply: Option<Apply>,
}

fn given<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Value>, D::Error> {
    Value::deserialize(deserializer).map(Some)
}

impl Request {
    /// Reads one JSON object.
    ///
    /// # Errors
    /// If it is none, or has an unknown operation or key.
    pub fn parse(line: &[u8]) -> Result<Self, Diagnostic> {
        let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
        serde_json::from_slice(line).map_err(|error| Diagnostic::new(format!("this is not a request: {error}")))
    }

    /// Whether it asks to stop the request that is under way.
    pub fn cancels(&self) -> bool {
        self.op == Operation::Cancel
    }

    pub(crate) fn time_limit(&self) -> Result<Option<Duration>, Diagnostic> {
        let limit = |seconds: f64| {
            Duration::try_from_secs_f64(seconds.min(1e9)).map_err(|_| Diagnostic::new("\"seconds\" cannot be negative"))
        };
        self.seconds.map(limit).transpose()
    }

    pub(crate) fn name(&self) -> Result<&str, Diagnostic> {
        self.name.as_deref().ok_or_else(|| Diagnostic::new("this request needs a \"name\""))
    }

    pub(crate) fn choice(&self, family: &Family) -> Result<Choice, Diagnostic> {
        let value =
            crate::json::datum(self.value.as_ref().ok_or_else(|| Diagnostic::new("this request needs a \"value\""))?)?;
        // A client that adds steps up in floats sends 0.30000000000000004.
        let value = value.map(|value| match value {
            Datum::Number(it) if it.number.to_whole().is_none() => {
                Datum::Number(Quantity::plain(Number::from_f64(it.number.to_f64()).unwrap_or(it.number)))
            }
            other => other,
        });
        Choice::read(family, self.name()?, value.as_ref())
    }
}
