//! The values that a parameter of a facet accepts.

use std::cmp::Ordering;
use std::fmt;

use regex::Regex;

/// Both the relative and the absolute tolerance on equal reals. Ranges have none.
const TOLERANCE: f64 = 1e-6;

/// A value of a model, as an IDS sees it. Reals are in SI units.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Scalar {
    Text(String),
    Truth(bool),
    Integer(i64),
    Real(f64),
    /// An object or a list, which exists but cannot be compared.
    Opaque,
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Text(text) => write!(f, "\"{text}\""),
            Self::Truth(truth) => truth.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Real(number) => number.fmt(f),
            Self::Opaque => f.write_str("not a simple value"),
        }
    }
}

/// One end of a range.
#[derive(Debug)]
pub(super) struct Bound {
    /// A number, or a date or time in the form of ISO 8601, which sorts as text.
    pub(super) limit: String,
    /// Where the accepted values lie.
    pub(super) side: Ordering,
    pub(super) is_inclusive: bool,
}

impl Bound {
    fn accepts(&self, value: &Scalar) -> bool {
        let order = match (real(&self.limit), value) {
            (Some(limit), _) => value.as_number().and_then(|number| number.partial_cmp(&limit)),
            (None, Scalar::Text(text)) if text.starts_with(|c: char| c.is_ascii_digit()) => {
                Some(moment(text).cmp(moment(&self.limit)))
            }
            _ => None,
        };
        order == Some(self.side) || self.is_inclusive && order == Some(Ordering::Equal)
    }
}

/// A date or time without its zone, and without zeros at the end of a fraction of a second.
fn moment(text: &str) -> &str {
    let text = text.trim();
    let offset = text.len().checked_sub("+01:00".len()).and_then(|at| text.split_at_checked(at));
    let local = match offset {
        Some((local, zone)) if matches!(zone.as_bytes(), [b'+' | b'-', _, _, b':', _, _]) => local,
        _ => text.trim_end_matches('Z'),
    };
    if local.contains('.') { local.trim_end_matches('0').trim_end_matches('.') } else { local }
}

impl Scalar {
    fn as_number(&self) -> Option<f64> {
        match self {
            Self::Integer(number) => Some(*number as f64),
            Self::Real(number) => Some(*number),
            Self::Text(text) => real(text),
            _ => None,
        }
    }
}

/// A simple value is an enumeration of one. A value must meet each kind of limit that is given.
#[derive(Debug, Default)]
pub(super) struct Restriction {
    pub(super) values: Vec<String>,
    /// Alternatives, each with its source.
    pub(super) patterns: Vec<(String, Regex)>,
    pub(super) bounds: Vec<Bound>,
    pub(super) min_length: Option<usize>,
    pub(super) max_length: Option<usize>,
    pub(super) total_digits: Option<usize>,
    pub(super) fraction_digits: Option<usize>,
    /// The drafts wrote `TRUE` and `FALSE`.
    pub(super) is_draft: bool,
}

impl Restriction {
    pub(super) fn accepts_text(&self, text: &str) -> bool {
        let length = || text.chars().count();
        (self.values.is_empty() || self.values.iter().any(|value| value == text))
            && (self.patterns.is_empty() || self.patterns.iter().any(|(_, pattern)| pattern.is_match(text)))
            && self.min_length.is_none_or(|least| length() >= least)
            && self.max_length.is_none_or(|most| length() <= most)
            && (self.bounds.is_empty() && !self.limits_digits() || self.is_in_range(&Scalar::Text(text.to_owned())))
    }

    pub(super) fn accepts(&self, value: &Scalar) -> bool {
        match value {
            Scalar::Text(text) => self.accepts_text(text),
            Scalar::Opaque => false,
            _ => {
                (self.values.is_empty() || self.values.iter().any(|listed| self.is_equal(listed.trim(), value)))
                    && self.patterns.is_empty()
                    && self.min_length.or(self.max_length).is_none()
                    && self.is_in_range(value)
            }
        }
    }

