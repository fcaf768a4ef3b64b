//! Strings: their parts, `LIKE` (clause 12.2.5) and `FORMAT` (clause 15.9).

use std::ops::Range;

/// The bytes of the characters from `first` to `last`, counted from 1.
pub(super) fn range(text: &str, first: i64, last: i64) -> Option<Range<usize>> {
    let offset =
        |count: i64| text.char_indices().map(|(at, _)| at).chain([text.len()]).nth(usize::try_from(count).ok()?);
    Some(offset(first.checked_sub(1)?)?..offset(last)?).filter(|range| !range.is_empty())
}

pub(super) fn is_like(text: &str, pattern: &str) -> bool {
    let (text, mut pattern): (Vec<_>, _) = (text.chars().collect(), pattern.chars().peekable());
    // For each length, whether the pattern so far can take that much of the text.
    let mut reached: Vec<bool> = (0..=text.len()).map(|length| length == 0).collect();
    while let Some(mut mark) = pattern.next() {
        let is_negated = mark == '!' && pattern.peek().is_some();
        mark = if is_negated { pattern.next().unwrap_or(mark) } else { mark };
        let escaped = if mark == '\\' { pattern.next() } else { None };
        let accepts = |c: char| match mark {
            '@' => c.is_alphabetic(),
            '^' => c.is_uppercase(),
            '#' => c.is_ascii_digit(),
            '?' => true,
            _ => c == escaped.unwrap_or(mark),
        };
        let (before, mut is_running) = (reached.clone(), false);
        for length in 0..=text.len() {
            is_running |= before[length];
            reached[length] = match mark {
                '*' => is_running,
                '&' => is_running && length == text.len(),
                '$' => text.get(length).is_none_or(|c| *c == ' ') && std::mem::take(&mut is_running),
                _ => length > 0 && before[length - 1] && accepts(text[length - 1]) != is_negated,
            };
        }
    }
    reached[text.len()]
}

/// `None` if the format is malformed.
pub(super) fn format(number: f64, is_integer: bool, format: &str) -> Option<String> {
    match format.chars().last() {
        None => symbolic(number, if is_integer { "7I" } else { "10.3E" }),
        Some('I' | 'F' | 'E') => symbolic(number, format),
        Some(_) => Some(picture(number, format)),
    }
}

/// `[sign] width [. decimals] type`
fn symbolic(number: f64, format: &str) -> Option<String> {
    let (sizes, kind) =
        format.trim_start_matches(['+', '-']).split_at_checked(format.trim_start_matches(['+', '-']).len() - 1)?;
    let (width, decimals) = sizes.split_once('.').unwrap_or((sizes, if kind == "I" { "0" } else { "2" }));
    let (pads_with_zeros, width, decimals) =
        (width.starts_with('0'), width.parse::<u8>().ok()?, usize::from(decimals.parse::<u8>().ok()?));
    let digits = match kind {
        "I" => format!("{:.0}", number.abs().round()),
        "F" => format!("{:.decimals$}", number.abs()),
        _ => {
            let plain = format!("{:.decimals$E}", number.abs());
            let (mantissa, exponent) = plain.split_once('E')?;
            format!("{mantissa}E{:+03}", exponent.parse::<i32>().ok()?)
        }
    };
    let sign = if number < 0.0 {
        '-'
    } else if format.starts_with('+') {
        '+'
    } else {
        ' '
    };
    let room = usize::from(width).saturating_sub(digits.len() + 1);
    Some(if pads_with_zeros {
        format!("{sign}{}{digits}", "0".repeat(room))
    } else {
        format!("{}{sign}{digits}", " ".repeat(room))
    })
}

/// `#` is a digit. Of a point and a comma, the later stands before the decimals; a comma alone groups.
fn picture(number: f64, format: &str) -> String {
    let point = format.rfind(['.', ',']).filter(|_| format.contains('.'));
    let decimals = point.map_or(0, |at| format[at..].matches('#').count()).min(100);
    let mut digits = format!("{:.decimals$}", number.abs()).replace('.', "");
    let mut shown = Vec::new();
    for (at, mark) in format.char_indices().rev() {
        shown.push(match mark {
            '#' => digits.pop().unwrap_or(' '),
            '.' | ',' if Some(at) != point && digits.is_empty() => ' ',
            '+' if number < 0.0 => '-',
            '-' | '(' | ')' if number >= 0.0 => ' ',
            other => other,
        });
    }
    digits.chars().chain(shown.into_iter().rev()).collect()
}
