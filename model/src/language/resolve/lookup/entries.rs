//! The entries of a lookup: rows in the source, rows of a table, or the cells of a grid.

use super::{Entry, Key, Offer};
use crate::input::sheet::{Column, Sheet, SheetRow};
use crate::language::ast::{self, ExprKind, Lookup, Rounding, Rows, Spanned, TableFile};
use crate::language::resolve::sheets::is_code;
use crate::language::resolve::{Resolver, Resolving, all};
use crate::requirement::interpret::{fold, read_number};
use crate::value::parse_cell;
use crate::{Datum, Diagnostic, Expr, Pattern, Quantity, Unit};

/// Without spaces and points.
const ON_REQUEST: &str = "onrequest uponrequest priceonrequest poa por oa or rfq aa aanfr aufanfrage anfrage \
                          surdemande opaanvraag surichiesta consultar";
const NOT_MADE: [&str; 7] = ["", "-", "–", "—", "--", "/", "n/a"];

/// What may stand before a size that is the greatest of its row or column, and before one that is the least.
const UP_TO: [&str; 6] = ["<=", "≤", "up to", "bis", "max.", "max"];
const FROM: [&str; 6] = [">=", "≥", "from", "ab", "min.", "min"];

impl Resolver<'_> {
    /// A variable that picks the sheet becomes the first of the `keys`.
    pub(super) fn entries(&mut self, written: &Lookup, keys: &mut Vec<Key>) -> Resolving<Vec<Entry>> {
        let entries = match &written.rows {
            Rows::Inline(rows) => all(rows.iter().map(|row| self.written_entries(row, keys, written)))?,
            Rows::File(file) => {
                let (picker, sheets) = self.sheets_of(file)?;
                let each = all(sheets.into_iter().map(|(value, file)| {
                    let mut entries = if written.is_grid {
                        self.cells(&file, keys, written)
                    } else {
                        self.rows(&file, keys, written)
                    }?;
                    entries.iter_mut().for_each(|entry| entry.keys.splice(..0, value.clone()).for_each(drop));
                    Ok(entries)
                }))?;
                keys.splice(..0, picker);
                each
            }
        };
        // A list that several families share may have values that this one lacks.
        let is_reached = |entry: &Entry| {
            let mut pairs = entry.keys.iter().zip(keys.iter());
            pairs.all(|(value, key)| {
                !matches!(value, Datum::Text(_)) || key.term.typed.ty.can_match(&Pattern::Is(value.clone()))
            })
        };
        Ok(entries.into_iter().flatten().filter(is_reached).collect())
    }

    /// `sheet "Grid {fire}"` names one for each value of `fire`.
    #[expect(clippy::type_complexity, reason = "it is used once")]
    fn sheets_of(&mut self, file: &TableFile) -> Resolving<(Option<Key>, Vec<(Option<Datum>, TableFile)>)> {
        let pattern = file.sheet.as_deref().and_then(|name| name.split_once('{'));
        let Some((before, (name, after))) = pattern.and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
        else {
            return Ok((None, vec![(None, file.clone())]));
        };
        let span = &file.path.span;
        let term = self.term(&ExprKind::Path(name.trim().to_owned()).at(span))?;
        let Some(texts) = term.typed.ty.texts().cloned() else {
            return Err(self.reject(
                span,
                format!("`{name}` has no words to name sheets with"),
                "use a variable with named values",
            ));
        };
        let sheet = |text: &str| TableFile { sheet: Some(format!("{before}{text}{after}")), ..file.clone() };
        let sheets = texts.iter().map(|text| (Some(Datum::Text(text.clone())), sheet(text))).collect();
        Ok((Some(Key { term, rounding: Rounding::None, words: name.trim().to_owned() }), sheets))
    }

    fn written_entries(
        &mut self,
        row: &Spanned<Vec<ast::Cell>>,
        keys: &[Key],
        written: &Lookup,
    ) -> Resolving<Vec<Entry>> {
        let single = |pattern: &Spanned<Pattern>| {
            if let Pattern::Is(value) = &pattern.value { Some(value.clone()) } else { None }
        };
        let cells = row.value.iter().map(|cell| cell.as_ref()?.iter().map(single).collect::<Option<Vec<_>>>());
        let cells = cells.collect::<Option<Vec<_>>>().unwrap_or_default();
        let Some(([value], chosen)) =
            cells.split_last().map(|(last, rest)| (&last[..], rest)).filter(|_| cells.len() == keys.len() + 1)
        else {
            let hint = "for a range, write `up` or `down` after the key and list its bound";
            return Err(self.reject(&row.span, "a row has a single value for each key, and then its result", hint));
        };
        let offer = match value {
            Datum::Text(text) => gap(text).unwrap_or_else(|| Offer::Value(value.clone())),
            Datum::Number(number) => Offer::Value(with_unit(number.clone(), written)),
            Datum::Bool(_) => Offer::Value(value.clone()),
        };
        let mut combinations = vec![Vec::new()];
        for (values, key) in chosen.iter().zip(keys) {
            self.spend(combinations.len() * values.len(), &row.span)?;
            let values = all(values.iter().map(|value| {
                let read = self.key_value(key, value).and_then(|read| {
                    match key.term.typed.ty.can_match(&Pattern::Is(read.clone())) {
                        false if matches!(read, Datum::Text(_)) => Err(format!("`{}` is never `{read}`", key.words)),
                        _ => Ok(read),
                    }
                });
                self.placed(&row.span, read.map_err(Diagnostic::new))
            }))?;
            let longer = combinations
                .iter()
                .flat_map(|start| values.iter().map(|it| [&start[..], std::slice::from_ref(it)].concat()));
            combinations = longer.collect();
        }
        let place = self.place(&row.span);
        Ok(combinations.into_iter().map(|keys| Entry { keys, offer: offer.clone(), place: place.clone() }).collect())
    }

    /// A number without a unit is in that of the key.
    fn key_value(&self, key: &Key, stated: &Datum) -> Result<Datum, String> {
        let misfit = |cause: &str| format!("\"{stated}\" is no value of `{}`: {cause}", key.words);
        if let Some(unit) = key.term.typed.ty.unit() {
            return read_number(unit, stated).map(Datum::Number).map_err(|hint| misfit(&hint));
        }
        match self.fitted(&key.term, &Pattern::Is(Datum::text(&stated.to_string()))) {
            Ok(Pattern::Is(value)) => Ok(value),
            _ => Err(misfit("write yes or no")),
        }
    }

    /// `text` stands in this row and column, or in the heading of the column.
    fn key_in(
        &self,
        key: &Key,
        text: &str,
        (sheet, row, column): (&Sheet, &SheetRow, usize),
    ) -> Result<Datum, Diagnostic> {
        let text = without_bound(text, key.rounding);
        let is_number = key.term.typed.ty.unit().is_some_and(|unit| !unit.is_date());
        let number = if is_number { sheet.quantity(row, column, text)? } else { None };
        let stated = number.map_or_else(|| Datum::text(text), Datum::Number);
        let value = if text.is_empty() { Err("the cell is empty".to_owned()) } else { self.key_value(key, &stated) };
        value.map_err(|cause| sheet.fault(row, column, &cause))
    }

    fn is_heading_of_key(&self, heading: &str, key: &Key) -> bool {
        fold(heading) == fold(&key.words)
            || matches!(key.term.expr, Expr::Variable(id) if self.is_heading_of(heading, id))
    }

    /// A key has the column that is headed like it. In a table of two columns it may also just have the first.
    fn rows(&mut self, file: &TableFile, keys: &[Key], written: &Lookup) -> Resolving<Vec<Entry>> {
        let sheet = self.sheet(file, &Vec::from_iter(keys.iter().map(|key| key.words.clone())))?;
        let headings: Vec<_> = sheet.columns.iter().map(|column| column.name.as_str()).collect();
        let mut columns: Vec<_> =
            keys.iter().map(|key| headings.iter().position(|it| self.is_heading_of_key(it, key))).collect();
        if keys.len() == 1
            && headings.len() == 2
            && columns[0].is_none()
            && fold(headings[0]) != fold(&written.name.value)
        {
            columns[0] = Some(0);
        }
        let wanted = written.column.as_ref().unwrap_or(&written.name);
        let others: Vec<_> = (0..headings.len()).filter(|at| !columns.contains(&Some(*at))).collect();
        let named = others.iter().copied().find(|at| fold(headings[*at]) == fold(&wanted.value));
        columns.push(named.or(others.first().copied().filter(|_| others.len() == 1 && written.column.is_none())));
        let names = keys.iter().map(|key| &key.words).chain([&wanted.value]);
        let columns = all(columns.into_iter().zip(names).map(|(column, name)| {
            let hint = format!("its headings are {}; `column \"...\"` names that of the values", headings.join(", "));
            column.ok_or_else(|| self.reject(&file.path.span, format!("the table has no column `{name}`"), hint))
        }))?;
        let values = Values::of(&sheet, &columns[keys.len()..], written);
        all(sheet.rows.iter().map(|row| {
            let chosen =
                keys.iter().zip(&columns).map(|(key, at)| self.key_in(key, &row.cells[*at], (&sheet, row, *at)));
            let entry =
                chosen.collect::<Result<_, _>>().and_then(|keys| values.entry(keys, row, columns[columns.len() - 1]));
            entry.map_err(|fault| self.record(fault))
        }))
    }

    /// The first key runs down the left, and the second along the top.
    fn cells(&mut self, file: &TableFile, keys: &[Key], written: &Lookup) -> Resolving<Vec<Entry>> {
        let ([down, across], (bytes, shown)) = ([&keys[0], &keys[1]], self.file(&file.path)?);
        let is_heading = |cell: &str| {
            let text = without_bound(cell, across.rounding);
            let ty = &across.term.typed.ty;
            let read = self.key_value(across, &Datum::text(text));
            ty.unit().is_some() && parse_cell::is_number(text)
                || read.is_ok_and(|it| ty.unit().is_some() || ty.can_match(&Pattern::Is(it)))
        };
        let read = Sheet::read_matrix(&bytes, &shown, file.sheet.as_deref(), &is_heading);
        let (sheet, headings) = read.map_err(|fault| self.record(fault))?;
        let sides = headings.cells[0]
            .split_once(['\\', '/'])
            .map(|(left, right)| [left, right].map(|it| Column::split_heading(it.trim()).0));
        if sides
            .is_some_and(|[left, right]| self.is_heading_of_key(left, across) && self.is_heading_of_key(right, down))
        {
            let fault = sheet.heading_fault(0, &format!("the rows of this grid are for `{}`", across.words));
            return Err(self.record(fault.with_hint("name the key of the rows first, and then that of the columns")));
        }
        let columns: Vec<_> = (1..sheet.columns.len()).collect();
        let tops = all(columns.iter().map(|at| {
            let mut top = headings.cells[*at].clone();
            // The unit in the corner counts for both sides.
            let unit =
                sheet.columns[0].unit.as_ref().filter(|unit| across.term.typed.ty.expect_dimension(unit).is_ok());
            top.extend(unit.filter(|_| top.ends_with(|c: char| c.is_ascii_digit())).map(|unit| format!(" {unit}")));
            self.key_in(across, &top, (&sheet, &headings, *at)).map_err(|fault| self.record(fault))
        }))?;
        let values = Values::of(&sheet, &columns, written);
        let rows = all(sheet.rows.iter().map(|row| {
            let left = self.key_in(down, &row.cells[0], (&sheet, row, 0)).map_err(|fault| self.record(fault))?;
            let cells =
                columns.iter().zip(&tops).map(|(at, top)| values.entry(vec![left.clone(), top.clone()], row, *at));
            all(cells.map(|entry| entry.map_err(|fault| self.record(fault))))
        }))?;
        Ok(rows.into_iter().flatten().collect())
    }
}

