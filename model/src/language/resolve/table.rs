//! Tables of allowed or forbidden combinations, inline or in a file.

use super::{Resolver, Resolving, Term, Uses, all};
use crate::input::sheet::{Sheet, SheetRow};
use crate::language::ast::{self, ExprKind, Rows, Span, Spanned, TableFile};
use crate::requirement::interpret::fold;
use crate::{Body, Cell, Datum, Diagnostic, Limit, Pattern, Row, RuleKind, Table, VarId};

impl Resolver<'_> {
    pub(super) fn add_table(&mut self, written: &ast::Table, module: Option<VarId>, span: &Span) -> Resolving<()> {
        let mut columns = all(written.columns.iter().map(|column| Ok((self.words(&column.span), self.term(column)?))))?;
        let rows = match &written.rows {
            Rows::Inline(rows) => all(rows.iter().map(|row| self.inline_row(row, &columns)))?,
            Rows::File(file) => self.file_rows(file, &mut columns)?,
        };
        let (names, terms): (Vec<String>, Vec<Term>) = columns.into_iter().unzip();
        let mut uses = Uses::default();
        terms.iter().for_each(|term| uses.absorb(term.uses.clone()));
        let applies = self.guard_or(written.when.as_ref(), &uses, module, span)?;
        let text = written.text.clone().unwrap_or_else(|| format!("The table of {}", names.join(", ")));
        let table =
            Table { columns: terms.into_iter().map(|term| term.expr).collect(), allowed: written.allowed, rows };
        self.add_rule(text, RuleKind::Product, applies, Body::Table(table), span);
        Ok(())
    }

    fn inline_row(&mut self, row: &Spanned<Vec<ast::Cell>>, columns: &[(String, Term)]) -> Resolving<Row> {
        if row.value.len() != columns.len() {
            let message = format!("this row has {} cells for {} columns", row.value.len(), columns.len());
            return Err(self.reject(
                &row.span,
                message,
                "separate cells with `,` and alternatives with `|`; `*` is any value",
            ));
        }
        let cells = all(row.value.iter().zip(columns).map(|(cell, (_, column))| {
            let Some(patterns) = cell else { return Ok(Cell::Any) };
            let fitted =
                all(patterns.iter().map(|pattern| self.placed(&pattern.span, self.fitted(column, &pattern.value))))?;
            Ok(Cell::Of(fitted.into()))
        }))?;
        Ok(Row { cells, place: self.place(&row.span) })
    }

    /// Where the source lists no `columns`, the headings name them.
    fn file_rows(&mut self, file: &TableFile, columns: &mut Vec<(String, Term)>) -> Resolving<Vec<Row>> {
        let listed = columns.iter().map(|(name, _)| name.clone());
        let headings: Vec<_> = if columns.is_empty() { self.names.keys().cloned().collect() } else { listed.collect() };
        let (sheet, span) = (self.sheet(file, &headings)?, &file.path.span);
        if columns.is_empty() {
            *columns = all(sheet.columns.iter().map(|column| {
                let alike = self.names.keys().filter(|name| fold(name) == fold(&column.name));
                let name = alike.min_by_key(|name| (**name != column.name, *name)).unwrap_or(&column.name).clone();
                Ok((name.clone(), self.term(&ast::Expr { value: ExprKind::Path(name), span: span.clone() })?))
            }))?;
        }
        let positions = all(columns.iter().map(|(name, _)| {
            let headed = |same: &dyn Fn(&str) -> bool| sheet.columns.iter().position(|column| same(&column.name));
            headed(&|heading| heading == name).or_else(|| headed(&|heading| fold(heading) == fold(name))).ok_or_else(
                || {
                    let headings: Vec<_> = sheet.columns.iter().map(|column| column.name.as_str()).collect();
                    self.reject(
                        span,
                        format!("the table has no column `{name}`"),
                        format!("its headings are {}", headings.join(", ")),
                    )
                },
            )
        }))?;
        all(sheet.rows.iter().map(|row| {
            let cells = positions.iter().zip(columns.iter()).map(|(position, (_, column))| {
                self.file_cell(&sheet, row, *position, column).map_err(|fault| self.record(fault))
            });
            Ok(Row { cells: all(cells)?, place: sheet.place(row) })
        }))
    }

    fn file_cell(&self, sheet: &Sheet, row: &SheetRow, position: usize, column: &Term) -> Result<Cell, Diagnostic> {
        let quantity = |text: &str| {
            let fault = || sheet.fault(row, position, &format!("\"{}\" is not a number", text.trim()));
            match column.typed.ty.unit().is_some_and(crate::Unit::is_date) {
                true => crate::value::date::read(text).ok_or_else(|| sheet.fault(row, position, "this is not a date")),
                false => sheet.quantity(row, position, text)?.ok_or_else(fault),
            }
        };
        let pattern = |text: &str| {
            let pattern = if column.typed.ty.unit().is_none() {
                Pattern::Is(Datum::text(text))
            } else if let Some((Limit::AtLeast, from)) = Limit::split(text) {
                Pattern::Between(Some(quantity(from)?), None)
            } else if let Some((Limit::AtMost, to)) = Limit::split(text) {
                Pattern::Between(None, Some(quantity(to)?))
            } else if let Some((from, to)) = text.split_once("..") {
                Pattern::range(quantity(from)?, quantity(to)?)
            } else {
                Pattern::Is(Datum::Number(quantity(text)?))
            };
            self.fitted(column, &pattern).map_err(|fault| {
                let fault = sheet.fault(row, position, &format!("at \"{text}\": {}", fault.message()));
                fault.with_hint("a unit can stand in the cell, or in the heading as in `width [mm]`")
            })
        };
        match row.cells[position].as_str() {
            "*" => Ok(Cell::Any),
            // A merged or forgotten cell must not quietly allow everything.
            "" => Err(sheet.fault(row, position, "the cell is empty").with_hint("write * for any value")),
            text => text.split('|').map(|text| pattern(text.trim())).collect::<Result<_, _>>().map(Cell::Of),
        }
    }
}
