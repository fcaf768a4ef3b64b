//! Conditions that pick elements out of a building.

use std::cmp::Ordering;

use crate::value::parse_cell::{self, DecimalMark, Reading};
use crate::{ContextFact, Datum, ElementFact, Pattern, Quantity, Source, Unit};

/// A condition on an element. It displays as the text that [`Selector::parse`] reads.
///
/// ```
/// use mortise_model::{Datum, Selector};
///
/// let selector = Selector::parse(r#"IfcDoor and space.name == "*stair*""#, "the selection")?;
/// assert!(selector.holds(&|class| class == "IfcDoor", &|_| vec![Datum::text("Hall"), Datum::text("Stair 2")]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selector(pub(crate) Condition);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Condition {
    All(Vec<Self>),
    Any(Vec<Self>),
    Not(Box<Self>),
    Class(String),
    /// It is stated, and is not false.
    Stated(Source),
    In(Source, Vec<Pattern>),
    Compare(Source, Comparison, Quantity),
}

/// How a stated number must lie to a given one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Comparison {
    side: Ordering,
    or_equal: bool,
}

impl Comparison {
    pub(crate) const MARKS: [(&str, Self); 4] = [
        ("<", Self { side: Ordering::Less, or_equal: false }),
        ("<=", Self { side: Ordering::Less, or_equal: true }),
        (">", Self { side: Ordering::Greater, or_equal: false }),
        (">=", Self { side: Ordering::Greater, or_equal: true }),
    ];

    fn allows(self, found: Ordering) -> bool {
        found == self.side || self.or_equal && found.is_eq()
    }
}

impl Selector {
    /// Whether it holds for an element. `is_a` tells whether that is of a class, and `values` gives all that a source
    /// states about it. Neither is asked more than the answer needs.
    pub fn holds(&self, is_a: &dyn Fn(&str) -> bool, values: &dyn Fn(&Source) -> Vec<Datum>) -> bool {
        self.0.holds(is_a, values)
    }

    /// A stated value that cannot be compared, such as the text `Rw 37` with a number, if the answer of
    /// [`holds`](Self::holds) rests on taking it for no match.
    pub fn doubt(
        &self,
        is_a: &dyn Fn(&str) -> bool,
        values: &dyn Fn(&Source) -> Vec<Datum>,
    ) -> Option<(&Source, Datum)> {
        self.0.surely_holds(is_a, values).err()
    }

    /// The classes that it names.
    pub fn classes(&self) -> Vec<&str> {
        let (mut classes, mut pending) = (Vec::new(), vec![&self.0]);
        while let Some(condition) = pending.pop() {
            match condition {
                Condition::All(parts) | Condition::Any(parts) => pending.extend(parts.iter().rev()),
                Condition::Not(inner) => pending.push(inner),
                Condition::Class(class) => classes.push(class.as_str()),
                Condition::Stated(_) | Condition::In(..) | Condition::Compare(..) => {}
            }
        }
        classes
    }

    /// The sources that it reads.
    pub fn sources(&self) -> Vec<&Source> {
        let (mut sources, mut pending) = (Vec::new(), vec![&self.0]);
        while let Some(condition) = pending.pop() {
            match condition {
                Condition::All(parts) | Condition::Any(parts) => pending.extend(parts.iter().rev()),
                Condition::Not(inner) => pending.push(inner),
                Condition::Class(_) => {}
                Condition::Stated(source) | Condition::In(source, _) | Condition::Compare(source, ..) => {
                    sources.push(source);
                }
            }
        }
        sources
    }
}

impl Condition {
    fn holds(&self, is_a: &dyn Fn(&str) -> bool, values: &dyn Fn(&Source) -> Vec<Datum>) -> bool {
        match self {
            Self::All(parts) => parts.iter().all(|part| part.holds(is_a, values)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(is_a, values)),
            Self::Not(inner) => !inner.holds(is_a, values),
            Self::Class(class) => is_a(class),
            Self::Stated(source) => values(source).iter().any(|stated| truth(stated) != Some(false)),
            Self::In(source, patterns) => {
                // Neighbouring elements often have GlobalIds that differ in the case of one letter.
                let keeps_case = *source == Source::Element(ElementFact::Id);
                values(source).iter().any(|stated| patterns.iter().any(|it| matches(it, stated, keeps_case)))
            }
            Self::Compare(source, comparison, bound) => {
                values(source).iter().filter_map(|stated| compare(stated, bound)).any(|it| comparison.allows(it))
            }
        }
    }

