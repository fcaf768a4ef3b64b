//! Real-valued parameters, curves, soft rules, and what changes cost.

use super::{Parsed, Parser};
use crate::language::ast::{Curve, ItemKind};
use crate::typing::validate::check_tolerance;
use crate::{Number, Parameter, Place, Unit};

impl Parser<'_> {
    /// `NAME ["title"] : 0.5..3 m`
    pub(super) fn parameter(&mut self) -> Parsed<ItemKind> {
        let (name, title) = (self.name()?.value, self.optional_text());
        self.expect(":")?;
        let (start, least) = (self.peek().start, self.exact_quantity()?);
        let most = self.expect("..").and_then(|()| self.exact_quantity())?;
        let least = if least.unit == Unit::NONE { Some(least.number) } else { least.to(&most.unit) };
        let fault =
            || self.fault(self.since(start, ()).span, "the bounds must measure the same thing, and ascend".into());
        let least = least.filter(|least| *least <= most.number).ok_or_else(fault)?;
        Ok(ItemKind::Parameter(Parameter {
            name,
            title,
            least,
            most: most.number,
            unit: most.unit,
            place: Place::default(),
        }))
    }

    /// `NAME { x: y; x: y }` or `NAME from "file"`
    pub(super) fn curve(&mut self) -> Parsed<ItemKind> {
        Ok(ItemKind::Curve(Curve { name: self.name()?, rows: self.rows()? }))
    }

    /// `a, b costs 10`
    pub(super) fn change_cost(&mut self) -> Parsed<ItemKind> {
        Ok(ItemKind::Efforts(self.paths()?, Some(self.expect("costs").and_then(|()| self.weight())?)))
    }

    /// `0.01 %`
    pub(super) fn tolerance(&mut self) -> Parsed<ItemKind> {
        let (start, share) = (self.peek().start, self.exact_quantity()?.to(&Unit::NONE));
        let share = share.unwrap_or(Number::ZERO);
        check_tolerance(share.to_f64())
            .map_err(|fault| fault.at(self.source.as_bytes(), self.since(start, ()).span))?;
        Ok(ItemKind::Tolerance(share))
    }

    /// `STRENGTH rule ...`, and the same with `require` and `table`.
    pub(super) fn soft(&mut self) -> Parsed<ItemKind> {
        let (strength, item) = (self.weight()?, self.nested(Self::placed_item)?);
        match item.value {
            ItemKind::Rule { .. } | ItemKind::Inclusion { .. } | ItemKind::Table(_) => {
                Ok(ItemKind::Soft(strength, Box::new(item)))
            }
            _ => Err(self.fault(item.span, "only a rule or a table can be soft".into())),
        }
    }

    fn weight(&mut self) -> Parsed<u32> {
        let weight = self.peek().text.parse().ok().filter(|weight| *weight > 0);
        weight.ok_or_else(|| self.expected("a whole number from 1")).inspect(|_| _ = self.advance())
    }
}
