//! The standard properties that say how well a product performs, and what counts as doing no worse.

use crate::requirement::interpret::fold;
use crate::requirement::rating::Rating;
use crate::value::parse_cell::{self, DecimalMark, Reading};
use crate::{Datum, Domain, Limit, Number, Pattern, Quantity, Source, Symbol, Unit, ValueId, ValueSet, Variable};

/// How the values of a performance compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scale {
    Fire,
    Burglary,
    /// Having it is better than not.
    Feature,
    /// A stated number is a limit on this side.
    Measure(Limit),
}

/// A property of IFC's common property sets whose value must never be lost or lowered in silence.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Performance {
    /// The name of the property.
    pub name: &'static str,
    /// What families and schedules usually call it.
    words: &'static [&'static str],
    scale: Scale,
}

impl Performance {
    pub(crate) const SMOKE: Self =
        Self::new("SmokeStop", &["smoke", "smokecontrol", "rauchschutz", "rauchdicht", "rookwerend"], Scale::Feature);
    pub(crate) const CLOSING: Self = Self::new("SelfClosing", &["selbstschließend"], Scale::Feature);

    /// All that are known.
    pub const ALL: [Self; 8] = [
        Self::new(
            "FireRating",
            &[
                "fire",
                "fireresistance",
                "fireresistancerating",
                "frl",
                "frr",
                "brandschutz",
                "feuerwiderstand",
                "feuerwiderstandsklasse",
                "brandschutzklasse",
                "brandklasse",
                "wbdbo",
                "coupefeu",
                "brandwerendheid",
                "耐火等级",
            ],
            Scale::Fire,
        ),
        Self::new("SecurityRating", &["security", "burglarresistance", "burglary", "einbruchschutz"], Scale::Burglary),
        Self::new(
            "AcousticRating",
            &[
                "acoustic",
                "rw",
                "soundrating",
                "soundinsulation",
                "schallschutz",
                "schallschutzklasse",
                "noisereduction",
            ],
            Scale::Measure(Limit::AtLeast),
        ),
        Self::new("ThermalTransmittance", &["uvalue", "uwert"], Scale::Measure(Limit::AtMost)),
        Self::SMOKE,
        Self::CLOSING,
        Self::new("FireExit", &[], Scale::Feature),
        Self::new("HandicapAccessible", &["accessible"], Scale::Feature),
    ];

