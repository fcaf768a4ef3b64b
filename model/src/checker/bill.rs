//! The bill of materials of a variant.

use rustc_hash::FxHashSet;
use step_express::Diagnostic;

use crate::checker::evaluate::{Evaluator, Overflow};
use crate::{BillLine, Datum, DefinitionId, Domain, Family, Number, Quantity, Unit, ValueId, VarId};

impl Family {
    pub(super) fn bill(
        &self,
        evaluator: &Evaluator,
        assignment: &[Option<ValueId>],
        definitions: &[Option<Datum>],
    ) -> Result<Vec<BillLine>, Diagnostic> {
        let line = |variable: VarId, parent, item, title, quantity, ids: &[DefinitionId]| {
            let properties = self.valued(ids, definitions);
            let number = properties.iter().find(|(name, _)| Some(name) == self.number_property.as_ref());
            let number = number.map(|(_, number)| number.to_string()).filter(|number| !number.is_empty());
            BillLine { variable, parent, item, title, number, quantity, each: None, properties }
        };
        let modules = self.modules.iter().filter_map(|module| {
            let Domain::Symbols { symbols, .. } = &self.variable(module.variable).domain else { return None };
            let instance = &symbols[assignment[module.variable.index()]?.index()];
            let (item, title) = (instance.name.to_string(), instance.title.clone());
            Some(line(module.variable, module.parent, item, title, 1, &module.properties))
        });
        let parts = self.parts.iter().filter_map(|part| {
            let count = self.variable(part.variable).domain.value(assignment[part.variable.index()]?)?;
            let Datum::Number(count) = count else { return None };
            let quantity = u32::try_from(count.number.to_whole()?).ok().filter(|quantity| *quantity > 0)?;
            Some(line(
                part.variable,
                part.parent,
                part.component.clone(),
                part.title.clone(),
                quantity,
                &part.properties,
            ))
        });
        let (mut bill, mut unused) = (Vec::new(), FxHashSet::default());
        for mut line in modules.chain(parts) {
            let is_in_unused = line.parent.is_some_and(|parent| unused.contains(&parent));
            if is_in_unused || self.measure(&mut line, evaluator)? == Number::ZERO {
                unused.insert(line.variable);
            } else {
                bill.push(line);
            }
        }
        Ok(bill)
    }

    fn valued(&self, ids: &[DefinitionId], definitions: &[Option<Datum>]) -> Vec<(String, Datum)> {
        let valued =
            ids.iter().filter_map(|id| Some((&self.definitions[id.index()].name, definitions[id.index()].clone()?)));
        valued.map(|(name, value)| (name.rsplit('.').next().unwrap_or(name).to_owned(), value)).collect()
    }

    /// Gives a line the amount that the family states for it, and returns how much it comes to.
    fn measure(&self, line: &mut BillLine, evaluator: &Evaluator) -> Result<Number, Diagnostic> {
        let pieces = Number::from(line.quantity);
        let Some(amount) = self.amounts.iter().find(|amount| amount.owner == line.variable) else { return Ok(pieces) };
        let variable = self.variable(line.variable);
        let refusal = |cause: &str| {
            let fault = variable.place.fault(format!("the quantity of `{}` {cause} for this choice", variable.name));
            fault.with_hint("change its expression, or add a rule that excludes this choice")
        };
        let base = evaluator.number(&amount.value)?.ok_or_else(|| refusal("has no value"))?;
        if base < Number::ZERO {
            return Err(refusal("is negative"));
        }
        let each = Quantity::from_base(base, amount.unit.clone()).ok_or(Overflow::Number)?;
        let all = each.number.times(pieces).ok_or(Overflow::Number)?;
        match each.number.to_whole().and(all.to_whole()).and_then(|whole| u32::try_from(whole).ok()) {
            Some(whole) if amount.unit == Unit::NONE => line.quantity = whole,
            _ => line.each = Some(each),
        }
        Ok(all)
    }
}
