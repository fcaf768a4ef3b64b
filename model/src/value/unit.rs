//! Units of measure and their dimensions.

use std::fmt;
use std::sync::Arc;

use crate::Number;

/// The base units. Degrees Celsius and decibels stand alone, because no factor turns them into another unit. A date
/// is the number that its digits make, which keeps its order.
const BASES: [&str; 10] = ["kg", "m", "s", "K", "A", "deg", "degC", "dB", "lm", DATE];

const DATE: &str = "yyyymmdd";

/// Symbol, then its size as a factor and a unit that is already defined.
const DERIVED: &[(&str, &str, &str)] = &[
    ("%", "0.01", ""),
    ("mm", "0.001", "m"),
    ("cm", "0.01", "m"),
    ("dm", "0.1", "m"),
    ("km", "1000", "m"),
    ("in", "0.0254", "m"),
    ("inch", "0.0254", "m"),
    ("ft", "0.3048", "m"),
    ("l", "0.001", "m3"),
    ("L", "0.001", "m3"),
    ("g", "0.001", "kg"),
    ("t", "1000", "kg"),
    ("lb", "0.45359237", "kg"),
    ("ms", "0.001", "s"),
    ("min", "60", "s"),
    ("h", "3600", "s"),
    ("d", "86400", "s"),
    ("Hz", "1", "1/s"),
    ("N", "1", "kg*m/s2"),
    ("kN", "1000", "N"),
    ("Nm", "1", "N*m"),
    ("Pa", "1", "N/m2"),
    ("kPa", "1000", "Pa"),
    ("MPa", "1000000", "Pa"),
    ("bar", "100000", "Pa"),
    ("J", "1", "N*m"),
    ("kJ", "1000", "J"),
    ("Wh", "3600", "J"),
    ("kWh", "3600000", "J"),
    ("W", "1", "J/s"),
    ("kW", "1000", "W"),
    ("MW", "1000000", "W"),
    ("V", "1", "W/A"),
    ("mK", "1", "m*K"),
    ("m2K", "1", "m2*K"),
    ("°", "1", "deg"),
    ("°C", "1", "degC"),
];

/// Those that release 0.1 did not know. In a family's tables they were text, on which part numbers may rest.
const DERIVED_LATER: &[(&str, &str, &str)] = &[
    ("rpm", "1", "1/min"),
    ("kHz", "1000", "Hz"),
    ("um", "0.001", "mm"),
    ("µm", "1", "um"),
    ("μm", "1", "um"),
    ("yd", "3", "ft"),
    ("ml", "0.001", "l"),
    ("gal", "231", "in3"),
    ("gpm", "1", "gal/min"),
    ("cfm", "1", "ft3/min"),
    ("mg", "0.001", "g"),
    ("oz", "0.0625", "lb"),
    ("lbf", "4.4482216152605", "N"),
    ("kNm", "1000", "Nm"),
    ("hPa", "100", "Pa"),
    ("mbar", "100", "Pa"),
    ("GPa", "1000", "MPa"),
    ("psi", "1", "lbf/in2"),
    ("MJ", "1000", "kJ"),
    ("MWh", "1000", "kWh"),
    ("BTU", "1055.05585262", "J"),
    ("hp", "550", "ft*lbf/s"),
    ("mA", "0.001", "A"),
    ("kA", "1000", "A"),
    ("Ah", "1", "A*h"),
    ("kV", "1000", "V"),
    ("VA", "1", "W"),
    ("kVA", "1000", "W"),
    ("ohm", "1", "V/A"),
    ("Ω", "1", "V/A"),
    ("lx", "1", "lm/m2"),
];

/// How a computed value is shown when its dimension has a better name than a product of base units.
const NAMED: [&str; 8] = ["N", "Pa", "J", "W", "V", "W/m2", "W/K", "W/m2K"];

const CURRENCIES: &str = "AED AUD BGN BRL CAD CHF CNY CZK DKK EUR GBP HKD HUF IDR ILS INR ISK JPY KRW MXN MYR NOK NZD \
                          PHP PLN RON RSD SAR SEK SGD THB TRY TWD UAH USD VND ZAR";

/// What kind of thing a number measures. Each currency is a dimension of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dimension {
    exponents: [i8; BASES.len()],
    money: Option<([u8; 3], i8)>,
}

impl Dimension {
    /// A plain number.
    pub const NONE: Self = Self::si(0, 0, 0, 0, 0);
    /// A length.
    pub const LENGTH: Self = Self::si(0, 1, 0, 0, 0);
    pub(crate) const KELVIN: Self = Self::si(0, 0, 0, 1, 0);
    pub(crate) const CELSIUS: Self = Self { exponents: [0, 0, 0, 0, 0, 0, 1, 0, 0, 0], money: None };

