//! Selectors as text that reads back the same.

use std::fmt;

use super::words::{pattern as exact_pattern, quantity, quoted};
use crate::data::selector::{Comparison, Condition};
use crate::language::parse::is_plain_name;
use crate::{Context, Datum, Pattern, Selector, Source};

impl fmt::Display for Selector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&condition(&self.0))
    }
}

fn condition(of: &Condition) -> String {
    let operand = |part: &Condition| match (of, part) {
        (Condition::Any(_), Condition::All(_)) => condition(part),
        (_, Condition::All(_) | Condition::Any(_)) => format!("({})", condition(part)),
        _ => condition(part),
    };
    match of {
        Condition::All(parts) => parts.iter().map(operand).collect::<Vec<_>>().join(" and "),
        Condition::Any(parts) => parts.iter().map(operand).collect::<Vec<_>>().join(" or "),
        Condition::Not(inner) => match &**inner {
            Condition::In(of, patterns) => membership(of, patterns, ["!=", "not in"]),
            inner => format!("not {}", operand(inner)),
        },
        Condition::Class(class) => class.clone(),
        Condition::Stated(of) => source(of),
        Condition::In(of, patterns) => membership(of, patterns, ["==", "in"]),
        Condition::Compare(of, comparison, bound) => {
            let mark = Comparison::MARKS.iter().find(|(_, known)| known == comparison).map_or("", |(mark, _)| mark);
            format!("{} {mark} {bound}", source(of))
        }
    }
}

fn membership(of: &Source, patterns: &[Pattern], [equals, among]: [&str; 2]) -> String {
    match patterns {
        [only @ Pattern::Is(_)] => format!("{} {equals} {}", source(of), pattern(only)),
        _ => format!("{} {among} {{ {} }}", source(of), patterns.iter().map(pattern).collect::<Vec<_>>().join(", ")),
    }
}

fn pattern(of: &Pattern) -> String {
    match of {
        Pattern::Is(Datum::Text(text)) => quoted(text),
        _ => exact_pattern(of),
    }
}

pub(super) fn source(of: &Source) -> String {
    let word = |text: &str| {
        let is_special = text == "element" || Context::ALL.iter().any(|context| context.name() == text);
        if is_plain_name(text) && !is_special { text.to_owned() } else { quoted(text) }
    };
    match of {
        Source::Property { set, name } => format!("{}.{}", word(set), word(name)),
        Source::ContextProperty { context, set, name } => format!("{}.{}.{}", context.name(), word(set), word(name)),
        Source::Scaled(inner, factor) => format!("{} * {}", source(inner), quantity(factor)),
        Source::Element(_) | Source::Context(..) => of.to_string(),
    }
}
