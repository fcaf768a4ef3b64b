//! Spells a rule out as an exactly equivalent condition on the values of variables.

use std::collections::BTreeMap;

use mortise_model::{
    Body, Cell, Datum, Expr, Family, Number, Op, Pattern, Quantity, Row, Rule, RuleKind, Table, ValueSet, VarId,
};
use rustc_hash::FxHashMap;

use super::diagram::Diagrams;
use super::limits::{Excess, MOST_LISTED, MOST_OPERANDS, Spelled};
use super::logic::{ALWAYS, Cond, Logic, NEVER};
use super::outcome::Outcome;

/// Rows that begin alike share their beginning for this many columns, each of which costs two levels.
const MOST_NESTED_COLUMNS: usize = 12;

/// When an expression is true, and when it is false. Where neither holds, it has no value.
type Truth = [Cond; 2];

/// `then` holds wherever `given` does. Only an inclusion has a `given` other than [`ALWAYS`].
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub(crate) given: Cond,
    pub(crate) then: Cond,
}

pub(super) struct Speller<'a> {
    pub(super) logic: Logic<'a>,
    family: &'a Family,
    known: FxHashMap<Expr, Spelled<Truth>>,
}

impl<'a> Speller<'a> {
    pub(super) fn new(family: &'a Family) -> Self {
        Self { logic: Logic::new(family), family, known: FxHashMap::default() }
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn rule(&mut self, rule: &Rule) -> Spelled<Demand> {
        let applies = rule.applies.as_ref().map_or(Ok(ALWAYS), |guard| self.truth(guard).map(|[yes, _]| yes))?;
        let fails = match &rule.body {
            Body::Condition(Expr::Apply(Op::Implies, sides)) if rule.kind == RuleKind::Inclusion => {
                let ([given, _], [_, fails]) = (self.truth(&sides[0])?, self.truth(&sides[1])?);
                let (given, then) = (self.logic.and([applies, given]), self.logic.not(fails));
                return Ok(Demand { given, then });
            }
            Body::Condition(condition) => self.truth(condition)?[1],
            Body::Table(table) => self.table_fails(table)?,
            Body::Presence { variable, when } => {
                let ([wanted, _], present) = (self.truth(when)?, self.logic.present(*variable));
                let pairs = [[wanted, self.logic.not(present)], [self.logic.not(wanted), present]];
                self.logic.any_pair(pairs)
            }
            _ => mortise_model::unknown_kind(),
        };
        let broken = self.logic.and([applies, fails]);
        Ok(Demand { given: ALWAYS, then: self.logic.not(broken) })
    }

    fn truth(&mut self, expr: &Expr) -> Spelled<Truth> {
        use Op::{And, Iff, Implies, Impossible, Not, Or, Otherwise, Xor};
        if let Expr::Apply(op @ (And | Or | Not | Impossible | Implies | Iff | Xor | Otherwise), operands) = expr {
            let truths = operands.iter().map(|operand| self.truth(operand)).collect::<Spelled<Vec<_>>>()?;
            let (yes, no): (Vec<_>, Vec<_>) = truths.into_iter().map(|[yes, no]| (yes, no)).unzip();
            let logic = &mut self.logic;
            return Ok(match op {
                And => [logic.and(yes), logic.or(no)],
                Or => [logic.or(yes), logic.and(no)],
                Not | Impossible => [logic.or(no), logic.and(yes)],
                Implies => [logic.or([no[0], yes[1]]), logic.and([yes[0], no[1]])],
                Otherwise => {
                    let (not_yes, not_no) = (logic.not(yes[0]), logic.not(no[0]));
                    [[[yes[0], ALWAYS], [not_no, yes[1]]], [[no[0], ALWAYS], [not_yes, no[1]]]]
                        .map(|p| logic.any_pair(p))
                }
                _ => {
                    let same = logic.any_pair([[yes[0], yes[1]], [no[0], no[1]]]);
                    let different = logic.any_pair([[yes[0], no[1]], [no[0], yes[1]]]);
                    if *op == Iff { [same, different] } else { [different, same] }
                }
            });
        }
        if let Some(known) = self.known.get(expr) {
            return known.clone();
        }
        let truth = self.atom(expr);
        self.known.insert(expr.clone(), truth.clone());
        truth
    }

    fn atom(&mut self, expr: &Expr) -> Spelled<Truth> {
        let family = self.family;
        match expr {
            Expr::Definition(id) => return self.truth(&family.definitions[id.index()].value),
            Expr::In(inner, patterns) => {
                if let Expr::Variable(id) = **inner {
                    let set = family.variable(id).domain.matching(patterns);
                    return Ok([true, false].map(|wanted| values(&mut self.logic, id, &set, wanted)));
                }
            }
            Expr::Apply(op, sides) if sides.len() == 2 => {
                let orders = Orders::of(*op).map(|orders| [(orders, 0), (orders.mirrored(), 1)]);
                for (orders, side) in orders.into_iter().flatten() {
                    match (&sides[side], &sides[1 - side]) {
                        (Expr::Variable(id), other) if self.is_large(*id) => return self.compare(*id, orders, other),
                        (Expr::Apply(Op::Count, counted), Expr::Literal(Datum::Number(bound))) => {
                            return self.count(counted, orders, bound.base().ok_or(Excess::Inexact)?);
                        }
                        _ => {}
                    }
                }
            }
            _ => {}
        }
        self.by_cases(expr, |_, value, wanted| Ok(if *value == Outcome::Truth(wanted) { ALWAYS } else { NEVER }))
    }

    fn is_large(&self, id: VarId) -> bool {
        let domain = &self.family.variable(id).domain;
        domain.unit().is_some() && domain.size() > MOST_LISTED
    }

    /// `leaf` says when the result has the wanted truth value, given the value of `expr`.
    fn by_cases(&mut self, expr: &Expr, leaf: impl Fn(&mut Logic, &Outcome, bool) -> Spelled<Cond>) -> Spelled<Truth> {
        let mut diagrams = Diagrams::new(self.family);
        let diagram = diagrams.of(expr)?;
        let [yes, no] = [true, false].map(|wanted| {
            let leaf = |logic: &mut Logic, value: &Outcome| leaf(logic, value, wanted);
            diagrams.condition(diagram, &mut self.logic, &leaf, &mut FxHashMap::default())
        });
        Ok([yes?, no?])
    }

    /// Looks each value of `other` up in the domain, however large that is.
    fn compare(&mut self, id: VarId, orders: Orders, other: &Expr) -> Spelled<Truth> {
        let domain = &self.family.variable(id).domain;
        self.by_cases(other, |logic, value, wanted| {
            let Outcome::Number(bound) = value else { return Ok(NEVER) };
            let bound = domain.unit().and_then(|unit| Quantity::from_base(*bound, unit.clone()));
            let equal =
                bound.and_then(|bound| domain.span(&Pattern::Is(Datum::Number(bound)))).ok_or(Excess::Inexact)?;
            let runs = [0..equal.start, equal.clone(), equal.end..domain.size()];
            Ok(values(logic, id, &orders.select(runs).collect(), wanted))
        })
    }

    fn count(&mut self, counted: &[Expr], orders: Orders, bound: Number) -> Spelled<Truth> {
        let truths = counted.iter().map(|one| Ok(self.truth(one)?[0])).collect::<Spelled<Vec<_>>>()?;
        let counts = || (0..=truths.len() as i64).map(Number::whole);
        let (reach, exceed) = (counts().filter(|n| *n < bound).count(), counts().filter(|n| *n <= bound).count());
        if truths.len() * exceed > 10 * MOST_OPERANDS {
            return Err(Excess::Operands);
        }
        let at_least = self.logic.at_least(&truths, exceed);
        let [reaches, exceeds] = [reach, exceed].map(|count| at_least.get(count).copied().unwrap_or(NEVER));
        let (below, within) = (self.logic.not(reaches), self.logic.not(exceeds));
        let yes = match orders.0 {
            [true, true, false] => within,
            [false, true, true] => reaches,
            _ => self.logic.any_pair(orders.select([[below, ALWAYS], [reaches, within], [exceeds, ALWAYS]])),
        };
        Ok([yes, self.logic.not(yes)])
    }

    fn table_fails(&mut self, table: &Table) -> Spelled<Cond> {
        let mut demands = Vec::new();
        for column in &table.columns {
            // Any value at all fails to match no pattern.
            demands.push(self.truth(&Expr::In(column.clone().into(), Vec::new()))?[1]);
        }
        let mut cells = FxHashMap::default();
        let mut row = |row: &Row| -> Spelled<Vec<Cond>> {
            let mut conds = Vec::new();
            for (at, cell) in row.cells.iter().enumerate() {
                let Cell::Of(patterns) = cell else {
                    conds.push(ALWAYS);
                    continue;
                };
                let spell = || self.truth(&Expr::In(table.columns[at].clone().into(), patterns.to_vec()));
                conds.push(cells.entry((at, patterns.as_ptr())).or_insert_with(spell).clone()?[0]);
            }
            Ok(conds)
        };
        let mut rows = table.rows.iter().map(&mut row).collect::<Spelled<Vec<_>>>()?;
        rows.sort_unstable();
        let matched = self.any_row(&rows, 0);
        demands.push(if table.allowed { self.logic.not(matched) } else { matched });
        Ok(self.logic.and(demands))
    }

    /// Whether any of the sorted rows matches from `column` on. Equal remainders are stated once.
    fn any_row(&mut self, rows: &[Vec<Cond>], column: usize) -> Cond {
        if column == MOST_NESTED_COLUMNS || rows.first().is_none_or(|row| column == row.len()) {
            let remainders: Vec<_> = rows.iter().map(|row| self.logic.and(row[column..].iter().copied())).collect();
            return self.logic.or(remainders);
        }
        let mut cells = BTreeMap::<_, Vec<_>>::new();
        for alike in rows.chunk_by(|a, b| a[column] == b[column]) {
            cells.entry(self.any_row(alike, column + 1)).or_default().push(alike[0][column]);
        }
        let pairs: Vec<_> = cells.into_iter().map(|(remainder, cells)| [self.logic.or(cells), remainder]).collect();
        self.logic.any_pair(pairs)
    }
}

/// The variable is present, with a value inside or outside the set.
fn values(logic: &mut Logic, id: VarId, set: &ValueSet, inside: bool) -> Cond {
    logic.among(id, if inside { set.clone() } else { set.complement(logic.family.variable(id).domain.size()) })
}

/// Whether a comparison holds when its left side is less, equal and greater.
#[derive(Clone, Copy)]
struct Orders([bool; 3]);

impl Orders {
    fn of(op: Op) -> Option<Self> {
        Some(Self(match op {
            Op::Less => [true, false, false],
            Op::LessOrEqual => [true, true, false],
            Op::Equal => [false, true, false],
            Op::NotEqual => [true, false, true],
            Op::GreaterOrEqual => [false, true, true],
            Op::Greater => [false, false, true],
            _ => return None,
        }))
    }

    fn mirrored(self) -> Self {
        Self([self.0[2], self.0[1], self.0[0]])
    }

    fn select<T>(self, cases: [T; 3]) -> impl Iterator<Item = T> {
        cases.into_iter().zip(self.0).filter_map(|(case, holds)| holds.then_some(case))
    }
}