    /// The dimension with these exponents.
    pub(crate) const fn si(mass: i8, length: i8, time: i8, temperature: i8, current: i8) -> Self {
        Self { exponents: [mass, length, time, temperature, current, 0, 0, 0, 0, 0], money: None }
    }

    /// The currency code, if this is an amount of money.
    pub fn currency(&self) -> Option<&str> {
        let (code, exponent) = self.money.as_ref()?;
        std::str::from_utf8(code).ok().filter(|_| *exponent == 1 && self.exponents == Self::NONE.exponents)
    }

    /// Whether it is money, or money for each metre or the like.
    #[doc(hidden)]
    pub fn has_money(self) -> bool {
        self.money.is_some()
    }

    /// Whether two values that are so many base units apart count as the same. Models hold lengths as floating point,
    /// and nobody builds more exactly than to half a millimetre.
    pub(crate) fn is_negligible(self, distance: f64) -> bool {
        self == Self::LENGTH && distance <= 0.000_5 + 1e-12
    }

    /// Each base unit and currency that it has, with its exponent.
    pub(crate) fn factors(&self) -> impl Iterator<Item = (&str, i8)> {
        let money =
            self.money.iter().map(|(code, exponent)| (std::str::from_utf8(code).unwrap_or_default(), *exponent));
        BASES.into_iter().zip(self.exponents).chain(money).filter(|(_, exponent)| *exponent != 0)
    }

    /// `None` unless all its exponents stay whole.
    pub(crate) fn power(mut self, power: Number) -> Option<Self> {
        for exponent in self.exponents.iter_mut().chain(self.money.as_mut().map(|(_, exponent)| exponent)) {
            *exponent = i8::try_from(power.times(Number::whole((*exponent).into()))?.to_whole()?).ok()?;
        }
        Some(Self { money: self.money.filter(|(_, exponent)| *exponent != 0), ..self })
    }

    /// `self` times `other` to the power of `power`, unless that mixes currencies or overflows.
    pub(crate) fn combined(mut self, other: Self, power: i8) -> Option<Self> {
        for (mine, theirs) in self.exponents.iter_mut().zip(other.exponents) {
            *mine = mine.checked_add(theirs.checked_mul(power)?)?;
        }
        if let Some((code, theirs)) = other.money {
            let (own_code, mine) = self.money.unwrap_or((code, 0));
            let exponent = mine.checked_add(theirs.checked_mul(power)?).filter(|_| own_code == code)?;
            self.money = (exponent != 0).then_some((code, exponent));
        }
        Some(self)
    }
}

/// A unit such as `mm`, `kg/m2` or `EUR`: a symbol, a dimension, and an exact size in base units.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Unit(Option<Arc<Named>>);

#[derive(Debug, PartialEq, Eq, Hash)]
struct Named {
    symbol: String,
    dimension: Dimension,
    factor: Number,
}

impl Unit {
    /// The unit of a plain number.
    pub const NONE: Self = Self(None);

    /// Reads symbols with whole powers, joined by `*` and `/`: `mm`, `m2`, `kg/m²`, `W/(m2*K)`, `EUR/m`.
    /// All that follows the first `/` divides.
    pub fn parse(text: &str) -> Option<Self> {
        let symbol = text.trim();
        if symbol.is_empty() {
            return Some(Self::NONE);
        }
        let (dimension, factor) = measure(symbol)?;
        Some(Self(Some(Arc::new(Named { symbol: symbol.to_owned(), dimension, factor }))))
    }

    /// Like [`Unit::parse`], for headings that were put in capitals or in lower case. Units with the prefix for a
    /// million keep their case, which is all that tells it from a thousandth.
    pub fn parse_in_any_case(text: &str) -> Option<Self> {
        let respelled = text.split_inclusive(['*', '·', '/', '(', ')']).map(|term| {
            let name = term.trim_end_matches(|c: char| !c.is_alphabetic());
            let known = BASES.into_iter().chain(DERIVED.iter().map(|unit| unit.0)).chain(CURRENCIES.split_whitespace());
            let known = known.chain(DERIVED_LATER.iter().map(|unit| unit.0));
            let mut alike = known.filter(|symbol| symbol.eq_ignore_ascii_case(name) && !symbol.starts_with('M'));
            format!("{}{}", alike.next().unwrap_or(name), &term[name.len()..])
        });
        Self::parse(text).or_else(|| Self::parse(&respelled.collect::<String>()))
    }

    /// The unit of size one in a dimension: `m`, `kg`, `W/m2K`.
    pub fn base(dimension: Dimension) -> Self {
        if dimension == Dimension::NONE {
            return Self::NONE;
        }
        let named = NAMED.iter().find(|name| measure(name).is_some_and(|(named, _)| named == dimension));
        let symbol = named.map_or_else(|| spelled_out(dimension), |name| (*name).to_owned());
        Self(Some(Arc::new(Named { symbol, dimension, factor: Number::ONE })))
    }

