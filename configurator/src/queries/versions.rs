//! Finds a variant that one family has and another lacks, by counterexample-guided abstraction refinement (CEGAR).
//!
//! The question is a 2QBF: is there a variant that no values of the other family's own variables can complete? One SAT
//! call proposes a candidate, and a second looks for such values. If it finds some, the other family's rules are copied
//! with those values, and the next candidate must fail them too. Independent groups of rules are refined separately,
//! which saves enumerating their combinations.

use mortise_model::{Datum, Domain, Family, FamilyData, Role, RuleId, ValueId, ValueSet, VarId, Variable};

use crate::choice::slots_under;
use crate::formula::{Cond, Lowering, assignment};
use crate::optimize::{Ties, optimize};
use crate::queries::domains::valid_slots;
use crate::queries::solve::checked;
use crate::{Budget, Choice, Error, Options, conflict};

/// A variant of one family that another lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Missing {
    /// The variant, which breaks no rule of its own family.
    pub assignment: Vec<Option<ValueId>>,
    /// Those of its values that the other family does not have at all.
    pub unknown: Vec<Choice>,
    /// If there is no such value, the rules of the other family that forbid it.
    pub rules: Vec<RuleId>,
}

/// A variant of `family` that `other` lacks, or `None` if it is proved that there is none.
///
/// Variables and values are matched by name. One that only `family` has must be absent, false or without pieces, and
/// one that only `other` has may be anything. Rules on time are left out on both sides.
///
/// # Errors
/// If the budget is spent first, or the numbers of a family are too large.
pub fn missing_variant(family: &Family, other: &Family, budget: &Budget) -> Result<Option<Missing>, Error> {
    let family = &family.without_process()?;
    let other = &other.without_process()?;
    let Some(valid) = valid_slots(family, &[], budget)? else { return Ok(None) };
    let names: rustc_hash::FxHashMap<_, _> =
        other.variables.iter().map(|it| &it.name).zip(other.variable_ids()).collect();
    let pair = Pair { family, other, twins: family.variables.iter().map(|it| names.get(&it.name).copied()).collect() };
    let mut choices =
        family.variable_ids().flat_map(|id| valid[id.index()].iter().map(move |slot| choice(family, id, slot)));
    if let Some(unknown) = choices.find(|choice| !pair.is_known(*choice)) {
        let assignment = any_variant(family, &[unknown], budget)?.ok_or_else(disagreement)?;
        let unknown = pair.choices(&assignment).filter(|choice| !pair.is_known(*choice)).collect();
        return Ok(Some(Missing { assignment, unknown, rules: Vec::new() }));
    }
    // Each variant that `other` turns out to have shows values of its own variables that may do for many more.
    let groups = pair.groups();
    let mut witnesses = Vec::new();
    while let Some(assignment) = pair.candidate(&valid, &groups, &witnesses, budget)? {
        budget.report("Comparing the variants", witnesses.len(), 0);
        let same: Vec<_> = pair.choices(&assignment).filter_map(|choice| pair.twin(choice)).collect();
        match any_variant(other, &same, budget)? {
            Some(witness) => witnesses.push(witness),
            None => {
                return Ok(Some(Missing {
                    assignment,
                    unknown: Vec::new(),
                    rules: pair.forbidding(&same, &groups, budget)?,
                }));
            }
        }
    }
    Ok(None)
}

struct Pair<'a> {
    family: &'a Family,
    other: &'a Family,
    /// The variable of `other` that has the name of each of `family`.
    twins: Vec<Option<VarId>>,
}

/// The rules of `other`, by the variables that only it has.
struct Groups {
    /// Those that use none.
    shared: Vec<RuleId>,
    /// The others, each with the number of its group. No two groups use the same.
    own: Vec<(RuleId, usize)>,
}

