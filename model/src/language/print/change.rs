//! Real-valued parameters, soft rules, and what changes cost.

use super::{Printer, words};
use crate::{Parameter, Rule};

fn bounds(parameter: &Parameter) -> String {
    format!("{}..{}{}", parameter.least.to_exact(), parameter.most.to_exact(), words::unit(&parameter.unit))
}

impl Printer<'_> {
    pub(super) fn parameters(&self) -> Vec<String> {
        let each = self.family.parameters.iter();
        each.map(|it| {
            format!("parameter {} : {}", words::titled(words::name(&it.name), it.title.as_ref(), &[]), bounds(it))
        })
        .collect()
    }

    pub(super) fn efforts(&self) -> Vec<String> {
        let groups = self.family.efforts.chunk_by(|a, b| a.cost == b.cost).map(|group| {
            let names = group.iter().map(|effort| words::path(&effort.name)).collect::<Vec<_>>().join(", ");
            group[0].cost.map_or(format!("locked {names}"), |cost| format!("changing {names} costs {cost}"))
        });
        groups.chain(self.family.tolerance.map(|share| format!("tolerance {}", share.to_exact()))).collect()
    }

    /// What stands before a rule.
    pub(crate) fn softness(rule: &Rule) -> String {
        rule.strength.map(|strength| format!("soft {strength} ")).unwrap_or_default()
    }

    /// Each with its subject, its name and its content.
    pub(crate) fn change_facts(&self) -> Vec<(&'static str, String, String)> {
        let parameters = self.family.parameters.iter().map(|it| ("parameter", it.name.clone(), bounds(it)));
        let efforts = self.family.efforts.iter();
        let efforts = efforts
            .map(|it| ("cost of changing", it.name.clone(), it.cost.map_or("locked".into(), |cost| cost.to_string())));
        parameters
            .chain(efforts)
            .chain(self.family.tolerance.map(|it| ("tolerance", "of equations".into(), it.to_exact())))
            .collect()
    }
}