/// The cells of a sheet that hold the results.
struct Values<'a> {
    sheet: &'a Sheet,
    written: &'a Lookup,
    are_numbers: bool,
    are_truths: bool,
}

impl<'a> Values<'a> {
    /// Among mostly numbers, a word is a slip and not a result.
    fn of(sheet: &'a Sheet, columns: &[usize], written: &'a Lookup) -> Self {
        let cells = || {
            sheet.rows.iter().flat_map(|row| columns.iter().map(|at| &*row.cells[*at])).filter(|it| gap(it).is_none())
        };
        let has_unit = written.unit.is_some() || columns.iter().any(|at| sheet.columns[*at].unit.is_some());
        let are_mostly_numbers = 2 * cells().filter(|it| parse_cell::is_number(it)).count() > cells().count();
        let are_numbers = has_unit || are_mostly_numbers && !cells().any(is_code);
        Self { sheet, written, are_numbers, are_truths: cells().all(|it| parse_cell::truth(it).is_some()) }
    }

    fn entry(&self, keys: Vec<Datum>, row: &SheetRow, column: usize) -> Result<Entry, Diagnostic> {
        let (sheet, text) = (self.sheet, &row.cells[column]);
        let offer = match (gap(text), parse_cell::truth(text)) {
            (Some(gap), _) => gap,
            _ if self.are_numbers => {
                // A German price list writes whole amounts as `120,-`.
                let digits = [",-", ".-", ",–", ".–"].iter().fold(text.clone(), |text, end| text.replace(end, ""));
                let number = sheet.quantity(row, column, &digits)?.ok_or_else(|| {
                    let fault = sheet.fault(row, column, &format!("\"{text}\" is not a number"));
                    fault.with_hint("write `on request`, or leave the cell empty for what is not made")
                })?;
                Offer::Value(with_unit(number, self.written))
            }
            (_, Some(truth)) if self.are_truths => Offer::Value(Datum::Bool(truth)),
            _ => Offer::Value(Datum::text(text)),
        };
        Ok(Entry { keys, offer, place: sheet.place(row) })
    }
}

fn gap(text: &str) -> Option<Offer> {
    let word = fold(text).replace('.', "");
    // Without their points, the shortest could be codes.
    let is_on_request = ON_REQUEST.split(' ').any(|known| known == word) && (word.len() > 2 || text.contains('.'));
    is_on_request
        .then_some(Offer::OnRequest)
        .or_else(|| NOT_MADE.contains(&&*text.to_lowercase()).then_some(Offer::NotMade))
}

fn with_unit(number: Quantity, written: &Lookup) -> Datum {
    let unit = written.unit.clone().filter(|_| number.unit == Unit::NONE);
    Datum::Number(Quantity::new(number.number, unit.unwrap_or(number.unit)))
}

/// Words for the other side stay, and so are refused.
fn without_bound(text: &str, rounding: Rounding) -> &str {
    let words = match rounding {
        Rounding::None => return text,
        Rounding::Up => UP_TO,
        Rounding::Down => FROM,
    };
    let rest = |word: &str| text.split_at_checked(word.len()).filter(|(start, _)| start.eq_ignore_ascii_case(word));
    words.into_iter().find_map(rest).map_or(text, |(_, rest)| rest.trim_start())
}