impl Pair<'_> {
    fn choices(&self, assignment: &[Option<ValueId>]) -> impl Iterator<Item = Choice> {
        self.family.variable_ids().zip(assignment).map(|(variable, value)| Choice { variable, value: *value })
    }

    fn twin(&self, choice: Choice) -> Option<Choice> {
        let variable = self.twins[choice.variable.index()]?;
        match choice.datum(self.family) {
            Some(datum) => Some(Choice { variable, value: Some(self.other.variable(variable).domain.find(&datum)?) }),
            None => self.other.variable(variable).optional.then_some(Choice { variable, value: None }),
        }
    }

    fn is_known(&self, choice: Choice) -> bool {
        let is_part = self.family.variable(choice.variable).role == Role::Part;
        match self.twins[choice.variable.index()] {
            Some(_) => self.twin(choice).is_some(),
            None => {
                choice.datum(self.family).is_none_or(|it| it == Datum::Bool(false) || is_part && it == Datum::whole(0))
            }
        }
    }

    fn groups(&self) -> Groups {
        let mut group_of: Vec<_> = (0..self.other.variables.len()).map(Some).collect();
        self.twins.iter().flatten().for_each(|twin| group_of[twin.index()] = None);
        let mut shared = Vec::new();
        let mut own = Vec::new();
        for (index, rule) in self.other.rules.iter().enumerate() {
            let variables = self.other.variables_of(rule);
            let joined: Vec<_> = variables.iter().filter_map(|id| group_of[id.index()]).collect();
            let Some(&first) = joined.first() else {
                shared.push(RuleId::at(index));
                continue;
            };
            group_of.iter_mut().flatten().filter(|group| joined.contains(group)).for_each(|group| *group = first);
            own.push((RuleId::at(index), first));
        }
        // A group is numbered after one of its variables, which has since moved with it.
        Groups { shared, own: own.into_iter().filter_map(|(id, first)| Some((id, group_of[first]?))).collect() }
    }

    /// A variant of `family` that breaks a shared rule, or for which none of `witnesses` satisfies some group.
    fn candidate(
        &self,
        valid: &[ValueSet],
        groups: &Groups,
        witnesses: &[Vec<Option<ValueId>>],
        budget: &Budget,
    ) -> Result<Option<Vec<Option<ValueId>>>, Error> {
        let family = self.family;
        let other = self.other;
        let mut joint = Joint::default();
        let mut places = vec![None; other.variables.len()];
        // With one variable for both families, a rule that has not changed is one condition, however hard it is.
        for (variable, slots) in family.variables.iter().zip(valid) {
            joint.add(variable, &Options::of(variable, slots));
        }
        for (id, twin) in family.variable_ids().zip(&self.twins).filter_map(|(id, twin)| Some((id, (*twin)?))) {
            let options = Options::of(family.variable(id), &valid[id.index()]);
            places[twin.index()] =
                Some(if options.values.is_empty() { joint.add(other.variable(twin), &options) } else { id });
        }
        let all_rules = Vec::from_iter((0..family.rules.len()).map(RuleId::at));
        joint.adopt(family, &all_rules, &Vec::from_iter(family.variable_ids()));
        joint.adopt(other, &groups.shared, &Vec::from_iter(places.iter().map(|place| place.unwrap_or(VarId(0)))));
        let own: Vec<_> = groups.own.iter().map(|(id, _)| *id).collect();
        for witness in witnesses {
            let pinned =
                |value: Option<ValueId>| Options { values: value.into_iter().collect(), absent: value.is_none() };
            let each = places.iter().zip(&other.variables).zip(witness);
            let places: Vec<_> =
                each.map(|((place, it), value)| place.unwrap_or_else(|| joint.add(it, &pinned(*value)))).collect();
            joint.adopt(other, &own, &places);
        }
        let both = Family::new(joint.data).map_err(|faults| mortise_model::Diagnostic::new(faults.to_string()))?;
        let mut lowering = Lowering::new(&both, joint.within);
        let mut constraints = lowering.rules()?;
        let mut formula = lowering.formula;
        let of_other = constraints.split_off(family.rules.len());
        let (shared, copies) = of_other.split_at(groups.shared.len());
        let mut breaches: Vec<Cond> = shared.iter().map(|rule| !*rule).collect();
        let mut positions: Vec<_> = (0..own.len()).collect();
        positions.sort_by_key(|at| groups.own[*at].1);
        for group in positions.chunk_by(|a, b| groups.own[*a].1 == groups.own[*b].1) {
            let failures: Vec<_> =
                copies.chunks(own.len()).map(|copy| !formula.and(group.iter().map(|at| copy[*at]))).collect();
            breaches.push(formula.and(failures));
        }
        constraints.push(formula.or(breaches));
        let Some(solution) = optimize(&mut formula, &constraints, &[], Ties::Any, budget)? else { return Ok(None) };
        let values = family.variables.iter().zip(&both.variables).zip(assignment(&both, &solution.slots));
        let slots = values.map(|((own, joint), value)| {
            value.and_then(|value| own.domain.find(&joint.domain.value(value)?)).unwrap_or(ValueId(own.domain.size()))
        });
        checked(family, &slots.collect::<Vec<_>>()).map(Some)
    }

    /// The shared rules that the checker finds broken, or else a minimal set that the other variables cannot satisfy.
    fn forbidding(&self, same: &[Choice], groups: &Groups, budget: &Budget) -> Result<Vec<RuleId>, Error> {
        let mut values = vec![Some(ValueId(0)); self.other.variables.len()];
        same.iter().for_each(|choice| values[choice.variable.index()] = choice.value);
        let broken = self.other.broken_rules(&values)?;
        let shared: Vec<_> = broken.iter().copied().filter(|id| groups.shared.binary_search(id).is_ok()).collect();
        if !shared.is_empty() {
            return Ok(shared);
        }
        let rules = conflict(self.other, same, budget)?.map(|reason| reason.rules);
        rules.filter(|rules| rules.iter().any(|id| broken.contains(id))).ok_or_else(disagreement)
    }
}

