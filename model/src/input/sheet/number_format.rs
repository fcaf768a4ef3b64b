//! What a workbook shows of a number or a date under a format code such as `0.00`, `0%` or `d-m`.

use crate::{Number, Unit};

/// The codes that a workbook may name by number alone.
pub(super) fn built_in(id: u32) -> Option<&'static str> {
    match id {
        2 | 4 => Some("0.00"),
        9 => Some("0%"),
        10 => Some("0.00%"),
        16 => Some("d-mmm"),
        17 => Some("mmm-yy"),
        20 => Some("h:mm"),
        21 => Some("h:mm:ss"),
        _ => None,
    }
}

/// The characters of the code's first section, each with whether it stands for itself.
pub(super) fn characters(code: &str) -> Vec<(char, bool)> {
    let (mut found, mut rest) = (Vec::new(), code.chars());
    while let Some(next) = rest.next() {
        match next {
            ';' => break,
            '"' => found.extend(rest.by_ref().take_while(|c| *c != '"').map(|c| (c, true))),
            '\\' => found.extend(rest.next().map(|c| (c, true))),
            // Colours, locales and padding.
            '[' => drop(rest.by_ref().find(|c| *c == ']')),
            '_' | '*' => drop(rest.next()),
            _ => found.push((next, false)),
        }
    }
    found
}

/// With the zeros, the percent sign, the letters before it and the unit that the code adds. Decimals that the code
/// hides are kept, since the workbook computes with them too. `None` if the code changes nothing.
pub(super) fn number(value: Number, code: &str) -> Option<String> {
    let code = characters(code);
    let is_digit = |(c, is_literal): &(char, bool)| !is_literal && "0#?".contains(*c);
    let (first, last) = (code.iter().position(is_digit)?, code.iter().rposition(is_digit)?);
    let text = |part: &[(char, bool)]| part.iter().map(|(c, _)| *c).collect::<String>();
    let (before, digits, after) = (text(&code[..first]), text(&code[first..=last]), text(&code[last + 1..]));
    if !digits.chars().all(|c| "0#?.,".contains(c)) {
        return None;
    }
    let is_percent = code.contains(&('%', false));
    let value = if is_percent { value.times(Number::whole(100))? } else { value };
    let plain = value.abs().to_decimal()?;
    let (whole, decimals) = plain.split_once('.').unwrap_or((&plain, ""));
    let (whole_code, decimal_code) = digits.split_once('.').unwrap_or((&digits, ""));
    let [width, places] = [whole_code, decimal_code].map(|part| part.matches('0').count().min(30));
    let sign = if value < Number::whole(0) { "-" } else { "" };
    let point = if decimals.is_empty() && places == 0 { "" } else { "." };
    // A currency is left to the heading, which may say more: `EUR/m2`.
    let is_money = |text: &str| Unit::parse(text).is_some_and(|unit| unit.dimension().currency().is_some());
    let is_label = before.starts_with(char::is_alphabetic) && before.contains(char::is_uppercase) && !is_money(&before);
    let is_label = is_label && !before.contains(char::is_lowercase) && !before.contains('$');
    let is_unit = Unit::parse(&after).is_some() && !is_money(&after);
    let before = if is_label { &before } else { "" };
    let after = if is_unit { after.trim_end() } else { "" };
    Some(format!("{before}{sign}{whole:0>width$}{point}{decimals:0<places$}{after}"))
}

/// A whole date is written as `2026-03-01` in every locale. A part of one is as shown, because that is often a door
/// number such as `1-10`, which the spreadsheet took for a date.
pub(super) fn date(date: &calamine::ExcelDateTime, code: &str) -> String {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let (year, month, day, hour, minute, second, _) = date.to_ymd_hms_milli();
    let code = characters(&code.to_lowercase());
    let has = |letter| code.contains(&(letter, false));
    if has('y') && has('d') || !"ydhs".chars().any(has) {
        return format!("{year}-{month:02}-{day:02}");
    }
    let mut is_time = !has('d') && !has('y');
    let mut shown = String::new();
    for run in code.chunk_by(|a, b| a == b) {
        let width = run.len().min(2);
        is_time |= run[0] == ('h', false);
        shown += &match run[0] {
            ('y', false) if run.len() > 2 => year.to_string(),
            ('y', false) => format!("{:02}", year % 100),
            ('m', false) if run.len() > 2 => MONTHS[usize::from(month).saturating_sub(1) % 12].to_owned(),
            ('m', false) if is_time => format!("{minute:0width$}"),
            ('m', false) => format!("{month:0width$}"),
            ('d', false) => format!("{day:0width$}"),
            ('h', false) => format!("{hour:0width$}"),
            ('s', false) => format!("{second:0width$}"),
            _ => run.iter().map(|(c, _)| *c).collect(),
        };
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_what_its_format_shows() {
        for (value, code, shown) in [
            ("0.25", "0%", "25%"),
            ("1.1", "0.00", "1.10"),
            ("7", "000", "007"),
            ("7", "\"D\"00", "D07"),
            ("90", "0\\ \"cm\"", "90 cm"),
            ("-1234.567", "#,##0.00\\ \"€\";[Red]-0", "-1234.567"),
        ] {
            assert_eq!(number(Number::parse(value).unwrap(), code).as_deref(), Some(shown));
        }
    }
}
