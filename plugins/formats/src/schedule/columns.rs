//! Makes the columns of a table ready to be read: each gets its meaning, and each cell says all that it means.

use mortise_model::sheet::Sheet;
use mortise_model::{Datum, Diagnostic, ElementFact, Limit, Unit, Variable};

use super::cell::is_dash;
use super::headings::{Meaning, Vocabulary};
use super::{stray_performance, suspect, words};

/// The meaning of each column, none of which is [`Meaning::Size`], and a fault for each heading that looks like a
/// requirement but cannot be used.
pub(super) fn prepare(sheet: &mut Sheet, vocabulary: &Vocabulary) -> (Vec<Meaning>, Vec<Diagnostic>) {
    let mut meanings = Vec::new();
    for column in &mut sheet.columns {
        let (meaning, unit) = vocabulary.meaning(&column.name);
        column.unit = column.unit.take().or(unit);
        meanings.push(meaning);
    }
    split_sizes(sheet, vocabulary, &mut meanings);
    let hand = vocabulary.fact(ElementFact::Hand);
    let (mut faults, mut unused) = (Vec::new(), Vec::new());
    for column in 0..meanings.len() {
        if filled(sheet, column).next().is_none() {
            continue;
        }
        let variables = vocabulary.variables(&meanings[column]);
        if hand.as_ref() == Some(&meanings[column]) && !spell_out_hands(sheet, column, &variables) {
            meanings[column] = Meaning::Unknown;
        }
        spell_out_numbers(sheet, column, &variables);
        let advice = match &meanings[column] {
            Meaning::Unknown => suspect::advice(vocabulary, &sheet.columns[column].name, &meanings),
            _ => wrong_unit(sheet.columns[column].unit.as_ref(), &variables),
        };
        if let Some(advice) = advice {
            let cause =
                format!("the heading \"{}\" looks like a requirement, but cannot be used", sheet.columns[column].name);
            let hint = format!("{advice} (only if the column asks for nothing, begin its heading with \"Note\")");
            faults.push(sheet.heading_fault(column, &cause).with_hint(hint));
        } else if meanings[column] == Meaning::Unknown {
            unused.push(column);
        }
    }
    faults.extend(unused.into_iter().filter_map(|at| stray_performance::fault(sheet, at, vocabulary, &meanings)));
    (meanings, faults)
}

fn filled(sheet: &Sheet, column: usize) -> impl Iterator<Item = &str> {
    sheet.rows.iter().map(move |row| row.cell(column)).filter(|cell| !cell.is_empty() && !is_dash(cell))
}

fn split_sizes(sheet: &mut Sheet, vocabulary: &Vocabulary, meanings: &mut Vec<Meaning>) {
    let sizes = vocabulary.fact(ElementFact::Width).zip(vocabulary.fact(ElementFact::Height));
    let Some((width, height)) = sizes else { return };
    for column in 0..meanings.len() {
        let has_pair = || filled(sheet, column).any(|cell| Sheet::pair(cell).is_some());
        let heading = &sheet.columns[column].name;
        let is_height_first = match meanings[column] {
            Meaning::Size { is_height_first } => is_height_first,
            // Such as `Structural opening`.
            Meaning::Unknown if !heading.is_empty() && words::is_of_the_element(heading) && has_pair() => false,
            _ => continue,
        };
        // Beside a width, a size such as `large` is only a label.
        if meanings.contains(&width) && !has_pair() {
            meanings[column] = Meaning::Unknown;
            continue;
        }
        let (first, second) = if is_height_first { (&height, &width) } else { (&width, &height) };
        sheet.split_sizes(column);
        meanings[column] = first.clone();
        meanings.push(second.clone());
    }
}

/// Writes `left` for `L` and `LH`. Returns whether the column is about the hand.
fn spell_out_hands(sheet: &mut Sheet, column: usize, variables: &[&Variable]) -> bool {
    let heading = words::essence(&sheet.columns[column].name);
    let is_known = |text: &str| variables.iter().any(|variable| variable.read(&Datum::text(text)).is_ok());
    // DIN names the hand from the other side of the door than IFC does, so its letters are left to the family.
    let is_din = ["anschlag", "din", "band"].iter().any(|start| heading.starts_with(start));
    for cell in sheet.rows.iter_mut().map(|row| &mut row.cells[column]).filter(|cell| !is_din && !is_known(cell)) {
        match &*words::words(cell).concat() {
            "l" | "lh" | "lefthand" | "lefthanded" if is_known("left") => "left".clone_into(cell),
            "r" | "rh" | "righthand" | "righthanded" if is_known("right") => "right".clone_into(cell),
            _ => {}
        }
    }
    !words::is_among(&heading, words::PERHAPS_HAND) || filled(sheet, column).any(is_known)
}

/// Writes `1 hr` for a class that is `1` under `(hr)`, and keeps the dash in `3'–0"` from making a range.
fn spell_out_numbers(sheet: &mut Sheet, column: usize, variables: &[&Variable]) {
    if variables.is_empty() {
        return;
    }
    let is_class = variables.iter().all(|variable| variable.domain.unit().is_none());
    let time = match sheet.columns[column].unit.as_ref().map(Unit::symbol) {
        Some("h") if is_class => Some("hr"),
        Some("min") if is_class => Some("min"),
        _ => None,
    };
    for cell in sheet.rows.iter_mut().map(|row| &mut row.cells[column]) {
        if let (Some(time), Some((_, bound))) = (time, Limit::split(cell))
            && !bound.contains(char::is_alphabetic)
        {
            *cell = format!("{cell} {time}");
            continue;
        }
        let is_bare = cell.chars().all(|c| c.is_ascii_digit() || ".,/- ½¾".contains(c));
        let number = mortise_model::Number::parse(cell).filter(|number| number.to_f64() > 0.0);
        match (time, number) {
            (Some(time), Some(number)) => *cell = format!("{number} {time}"),
            // No time at all is the same in each unit.
            (Some(time), None) if is_bare && cell.contains(|c| "123456789½¾".contains(c)) => {
                *cell = format!("{} {time}", cell.replace(',', "."));
            }
            _ if cell.matches(['\'', '’', '′']).count() == 1 && !is_class => *cell = cell.replace('–', "-"),
            _ => {}
        }
    }
    if time.is_some() {
        sheet.columns[column].unit = None;
    }
}

fn wrong_unit(unit: Option<&Unit>, variables: &[&Variable]) -> Option<String> {
    let unit = unit.filter(|unit| unit.dimension() != Unit::NONE.dimension())?;
    let own: Vec<_> = variables.iter().map(|variable| variable.domain.unit()).collect::<Option<_>>()?;
    // Temperatures convert between dimensions, so each variable is asked.
    let one = Datum::Number(mortise_model::Quantity::new(mortise_model::Number::ONE, unit.clone()));
    let fits = variables.iter().any(|variable| variable.read(&one).is_ok());
    let own = own.first().filter(|own| !fits && ***own != Unit::NONE)?;
    Some(format!("its unit is {unit}; write one such as {own}"))
}
