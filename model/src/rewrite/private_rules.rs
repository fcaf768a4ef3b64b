//! Rules that read something private, as tables over public variables.

use std::collections::BTreeSet;

use super::cases::{MOST_COMBINATIONS, Trial};
use crate::{Body, Datum, Diagnostic, Expr, Family, Op, Row, Rule, RuleKind, Table, ValueId, VarId};

/// The most rows of a table that stands for private rules.
const MOST_ROWS: usize = 20_000;

impl Family {
    /// The words of a rule that may be published. Those of one that reads something private could give that away.
    pub fn public_text(&self, rule: &Rule) -> String {
        if self.private.is_empty() || !(self.is_secret_rule(rule) || self.mentions_private(&rule.text)) {
            return rule.text.clone();
        }
        self.neutral_text(&self.variables_of(rule))
    }

    fn neutral_text(&self, variables: &[VarId]) -> String {
        let names = variables.iter().map(|id| &*self.variable(*id).name).filter(|name| !self.is_private(name));
        match names.collect::<Vec<_>>().join(", ") {
            names if names.is_empty() => "A rule of the manufacturer".to_owned(),
            names => format!("The manufacturer's rule on {names}"),
        }
    }

    fn private_variables(&self, rule: &Rule) -> BTreeSet<VarId> {
        self.variables_of(rule).into_iter().filter(|id| self.is_private(&self.variable(*id).name)).collect()
    }

    fn is_secret_rule(&self, rule: &Rule) -> bool {
        rule.expressions().any(|expr| self.secret_in(expr).is_some()) || !self.private_variables(rule).is_empty()
    }

    pub(super) fn public_rules(&self) -> Result<Vec<Rule>, Diagnostic> {
        let mut rules = Vec::new();
        // Rules that share a private attribute must hold for the same value of it, so they become one table.
        let mut groups: Vec<(BTreeSet<VarId>, Vec<&Rule>)> = Vec::new();
        for rule in &self.rules {
            let mut public = Rule { text: self.public_text(rule), ..rule.clone() };
            if !self.is_secret_rule(rule) {
                rules.push(public);
            } else if let Some((id, when)) =
                self.public_presence(rule, &mut public.body).filter(|_| rule.applies.is_none())
            {
                let hidden = self.hide_conjuncts(when, &format!("the presence of `{}`", self.variable(id).name));
                hidden.map_err(|fault| {
                    rule.place.fault(fault.message()).with_hint("use a comparison of public values")
                })?;
                rules.push(public);
            } else {
                let mut group = (self.private_variables(rule), vec![rule]);
                let (touched, apart) =
                    groups.into_iter().partition::<Vec<_>, _>(|other| !other.0.is_disjoint(&group.0));
                for (variables, members) in touched {
                    group.0.extend(variables);
                    group.1.extend(members);
                }
                groups = apart;
                groups.push(group);
            }
        }
        for (hidden, members) in groups {
            rules.extend(self.table_for(&members, &Vec::from_iter(hidden))?);
        }
        Ok(rules)
    }

    /// If `rule` says when something public is there: that thing, and the condition in `body`, a copy of its own.
    fn public_presence<'b>(&self, rule: &Rule, body: &'b mut Body) -> Option<(VarId, &'b mut Expr)> {
        match (body, self.part_presence(rule).filter(|_| rule.kind == RuleKind::Structure)) {
            (Body::Presence { variable, when }, _) if !self.is_private(&self.variable(*variable).name) => {
                Some((*variable, when))
            }
            (Body::Condition(condition), Some((part, ..))) => {
                Some((part, &mut condition.operands_mut()[1].operands_mut()[0]))
            }
            _ => None,
        }
    }

    /// The combinations for which some values of `hidden` satisfy all of `rules`, or `None` if all do.
    fn table_for(&self, rules: &[&Rule], hidden: &[VarId]) -> Result<Option<Rule>, Diagnostic> {
        let refusal = |cause: String| {
            let fault =
                rules[0].place.fault(format!("the private rule \"{}\" cannot be hidden: {cause}", rules[0].text));
            fault.with_hint("freeze some of its variables, give them coarser steps, or split the rule")
        };
        if !self.reach(rules.iter().flat_map(|rule| rule.expressions())).parameters.is_empty() {
            return Err(refusal("it depends on a real-valued parameter".into()));
        }
        let strength =
            rules.iter().map(|rule| rule.strength).collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max());
        let all = Vec::from_iter(rules.iter().flat_map(|rule| self.variables_of(rule)).collect::<BTreeSet<_>>());
        let mut trial = Trial::new(self, rules.iter().flat_map(|rule| rule.expressions()));
        if !trial.is_within_limit(&all) {
            return Err(refusal(format!("it depends on more than {MOST_COMBINATIONS} combinations of values")));
        }
        let mut variables: Vec<_> = all.into_iter().filter(|id| !hidden.contains(id)).collect();
        // A long range comes last, where its runs share a cell.
        variables.sort_by_key(|id| self.variable(*id).domain.size());
        let cases = trial.cases(&variables, &|trial| {
            let holds = trial.any(hidden, &|it| rules.iter().try_fold(true, |all, rule| Ok(all && it.holds(rule)?)))?;
            Ok(Some(Datum::Bool(holds)))
        })?;
        let [broken, held] = [false, true].map(|truth| cases.count(&|outcome| *outcome == Some(Datum::Bool(truth))));
        if broken.min(held) > MOST_ROWS {
            return Err(refusal(format!("its table would have more than {MOST_ROWS} rows")));
        }
        variables.retain(|id| cases.splits_on(*id));
        let kinds =
            |id: &VarId| [(*id, true), (*id, false)].into_iter().skip(usize::from(!self.variable(*id).optional));
        let (columns, allowed) = (variables.iter().flat_map(kinds).collect::<Vec<_>>(), held < broken);
        let rows = cases.rows(self, &columns, &Datum::Bool(allowed));
        let rows = rows.into_iter().map(|cells| Row { cells, place: rules[0].place.clone() }).collect();
        let table = Table { columns: columns.iter().map(|(id, it)| self.column(*id, *it)).collect(), allowed, rows };
        let body = if columns.is_empty() { Body::Condition(Expr::truth(false)) } else { Body::Table(table) };
        Ok((broken > 0).then(|| Rule {
            place: rules[0].place.clone(),
            strength,
            ..Rule::new(self.neutral_text(&variables), body)
        }))
    }

    /// A table holds while a column has no value, so each column must always have one.
    fn column(&self, id: VarId, is_presence: bool) -> Expr {
        let variable = self.variable(id);
        match variable.domain.value(ValueId(0)).filter(|_| variable.optional) {
            _ if is_presence => Expr::Present(id),
            Some(first) => Expr::apply(Op::Otherwise, [Expr::Variable(id), Expr::Literal(first)]),
            None => Expr::Variable(id),
        }
    }
}