    const fn new(name: &'static str, words: &'static [&'static str], scale: Scale) -> Self {
        Self { name, words, scale }
    }

    /// The one that a property, a variable or a heading of this name is about.
    pub fn named(name: &str) -> Option<Self> {
        let name = fold(name);
        Self::ALL.into_iter().find(|it| it.name.eq_ignore_ascii_case(&name) || it.words.contains(&&*name))
    }

    /// Likewise from the raw bytes of a name. It is quick enough to try on every property of a building.
    pub fn named_in(bytes: &[u8]) -> Option<Self> {
        let letters = || bytes.iter().filter(|byte| !b" _-".contains(byte)).map(u8::to_ascii_lowercase);
        let length = letters().count();
        let is_spelt =
            |word: &&str| word.len() == length && letters().eq(word.bytes().map(|it| it.to_ascii_lowercase()));
        Self::ALL.into_iter().find(|it| is_spelt(&it.name) || it.words.iter().any(is_spelt))
    }

    /// Likewise, or the one that is written with its set, as in `Pset_DoorCommon.FireRating`.
    pub fn at(path: &str) -> Option<Self> {
        let Some((_, name)) = path.rsplit_once('.') else { return Self::named(path) };
        Self::ALL.into_iter().find(|it| it.name == name)
    }

    /// The one that a property is named after, in whichever set.
    pub fn of_source(source: &Source) -> Option<Self> {
        if let Source::Property { name, .. } = source { Self::named(name) } else { None }
    }

    /// The one of which a text is plainly a value, whatever stands above it: `EI60`, `90 min`, `RC2` or `37 dB`.
    pub fn spelt_by(text: &str) -> Option<Self> {
        let (value, text) = (Datum::text(text), text.trim().to_lowercase());
        // `30 m` is more likely a length, and a bare number could be anything.
        let is_plain =
            text.contains(char::is_alphabetic) && text.trim_start_matches(|c: char| !c.is_alphabetic()) != "m";
        Self::ALL.into_iter().filter(|it| is_plain && !it.asks_nothing(&value)).find(|it| match it.scale {
            Scale::Fire | Scale::Burglary => it.rating(&value).is_some(),
            Scale::Measure(Limit::AtLeast) => text.ends_with("db") && measure(&value).is_some(),
            Scale::Measure(_) | Scale::Feature => false,
        })
    }

    /// The standard set in which elements of a class have these properties.
    pub fn set_of(class: &str) -> String {
        let kind = class.strip_prefix("Ifc").unwrap_or(class);
        format!("Pset_{}Common", kind.strip_suffix("StandardCase").unwrap_or(kind))
    }

    pub(crate) fn rating(self, value: &Datum) -> Option<Rating> {
        match self.scale {
            Scale::Fire => Rating::of_fire(&value.to_string()),
            Scale::Burglary => Rating::of_burglary(&value.to_string()),
            Scale::Feature | Scale::Measure(_) => None,
        }
    }

    /// Whether its values are classes, as those of fire and burglary are.
    pub fn is_class(self) -> bool {
        matches!(self.scale, Scale::Fire | Scale::Burglary)
    }

    /// Whether every product meets this value, as with `none`, `NR`, false or 0 dB.
    pub fn asks_nothing(self, value: &Datum) -> bool {
        let is_unrated = Rating::of_fire(&value.to_string()).is_some_and(Rating::is_none);
        is_unrated || truth(value) == Some(false) || measure(value).is_some_and(|it| it.number == Number::ZERO)
    }

    /// Whether a product that states `own` does no worse than `asked`. Words that are not known must be the same.
    pub fn covers(self, own: &Datum, asked: &Datum) -> bool {
        self.asks_nothing(asked) || self.covers_by_scale(own, asked).unwrap_or_else(|| is_same(own, asked))
    }

    /// Whether `own` is known to be worse than `asked`.
    pub fn falls_short(self, own: &Datum, asked: &Datum) -> bool {
        !self.asks_nothing(asked) && self.covers_by_scale(own, asked) == Some(false)
    }

    fn covers_by_scale(self, own: &Datum, asked: &Datum) -> Option<bool> {
        match self.scale {
            Scale::Fire | Scale::Burglary => Some(self.rating(own)?.covers(self.rating(asked)?)),
            Scale::Feature => Some(truth(own)? >= truth(asked)?),
            Scale::Measure(side) => {
                let order = compare(own, asked)?;
                Some(if side == Limit::AtLeast { order.is_ge() } else { order.is_le() })
            }
        }
    }

    /// The side on which a stated number is a limit.
    pub(crate) fn side(self) -> Option<Limit> {
        if let Scale::Measure(side) = self.scale { Some(side) } else { None }
    }
}

impl Variable {
    /// What it is about, by the property that it reads or else by its names.
    #[doc(hidden)]
    pub fn performance(&self) -> Option<Performance> {
        let read = self.sources().iter().filter_map(|source| match source {
            Source::Property { name, .. } => Some(name),
            _ => None,
        });
        read.chain([&self.name]).chain(&self.aliases).chain(&self.title).find_map(|name| Performance::named(name))
    }

    /// `stated` as a rating, if this variable is one.
    pub(crate) fn rating(&self, stated: &Datum) -> Option<Rating> {
        self.performance()?.rating(stated).filter(|_| self.domain != Domain::Bool)
    }

    /// Its weakest value that does all that `asked` does, with that value's own rating. One that has the suffixes too
    /// goes first.
    pub(crate) fn weakest_covering(&self, asked: Rating) -> Option<(Datum, Rating)> {
        const MOST_VALUES: u32 = 1000;
        let covering = (0..self.domain.size().min(MOST_VALUES)).filter_map(|id| {
            let value = self.domain.value(ValueId(id))?;
            let ratings: Vec<_> = self.spellings(id).iter().filter_map(|name| self.rating(name)).collect();
            ratings.iter().any(|own| own.covers(asked)).then(|| (value, ratings[0]))
        });
        covering.min_by_key(|(_, own)| (asked.has_suffix_beyond(*own), own.strength()))
    }

