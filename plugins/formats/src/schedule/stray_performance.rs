//! Ratings in a column that is not used, which would be lost with it.

use std::collections::BTreeSet;

use mortise_model::sheet::{Sheet, SheetRow};
use mortise_model::{Datum, Diagnostic, Performance, is_placeholder};

use super::cell::is_dash;
use super::headings::{Key, Meaning, Vocabulary};
use super::words;

/// Words that point to a performance without naming it. STC and PAS 24 are scales of their own, so no column under
/// such a word is read.
const HINTS: [(&str, &str); 4] = [
    ("FireRating", "fr fd ul feuer brand fuego fuoco fogo feu brann brannkrav brandkrav paloluokka ogniowa"),
    ("AcousticRating", "stc sound db schall"),
    ("SmokeStop", "rs rauch"),
    ("SecurityRating", "secure pas pas24 sbd wk rc einbruch"),
];

/// These ask for a rating without naming it.
const FIRE_DOORS: [&str; 5] = ["fire door", "fire doors", "fire rated", "brandschutztür", "feuerschutztür"];

/// Under these, a bare `60` is a time.
const RATING_WORDS: &str = "rating rated label";

/// As in `Fire class`, `STC`, or `EI60` above a column of crosses.
pub(super) fn in_heading(heading: &str) -> Option<Performance> {
    let hinted = |word: &str| Performance::named(HINTS.iter().find(|(_, hints)| words::is_among(word, hints))?.0);
    let by_word = || words::words(heading).iter().find_map(|word| Performance::named(word).or_else(|| hinted(word)));
    if words::is_elsewhere(heading) { None } else { Performance::spelt_by(heading).or_else(by_word) }
}

/// `G30` and `T30` are as often the marks of a room or a type.
fn could_be_a_mark(text: &str) -> bool {
    text.starts_with(char::is_alphabetic) && text.chars().filter(|c| c.is_alphabetic()).count() == 1
}

/// The performance of which half of a column's different cells are values.
fn in_cells(sheet: &Sheet, column: usize) -> Option<Performance> {
    let own = &sheet.columns[column];
    let has_times = words::words(&own.name).iter().any(|word| words::is_among(word, RATING_WORDS));
    let unit = own.unit.as_ref().map(|unit| unit.symbol()).or(has_times.then_some("min"));
    let spelt =
        |cell: &&str| Performance::spelt_by(cell).or_else(|| Performance::spelt_by(&format!("{cell} {}", unit?)));
    let mut cells: BTreeSet<_> = sheet.rows.iter().map(|row| row.cell(column)).collect();
    cells.retain(|cell| Performance::ALL.iter().any(|it| asks(*it, cell)));
    let found: Vec<_> = cells.iter().filter(|cell| has_times || !could_be_a_mark(cell)).filter_map(spelt).collect();
    found.first().copied().filter(|_| 2 * found.len() >= cells.len())
}

fn asks(performance: Performance, cell: &str) -> bool {
    !is_dash(cell) && !is_placeholder(cell) && !performance.asks_nothing(&Datum::text(cell))
}

/// A fault if a column without a meaning states a performance that its row does not state elsewhere.
pub(super) fn fault(sheet: &Sheet, column: usize, vocabulary: &Vocabulary, all: &[Meaning]) -> Option<Diagnostic> {
    let heading = &sheet.columns[column].name;
    if words::is_of_another_thing(heading) || words::asks_nothing(heading) || words::is_of_a_part(heading) {
        return None;
    }
    let performance = in_heading(heading).or_else(|| in_cells(sheet, column))?;
    let (name, meaning) = (performance.name, vocabulary.of_cell(performance.name));
    // Columns for which no family has a variable all have one meaning, and only their headings tell them apart.
    let is_about_it = |at: &usize| {
        let subject = || vocabulary.subject(&sheet.columns[*at].name).and_then(|name| Performance::at(&name));
        all[*at] == meaning && (!vocabulary.variables(&meaning).is_empty() || subject() == Some(performance))
    };
    let used = (0..all.len()).find(is_about_it);
    let lost = sheet.rows.iter().filter(|row| asks(performance, row.cell(column))).find(|row| {
        let (own, stray) = (used.map_or("", |used| row.cell(used)), Datum::text(row.cell(column)));
        !asks(performance, own) || performance.falls_short(&Datum::text(own), &stray)
    })?;
    let advice = match used {
        Some(used) => format!("state it in {}", sheet.address(lost.line, used)),
        None => format!("head the column \"{name}\""),
    };
    let cause = format!("\"{}\" looks like a {name}, which would be lost", lost.cell(column));
    let hint = format!("{advice}; only if the column asks for nothing, put \"Note\" before its heading");
    Some(sheet.fault(lost, column, &cause).with_hint(hint))
}

/// The ratings that a text mentions among other words, as in `Flush door FD30 / 35 dB`.
pub(super) fn mentioned(text: &str) -> Vec<(Performance, String)> {
    const LONGEST: usize = 400;
    let words: Vec<_> =
        text.split([' ', '\n', ',', ';', '/', '(', ')', ':']).filter(|it| !it.is_empty()).take(LONGEST).collect();
    let phrases = words.windows(2).map(|pair| pair.join(" ")).chain(words.iter().map(|word| (*word).to_owned()));
    // Of the marks, only the German classes are common enough as ratings.
    let is_fire_door = |it: &String| FIRE_DOORS.contains(&&*it.to_lowercase().replace('-', " "));
    let unrated = phrases.clone().filter(is_fire_door).filter_map(|it| Some((Performance::named("fire")?, it)));
    let plain = phrases.filter(|it| {
        it.contains(|c: char| c.is_ascii_digit()) && (!could_be_a_mark(it) || ["T30", "T60", "T90"].contains(&&**it))
    });
    plain.filter_map(|phrase| Some((Performance::spelt_by(&phrase)?, phrase))).chain(unrated).collect()
}

/// The cells of a row that are not read, and mention a rating which the cells that are read do not reach.
pub(super) fn unread_cells(sheet: &Sheet, row: &SheetRow, all: &[Meaning], vocabulary: &Vocabulary) -> Vec<usize> {
    let is_reached = |(performance, phrase): &(Performance, String)| {
        let meaning = vocabulary.of_cell(performance.name);
        let mut read = (0..all.len()).filter(|at| all[*at] == meaning).map(|at| row.cell(at));
        read.any(|own| asks(*performance, own) && !performance.falls_short(&Datum::text(own), &Datum::text(phrase)))
    };
    // The notes of a schedule that Mortise has written quote the model.
    let is_own = [Key::GlobalId, Key::Class].into_iter().all(|key| all.contains(&Meaning::Key(key)));
    let unused = (0..all.len()).filter(|at| all[*at] == Meaning::Unknown || all[*at] == Meaning::Notes && !is_own);
    let lost = unused.filter(|at| !mentioned(row.cell(*at)).iter().all(is_reached));
    lost.filter(|at| !words::asks_nothing(&sheet.columns[*at].name)).collect()
}
