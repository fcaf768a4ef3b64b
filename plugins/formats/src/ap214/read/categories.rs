//! Categories as variables: an exclusive one is one choice, and any other has a truth value for each feature.

use mortise_model::{
    Body, Datum, Domain, Expr, FamilyData, Op, Pattern, Quantity, Role, Rule, RuleKind, Steps, Symbol, Unit, ValueId,
    VarId, Variable,
};
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use super::Read;
use super::index::{EXCLUSIVE, Index, Item};
use crate::product_class::words;

/// A category as one class uses it.
pub(super) struct Category<'a> {
    pub(super) item: Item<'a>,
    pub(super) mandatory: bool,
    /// Those that the class offers, each with whether it is standard.
    pub(super) features: Vec<(Item<'a>, bool)>,
}

/// For each offered feature, the condition that a variant has it.
pub(super) type Selected = FxHashMap<Id, Expr>;

impl Category<'_> {
    pub(super) fn declare(&self, index: &Index, data: &mut FamilyData, selected: &mut Selected) -> Read<()> {
        if self.features.is_empty() {
            let groups_others = !index.users("GROUP_RELATIONSHIP", &self.item)?.is_empty();
            let fault = || self.item.fault("is mandatory, but the class offers none of its features");
            return if self.mandatory && !groups_others { Err(fault()) } else { Ok(()) };
        }
        let ids = index.users("ID_ATTRIBUTE", &self.item)?;
        let name = ids.first().map_or(self.item.text(0), |id| id.text(0));
        let prefix = format!("{name}=");
        let keys = self.features.iter().map(|(feature, _)| feature.text(0));
        let keys: Vec<_> = keys.map(|id| id.strip_prefix(&prefix).unwrap_or(id)).collect();
        let first = data.variables.len();
        let tests = if self.item.is(EXCLUSIVE) {
            let (domain, tests) = self.choice(VarId::at(first), &keys);
            let standard = self.features.iter().zip(&tests).find_map(|((_, standard), test)| match test {
                Expr::Is(_, value) if *standard => domain.value(*value).map(Expr::Literal),
                _ => None,
            });
            let mut variable = Variable::new(name, Role::Attribute, domain).at(index.place(&self.item));
            (variable.optional, variable.default) = (!self.mandatory, standard);
            variable.title = title(self.item.text(0), name);
            data.variables.push(variable);
            tests
        } else {
            data.variables.extend(self.features.iter().zip(&keys).map(|((feature, standard), key)| {
                let mut variable =
                    Variable::new(format!("{name}.{key}"), Role::Attribute, Domain::Bool).at(index.place(feature));
                variable.title = title(feature.text(1), key);
                variable.default = standard.then_some(Expr::Literal(Datum::Bool(true)));
                variable
            }));
            let tests: Vec<_> = (first..data.variables.len()).map(|at| Expr::Variable(VarId::at(at))).collect();
            if self.mandatory {
                let body = Body::Condition(Expr::Apply(Op::Or, tests.clone()));
                let mut rule = Rule::new(format!("{name} needs one of its features"), body).at(index.place(&self.item));
                rule.kind = RuleKind::Structure;
                data.rules.push(rule);
            }
            tests
        };
        selected.extend(self.features.iter().map(|(feature, _)| feature.id()).zip(tests));
        Ok(())
    }

    /// The domain, and the test for each feature.
    fn choice(&self, id: VarId, keys: &[&str]) -> (Domain, Vec<Expr>) {
        let description = self.item.text(1);
        if let Some(unit) = words::category_unit(description)
            && let Some(runs) = keys.iter().map(|key| words::read_steps(key)).collect::<Option<Vec<_>>>()
        {
            return numbers(id, &runs, unit, !self.mandatory);
        }
        let tests = (0..keys.len()).map(|at| Expr::Is(id, ValueId::at(at))).collect();
        if description == words::TRUTH_VALUES && keys == ["false", "true"] {
            return (Domain::Bool, tests);
        }
        let symbols = self.features.iter().zip(keys);
        let symbols = symbols.map(|((feature, _), key)| {
            let mut symbol = Symbol::new(key);
            symbol.title = title(feature.text(1), key);
            symbol
        });
        (Domain::Symbols { symbols: symbols.collect(), ordered: false }, tests)
    }
}

fn numbers(id: VarId, runs: &[Steps], unit: Unit, optional: bool) -> (Domain, Vec<Expr>) {
    let mut ranges = runs.to_vec();
    ranges.sort_by_key(Steps::first);
    // Features that were cut from one range are joined again.
    ranges.dedup_by(|next, kept| {
        let Some(step) = next.first().minus(kept.last()) else { return false };
        let fits = [&*next, &*kept].iter().all(|run| run.count() == 1 || run.step() == step);
        fits && Steps::new(kept.first(), next.last(), step).map(|joined| *kept = joined).is_ok()
    });
    let domain = Domain::Numbers { ranges, unit: unit.clone() };
    let test = |run: &Steps| {
        let [from, to] = [run.first(), run.last()].map(|end| Some(Quantity::new(end, unit.clone())));
        let patterns = vec![Pattern::Between(from, to)];
        match domain.matching(&patterns).single() {
            Some(value) => Expr::Is(id, value),
            None => {
                let within = Expr::In(Expr::Variable(id).into(), patterns);
                if optional { Expr::apply(Op::And, [Expr::Present(id), within]) } else { within }
            }
        }
    };
    let tests = runs.iter().map(test).collect();
    (domain, tests)
}

pub(super) fn title(text: &str, name: &str) -> Option<String> {
    (!text.is_empty() && text != name).then(|| text.to_owned())
}
