//! Moves expressions to other lists of variables and definitions.

use crate::{Body, Definition, DefinitionId, Domain, Expr, Family, FamilyData, Rule, RuleId, ValueId, VarId, Variable};

/// Stands for what is gone. Validation refuses it, should it still be used.
const GONE: usize = usize::MAX;

/// The new place of each variable and definition. A new domain has no value that the old one lacks.
pub(super) struct Renumbering {
    old_domains: Vec<Domain>,
    new_domains: Vec<Domain>,
    pub(super) variables: Vec<VarId>,
    scales: Vec<VarId>,
    definitions: Vec<DefinitionId>,
}

impl Renumbering {
    /// Keeps of `data` the variables that get a domain here, and these definitions in this order.
    pub(super) fn compact(data: &mut FamilyData, domains: Vec<Option<Domain>>, order: &[DefinitionId]) -> Self {
        let (old_domains, mut variables) = (domains_of(&data.variables), Vec::new());
        for (variable, domain) in std::mem::take(&mut data.variables).into_iter().zip(domains) {
            variables.push(VarId::at(if domain.is_some() { data.variables.len() } else { GONE }));
            data.variables.extend(domain.map(|domain| Variable { domain, ..variable }));
        }
        let definitions = positions(data.definitions.len(), order, 0);
        data.definitions = order.iter().map(|id| data.definitions[id.index()].clone()).collect();
        let names = data.variables.iter().map(|it| &it.name).chain(data.parameters.iter().map(|it| &it.name));
        let names: rustc_hash::FxHashSet<_> = names.collect();
        data.efforts.retain(|effort| names.contains(&effort.name));
        let new_domains = domains_of(&data.variables);
        let map = Self { old_domains, new_domains, scales: variables.clone(), variables, definitions };
        data.expressions_mut().for_each(|expr| map.apply(expr));
        data.rules.iter_mut().for_each(|rule| map.move_subject(rule));
        data.shapes.iter_mut().for_each(|shape| shape.owner = shape.owner.and_then(|owner| map.kept(owner)));
        data.amounts.retain_mut(|it| map.kept(it.owner).map(|owner| it.owner = owner).is_some());
        data.modules.retain_mut(|it| map.move_owner(&mut it.variable, &mut it.parent, &mut it.properties));
        data.parts.retain_mut(|it| map.move_owner(&mut it.variable, &mut it.parent, &mut it.properties));
        map
    }

    pub(super) fn kept(&self, id: VarId) -> Option<VarId> {
        Some(self.variables[id.index()]).filter(|new| *new != VarId::at(GONE))
    }

    fn move_owner(&self, id: &mut VarId, parent: &mut Option<VarId>, properties: &mut Vec<DefinitionId>) -> bool {
        *parent = parent.and_then(|parent| self.kept(parent));
        let moved = properties.iter().map(|id| self.definitions[id.index()]);
        *properties = moved.filter(|id| *id != DefinitionId::at(GONE)).collect();
        self.kept(*id).map(|new| *id = new).is_some()
    }

    fn move_subject(&self, rule: &mut Rule) {
        if let Body::Presence { variable, .. } = &mut rule.body {
            *variable = self.variables[variable.index()];
        }
    }

    pub(super) fn apply(&self, expr: &mut Expr) {
        let domains = |id: VarId| {
            let old = &self.old_domains[id.index()];
            (old, self.new_domains.get(self.variables[id.index()].index()).unwrap_or(old))
        };
        match expr {
            Expr::Variable(id) | Expr::Present(id) => *id = self.variables[id.index()],
            Expr::Definition(id) => *id = self.definitions[id.index()],
            Expr::Rank(id, _) => *id = self.scales[id.index()],
            Expr::Is(id, value) => {
                let (old, new) = domains(*id);
                let value = old.value(*value).and_then(|datum| new.find(&datum));
                *expr = value.map_or(Expr::truth(false), |value| Expr::Is(self.variables[id.index()], value));
            }
            Expr::Select(id, cases) => {
                let (old, new) = domains(*id);
                let kept = (0..new.size()).filter_map(|value| old.find(&new.value(ValueId(value))?));
                *cases = kept.map(|value| cases[value.index()].clone()).collect();
                *id = self.variables[id.index()];
            }
            Expr::Literal(_) | Expr::In(..) | Expr::Parameter(_) | Expr::Timing(_) | Expr::Apply(..) => {}
        }
        expr.operands_mut().iter_mut().for_each(|operand| self.apply(operand));
    }
}

impl FamilyData {
    /// Adds some rules of `other`, with the definitions and rankings that they need, under names of no meaning.
    ///
    /// `variables` has for each variable of `other` the one that stands for it here, whose values it must all have.
    #[doc(hidden)]
    pub fn adopt_rules(&mut self, other: &Family, rules: &[RuleId], variables: &[VarId]) {
        let reach = other.reach(rules.iter().flat_map(|id| other.rule(*id).expressions()));
        let mut scales = variables.to_vec();
        for id in reach.scales {
            scales[id.index()] = VarId::at(self.variables.len());
            let (name, domain) = (format!("scale.{}", self.variables.len()), other.variable(id).domain.clone());
            self.variables.push(Variable::new(name, crate::Role::Attribute, domain));
        }
        let order = Vec::from_iter(reach.definitions);
        let map = Renumbering {
            old_domains: domains_of(&other.variables),
            new_domains: domains_of(&self.variables),
            variables: variables.to_vec(),
            scales,
            definitions: positions(other.definitions.len(), &order, self.definitions.len()),
        };
        for id in order {
            let name = format!("adopted.{}", self.definitions.len());
            let mut definition = Definition { name, ..other.definitions[id.index()].clone() };
            map.apply(&mut definition.value);
            self.definitions.push(definition);
        }
        for mut rule in rules.iter().map(|id| other.rule(*id).clone()) {
            rule.expressions_mut().for_each(|expr| map.apply(expr));
            map.move_subject(&mut rule);
            self.rules.push(rule);
        }
    }
}

fn domains_of(variables: &[Variable]) -> Vec<Domain> {
    variables.iter().map(|variable| variable.domain.clone()).collect()
}

/// Where each of `count` definitions stands if those of `order` follow each other from `start`.
fn positions(count: usize, order: &[DefinitionId], start: usize) -> Vec<DefinitionId> {
    let mut positions = vec![DefinitionId::at(GONE); count];
    order.iter().enumerate().for_each(|(at, id)| positions[id.index()] = DefinitionId::at(start + at));
    positions
}
