//! The rules that say when modules, parts and attributes are there.

use std::collections::BTreeSet;

use super::{Resolver, Resolving, Term};
use crate::language::ast::{Expr, ExprKind};
use crate::{Body, Datum, Op, Role, RuleKind, VarId};

impl Resolver<'_> {
    pub(super) fn add_presence_rules(&mut self) {
        let mut depends_on = vec![BTreeSet::new(); self.declared.len()];
        for id in (0..self.declared.len()).map(VarId::at) {
            if self.declared[id.index()].conditional {
                depends_on[id.index()] = self.add_presence_rule(id).unwrap_or_default();
            }
        }
        // Things that justify each other could be present with nothing asking for them.
        for id in (0..depends_on.len()).map(VarId::at).filter(|id| reaches_itself(*id, &depends_on)) {
            let (name, span) = (&self.data.variables[id.index()].name, self.declared[id.index()].span.clone());
            let message = format!("whether `{name}` is there depends on `{name}` itself");
            self.reject(&span, message, "let a requirement or another module decide it");
        }
    }

    /// Returns the variables that the presence depends on.
    fn add_presence_rule(&mut self, id: VarId) -> Resolving<BTreeSet<VarId>> {
        let span = &self.declared[id.index()].span.clone();
        let (conditions, words): (Vec<Term>, Vec<String>) = self.conditions(id)?.into_iter().unzip();
        let Some(when) = self.conjunction(conditions, span)? else { return Ok(BTreeSet::new()) };
        let (depends_on, variable) = (when.uses.all.clone(), &self.data.variables[id.index()]);
        let (name, may_be_none) = (variable.name.clone(), self.declared[id.index()].may_be_none);
        let (body, adverb) = if variable.role == Role::Part {
            // A part whose own range starts at zero may have no pieces although its condition is true.
            let (op, adverb) = if may_be_none { (Op::Implies, "only") } else { (Op::Iff, "exactly") };
            let no = self.literal(Datum::Bool(false), span)?;
            let operands = vec![self.presence(id, span)?, self.apply(Op::Otherwise, vec![when, no], span)?];
            (Body::Condition(self.apply(op, operands, span)?.expr), adverb)
        } else {
            (Body::Presence { variable: id, when: when.expr }, "exactly")
        };
        self.add_rule(
            format!("{name} is there {adverb} when {}", words.join(" and ")),
            RuleKind::Structure,
            None,
            body,
            span,
        );
        Ok(depends_on)
    }

    /// What unfolding has added stands nowhere in the source, and shares the place of its operands.
    fn wording(&self, condition: &Expr) -> String {
        let is_added = |operands: &[Expr]| operands.last().is_some_and(|last| last.span == condition.span);
        let each = |operands: &[Expr]| operands.iter().map(|operand| self.wording(operand)).collect::<Vec<_>>();
        match &condition.value {
            ExprKind::Path(path) => path.clone(),
            ExprKind::Literal(datum) => datum.to_string(),
            ExprKind::Apply(Op::And, operands) if is_added(operands) => each(operands).join(" and "),
            ExprKind::Apply(Op::GreaterOrEqual, operands) if is_added(operands) => each(operands).join(" >= "),
            ExprKind::Call(function, operands) if is_added(operands) => {
                format!("{function}({})", each(operands).concat())
            }
            _ => self.words(&condition.span),
        }
    }

    /// The conditions of presence, each with its words.
    fn conditions(&mut self, id: VarId) -> Resolving<Vec<(Term, String)>> {
        let declared = &self.declared[id.index()];
        let (span, when, causes) = (&declared.span.clone(), declared.when, declared.causes.clone());
        let mut conditions = Vec::new();
        if let Some(parent) = declared.parent.filter(|parent| self.declared[parent.index()].conditional) {
            conditions.push((self.presence(parent, span)?, format!("{} is", self.data.variables[parent.index()].name)));
        }
        // Inside something that can be absent, `when *` is refused as a condition.
        if let Some(when) = when.filter(|when| !(conditions.is_empty() && matches!(when.value, ExprKind::Open))) {
            conditions.push((self.condition(when)?, self.wording(when)));
        }
        if let Some(causes) = causes {
            conditions.push((self.apply(Op::Or, causes, span)?, "something includes it".into()));
        }
        Ok(conditions)
    }
}

fn reaches_itself(start: VarId, depends_on: &[BTreeSet<VarId>]) -> bool {
    let (mut seen, mut open) = (BTreeSet::new(), vec![start]);
    while let Some(id) = open.pop() {
        open.extend(depends_on[id.index()].iter().filter(|next| seen.insert(**next)));
    }
    seen.contains(&start)
}