    /// The unit of dates, in which 30 June 2027 is the number 20270630.
    pub fn date() -> Self {
        Self::parse(DATE).unwrap_or(Self::NONE)
    }

    /// Whether it is [that of dates](Self::date).
    pub fn is_date(&self) -> bool {
        self.symbol() == DATE
    }

    /// The symbols in it that release 0.1 did not know.
    pub(crate) fn later_symbols(&self) -> impl Iterator<Item = &str> {
        let is_later = |name: &&str| BASES[8..].contains(name) || DERIVED_LATER.iter().any(|unit| unit.0 == *name);
        self.symbol().split(|c: char| !c.is_alphabetic()).filter(is_later)
    }

    /// The symbol as it was written; empty for a plain number.
    pub fn symbol(&self) -> &str {
        self.0.as_ref().map_or("", |named| &named.symbol)
    }

    /// What it measures.
    pub fn dimension(&self) -> Dimension {
        self.0.as_ref().map_or(Dimension::NONE, |named| named.dimension)
    }

    /// Its size in base units.
    pub fn factor(&self) -> Number {
        self.0.as_ref().map_or(Number::ONE, |named| named.factor)
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

fn measure(symbol: &str) -> Option<(Dimension, Number)> {
    let plain = symbol.replace('²', "2").replace('³', "3").replace(['(', ')', '^'], "");
    let (above, below) = plain.split_once('/').map_or((&*plain, None), |(above, below)| (above, Some(below)));
    let mut product = (Dimension::NONE, Number::ONE);
    for (side, sign) in [(Some(above).filter(|above| *above != "1" || below.is_none()), 1), (below, -1)] {
        for term in side.into_iter().flat_map(|side| side.split(['*', '·', '/', ' '])) {
            let name = term.trim_end_matches(|c: char| c.is_ascii_digit());
            let power = if name == term { sign } else { term[name.len()..].parse::<i8>().ok()? * sign };
            let (dimension, factor) = simple(name)?;
            product = (product.0.combined(dimension, power)?, product.1.times(factor.power(power.into())?)?);
        }
    }
    Some(product)
}

fn simple(name: &str) -> Option<(Dimension, Number)> {
    let mut dimension = Dimension::NONE;
    if let Some(base) = BASES.iter().position(|base| *base == name) {
        dimension.exponents[base] = 1;
        return Some((dimension, Number::ONE));
    }
    if let Some((_, factor, of)) = DERIVED.iter().chain(DERIVED_LATER).find(|(symbol, ..)| *symbol == name) {
        let (dimension, size) = if of.is_empty() { (dimension, Number::ONE) } else { measure(of)? };
        return Some((dimension, size.times(Number::parse(factor)?)?));
    }
    let code = match name {
        "€" => "EUR",
        "£" => "GBP",
        code => CURRENCIES.split_whitespace().find(|known| *known == code)?,
    };
    dimension.money = Some((code.as_bytes().try_into().ok()?, 1));
    Some((dimension, Number::ONE))
}

fn spelled_out(dimension: Dimension) -> String {
    let money = dimension.money.map(|(code, exponent)| (String::from_utf8_lossy(&code).into_owned(), exponent));
    let terms: Vec<_> = money.into_iter().chain(BASES.map(String::from).into_iter().zip(dimension.exponents)).collect();
    let side = |sign: i8| {
        let on_side = terms.iter().filter(|(_, exponent)| exponent.signum() == sign);
        let written = on_side.map(|(name, exponent)| match exponent.unsigned_abs() {
            1 => name.clone(),
            power => format!("{name}{power}"),
        });
        written.collect::<Vec<_>>().join("*")
    };
    match (side(1), side(-1)) {
        (above, below) if below.is_empty() => above,
        (above, below) if above.is_empty() => format!("1/{below}"),
        (above, below) => format!("{above}/{below}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_unit_agree() {
        for symbol in ["W/m2K", "W/(m2*K)", "W/(m²·K)", "W/m²K", "W/m2/K", "kg/s3*K"] {
            let unit = Unit::parse(symbol).unwrap();
            assert_eq!((unit.dimension(), unit.factor()), (Dimension::si(1, 0, -3, -1, 0), Number::ONE), "{symbol}");
        }
        assert_eq!(Unit::parse("mm2").unwrap().factor(), Number::parse("1e-6").unwrap());
    }

    #[test]
    fn a_base_unit_reads_back() {
        for (symbol, base) in [("kW", "W"), ("EUR/cm2", "EUR/m2"), ("Hz", "1/s"), ("l/h", "m3/s"), ("%", "")] {
            let unit = Unit::base(Unit::parse(symbol).unwrap().dimension());
            assert_eq!(Some(unit), Unit::parse(base));
        }
    }

    #[test]
    fn other_words_are_not_units() {
        for word in ["width", "EUR/USD", "m/", "2", "m999", "ABC"] {
            assert_eq!(Unit::parse(word), None, "{word}");
        }
    }
}
