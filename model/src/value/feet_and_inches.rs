//! Lengths such as `3' - 0"`, `2'-10 1/2"`, `3 ft 6 in` and `36"`.

use crate::{Number, Quantity, Unit};

/// Word processors and keyboards give many forms of the two marks. A longer form comes before its beginning.
const SPELLINGS: [(&str, &[&str]); 9] = [
    ("'", &["′", "’", "´", "feet", "foot", "ft.", "ft"]),
    ("\"", &["''", "″", "”", "“", "inches", "inch", "in.", "in"]),
    ("-", &["–", "−"]),
    ("/", &["⁄"]),
    (" 1/2", &["½"]),
    (" 1/4", &["¼"]),
    (" 3/4", &["¾"]),
    (" 1/8", &["⅛"]),
    (" 3/8", &["⅜"]),
];

/// The length in inches.
pub(super) fn read(text: &str) -> Option<Quantity> {
    let mut text = text.trim().to_lowercase();
    for (plain, forms) in SPELLINGS {
        for form in forms {
            if text.contains(form) {
                text = text.replace(form, plain);
            }
        }
    }
    let total = match text.split_once('\'') {
        None => mixed_number(text.strip_suffix('"')?)?,
        Some((feet, rest)) => {
            let rest = rest.trim_start().trim_start_matches('-').trim_end_matches('"').trim();
            // In Switzerland, `1'005` is a thousand and five.
            if rest.bytes().take_while(u8::is_ascii_digit).count() > 2 {
                return None;
            }
            let inches = if rest.is_empty() { Number::whole(0) } else { mixed_number(rest)? };
            if inches >= Number::whole(12) {
                return None;
            }
            decimal(feet)?.times(Number::whole(12))?.plus(inches)?
        }
    };
    Some(Quantity::new(total, Unit::parse("in")?))
}

/// `10`, `10.5`, `1/2`, `10 1/2` or `10-1/2`.
fn mixed_number(text: &str) -> Option<Number> {
    let Some((start, denominator)) = text.trim().split_once('/') else { return decimal(text) };
    let (whole, numerator) = start.rsplit_once([' ', '-']).unwrap_or(("0", start));
    let fraction = decimal(numerator)?.over(decimal(denominator)?)?;
    if fraction >= Number::ONE {
        return None;
    }
    decimal(whole)?.plus(fraction)
}

fn decimal(text: &str) -> Option<Number> {
    let text = text.trim();
    let is_plain = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    if is_plain { Number::parse(text) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn feet_and_inches_are_read_in_their_usual_forms() {
        for (text, inches) in [
            ("3' - 0\"", 36.0),
            ("2' - 10 1/2\"", 34.5),
            ("2’–10½”", 34.5),
            ("2'-10-1/2''", 34.5),
            ("3 ft 6 in", 42.0),
            ("3'", 36.0),
            ("36\"", 36.0),
            ("1 3/4\"", 1.75),
        ] {
            assert_eq!(read(text).map(|it| it.number.to_f64()), Some(inches), "{text}");
        }
        for text in ["1'005", "3' 14\"", "\"", "1/0\"", "101/2\"", "30 min", "900"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
