//! The values that a variable can take.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use super::date;
use crate::{Datum, Number, Pattern, Quantity, Unit, ValueId, ValueSet};

/// The most values that one domain may have. A later release may raise it.
pub const MAX_DOMAIN_SIZE: u32 = 10_000_000;

/// A finite, ordered list of values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Domain {
    /// False, then true.
    Bool,
    /// Named values.
    Symbols {
        /// The values, in the author's order.
        symbols: Vec<Symbol>,
        /// Whether the order is a ranking, so that `<` means something.
        ordered: bool,
    },
    /// Numbers of one unit.
    Numbers {
        /// Ascending and apart from each other.
        ranges: Vec<Steps>,
        /// The unit of the ranges.
        unit: Unit,
    },
}

/// A named value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// The name used in rules and results.
    pub name: Arc<str>,
    /// A description for people.
    pub title: Option<String>,
    /// Other names by which models and schedules may ask for it.
    pub aliases: Vec<String>,
}

impl Symbol {
    /// A value with no other names.
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), title: None, aliases: Vec::new() }
    }
}

/// Evenly spaced numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Steps {
    from: Number,
    step: Number,
    count: u32,
}

impl Steps {
    /// From `from` to `to`, both included.
    ///
    /// # Errors
    /// The cause, if the steps do not lead from the one to the other or are too many.
    pub fn new(from: Number, to: Number, step: Number) -> Result<Self, String> {
        if step <= Number::ZERO || to < from {
            return Err(format!("steps of {step} do not lead from {from} up to {to}"));
        }
        // With a common denominator that fits, no value between the ends can overflow.
        let denominator = from.denominator().checked_mul(step.denominator()).and_then(|d| Number::fraction(d, 1));
        let fits = denominator.and_then(|d| from.abs().plus(to.abs())?.times(d)).is_some();
        let strides = to.minus(from).and_then(|span| span.over(step)).filter(|_| fits);
        match strides.ok_or("the numbers of this range are too large")?.to_whole() {
            None => Err(format!("steps of {step} from {from} miss {to}")),
            Some(0) => Ok(Self::single(from)),
            Some(strides) if strides < MAX_DOMAIN_SIZE.into() => Ok(Self { from, step, count: strides as u32 + 1 }),
            Some(_) => Err(format!("this range has more than {MAX_DOMAIN_SIZE} values")),
        }
    }

    /// One number.
    pub fn single(number: Number) -> Self {
        Self { from: number, step: Number::ONE, count: 1 }
    }

    /// The first number.
    pub fn first(&self) -> Number {
        self.from
    }

    /// The last number.
    pub fn last(&self) -> Number {
        self.nth(self.count - 1)
    }

    /// The distance between neighbours.
    pub fn step(&self) -> Number {
        self.step
    }

    /// How many numbers there are.
    pub fn count(&self) -> u32 {
        self.count
    }

    /// The numbers, ascending.
    pub fn numbers(&self) -> impl Iterator<Item = Number> {
        (0..self.count).map(|index| self.nth(index))
    }

    fn nth(&self, index: u32) -> Number {
        let number = self.step.times(index.into()).and_then(|offset| self.from.plus(offset));
        number.expect("`Steps::new` has checked that every step fits")
    }

    /// How many numbers satisfy `below`, which must hold for the first ones only.
    fn count_while(&self, below: impl Fn(Number) -> bool) -> u32 {
        let mut open = 0..self.count;
        while !open.is_empty() {
            let middle = open.start.midpoint(open.end - 1);
            if below(self.nth(middle)) { open.start = middle + 1 } else { open.end = middle }
        }
        open.start
    }
}

impl Domain {
    /// How many values there are.
    pub fn size(&self) -> u32 {
        match self {
            Self::Bool => 2,
            Self::Symbols { symbols, .. } => ValueId::at(symbols.len()).0,
            Self::Numbers { ranges, .. } => ranges.iter().fold(0, |size, range| size.saturating_add(range.count)),
        }
    }

    /// The value at a position, or `None` past the end.
    pub fn value(&self, id: ValueId) -> Option<Datum> {
        match self {
            Self::Bool => (id.0 < 2).then_some(Datum::Bool(id.0 == 1)),
            Self::Symbols { symbols, .. } => symbols.get(id.index()).map(|symbol| Datum::Text(symbol.name.clone())),
            Self::Numbers { unit, .. } => {
                let (ids, steps) = self.numbered_ranges().find(|(ids, _)| ids.contains(&id.0))?;
                Some(Datum::Number(Quantity::new(steps.nth(id.0 - ids.start), unit.clone())))
            }
        }
    }

    /// The position of exactly this value.
    pub fn find(&self, value: &Datum) -> Option<ValueId> {
        self.matching(&[Pattern::Is(value.clone())]).single()
    }

    /// The values that match any of `patterns`.
    pub fn matching(&self, patterns: &[Pattern]) -> ValueSet {
        patterns.iter().map(|pattern| self.span(pattern).unwrap_or(0..0)).collect()
    }

    /// The run of values that match. For a number that is not in the domain, the empty run where it would stand.
    pub fn span(&self, pattern: &Pattern) -> Option<Range<u32>> {
        let (from, to) = match (self, pattern) {
            (Self::Bool, Pattern::Is(Datum::Bool(value))) => return Some(u32::from(*value)..u32::from(*value) + 1),
            (Self::Symbols { symbols, .. }, Pattern::Is(Datum::Text(text))) => {
                let id = ValueId::at(symbols.iter().position(|symbol| symbol.name == *text)?);
                return Some(id.0..id.0 + 1);
            }
            (_, Pattern::Is(Datum::Number(value))) => (Some(value), Some(value)),
            (_, Pattern::Between(from, to)) => (from.as_ref(), to.as_ref()),
            _ => return None,
        };
        let Self::Numbers { ranges, unit } = self else { return None };
        let count = |bound: &Quantity, below: fn(Number, Number) -> bool| {
            let bound = bound.to(unit)?;
            Some(ranges.iter().map(|range| range.count_while(|number| below(number, bound))).sum())
        };
        let start = from.map_or(Some(0), |from| count(from, |number, bound| number < bound))?;
        Some(start..to.map_or(Some(self.size()), |to| count(to, |number, bound| number <= bound))?)
    }