/// The rules of two families over common variables, and the slots that those are confined to.
#[derive(Default)]
struct Joint {
    data: FamilyData,
    within: Vec<ValueSet>,
}

impl Joint {
    /// A variable with only these values, which the expressions of both families can therefore take.
    fn add(&mut self, like: &Variable, options: &Options) -> VarId {
        let is_whole = like.domain == Domain::Bool || options.values.is_empty();
        let domain = if is_whole { like.domain.clone() } else { like.domain.subset(&options.values) };
        let values = if is_whole { options.values.clone() } else { ValueSet::run(0..domain.size()) };
        self.within.push(values.union(&options.absent.then_some(ValueId(domain.size())).into_iter().collect()));
        let id = VarId::at(self.data.variables.len());
        let mut variable = Variable::new(id.0.to_string(), Role::Attribute, domain);
        variable.optional = true;
        self.data.variables.push(variable);
        id
    }

    fn adopt(&mut self, family: &Family, rules: &[RuleId], places: &[VarId]) {
        self.data.adopt_rules(family, rules, places);
        self.within.resize(self.data.variables.len(), ValueSet::only(ValueId(0)));
    }
}

fn choice(family: &Family, variable: VarId, slot: ValueId) -> Choice {
    Choice { variable, value: Some(slot).filter(|slot| slot.0 < family.variable(variable).domain.size()) }
}

fn any_variant(family: &Family, choices: &[Choice], budget: &Budget) -> Result<Option<Vec<Option<ValueId>>>, Error> {
    let mut lowering = Lowering::new(family, slots_under(family, choices));
    let rules = lowering.rules()?;
    let solution = optimize(&mut lowering.formula, &rules, &[], Ties::Any, budget)?;
    solution.map(|solution| checked(family, &solution.slots)).transpose()
}

fn disagreement() -> Error {
    mortise_model::Diagnostic::new("the checker refused an example: it does not show a difference").into()
}
