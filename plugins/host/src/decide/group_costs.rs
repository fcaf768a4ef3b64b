//! What each combination of shared values costs, and the cheapest of them.
//!
//! Choosing the values is a small family of its own, with a variable for each group. So groups that overlap are settled
//! together and exactly.

use std::collections::BTreeMap;

use mortise_configurator::{Error, Offer, best};
use mortise_model::{
    Datum, Diagnostic, Domain, Expr, Family, FamilyData, Goal, Number, Objective, Op, Quantity, Role, Symbol, Unit,
    ValueId, VarId, Variable,
};

use crate::decide::solve_distinct::Solver;
use crate::{Failure, Group};

/// What some elements come to under one combination of shared values. Less is better, and earlier fields count for more.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Cost {
    /// Elements that are proved to have no product.
    pub(crate) unmet: u32,
    /// Those of them for which the user has decided something.
    pub(crate) unmet_decisions: u32,
    /// Elements whose search ran out of time.
    pub(crate) undecided: u32,
    /// Values that differ from the last run's.
    pub(crate) changed: u32,
    pub(crate) dropped_defaults: u32,
    /// The first objectives, with one sum for each base unit, since euros and yen cannot be added.
    pub(crate) objectives: Vec<Quantity>,
    /// Whether more time could have given another cost.
    pub(crate) is_unproved: bool,
}

impl Cost {
    const COUNTS: usize = 5;

    fn counts(&self) -> [u32; Self::COUNTS] {
        [self.unmet, self.unmet_decisions, self.undecided, self.changed, self.dropped_defaults]
    }

    fn sum_in(&self, unit: &Unit) -> Number {
        self.objectives.iter().find(|sum| sum.unit == *unit).map_or(Number::ZERO, |sum| sum.number)
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.unmet += other.unmet;
        self.unmet_decisions += other.unmet_decisions;
        self.undecided += other.undecided;
        self.changed += other.changed;
        self.dropped_defaults += other.dropped_defaults;
        self.is_unproved |= other.is_unproved;
        for amount in &other.objectives {
            match self.objectives.iter_mut().find(|sum| sum.unit == amount.unit) {
                Some(sum) => sum.number = sum.number.plus(amount.number).unwrap_or(sum.number),
                None => self.objectives.push(amount.clone()),
            }
        }
    }
}

/// For each set of groups that some elements are in, their costs under each combination of those groups' values. The
/// last group's value changes fastest.
pub(crate) type Totals = BTreeMap<Vec<usize>, Vec<Cost>>;

/// For each group, the position of its value.
#[derive(Clone, Default)]
pub(crate) struct Cheapest {
    pub(crate) positions: Vec<usize>,
    pub(crate) is_proved: bool,
}

/// `values` has each group's values.
///
/// # Errors
/// If what is best in one currency or unit is not best in another, since only the user can weigh them.
pub(crate) fn cheapest(
    groups: &[Group],
    values: &[Vec<Datum>],
    totals: &Totals,
    solver: &Solver,
) -> Result<Cheapest, Failure> {
    let mut units: Vec<Unit> = Vec::new();
    for sum in totals.values().flatten().flat_map(|cost| &cost.objectives) {
        if !units.contains(&sum.unit) {
            units.push(sum.unit.clone());
        }
    }
    let Some(first) = minimise(values, totals, &units, solver)? else {
        return Ok(Cheapest { positions: vec![0; values.len()], is_proved: false });
    };
    let mut found = Cheapest { positions: positions(&first), is_proved: first.optimal };
    for (rank, unit) in units.iter().enumerate().skip(1) {
        match minimise(values, totals, std::slice::from_ref(unit), solver)? {
            Some(other) if other.optimal && first.optimal => {
                let score = |offer: &Offer, rank: usize| offer.variant.scores()[Cost::COUNTS + rank].value.number;
                if score(&other, 0) < score(&first, rank) {
                    return Err(incomparable(groups, &units[..=rank], [&first, &other]).into());
                }
            }
            _ => found.is_proved = false,
        }
    }
    Ok(found)
}

fn positions(offer: &Offer) -> Vec<usize> {
    offer.variant.assignment().iter().map(|value| value.map_or(0, ValueId::index)).collect()
}

fn incomparable(groups: &[Group], units: &[Unit], [first, other]: [&Offer; 2]) -> Diagnostic {
    let differs = positions(first).into_iter().zip(positions(other)).position(|(first, other)| first != other);
    let Group { name, origin, .. } = &groups[differs.unwrap_or(0)];
    let units: Vec<_> =
        units.iter().map(|unit| if *unit == Unit::NONE { "plain numbers" } else { unit.symbol() }).collect();
    let units = units.join(" and ");
    Diagnostic::new(format!("{origin} cannot be chosen: no value is best in both {units}, and these cannot be added"))
        .with_hint(format!("set the {name} yourself, or limit the rule with `for` to the elements of one family"))
}

/// The best values by the counts and then by the sums in `units`. `None` if time ran out first.
fn minimise(values: &[Vec<Datum>], totals: &Totals, units: &[Unit], solver: &Solver) -> Result<Option<Offer>, Failure> {
    let objective = |measure: &dyn Fn(&Cost) -> Number| {
        let tables = totals.iter().map(|(groups, costs)| {
            // A group without a choice would only make the table deeper.
            let open: Vec<_> = groups.iter().copied().filter(|group| values[*group].len() != 1).collect();
            table(&open, values, &mut costs.iter().map(measure))
        });
        Expr::apply(Op::Add, tables)
    };
    let counts = (0..Cost::COUNTS).map(|rank| objective(&|cost| cost.counts()[rank].into()));
    let sums = units.iter().map(|unit| objective(&|cost| cost.sum_in(unit)));
    let objectives = counts.chain(sums).enumerate();
    let variables = values.iter().enumerate().map(|(group, values)| {
        let symbols = (0..values.len().max(1)).map(|position| Symbol::new(&position.to_string())).collect();
        Variable::new(group.to_string(), Role::Attribute, Domain::Symbols { symbols, ordered: false })
    });
    let mut data = FamilyData::default();
    data.variables = variables.collect();
    data.objectives = objectives.map(|(rank, sum)| Objective::new(rank.to_string(), Goal::Minimize, sum)).collect();
    let found = match best(&Family::new(data)?, &[], 1, &solver.budget_of_one_search()) {
        Ok(mut offers) => offers.pop(),
        Err(Error::Interrupted) => None,
        Err(error) => {
            return Err(Diagnostic::new(format!("the values that elements share were not decided: {error}")).into());
        }
    };
    solver.check_budget().map(|()| found)
}

fn table(groups: &[usize], values: &[Vec<Datum>], costs: &mut impl Iterator<Item = Number>) -> Expr {
    match groups {
        [] => Expr::Literal(Datum::Number(Quantity::plain(costs.next().unwrap_or_default()))),
        [first, rest @ ..] => {
            Expr::Select(VarId::at(*first), values[*first].iter().map(|_| table(rest, values, costs)).collect())
        }
    }
}
