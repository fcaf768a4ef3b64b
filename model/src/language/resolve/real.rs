//! Real-valued parameters, powers and curves.

use super::{Failed, Meaning, Resolver, Resolving, Term, all};
use crate::language::ast::{self, Curve, Rows, Span};
use crate::typing::types::Type;
use crate::{Datum, Number, Op, Parameter, ParameterId, Pattern, Quantity};

impl Resolver<'_> {
    pub(super) fn declare_parameter(&mut self, written: &Parameter, span: &Span) {
        self.bind(written.name.clone(), span, Meaning::Parameter(ParameterId::at(self.data.parameters.len())));
        self.data.parameters.push(Parameter { place: self.place(span), ..written.clone() });
    }

    pub(super) fn declare_curve(&mut self, Curve { name, rows }: &Curve) {
        let points = self.points(rows, &name.span).map(|points| points.concat());
        if self.curves.insert(name.value.clone(), points.ok()).is_some() {
            self.declared_twice(&name.value, &name.span);
        }
    }

    fn points(&mut self, rows: &Rows, span: &Span) -> Resolving<Vec<Vec<Quantity>>> {
        const FORM: &str = "a point of a curve is two numbers";
        let number = |cell: &ast::Cell| match cell.as_deref()? {
            [ast::Spanned { value: Pattern::Is(Datum::Number(number)), .. }] => Some(number.clone()),
            _ => None,
        };
        let mut points = match rows {
            Rows::Inline(rows) => all(rows.iter().map(|row| {
                let point = row.value.iter().map(number).collect::<Option<Vec<_>>>().filter(|point| point.len() == 2);
                point.ok_or_else(|| self.reject(&row.span, FORM, "write it as in `100 m3/h: 45 m`"))
            }))?,
            Rows::File(file) => {
                let sheet = self.sheet(file, &[])?;
                if sheet.columns.len() != 2 {
                    return Err(self.reject(&file.path.span, FORM, "give the table two columns"));
                }
                let cell =
                    |row, at: usize| sheet.quantity(row, at, &row.cells[at])?.ok_or_else(|| sheet.fault(row, at, FORM));
                all(sheet
                    .rows
                    .iter()
                    .map(|row| all([0, 1].map(|at| cell(row, at).map_err(|fault| self.record(fault))))))?
            }
        };
        points.sort_by_key(|point| point[0].base());
        if points.len() < 2 || points.windows(2).any(|pair| pair[0][0].base() == pair[1][0].base()) {
            return Err(self.reject(
                span,
                "a curve needs two points or more, each with an x of its own",
                "check its rows",
            ));
        }
        Ok(points)
    }

    pub(super) fn on_curve(&mut self, name: &str, arguments: &[ast::Expr], span: &Span) -> Resolving<Term> {
        let ([argument], numbers) = (arguments, self.curves[name].clone().ok_or(Failed)?) else {
            return Err(self.reject(span, "a curve takes one number", format!("write `{name}(x)`")));
        };
        self.spend(numbers.len(), span)?;
        let mut terms = vec![self.term(argument)?];
        terms.extend(all(numbers.into_iter().map(|number| self.literal(Datum::Number(number), span)))?);
        self.apply(Op::Interpolate, terms, span)
    }

    /// A small whole power of an exact number is a product, and so stays exact.
    pub(super) fn power(&mut self, mut terms: Vec<Term>, span: &Span) -> Resolving<Term> {
        let times = (2..=8).find(|times| terms[1].expr == crate::Expr::Literal(Datum::whole(*times)));
        let Some(times) = times.filter(|_| matches!(terms[0].typed.ty, Type::Number { .. })) else {
            return self.apply(Op::Power, terms, span);
        };
        let base = self.shared(terms.swap_remove(0), span)?;
        (1..times).try_fold(base.clone(), |product, _| self.apply(Op::Multiply, vec![product, base.clone()], span))
    }

    /// `sqrt(x)`, `root(x, n)` and `log10(x)`
    pub(super) fn derived(&mut self, function: &str, arguments: &[ast::Expr], span: &Span) -> Resolving<Term> {
        let mut terms = all(arguments.iter().map(|argument| self.term(argument)))?;
        if function != "root" {
            terms.push(self.literal(Datum::whole(if function == "sqrt" { 2 } else { 10 }), span)?);
        }
        let Ok([value, other]) = <[Term; 2]>::try_from(terms) else {
            return Err(self.reject(
                span,
                format!("`{function}` cannot take {} values", arguments.len()),
                "write `sqrt(x)`, `root(x, 3)` or `log10(x)`",
            ));
        };
        if function == "log10" {
            let logarithms = all([value, other].map(|term| self.apply(Op::Log, vec![term], span)))?;
            return self.apply(Op::Divide, logarithms, span);
        }
        let one = self.literal(Datum::Number(Quantity::plain(Number::ONE)), span)?;
        let exponent = self.apply(Op::Divide, vec![one, other], span)?;
        self.apply(Op::Power, vec![value, exponent], span)
    }
}
