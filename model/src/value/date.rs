//! Dates, which are numbers such as 20270630 in a unit of their own.

use crate::{Number, Quantity, Unit};

/// Stand for the open ends of a time of validity.
pub(crate) const EARLIEST: i64 = 1000_01_01;
pub(crate) const LATEST: i64 = 9999_12_31;

pub(crate) fn quantity(digits: i64) -> Quantity {
    Quantity::new(Number::whole(digits), Unit::date())
}

/// Reads `2027-06-30`, `30.06.2027` and `20270630`. With strokes, only the year may come first, since nothing tells
/// whether the day or the month would.
pub(crate) fn read(text: &str) -> Option<Quantity> {
    let text = text.trim().split(['T', ' ']).next().filter(|day| has_no_more_than_time(&text.trim()[day.len()..]))?;
    let fields: Vec<_> = text.split(['-', '/', '.']).collect();
    let (year, month, day) = match fields[..] {
        _ if !fields.iter().all(|field| field.bytes().all(|byte| byte.is_ascii_digit())) => return None,
        [digits] if digits.len() == 8 => (&digits[..4], &digits[4..6], &digits[6..]),
        [year, month, day] if year.len() == 4 => (year, month, day),
        [day, month, year] if year.len() == 4 && !text.contains(['/', '-']) => (year, month, day),
        _ => return None,
    };
    let [year, month, day] = [year.parse().ok()?, month.parse().ok()?, day.parse().ok()?];
    let exists = year >= 1000 && (1..=12).contains(&month) && (1..=days_in(year, month)).contains(&day);
    exists.then(|| quantity(year * 10_000 + month * 100 + day))
}

fn has_no_more_than_time(rest: &str) -> bool {
    rest.is_empty() || rest.contains(':') && rest.chars().all(|c| c.is_ascii_digit() || "T :.Z".contains(c))
}

pub(super) fn days_in(year: i64, month: i64) -> i64 {
    match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

/// `2027-06-30`, if the number is a date.
pub(crate) fn written(number: Number) -> Option<String> {
    let digits = number.to_whole()?.to_string();
    read(&digits).map(|_| format!("{}-{}-{}", &digits[..4], &digits[4..6], &digits[6..]))
}
