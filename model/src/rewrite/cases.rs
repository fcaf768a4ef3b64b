//! The outcome of something for every combination of some variables, without the formula that gave it.

use rustc_hash::FxHashMap;

use crate::checker::evaluate::{Evaluator, Overflow};
use crate::{Cell, Datum, Expr, FamilyData, Op, Pattern, ValueId, ValueSet, VarId};

/// The most combinations that are tried for one value or group of rules.
pub(super) const MOST_COMBINATIONS: u64 = 5_000_000;

/// A decision tree. Values with the same outcomes share a branch.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cases {
    Outcome(Option<Datum>),
    Split { variable: VarId, present: Vec<(ValueSet, Self)>, absent: Option<Box<Self>> },
}

/// Goes through the combinations of a family's variables.
pub(super) struct Trial {
    /// The variables, and the definitions that are needed.
    data: FamilyData,
    assignment: Vec<Option<ValueId>>,
}

impl Trial {
    pub(super) fn new<'a>(family: &'a FamilyData, roots: impl IntoIterator<Item = &'a Expr>) -> Self {
        let needed = family.reach(roots).definitions;
        let mut definitions = family.definitions[..needed.last().map_or(0, |last| last.index() + 1)].to_vec();
        let unneeded =
            definitions.iter_mut().enumerate().filter(|(at, _)| !needed.contains(&crate::DefinitionId::at(*at)));
        unneeded.for_each(|(_, definition)| definition.value = Expr::truth(false));
        let data = FamilyData { variables: family.variables.clone(), definitions, ..FamilyData::default() };
        Self { assignment: vec![None; data.variables.len()], data }
    }

    pub(super) fn set(&mut self, id: VarId, value: ValueId) {
        self.assignment[id.index()] = Some(value);
    }

    pub(super) fn is_within_limit(&self, variables: &[VarId]) -> bool {
        variables.iter().fold(1, |all: u64, id| all.saturating_mul(self.slots(*id).count() as u64)) <= MOST_COMBINATIONS
    }

    pub(super) fn evaluator(&self) -> Result<Evaluator<'_>, Overflow> {
        Evaluator::new(&self.data, &self.assignment)
    }

    fn slots(&self, id: VarId) -> impl Iterator<Item = Option<ValueId>> + use<> {
        let variable = &self.data.variables[id.index()];
        (0..variable.domain.size()).map(|value| Some(ValueId(value))).chain(variable.optional.then_some(None))
    }

    /// Whether `test` is true for some combination of `variables`.
    pub(super) fn any(
        &mut self,
        variables: &[VarId],
        test: &dyn Fn(&Evaluator) -> Result<bool, Overflow>,
    ) -> Result<bool, Overflow> {
        let Some((id, rest)) = variables.split_first() else { return test(&self.evaluator()?) };
        for slot in self.slots(*id) {
            self.assignment[id.index()] = slot;
            if self.any(rest, test)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn cases(
        &mut self,
        variables: &[VarId],
        outcome: &dyn Fn(&mut Self) -> Result<Option<Datum>, Overflow>,
    ) -> Result<Cases, Overflow> {
        let Some((&variable, rest)) = variables.split_first() else { return outcome(self).map(Cases::Outcome) };
        let (mut branches, mut absent) = (FxHashMap::<Cases, Vec<ValueId>>::default(), None);
        for slot in self.slots(variable) {
            self.assignment[variable.index()] = slot;
            match (slot, self.cases(rest, outcome)?) {
                (Some(value), cases) => branches.entry(cases).or_default().push(value),
                (None, cases) => absent = Some(Box::new(cases)),
            }
        }
        let mut present: Vec<(ValueSet, _)> =
            branches.into_iter().map(|(cases, values)| (values.into_iter().collect(), cases)).collect();
        present.sort_by_key(|(values, _)| values.hull().start);
        let is_alike = present.len() == 1 && absent.as_ref().is_none_or(|absent| **absent == present[0].1);
        Ok(if is_alike { present.remove(0).1 } else { Cases::Split { variable, present, absent } })
    }
}

impl Cases {
    fn branches(&self) -> impl Iterator<Item = &Self> {
        let (present, absent) = match self {
            Self::Outcome(_) => (&[][..], None),
            Self::Split { present, absent, .. } => (&present[..], absent.as_deref()),
        };
        present.iter().map(|(_, cases)| cases).chain(absent)
    }

    /// How many outcomes are `counted`.
    pub(super) fn count(&self, counted: &dyn Fn(&Option<Datum>) -> bool) -> usize {
        match self {
            Self::Outcome(outcome) => counted(outcome).into(),
            Self::Split { .. } => self.branches().map(|branch| branch.count(counted)).sum(),
        }
    }

    pub(super) fn splits_on(&self, id: VarId) -> bool {
        matches!(self, Self::Split { variable, .. } if *variable == id) || self.branches().any(|it| it.splits_on(id))
    }

    /// As nested `if`s, or `None` if there is never a value.
    pub(super) fn to_expr(&self, family: &FamilyData) -> Option<Expr> {
        let (id, present, absent) = match self {
            Self::Outcome(outcome) => return outcome.clone().map(Expr::Literal),
            Self::Split { variable, present, absent } => (*variable, present, absent),
        };
        let choose = |test: Expr, then: Option<Expr>, otherwise: Option<Expr>| match (then, otherwise) {
            (Some(Expr::Literal(Datum::Bool(true))), Some(Expr::Literal(Datum::Bool(false)))) => Some(test),
            (Some(then), otherwise) => Some(Expr::apply(Op::If, [test, then].into_iter().chain(otherwise))),
            (None, otherwise) => Some(Expr::apply(Op::If, [Expr::apply(Op::Not, [test]), otherwise?])),
        };
        let ((_, last), others) = present.split_last()?;
        let chain = others.iter().rev().fold(last.to_expr(family), |rest, (values, cases)| {
            let patterns = family.variables[id.index()].domain.patterns_of(values);
            choose(Expr::In(Box::new(Expr::Variable(id)), patterns), cases.to_expr(family), rest)
        });
        match absent {
            Some(absent) => choose(Expr::Present(id), chain, absent.to_expr(family)),
            None => chain,
        }
    }

    /// A row for each outcome that is `wanted`. Each of `columns` is a variable, or whether it is present.
    pub(super) fn rows(&self, family: &FamilyData, columns: &[(VarId, bool)], wanted: &Datum) -> Vec<Vec<Cell>> {
        let (id, present, absent) = match self {
            Self::Outcome(outcome) => {
                return vec![vec![Cell::Any; columns.len()]; usize::from(outcome.as_ref() == Some(wanted))];
            }
            Self::Split { variable, present, absent } => (*variable, present, absent),
        };
        let domain = &family.variables[id.index()].domain;
        let branches =
            present.iter().map(|(values, cases)| (Some(values), cases)).chain(absent.iter().map(|it| (None, &**it)));
        let rows = branches.flat_map(|(values, cases)| {
            let listed =
                values.filter(|values| values.len() < domain.size()).map(|values| domain.patterns_of(values).into());
            let cells =
                [listed.map_or(Cell::Any, Cell::Of), Cell::Of([Pattern::Is(Datum::Bool(values.is_some()))].into())];
            cases.rows(family, columns, wanted).into_iter().map(move |mut row| {
                let own = row.iter_mut().zip(columns).filter(|(_, (of, _))| *of == id);
                own.for_each(|(cell, (_, is_presence))| *cell = cells[usize::from(*is_presence)].clone());
                row
            })
        });
        rows.collect()
    }
}
