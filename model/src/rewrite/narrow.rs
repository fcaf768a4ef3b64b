//! A family with only some of its values, and without all that then no longer matters.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fold::{Folder, Narrowing};
use super::renumber::Renumbering;
use super::tidy::tidy;
use crate::{
    Body, Cell, Datum, Definition, DefinitionId, Diagnostic, Domain, Expr, Family, FamilyData, ModuleKind, Op, Pattern,
    Role, Row, Rule, RuleId, RuleKind, Table, ValueId, ValueSet, VarId, Variable,
};

impl Family {
    /// The family of those variants that lie within `narrowing`, of which there must be some.
    ///
    /// An attribute with one value becomes a definition, and what is never there goes. Requirements stay, so that
    /// asking for something else fails. Without an `article` all variables stay, since the number is made from them.
    ///
    /// # Errors
    /// If the result is not a valid family, as when its numbers are too large.
    #[doc(hidden)]
    pub fn narrowed(&self, narrowing: &mut dyn Narrowing) -> Result<Self, Diagnostic> {
        let mut folder = Folder { family: self, narrowing, constants: FxHashMap::default(), definitions: Vec::new() };
        let mut data = FamilyData { rules: Vec::new(), tests: Vec::new(), ..FamilyData::clone(self) };
        let mut stays: Vec<_> = self.variable_ids().map(|id| folder.stays(id)).collect();
        for id in self.variable_ids().filter(|id| !stays[id.index()] && self.variable(*id).role == Role::Attribute) {
            let Variable { name, domain, place, .. } = self.variable(id).clone();
            if let Some(datum) = folder.fixed(id).and_then(|value| domain.value(value)) {
                folder.constants.insert(id, DefinitionId::at(data.definitions.len()));
                data.definitions.push(Definition { name, value: Expr::Literal(datum), unit: None, place });
            }
        }
        folder.fold_definitions(&mut data);
        folder.fold_results(&mut data);
        for (index, rule) in self.rules.iter().enumerate() {
            let text = self.public_text(rule);
            data.rules.extend(folder.rule(RuleId::at(index), rule).map(|rule| Rule { text, ..rule }));
        }
        data.modules
            .iter_mut()
            .filter(|it| !folder.narrowing.can_be_absent(it.variable))
            .for_each(|it| it.kind = ModuleKind::Working);
        data.parts.iter_mut().filter(|part| !stays[part.variable.index()]).for_each(|part| part.properties.clear());
        data.amounts.retain(|amount| stays[amount.owner.index()]);
        let (order, scales) = folder.still_needed(&data);
        for id in &scales {
            stays[id.index()] = true;
            // The ranking keeps its name, so its constant needs another.
            folder.constants.get(id).into_iter().for_each(|it| data.definitions[it.index()].name += ".value");
        }
        let domains = self
            .variable_ids()
            .map(|id| stays[id.index()].then(|| folder.confine(id, scales.contains(&id), &mut data)));
        let domains = domains.collect();
        Renumbering::compact(&mut data, domains, &order);
        tidy(&mut data, self);
        data.drop_idle_wordings();
        self.derive(data)
    }
}

