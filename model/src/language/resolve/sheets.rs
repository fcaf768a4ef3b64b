//! The files that a family names, and what the columns of its tables hold.

use rustc_hash::FxHashSet;

use super::{Resolver, Resolving};
use crate::input::sheet::{Column, Sheet, SheetRow};
use crate::language::ast::{Name, TableFile};
use crate::requirement::interpret::fold;
use crate::value::{date, parse_cell};
use crate::{Datum, Diagnostic, Unit};

impl<'a> Resolver<'a> {
    /// The content of a file, and what messages call it.
    pub(super) fn file(&mut self, Name { value: name, span }: &Name) -> Resolving<(Vec<u8>, String)> {
        self.spend(1, span)?;
        let path = self.sources.path_of(name, span.start);
        let bytes = (self.files)(&path).map_err(|error| Diagnostic::new(format!("\"{name}\" cannot be read: {error}")));
        Ok((self.placed(span, bytes)?, self.sources.shown(&path)))
    }

    /// `headings` are the names that its columns may have, which tell which way it runs.
    pub(super) fn sheet(&mut self, file: &TableFile, headings: &[String]) -> Resolving<Sheet> {
        let (bytes, shown) = self.file(&file.path)?;
        let headings: FxHashSet<_> = headings.iter().map(|name| fold(name)).collect();
        let expects = |cell: &str| headings.contains(&fold(cell));
        let sheet = Sheet::read_either_way(&bytes, &shown, file.sheet.as_deref(), &expects);
        let sheet = sheet.map_err(|fault| self.record(fault))?;
        if !self.tables_read.insert(file.path.span.start) {
            self.spend(sheet.rows.len() * sheet.columns.len() / 2 + bytes.len() / 100, &file.path.span)?;
        }
        Ok(sheet)
    }

    /// The properties that the source uses are among them.
    pub(super) fn words_after_dots(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let ends = |c: char| !c.is_alphanumeric() && c != '_';
        let words = self.source.split('.').skip(1).filter_map(move |rest| rest.split(ends).next());
        words.filter(|word| !word.starts_with(|c: char| c.is_ascii_digit()))
    }

    /// To release 0.1 `1450 rpm` was text. It stays that in a family that does not use the unit itself.
    fn knows(&self, unit: &Unit) -> bool {
        unit.later_symbols().all(|symbol| self.has_word(symbol))
    }

    fn has_word(&self, word: &str) -> bool {
        self.source.split(|c: char| !c.is_alphabetic()).any(|known| known == word)
    }

    /// And `speed [rpm]` headed the plain number `speedRpm`, which stays unless the source asks for `speed` instead.
    pub(super) fn keep_unknown_units_in_headings(&self, sheet: &mut Sheet) {
        for Column { name, unit, .. } in &mut sheet.columns {
            let Some(later) = unit.as_ref().filter(|unit| unit.later_symbols().next().is_some()) else { continue };
            let whole = format!("{name} [{later}]");
            let is_named = |heading: &str| {
                let mut words = self.source.split(|c: char| !c.is_alphanumeric() && c != '_');
                words.any(|word| word.eq_ignore_ascii_case(&property_name(heading)))
            };
            if is_named(&whole) || !(self.knows(later) || is_named(name)) {
                (*name, *unit) = (whole, None);
            }
        }
    }

    /// A column holds dates, numbers or truth values if all its cells do, and text otherwise.
    pub(super) fn column_values(&self, sheet: &Sheet, column: usize) -> Vec<Result<Datum, Diagnostic>> {
        let cells = || sheet.rows.iter().map(|row| (row, row.cells[column].as_str()));
        let filled = || cells().filter(|(_, text)| !text.is_empty());
        let open_end = self.open_end(&property_name(&sheet.columns[column].name));
        let is_date = |text: &str| text.contains(['-', '.', '/']) && date::read(text).is_some();
        let is_dated = open_end.is_some()
            || self.sources.has_dates && filled().next().is_some() && filled().all(|(_, text)| is_date(text));
        let is_number = |(row, text): (&SheetRow, &str)| {
            !is_code(text)
                && sheet.quantity(row, column, text).map_or(true, |it| it.is_some_and(|it| self.knows(&it.unit)))
        };
        let is_numeric = sheet.columns[column].unit.is_some() || filled().all(is_number);
        let is_truth = filled().all(|(_, text)| parse_cell::truth(text).is_some());
        // In a column of crosses, an empty cell says no.
        let is_ticked = is_truth && !is_numeric && filled().all(|(_, text)| ["x", "X", "✓", "✔"].contains(&text));
        let value = |(row, text): (_, &str)| {
            let is_no = |kind: &str| sheet.fault(row, column, &format!("\"{text}\" is not a {kind}"));
            match (text, &open_end) {
                ("" | "-" | "–", Some(end)) => Ok(end.clone()),
                ("", _) if is_ticked => Ok(Datum::Bool(false)),
                ("", _) => Err(sheet.fault(row, column, "the cell is empty").with_hint("every instance needs a value")),
                _ if is_dated => date::read(text).map(Datum::Number).ok_or_else(|| is_no("date such as 2027-06-30")),
                _ if is_numeric => sheet.quantity(row, column, text)?.map(Datum::Number).ok_or_else(|| is_no("number")),
                _ => Ok(parse_cell::truth(text).filter(|_| is_truth).map_or_else(|| Datum::text(text), Datum::Bool)),
            }
        };
        cells().map(value).collect()
    }

    /// Whether `heading` is the name of a variable, or one of its other names or titles.
    pub(super) fn is_heading_of(&self, heading: &str, id: crate::VarId) -> bool {
        let variable = &self.data.variables[id.index()];
        let titles = variable.title.iter().flat_map(|title| self.data.in_all_languages(title));
        let names = variable.aliases.iter().chain([&variable.name]).map(String::as_str);
        names.chain(titles).any(|name| fold(name) == fold(heading))
    }
}

/// A heading as a name: `Fire rating` is `fireRating`, and `PRICE` is `price`.
pub(super) fn property_name(heading: &str) -> String {
    let words = heading.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let cased = words.enumerate().map(|(index, word)| {
        let word = if word.chars().any(char::is_lowercase) { word.to_owned() } else { word.to_lowercase() };
        let (first, rest) = word.split_at(word.chars().next().map_or(0, char::len_utf8));
        (if index == 0 { first.to_lowercase() } else { first.to_uppercase() }) + rest
    });
    cased.collect()
}

/// Such as `0042`, `1E3` and `30A`, which would change if they were read as numbers.
pub(super) fn is_code(text: &str) -> bool {
    let mut letters = text.chars().filter(|c| !c.is_ascii_digit());
    let has_one_capital = letters.next().is_some_and(|c| c.is_ascii_uppercase()) && letters.next().is_none();
    has_one_capital || matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..])
}
