//! Numbers and truth values as people write them in cells, properties and arguments.

use crate::{Limit, Number, Quantity, Unit};

/// `yes`, `No`, `x` and the like.
pub(crate) fn truth(text: &str) -> Option<bool> {
    match text.trim().to_lowercase().as_str() {
        "true" | "yes" | "y" | "x" | "✓" | "✔" | "ja" | "oui" | "wahr" | "vrai" | ".t." => Some(true),
        "false" | "no" | "n" | "nein" | "nee" | "non" | "falsch" | "faux" | ".f." => Some(false),
        _ => None,
    }
}

/// What a text says as a quantity.
#[derive(Debug, PartialEq)]
pub(crate) enum Reading {
    Quantity(Quantity),
    /// Such as `1,200`, which is about one or about a thousand.
    Ambiguous,
    NotANumber,
}

/// Which mark is known to stand before decimals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DecimalMark {
    Point,
    Comma,
    /// Points are decimal, as in the language, and nothing is known of commas.
    Usual,
    /// The file comes from a place where either may group thousands.
    Unknown,
}

/// Reads `900`, `1,4 W/m2K`, `1 200.50`, `€ 85`, `3' - 0"` and the like.
pub(crate) fn quantity(text: &str, mark: DecimalMark) -> Reading {
    let imperial = || super::feet_and_inches::read(text).map(Reading::Quantity);
    // A mark at the end would pass for one between thousands.
    let plain =
        if text.trim_end().ends_with(['\'', '’']) { Reading::NotANumber } else { decimal_quantity(text, mark) };
    if plain == Reading::NotANumber && text.trim_start().starts_with(|c: char| c.is_ascii_digit()) {
        return imperial().unwrap_or(plain);
    }
    plain
}

fn decimal_quantity(text: &str, mark: DecimalMark) -> Reading {
    let text = text.trim().replace('−', "-");
    let start = text.find(|c: char| c.is_ascii_digit() || "+-.,".contains(c)).unwrap_or(text.len());
    let (before, rest) = text.split_at(start);
    let (digits, after) = rest.split_at(number_length(rest));
    let unit = match (before.trim(), after.trim()) {
        // A letter that touches its number is more often a code, as in `2M`.
        ("", unit) if unit.len() == 1 && !digits.ends_with(' ') => Unit::parse(unit),
        ("", unit) => Unit::parse_in_any_case(unit),
        (money, "") => Unit::parse(money).filter(|unit| unit.dimension().currency().is_some()),
        _ => None,
    };
    let Some(unit) = unit else { return Reading::NotANumber };
    let digits: String = digits.trim().chars().map(|c| if is_grouping(c) { ' ' } else { c }).collect();
    let readings = match mark {
        DecimalMark::Point => [number(&digits, '.', ','), None],
        DecimalMark::Comma => [number(&digits, ',', '.'), None],
        DecimalMark::Usual if !digits.contains(',') => [number(&digits, '.', ','), None],
        DecimalMark::Usual | DecimalMark::Unknown => [number(&digits, '.', ','), number(&digits, ',', '.')],
    };
    match readings {
        [Some(a), Some(b)] if a != b => Reading::Ambiguous,
        [Some(number), _] | [_, Some(number)] => Reading::Quantity(Quantity::new(number, unit)),
        [None, None] => Reading::NotANumber,
    }
}

/// Reads `2/3` and `100/3 mm`, if the fraction is in lowest terms.
pub(crate) fn fraction(text: &str) -> Option<Quantity> {
    let text = text.trim();
    let (digits, unit) =
        text.split_at(text.find(|c: char| !(c.is_ascii_digit() || "-/".contains(c))).unwrap_or(text.len()));
    let number = Number::parse_exact(digits)?;
    let is_lowest = number.to_whole().is_none() && digits == format!("{}/{}", number.numerator(), number.denominator());
    is_lowest.then_some(Quantity::new(number, Unit::parse_in_any_case(unit.trim())?))
}