impl Folder<'_> {
    fn stays(&self, id: VarId) -> bool {
        let is_there = !self.narrowing.values(id).is_empty() && !self.has_no_pieces(id);
        match self.family.variable(id).role {
            _ if self.family.article.is_none() => true,
            Role::Requirement { .. } => true,
            // As a definition it would be reported as a fact about the product.
            Role::Attribute if self.family.variable(id).purpose != crate::Purpose::Product => true,
            Role::Attribute => is_there && self.fixed(id).is_none(),
            Role::Module | Role::Part => is_there,
        }
    }

    fn fold_definitions(&mut self, data: &mut FamilyData) {
        let of_modules: FxHashSet<_> = self.family.modules.iter().flat_map(|module| &module.properties).collect();
        for (index, definition) in self.family.definitions.iter().enumerate() {
            let folded = match &definition.value {
                Expr::Select(id, cases) if of_modules.contains(&DefinitionId::at(index)) => {
                    (!self.narrowing.values(*id).is_empty()).then(|| self.selection(*id, cases))
                }
                value => self.fold(value),
            };
            data.definitions[index].value = folded.clone().unwrap_or(Expr::truth(false));
            let is_total = folded.as_ref().is_some_and(|folded| self.is_total(folded));
            self.definitions.push((folded, is_total));
        }
    }

    fn fold_results(&mut self, data: &mut FamilyData) {
        for (id, variable) in self.family.variable_ids().zip(&mut data.variables) {
            let live = self.narrowing.values(id).clone();
            let default = variable.default.take().filter(|_| !live.is_empty() && self.fixed(id).is_none());
            variable.default = default.and_then(|default| self.fold(&default)).filter(|default| match default {
                Expr::Literal(datum) => {
                    variable.domain.find(datum).is_some_and(|value| live.contains(value)) || variable.optional
                }
                _ => true,
            });
            if variable.purpose == crate::Purpose::Order && variable.default.is_none() {
                variable.default = live.iter().next().and_then(|first| variable.domain.value(first)).map(Expr::Literal);
            }
            variable.optional = self.narrowing.can_be_absent(id);
        }
        data.objectives.retain_mut(|objective| self.replace(&mut objective.value));
        data.provides.retain_mut(|provision| self.replace(&mut provision.value));
        data.amounts.iter_mut().for_each(|amount| amount.value = self.or_nothing(&amount.value));
        data.article = data.article.take().map(|article| self.or_nothing(&article));
        data.process.expressions_mut().for_each(|expr| *expr = self.or_nothing(expr));
        data.shapes.retain_mut(|shape| {
            let is_whole = shape.expressions_mut().all(|expr| self.replace(expr));
            shape.when = shape.when.take().filter(|when| *when != Expr::truth(true));
            is_whole && shape.when != Some(Expr::truth(false))
        });
        data.annotations.retain_mut(|annotation| {
            let is_whole = annotation.expressions_mut().all(|expr| self.replace(expr));
            annotation.when.take_if(|when| *when == Expr::truth(true));
            is_whole && annotation.when != Some(Expr::truth(false))
        });
    }

    /// Folds in place, and tells whether it can have a value.
    fn replace(&mut self, expr: &mut Expr) -> bool {
        self.fold(expr).map(|folded| *expr = folded).is_some()
    }

    fn rule(&mut self, id: RuleId, rule: &Rule) -> Option<Rule> {
        let applies = rule.applies.as_ref().map_or(Some(Expr::truth(true)), |applies| self.fold(applies))?;
        let applies = Some(applies).filter(|applies| *applies != Expr::truth(true));
        let is_open = |id: VarId| self.narrowing.can_be_absent(id) && !self.narrowing.values(id).is_empty();
        let open_part = self.family.part_presence(rule).filter(|(part, ..)| {
            let none = self.family.variable(*part).domain.find(&Datum::whole(0));
            self.fixed(*part).is_none() && none.is_some_and(|none| self.narrowing.values(*part).contains(none))
        });
        let body = match (&rule.body, open_part) {
            (Body::Presence { variable, when }, _) if is_open(*variable) => {
                Body::Presence { variable: *variable, when: self.or_nothing(when) }
            }
            // Its form says that it belongs to the part's declaration.
            (Body::Condition(Expr::Apply(op, sides)), Some((_, when, _)))
                if self.or_nothing(when) != Expr::truth(true) =>
            {
                Body::Condition(Expr::apply(*op, [sides[0].clone(), self.or_nothing(when).or_false()]))
            }
            // Without its rule, a resource would get it again from the source.
            (Body::Condition(Expr::Timing(crate::Timing::Suffices(_))), _) => rule.body.clone(),
            _ if self.narrowing.holds(id) || applies == Some(Expr::truth(false)) => return None,
            (Body::Presence { variable, when }, _) => {
                let is_met = self.fold(&when.clone().or_false())?;
                let is_there = !self.narrowing.can_be_absent(*variable);
                Body::Condition(if is_there { is_met } else { Expr::apply(Op::Not, [is_met]) })
            }
            (Body::Condition(condition), _) => Body::Condition(self.fold(condition)?),
            (Body::Table(table), _) => Body::Table(self.table(table)?),
        };
        Some(Rule {
            applies,
            body,
            text: String::new(),
            kind: rule.kind,
            strength: rule.strength,
            place: rule.place.clone(),
        })
    }

    /// Without dead values, rows that are left with none, and columns that have only one.
    fn table(&mut self, table: &Table) -> Option<Table> {
        let variable = |column: &Expr| if let Expr::Variable(id) = column { Some(*id) } else { None };
        let is_open: Vec<_> =
            table.columns.iter().map(|it| variable(it).and_then(|id| self.fixed(id)).is_none()).collect();
        let (mut rows, mut seen) = (Vec::new(), FxHashSet::default());
        for row in &table.rows {
            let cells = row.cells.iter().zip(&table.columns).map(|(cell, column)| {
                let (Cell::Of(patterns), Some(id)) = (cell, variable(column)) else { return Some(cell.clone()) };
                let matching =
                    |pattern: &Pattern| self.family.variable(id).domain.matching(std::slice::from_ref(pattern));
                let is_live =
                    |pattern: &&Pattern| !matching(pattern).intersection(self.narrowing.values(id)).is_empty();
                match patterns.iter().filter(is_live).count() {
                    0 => None,
                    all if all == patterns.len() => Some(cell.clone()),
                    _ => Some(Cell::Of(patterns.iter().filter(is_live).cloned().collect())),
                }
            });
            let Some(cells) = cells.collect::<Option<Vec<_>>>() else { continue };
            let cells: Vec<_> =
                cells.into_iter().zip(&is_open).filter(|(_, open)| **open).map(|(cell, _)| cell).collect();
            rows.extend(seen.insert(cells.clone()).then(|| Row { cells, place: row.place.clone() }));
        }
        let columns =
            table.columns.iter().zip(&is_open).filter(|(_, open)| **open).map(|(column, _)| self.fold(column));
        Some(Table { columns: columns.collect::<Option<_>>()?, allowed: table.allowed, rows })
    }

    /// The definitions that are reported or used, the new constants first, and the rankings that are used.
    fn still_needed(&self, data: &FamilyData) -> (Vec<DefinitionId>, Vec<VarId>) {
        let properties: FxHashSet<_> = data.properties().map(|(_, id)| id).collect();
        let ids = (0..data.definitions.len()).map(DefinitionId::at).filter(|id| {
            let has_value = self.definitions.get(id.index()).is_none_or(|(folded, _)| folded.is_some());
            has_value && (properties.contains(id) || !data.definitions[id.index()].name.contains('.'))
        });
        let reported: Vec<_> = ids.map(Expr::Definition).collect();
        let reach = data.reach(data.statements().chain(data.geometry()).chain(&reported));
        let mut order = Vec::from_iter(reach.definitions);
        order.sort_by_key(|id| id.index() < self.family.definitions.len());
        (order, reach.scales.into_iter().collect())
    }

    /// The variable's new domain. Where that must keep dead values, a rule excludes them.
    fn confine(&self, id: VarId, is_scale: bool, data: &mut FamilyData) -> Domain {
        let (variable, live) = (self.family.variable(id), self.narrowing.values(id));
        let kind =
            if matches!(variable.role, Role::Requirement { .. }) { RuleKind::Requirement } else { RuleKind::Product };
        let mut add =
            |text, kind, body| data.rules.push(Rule { kind, place: variable.place.clone(), ..Rule::new(text, body) });
        let stays_whole = is_scale || variable.domain == Domain::Bool;
        if live.is_empty() {
            let body = Body::Presence { variable: id, when: Expr::truth(false) };
            add(format!("{} is never there", variable.name), RuleKind::Structure, body);
        } else if stays_whole && live.len() < variable.domain.size() {
            let values = live.iter().filter_map(|value| variable.domain.value(value));
            let condition = match variable.domain {
                Domain::Bool if live.contains(ValueId(1)) => Expr::Variable(id),
                Domain::Bool => Expr::apply(Op::Not, [Expr::Variable(id)]),
                _ => Expr::In(Box::new(Expr::Variable(id)), values.map(Pattern::Is).collect()),
            };
            add(
                format!("{} is frozen to {}", variable.name, variable.domain.describe(live)),
                kind,
                Body::Condition(condition),
            );
        }
        let kept = if live.is_empty() { &ValueSet::only(ValueId(0)) } else { live };
        if stays_whole { variable.domain.clone() } else { variable.domain.subset(kept) }
    }
}
