//! The cells of a lookup that hold its results.

use super::{Entry, Offer};
use crate::input::sheet::dress::{Dress, currency_in};
use crate::input::sheet::{Sheet, SheetRow};
use crate::language::ast::Lookup;
use crate::language::resolve::sheets::is_code;
use crate::requirement::interpret::fold;
use crate::value::parse_cell::{self, DecimalMark, Reading};
use crate::{Datum, Diagnostic, Number, Quantity, Unit};

/// Without spaces and points.
const ON_REQUEST: &str = "onrequest uponrequest priceonrequest poa por oa or rfq aa aanfr aufanfrage anfrage \
                          surdemande opaanvraag surichiesta consultar";
const NOT_MADE: [&str; 7] = ["", "-", "–", "—", "--", "/", "n/a"];

pub(super) struct Values<'a> {
    sheet: &'a Sheet,
    written: &'a Lookup,
    are_numbers: bool,
    are_truths: bool,
}

impl<'a> Values<'a> {
    /// Among mostly numbers, a word is a slip and not a result.
    pub(super) fn of(sheet: &'a Sheet, columns: &[usize], written: &'a Lookup) -> Self {
        let cells = || {
            sheet.rows.iter().flat_map(|row| columns.iter().map(|at| &*row.cells[*at])).filter(|it| gap(it).is_none())
        };
        let has_unit = written.unit.is_some() || columns.iter().any(|at| sheet.columns[*at].unit.is_some());
        let are_mostly_numbers = 2 * cells().filter(|it| parse_cell::is_number(it)).count() > cells().count();
        let are_numbers = has_unit || are_mostly_numbers && !cells().any(is_code);
        Self { sheet, written, are_numbers, are_truths: cells().all(|it| parse_cell::truth(it).is_some()) }
    }

    pub(super) fn entry(&self, keys: Vec<Datum>, row: &SheetRow, column: usize) -> Result<Entry, Diagnostic> {
        let (sheet, dress) = (self.sheet, self.sheet.dress(row, column));
        let text = if let Some(Dress::Merged(text)) = dress { text } else { &row.cells[column] };
        let offer = match (gap(text), parse_cell::truth(text)) {
            (Some(gap), _) => gap,
            _ if self.are_numbers => match dress {
                Some(Dress::ZeroAs(shown)) if gap(shown) == Some(Offer::OnRequest) => Offer::OnRequest,
                Some(Dress::ZeroAs(_)) => {
                    let fault = sheet.fault(row, column, "it holds 0, but its format shows no number");
                    return Err(fault.with_hint("show the 0, or empty the cell for what is not made"));
                }
                _ => Offer::Value(
                    self.number(text, row, column)
                        .map_err(|(cause, hint)| sheet.fault(row, column, &cause).with_hint(hint))?,
                ),
            },
            (_, Some(truth)) if self.are_truths => Offer::Value(Datum::Bool(truth)),
            _ => Offer::Value(Datum::text(text)),
        };
        Ok(Entry { keys, offer, place: sheet.place(row) })
    }

    /// Or the cause and a hint.
    fn number(&self, text: &str, row: &SheetRow, column: usize) -> Result<Datum, (String, &'static str)> {
        let (sheet, heading) = (self.sheet, &self.sheet.columns[column].name);
        // A German price list writes whole amounts as `1.200,-`.
        let digits = [",-", ".-", ",–", ".–"]
            .iter()
            .fold(text.to_owned(), |text, end| text.replace(end, &format!("{}00", &end[..1])));
        let read = match parse_cell::quantity(&digits, DecimalMark::Unknown) {
            Reading::Quantity(number) if digits != text => {
                Ok(Some(Quantity { unit: sheet.columns[column].unit.clone().unwrap_or(number.unit), ..number }))
            }
            _ => sheet.quantity(row, column, text),
        };
        let ambiguous = || {
            (
                format!("in \"{text}\" the mark could stand before decimals or between thousands"),
                "leave out the thousands mark, or write two or four decimals",
            )
        };
        let is_no_number = || {
            (format!("\"{text}\" is not a number"), "write `on request`, or leave the cell empty for what is not made")
        };
        let value = with_unit(read.map_err(|_| ambiguous())?.ok_or_else(is_no_number)?, self.written);
        let Datum::Number(Quantity { number, unit }) = &value else { return Ok(value) };
        let Some(own) = currency_in(unit.symbol()) else { return Ok(value) };
        // No price has three decimals as a matter of course.
        let is_two_faced =
            parse_cell::quantity(text, DecimalMark::Unknown) == Reading::Ambiguous && !sheet.is_stored_number(text);
        if is_two_faced && number.abs() < Number::whole(1000) {
            return Err(ambiguous());
        }
        if heading.contains('/') && currency_in(heading).is_some() {
            return Err((
                format!("the unit in \"{heading}\" is not known"),
                "give the price of one piece, or a unit as in `[EUR/m]`",
            ));
        }
        let shown =
            if let Some(Dress::Currency(shown)) = sheet.dress(row, column) { Some(shown.clone()) } else { None };
        let is_own = |shown: &String| match Unit::parse(shown) {
            Some(shown) => Unit::parse(&own).is_some_and(|own| own.dimension() == shown.dimension()),
            // The dollar sign, which several countries use.
            None => own.ends_with('D') || ["MXN", "BRL"].contains(&own.as_str()),
        };
        match shown.into_iter().chain(currency_in(heading)).find(|shown| !is_own(shown)) {
            Some(other) => {
                Err((format!("it is shown in {other}, but would be read in {own}"), "two currencies never mix"))
            }
            None => Ok(value),
        }
    }
}

pub(super) fn gap(text: &str) -> Option<Offer> {
    let word = fold(text).replace('.', "");
    // Without their points, the shortest could be codes.
    let is_on_request = ON_REQUEST.split(' ').any(|known| known == word) && (word.len() > 2 || text.contains('.'));
    is_on_request
        .then_some(Offer::OnRequest)
        .or_else(|| NOT_MADE.contains(&&*text.to_lowercase()).then_some(Offer::NotMade))
}

pub(super) fn with_unit(number: Quantity, written: &Lookup) -> Datum {
    let unit = written.unit.clone().filter(|_| number.unit == Unit::NONE);
    Datum::Number(Quantity::new(number.number, unit.unwrap_or(number.unit)))
}