    /// These of its values, with runs of numbers as ranges.
    pub(crate) fn patterns_of(&self, values: &ValueSet) -> Vec<Pattern> {
        let Some(unit) = self.unit() else {
            return values.iter().filter_map(|id| self.value(id)).map(Pattern::Is).collect();
        };
        let runs = self.steps_of(values).map(|steps| {
            match [steps.first(), steps.last()].map(|end| Quantity::new(end, unit.clone())) {
                [only, _] if steps.count() == 1 => Pattern::Is(Datum::Number(only)),
                [from, to] => Pattern::Between(Some(from), Some(to)),
            }
        });
        runs.collect()
    }

    /// The numbers of `values` as evenly spaced runs. Empty unless the domain has numbers.
    pub fn steps_of(&self, values: &ValueSet) -> impl Iterator<Item = Steps> {
        self.numbered_ranges().flat_map(|(ids, steps)| {
            let later = &values.runs()[values.runs().partition_point(|run| run.end <= ids.start)..];
            later.iter().take_while(move |run| run.start < ids.end).map(move |run| {
                let (start, end) = (run.start.max(ids.start), run.end.min(ids.end));
                Steps { from: steps.nth(start - ids.start), count: end - start, ..*steps }
            })
        })
    }

    /// The domain of only these values. That of truth values always has both.
    #[must_use]
    pub fn subset(&self, values: &ValueSet) -> Self {
        match self {
            Self::Bool => Self::Bool,
            Self::Symbols { symbols, ordered } => Self::Symbols {
                symbols: values.iter().filter_map(|id| symbols.get(id.index())).cloned().collect(),
                ordered: *ordered,
            },
            Self::Numbers { unit, .. } => {
                let ranges =
                    self.steps_of(values).map(|steps| if steps.count == 1 { Steps::single(steps.from) } else { steps });
                Self::Numbers { ranges: ranges.collect(), unit: unit.clone() }
            }
        }
    }

    /// The ranges of a numeric domain, each with the positions of its values.
    pub fn numbered_ranges(&self) -> impl Iterator<Item = (Range<u32>, &Steps)> {
        let ranges = if let Self::Numbers { ranges, .. } = self { &ranges[..] } else { &[] };
        ranges.iter().scan(0_u32, |next, steps| {
            let start = std::mem::replace(next, next.saturating_add(steps.count));
            Some((start..*next, steps))
        })
    }

    /// The unit of a numeric domain.
    pub fn unit(&self) -> Option<&Unit> {
        if let Self::Numbers { unit, .. } = self { Some(unit) } else { None }
    }

    /// `values` in words: `white, oak` or `600..900, 1200 mm`.
    pub fn describe(&self, values: &ValueSet) -> String {
        let Self::Numbers { unit, .. } = self else {
            let names: Vec<_> = values.iter().filter_map(|id| self.value(id)).map(|value| value.to_string()).collect();
            return names.join(", ");
        };
        if unit.is_date() {
            return describe_days(self.steps_of(values));
        }
        let runs: Vec<_> = self.steps_of(values).map(|steps| steps.to_string()).collect();
        format!("{} {unit}", runs.join(", ")).trim().to_owned()
    }
}

/// The days from one date to another, with a run for each month.
pub(crate) fn days(from: Number, to: Number) -> Vec<Steps> {
    let [from, to] = [from, to].map(|end| end.to_whole().and_then(|it| i64::try_from(it).ok()).unwrap_or(0));
    let months = (from / 100..=to / 100).filter(|month| (1..=12).contains(&(month % 100)));
    let runs = months.filter_map(|month| {
        let ends = [from.max(month * 100 + 1), to.min(month * 100 + date::days_in(month / 100, month % 100))];
        Steps::new(Number::whole(ends[0]), Number::whole(ends[1]), Number::ONE).ok()
    });
    runs.collect()
}

/// The first and last date of each stretch of days that `runs` have without a gap.
fn stretches(runs: impl Iterator<Item = Steps>) -> Vec<[Number; 2]> {
    let mut stretches: Vec<[Number; 2]> = Vec::new();
    for run in runs {
        let follows = |last: Number| days(last, run.first()).iter().map(Steps::count).sum::<u32>() == 2;
        match stretches.last_mut() {
            Some([_, last]) if follows(*last) => *last = run.last(),
            _ => stretches.push([run.first(), run.last()]),
        }
    }
    stretches
}

/// `2027-01-01..2027-06-30, 2027-12-24`
pub(crate) fn describe_days(runs: impl Iterator<Item = Steps>) -> String {
    let each = stretches(runs).into_iter().map(|ends| match ends.map(|end| Quantity::new(end, Unit::date())) {
        [first, last] if first == last => first.to_string(),
        [first, last] => format!("{first}..{last}"),
    });
    each.collect::<Vec<_>>().join(", ")
}

impl fmt::Display for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.count {
            1 => self.from.fmt(f),
            _ if self.step == Number::ONE => write!(f, "{}..{}", self.from, self.last()),
            _ => write!(f, "{}..{} step {}", self.from, self.last(), self.step),
        }
    }
}

impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.describe(&ValueSet::run(0..self.size())))
    }
}
