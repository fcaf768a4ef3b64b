//! The drop-down lists and number ranges of a schedule's columns.

use mortise_model::{Datum, Limit, Role, ValueId, Variable};
use rust_xlsxwriter::{DataValidation, DataValidationErrorStyle, DataValidationRule, Workbook, XlsxError, utility};

use crate::table::Cell;

/// The hidden sheet for lists that cannot stand in their rule.
pub(super) const CHOICES: &str = "Mortise choices";
const MOST_NUMBERS_IN_A_LIST: u32 = 12;

#[derive(Default)]
pub(super) struct Choices {
    lists: Vec<Vec<Cell>>,
}

impl Choices {
    /// The rule for a column of these variables. It only warns, since a limit or an alias is also understood.
    pub(super) fn offer(&mut self, variables: &[&Variable]) -> Result<DataValidation, XlsxError> {
        let is_range = variables.iter().all(|variable| variable.domain.unit().is_some())
            && variables.iter().any(|variable| variable.domain.size() > MOST_NUMBERS_IN_A_LIST);
        let rule = if is_range { range(variables) } else { self.list(variables) };
        let help: Vec<_> = variables.iter().map(|variable| describe(variable)).collect();
        // Excel takes 255 units of UTF-16.
        let help = String::from_utf16_lossy(&help.join("\n").encode_utf16().take(250).collect::<Vec<_>>());
        rule.set_error_style(DataValidationErrorStyle::Warning).set_error_message(&help)?.set_input_message(help)
    }

    fn list(&mut self, variables: &[&Variable]) -> DataValidation {
        let mut cells = Vec::new();
        for domain in variables.iter().map(|variable| &variable.domain) {
            let values = (0..domain.size()).filter_map(|id| domain.value(ValueId(id))).map(|value| Cell::from(&value));
            cells.extend(values.filter(|cell| !cells.contains(cell)).collect::<Vec<_>>());
        }
        // A word picked from a list in the rule is as if typed, so only plain words may stand there.
        let is_plain = |word: &str| word.starts_with(char::is_alphabetic) && word.chars().all(char::is_alphanumeric);
        let words =
            cells.iter().map(|cell| if let Cell::Text(word) = cell { is_plain(word).then_some(word) } else { None });
        let inline =
            words.collect::<Option<Vec<_>>>().and_then(|words| DataValidation::new().allow_list_strings(&words).ok());
        inline.unwrap_or_else(|| {
            let column = self.lists.len() as u16;
            let place = utility::cell_range_absolute(0, column, cells.len().saturating_sub(1) as u32, column);
            self.lists.push(cells);
            DataValidation::new().allow_list_formula(format!("'{CHOICES}'!{place}").as_str().into())
        })
    }

    pub(super) fn finish(self, book: &mut Workbook) -> Result<(), XlsxError> {
        if self.lists.is_empty() {
            return Ok(());
        }
        let sheet = book.add_worksheet().set_name(CHOICES)?.set_hidden(true);
        for (column, list) in (0..).zip(&self.lists) {
            for (row, cell) in (0..).zip(list) {
                match cell {
                    Cell::Number(number) => sheet.write_number(row, column, number.to_f64()),
                    other => sheet.write_string(row, column, other.shown()),
                }?;
            }
        }
        Ok(())
    }
}

fn range(variables: &[&Variable]) -> DataValidation {
    let ends = variables
        .iter()
        .flat_map(|variable| [0, variable.domain.size() - 1].map(|id| variable.domain.value(ValueId(id))));
    let ends = ends.filter_map(|end| if let Datum::Number(end) = end? { Some(end.number.to_f64()) } else { None });
    let (least, most) = ends.fold((f64::MAX, f64::MIN), |(least, most), end| (least.min(end), most.max(end)));
    DataValidation::new().allow_decimal_number(DataValidationRule::Between(least, most))
}

fn describe(variable: &Variable) -> String {
    let side = match variable.role {
        Role::Requirement { limit: Some(Limit::AtLeast), .. } => ", at least",
        Role::Requirement { limit: Some(Limit::AtMost), .. } => ", at most",
        _ => "",
    };
    let values = if variable.domain == mortise_model::Domain::Bool {
        "yes or no".to_owned()
    } else {
        variable.domain.to_string()
    };
    format!("{}{side}: {values}", variable.title.as_ref().unwrap_or(&variable.name))
}
