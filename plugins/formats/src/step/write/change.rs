//! Writes real-valued parameters, and what changes cost.

use mortise_model::{Diagnostic, Item, Parameter, Pattern, Quantity};
use step_express::part21::Value;

use super::output::Output;
use super::written::Written;

impl Written<'_> {
    pub(super) fn write_change_model(&mut self, out: &mut Output) -> Result<(), Diagnostic> {
        let family = self.family;
        if family.parameters.is_empty() && family.efforts.is_empty() && family.tolerance.is_none() {
            return Ok(());
        }
        for Parameter { name, title, least, most, unit, .. } in &family.parameters {
            let [least, most] = [least, most].map(|end| Some(Quantity::new(*end, unit.clone())));
            let bounds = out.pattern(&Pattern::Between(least, most));
            self.parameters
                .push(add!(out, RealParameter { id: name.as_str(), name: title.as_deref(), bounds: bounds }));
        }
        let mut efforts = Vec::new();
        for effort in &family.efforts {
            let subject = match family.item(&effort.name)? {
                Item::Variable(id) => self.variable(id),
                Item::Parameter(id) => self.parameters[id.index()],
            };
            efforts.push(add!(out, ChangeEffort { subject: subject, cost: effort.cost.map(i64::from) }));
        }
        add!(
            out,
            ChangeModel {
                described_class: self.general_variant,
                parameters: Value::list(self.parameters.iter().copied()),
                efforts: Value::list(efforts),
                tolerance: family.tolerance.map(|share| share.to_exact()),
            }
        );
        Ok(())
    }
}