    /// Its values from the one at `start`, without those that are a worse rating than `bound`, as `EI30` is than `E60`,
    /// though it may be listed later.
    #[doc(hidden)]
    pub fn not_below(&self, start: u32, bound: &Datum) -> Vec<Pattern> {
        let level = |value: &Datum| {
            let spellings = self.spellings(self.domain.find(value)?.0);
            spellings.iter().find_map(|name| Some(self.rating(name)?.level))
        };
        let mut values = self.domain.patterns_of(&ValueSet::run(start..self.domain.size()));
        if let Some(least) = level(bound) {
            values.retain(|it| !matches!(it, Pattern::Is(value) if level(value).is_some_and(|own| own < least)));
        }
        values
    }

    fn spellings(&self, id: u32) -> Vec<Datum> {
        let Domain::Symbols { symbols, .. } = &self.domain else {
            return Vec::from_iter(self.domain.value(ValueId(id)));
        };
        let symbol = &symbols[id as usize];
        let others = symbol.title.iter().chain(&symbol.aliases).map(String::as_str);
        let others = others.filter(|other| !self.overstates(symbol, other));
        [&*symbol.name].into_iter().chain(others).map(Datum::text).collect()
    }

    /// Whether another name of a value is a longer time or a higher class than the value itself, as in `EI30 aka "EI60"`.
    pub(crate) fn overstates(&self, symbol: &Symbol, other: &str) -> bool {
        let level = |name: &str| Some(self.rating(&Datum::text(name))?.level);
        level(&symbol.name).zip(level(other)).is_some_and(|(own, claimed)| claimed > own)
    }
}

/// Whether a text is what programs and people put where nothing has been decided.
#[doc(hidden)]
pub fn is_placeholder(text: &str) -> bool {
    const WORDS: [&str; 12] = [
        "undefined",
        "notdefined",
        "unset",
        "notset",
        "n/a",
        "n.a.",
        "notapplicable",
        "undefiniert",
        "nichtdefiniert",
        "nietgedefinieerd",
        "nondéfini",
        "未定義",
    ];
    const LONGEST: usize = 24;
    let text = text.trim_matches(|c: char| c.is_whitespace() || "<>-–—".contains(c));
    text.is_empty() || text.len() <= LONGEST && WORDS.contains(&&*fold(text))
}

pub(crate) fn truth(value: &Datum) -> Option<bool> {
    if let Datum::Bool(truth) = value { Some(*truth) } else { parse_cell::truth(&value.to_string()) }
}

/// A number, also where it is written as a label such as `Rw 37 dB`.
fn measure(value: &Datum) -> Option<Quantity> {
    let Datum::Text(text) = value else {
        return if let Datum::Number(number) = value { Some(number.clone()) } else { None };
    };
    let text = text.trim().trim_start_matches("Rw").trim_start_matches([' ', '=', ':']);
    if let Reading::Quantity(number) = parse_cell::quantity(text, DecimalMark::Usual) { Some(number) } else { None }
}

/// The order of two numbers. One without a unit is in the other's.
pub(crate) fn compare(a: &Datum, b: &Datum) -> Option<std::cmp::Ordering> {
    let (a, b) = (measure(a)?, measure(b)?);
    let b = if a.unit == Unit::NONE || b.unit == Unit::NONE { b.number } else { b.to(&a.unit)? };
    Some(a.number.cmp(&b))
}

/// Whether two values are one, however they are written.
pub(crate) fn is_same(a: &Datum, b: &Datum) -> bool {
    let as_truths = || truth(a).zip(truth(b)).map(|(a, b)| a == b);
    let as_numbers = compare(a, b).map(std::cmp::Ordering::is_eq);
    as_numbers.or_else(as_truths).unwrap_or_else(|| fold(&a.to_string()) == fold(&b.to_string()))
}
