//! Names, texts, numbers and patterns, each as the parser reads it back.

use crate::language::parse::is_plain_name;
use crate::{Datum, Number, Pattern, Quantity, Steps, Unit};

/// Lists that are longer get a line for each element.
const LONGEST_LIST: usize = 90;

/// `text` with a backslash before each of `special`.
pub(super) fn escaped(text: &str, special: &str) -> String {
    let mut written = String::new();
    for c in text.chars() {
        match c {
            _ if c.is_control() => written += &format!("\\u{:04x}", u32::from(c)),
            _ if c == '\\' || special.contains(c) => written.extend(['\\', c]),
            _ => written.push(c),
        }
    }
    written
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", escaped(text, "\""))
}

pub(super) fn backticked(text: &str) -> String {
    format!("`{}`", escaped(text, "`\"{}"))
}

/// A name where it is declared.
pub(super) fn name(text: &str) -> String {
    if is_plain_name(text) { text.to_owned() } else { backticked(text) }
}

/// A name where it is used.
pub(super) fn path(text: &str) -> String {
    if text.split('.').all(is_plain_name) { text.to_owned() } else { backticked(text) }
}

/// A value, or the name of an instance, component, material, solid or annotation.
pub(super) fn word(text: &str) -> String {
    if is_plain_name(text) && text != "aka" { text.to_owned() } else { quoted(text) }
}

/// `head "title" aka "alias"`
pub(super) fn titled(head: String, title: Option<&String>, aliases: &[String]) -> String {
    let aka = (!aliases.is_empty()).then(|| "aka".to_owned());
    let rest = title.map(|title| quoted(title)).into_iter().chain(aka).chain(aliases.iter().map(|it| quoted(it)));
    rest.fold(head, |all, next| format!("{all} {next}"))
}

/// With the space before it, and nothing for a plain number.
pub(super) fn unit(of: &Unit) -> String {
    match of.symbol() {
        "" => String::new(),
        symbol if symbol.starts_with(['1', '(']) || symbol.contains(' ') => format!(" {}", backticked(symbol)),
        // Before a brace, `in` would be the operator.
        "in" => " `in`".to_owned(),
        symbol => format!(" {symbol}"),
    }
}

pub(super) fn quantity(of: &Quantity) -> String {
    of.as_date().unwrap_or_else(|| of.number.to_exact() + &unit(&of.unit))
}

pub(super) fn pattern(of: &Pattern) -> String {
    match of {
        Pattern::Is(Datum::Bool(truth)) => truth.to_string(),
        Pattern::Is(Datum::Text(text)) => word(text),
        Pattern::Is(Datum::Number(number)) => quantity(number),
        Pattern::Between(Some(from), Some(to)) if from.unit == to.unit && !to.unit.is_date() => {
            format!("{}..{}", from.number.to_exact(), quantity(to))
        }
        Pattern::Between(Some(from), Some(to)) => format!("{}..{}", quantity(from), quantity(to)),
        Pattern::Between(Some(from), None) => format!(">= {}", quantity(from)),
        Pattern::Between(None, Some(to)) => format!("<= {}", quantity(to)),
        Pattern::Between(None, None) => "*".to_owned(),
    }
}

/// `600..900 mm step 50 mm`, without the step that the decimals imply.
pub(super) fn steps(of: &Steps, shown_in: &Unit) -> String {
    let ([from, to], unit) = ([of.first(), of.last()].map(Number::to_exact), unit(shown_in));
    let decimals = |text: &str| text.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32);
    match Number::whole(10).power(-decimals(&from).max(decimals(&to))) {
        _ if of.count() == 1 => from + &unit,
        Some(implied) if implied == of.step() => format!("{from}..{to}{unit}"),
        _ => format!("{from}..{to}{unit} step {}{unit}", of.step().to_exact()),
    }
}

/// `{ a, b }`
pub(super) fn list(elements: impl IntoIterator<Item = String>) -> String {
    let elements: Vec<_> = elements.into_iter().collect();
    match elements.join(", ") {
        line if line.is_empty() => "{}".to_owned(),
        line if line.len() <= LONGEST_LIST => format!("{{ {line} }}"),
        // After a line break, a minus would continue the expression before it.
        _ => block(&[elements.join(",\n")]),
    }
}

/// Statements in braces, indented.
pub(super) fn block(statements: &[String]) -> String {
    let mut text = "{\n".to_owned();
    for line in statements.iter().flat_map(|statement| statement.split('\n')) {
        text.extend([if line.is_empty() { "" } else { "  " }, line, "\n"]);
    }
    text + "}"
}

/// The groups that have statements, with an empty line between them.
pub(super) fn paragraphs(groups: impl IntoIterator<Item = Vec<String>>) -> Vec<String> {
    groups.into_iter().filter(|group| !group.is_empty()).collect::<Vec<_>>().join(&String::new())
}