pub(crate) fn is_number(text: &str) -> bool {
    quantity(text, DecimalMark::Unknown) != Reading::NotANumber
}

impl Number {
    /// As text for a table. A fourth decimal keeps 1.125 from being taken for a grouped thousand.
    #[doc(hidden)]
    pub fn to_cell(self) -> String {
        let text = self.to_string();
        if text.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { text + "0" } else { text }
    }
}

impl Quantity {
    /// A number with its unit as people write it: `2500mm`, `2.5 m`, `8' 2"`.
    pub fn parse(text: &str) -> Option<Self> {
        if let Reading::Quantity(quantity) = quantity(text.trim(), DecimalMark::Usual) { Some(quantity) } else { None }
    }
}

impl Limit {
    /// The side and the bound of `>= 32`, `min. 32`, `at most 1.4` and the like.
    #[doc(hidden)]
    pub fn split(text: &str) -> Option<(Self, &str)> {
        let after = |words: [&str; 6]| {
            words.into_iter().find_map(|word| {
                let (start, rest) = text.split_at_checked(word.len())?;
                start.eq_ignore_ascii_case(word).then(|| rest.trim_start())
            })
        };
        let least = after([">=", "≥", "at least ", "minimum ", "min.", "min "]).map(|bound| (Self::AtLeast, bound));
        least.or_else(|| after(["<=", "≤", "at most ", "maximum ", "max.", "max "]).map(|bound| (Self::AtMost, bound)))
    }
}

fn is_grouping(c: char) -> bool {
    c.is_whitespace() || c == '\'' || c == '’'
}

fn number_length(text: &str) -> usize {
    let plain =
        text.find(|c: char| !(c.is_ascii_digit() || "+-.,".contains(c) || is_grouping(c))).unwrap_or(text.len());
    let exponent = text[plain..].strip_prefix(['e', 'E']).map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
    match exponent.filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
        Some(rest) => text.len() - rest.trim_start_matches(|c: char| c.is_ascii_digit()).len(),
        None => plain,
    }
}

/// The number, if `decimal` stands before the decimals and `grouping` or a space only between thousands.
fn number(text: &str, decimal: char, grouping: char) -> Option<Number> {
    let (whole, decimals) = text.split_once(decimal).unwrap_or((text, ""));
    let mut groups = whole.trim_start_matches(['+', '-']).split([grouping, ' ']);
    let first = groups.next()?;
    let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
    if !groups.all(|group| leads && group.len() == 3) {
        return None;
    }
    let whole = whole.replace([grouping, ' '], "");
    Number::parse(&if decimals.is_empty() { whole } else { format!("{whole}.{decimals}") })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_read_as_people_write_them() {
        let read = |text, mark| match quantity(text, mark) {
            Reading::Quantity(quantity) => quantity.to_string(),
            other => format!("{other:?}"),
        };
        for (text, expected) in [
            ("1,4 W/m2K", "1.4 W/m2K"),
            ("1.200", "1.2"),
            ("1,200", "Ambiguous"),
            ("0,125", "0.125"),
            ("1.200,50 EUR", "1200.5 EUR"),
            ("1,200.50", "1200.5"),
            ("1\u{a0}200mm", "1200 mm"),
            ("€ 85", "85 €"),
            ("32 DB", "32 dB"),
            ("2M", "NotANumber"),
            ("1.2E+3", "1200"),
            ("12 34", "NotANumber"),
            ("EI30", "NotANumber"),
            ("30-60", "NotANumber"),
            ("", "NotANumber"),
        ] {
            assert_eq!(read(text, DecimalMark::Usual), expected, "{text}");
        }
        assert_eq!(read("1.200", DecimalMark::Unknown), "Ambiguous");
        assert_eq!(read("1.200", DecimalMark::Comma), "1200");
    }
}
