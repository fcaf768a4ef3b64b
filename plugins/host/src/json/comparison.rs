//! The JSON form of a comparison of two versions.

use serde_json::{Value, json};

use super::{choices, rules};
use crate::{Comparison, Surplus};

/// The object that says what a new version of a family adds and takes away.
pub fn comparison(comparison: &Comparison) -> Value {
    let is_any = |surplus: &Surplus| match surplus {
        Surplus::None => Some(false),
        Surplus::Some(_) => Some(true),
        Surplus::Unknown => None,
    };
    let example = |surplus: &Surplus, other_version: &str| {
        let Surplus::Some(example) = surplus else { return Value::Null };
        json!({
            "article": example.article,
            "values": choices(&example.family, &example.values),
            "reasons": example.reasons(other_version),
            "rules": rules(&example.other, &example.rules),
        })
    };
    json!({
        "differences": comparison.differences,
        "lost": is_any(&comparison.lost),
        "gained": is_any(&comparison.gained),
        "lost_example": example(&comparison.lost, "new"),
        "gained_example": example(&comparison.gained, "old"),
    })
}