    /// The error is the value that leaves it open.
    fn surely_holds(
        &self,
        is_a: &dyn Fn(&str) -> bool,
        values: &dyn Fn(&Source) -> Vec<Datum>,
    ) -> Result<bool, (&Source, Datum)> {
        let (source, is_comparable): (_, &dyn Fn(&Datum) -> bool) = match self {
            Self::All(parts) | Self::Any(parts) => {
                let decisive = matches!(self, Self::Any(_));
                let mut answer = Ok(!decisive);
                for part in parts {
                    match part.surely_holds(is_a, values) {
                        Ok(found) if found == decisive => return Ok(decisive),
                        other => answer = answer.and(other),
                    }
                }
                return answer;
            }
            Self::Not(inner) => return inner.surely_holds(is_a, values).map(|found| !found),
            _ if self.holds(is_a, values) => return Ok(true),
            Self::Compare(source, _, bound) => (source, &|stated| compare(stated, bound).is_some()),
            Self::In(source, patterns) if !is_label(source) => {
                (source, &|stated| patterns.iter().all(|pattern| can_match(pattern, stated)))
            }
            Self::Class(_) | Self::Stated(_) | Self::In(..) => return Ok(false),
        };
        values(source)
            .into_iter()
            .find(|stated| !is_comparable(stated))
            .map_or(Ok(false), |stated| Err((source, stated)))
    }
}

/// A room called `Hall` is plainly not room 101.
fn is_label(source: &Source) -> bool {
    matches!(
        source,
        Source::Element(ElementFact::Name | ElementFact::Tag | ElementFact::Storey)
            | Source::Context(_, ContextFact::Name)
    )
}

fn can_match(pattern: &Pattern, stated: &Datum) -> bool {
    match pattern {
        Pattern::Is(Datum::Text(_)) => true,
        Pattern::Is(Datum::Bool(_)) => truth(stated).is_some(),
        Pattern::Is(Datum::Number(wanted)) => compare(stated, wanted).is_some(),
        Pattern::Between(from, to) => from.iter().chain(to).all(|bound| compare(stated, bound).is_some()),
    }
}

fn truth(stated: &Datum) -> Option<bool> {
    match stated {
        Datum::Bool(truth) => Some(*truth),
        Datum::Text(text) => parse_cell::truth(text),
        Datum::Number(_) => None,
    }
}

fn matches(pattern: &Pattern, stated: &Datum, keeps_case: bool) -> bool {
    let lies = |bound: &Quantity, test: fn(Ordering) -> bool| compare(stated, bound).is_some_and(test);
    let plain = |text: &str| if keeps_case { text.trim().to_owned() } else { text.trim().to_lowercase() };
    match (pattern, stated) {
        (Pattern::Is(Datum::Bool(wanted)), _) => truth(stated) == Some(*wanted),
        (Pattern::Is(wanted @ Datum::Text(_)), Datum::Bool(found)) => truth(wanted) == Some(*found),
        (Pattern::Is(Datum::Text(wanted)), _) => fits_wildcards(&plain(wanted), &plain(&stated.to_string())),
        (Pattern::Is(Datum::Number(wanted)), _) => lies(wanted, Ordering::is_eq),
        (Pattern::Between(from, to), _) => {
            from.iter().all(|from| lies(from, Ordering::is_ge)) && to.iter().all(|to| lies(to, Ordering::is_le))
        }
    }
}

fn fits_wildcards(pattern: &str, text: &str) -> bool {
    let mut pieces = pattern.split('*');
    let rest = text.strip_prefix(pieces.next().unwrap_or_default());
    let Some(last) = pieces.next_back() else { return rest == Some("") };
    let rest = rest.and_then(|rest| pieces.try_fold(rest, |rest, piece| Some(rest.split_once(piece)?.1)));
    rest.is_some_and(|rest| rest.ends_with(last))
}

/// Where one of the two has no unit, it has the other's. `None` if they do not measure the same thing.
fn compare(stated: &Datum, bound: &Quantity) -> Option<Ordering> {
    let stated = match stated {
        Datum::Number(quantity) => quantity.clone(),
        Datum::Text(text) => match parse_cell::quantity(text, DecimalMark::Usual) {
            Reading::Quantity(quantity) => quantity,
            _ => return None,
        },
        Datum::Bool(_) => return None,
    };
    let unit = if stated.unit == Unit::NONE { &bound.unit } else { &stated.unit };
    let bound = if bound.unit == Unit::NONE { bound.number } else { bound.to(unit)? };
    let distance = (stated.number.to_f64() - bound.to_f64()).abs() * unit.factor().to_f64();
    let is_same = unit.dimension().is_negligible(distance);
    Some(if is_same { Ordering::Equal } else { stated.number.cmp(&bound) })
}