    fn is_equal(&self, listed: &str, value: &Scalar) -> bool {
        match *value {
            Scalar::Truth(truth) => self.truth(listed) == Some(truth),
            Scalar::Integer(number) => listed.parse() == Ok(number),
            // The ends of the tolerance belong to it, and binary fractions miss them by a few units in the last place.
            Scalar::Real(number) => real(listed).is_some_and(|listed| {
                (number - listed).abs() <= tolerance(listed) + 4.0 * f64::EPSILON * (listed.abs() + TOLERANCE)
            }),
            _ => false,
        }
    }

    pub(super) fn truth(&self, listed: &str) -> Option<bool> {
        match listed {
            "true" | "1" => Some(true),
            "false" | "0" => Some(false),
            _ => listed.to_ascii_lowercase().parse().ok().filter(|_| self.is_draft),
        }
    }

    fn is_in_range(&self, value: &Scalar) -> bool {
        let has_few_digits = |number: f64| {
            let digits = number.abs().to_string();
            let (whole, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
            self.fraction_digits.is_none_or(|most| fraction.len() <= most)
                && self.total_digits.is_none_or(|most| whole.trim_start_matches('0').len() + fraction.len() <= most)
        };
        self.bounds.iter().all(|bound| bound.accepts(value))
            && (!self.limits_digits() || value.as_number().is_some_and(has_few_digits))
    }

    fn limits_digits(&self) -> bool {
        self.total_digits.or(self.fraction_digits).is_some()
    }

    /// The reals at which acceptance can change, if there are only so many.
    pub(super) fn turns(&self) -> Option<Vec<f64>> {
        let around = |listed: f64| [listed - tolerance(listed), listed + tolerance(listed)];
        let listed = self.values.iter().filter_map(|value| real(value)).flat_map(around);
        let bounds = self.bounds.iter().filter_map(|bound| real(&bound.limit));
        (!self.limits_digits()).then(|| listed.chain(bounds).collect())
    }

    /// In words, with its values in `quotes`.
    pub(super) fn describe(&self, quotes: &str) -> String {
        const MOST_SHOWN: usize = 8;
        let either = |mut items: Vec<String>| {
            let hidden = items.split_off(items.len().min(MOST_SHOWN)).len();
            items.extend((hidden > 0).then(|| format!("one of {hidden} more")));
            Some(items.join(" or ")).filter(|words| !words.is_empty())
        };
        let values = either(self.values.iter().map(|value| format!("{quotes}{value}{quotes}")).collect());
        let patterns =
            either(self.patterns.iter().map(|(source, _)| format!("like /{}/", shortened(source))).collect());
        let bounds = self.bounds.iter().map(|Bound { limit, side, is_inclusive }| match (side.is_gt(), is_inclusive) {
            (true, true) => format!("at least {limit}"),
            (true, false) => format!("above {limit}"),
            (false, true) => format!("at most {limit}"),
            (false, false) => format!("below {limit}"),
        });
        let counts = [
            self.min_length.map(|least| format!("at least {least} characters long")),
            self.max_length.map(|most| format!("at most {most} characters long")),
            self.total_digits.map(|most| format!("of at most {most} digits")),
            self.fraction_digits.map(|most| format!("of at most {most} decimals")),
        ];
        let all: Vec<_> =
            values.into_iter().chain(patterns).chain(bounds).chain(counts.into_iter().flatten()).collect();
        if all.is_empty() { "anything".into() } else { all.join(" and ") }
    }
}

/// Whether an optional parameter accepts a text.
pub(super) fn allows(restriction: Option<&Restriction>, text: &str) -> bool {
    restriction.is_none_or(|restriction| restriction.accepts_text(text))
}

pub(super) fn shortened(text: &str) -> String {
    mortise_model::shortened(text, 80)
}

pub(super) fn real(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

fn tolerance(listed: f64) -> f64 {
    listed.abs() * TOLERANCE + TOLERANCE
}
