//! Turns a test that looks at single values, such as a regular expression, into a condition on a family.
//!
//! Every expression made here is true or false, never without a value, so it can be negated.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::checker::evaluate::{Evaluator, Value, strict};
use crate::typing::types::Type;
use crate::{
    Datum, DefinitionId, Domain, Expr, Family, Number, Op, Pattern, Quantity, Requirement, Shape, Unit, ValueId,
    ValueSet,
};

/// The most values of one expression that are tried in turn.
const MOST_VALUES: usize = 20_000;
/// The most nodes that are made to take one composed text apart.
const MOST_NODES: usize = 500_000;

/// A test of single values. What it can say about itself helps where there are too many to try.
#[doc(hidden)]
pub trait Sieve {
    /// Whether a value passes.
    fn accepts(&self, value: &Datum) -> bool;

    /// The only numbers of `unit` at which the answer can change, if it knows them.
    fn turns(&self, _unit: &Unit) -> Option<Vec<Number>> {
        None
    }

    /// False only if no text that passes has `piece` in it.
    fn could_contain(&self, _piece: &str) -> bool {
        true
    }

    /// Whether it gives the same answer for all texts.
    fn is_blind_to_text(&self) -> bool {
        false
    }
}

impl Expr {
    fn is_among(&self, patterns: Vec<Pattern>) -> Self {
        if patterns.is_empty() { Self::truth(false) } else { Self::In(Box::new(self.clone()), patterns).or_false() }
    }
}

impl Family {
    /// The condition that `expr` has a value and `sieve` accepts it. `None` if that cannot be said exactly.
    #[doc(hidden)]
    pub fn gives(&self, expr: &Expr, sieve: &dyn Sieve) -> Option<Expr> {
        let (mut explorer, is_accepted) = (Explorer::new(self), |value: &Datum| sieve.accepts(value));
        let listed =
            |values: Vec<Datum>| expr.is_among(values.into_iter().filter(is_accepted).map(Pattern::Is).collect());
        Some(match (expr, explorer.type_of(expr)?) {
            (_, Type::Real(_)) => return None,
            (Expr::Literal(value), _) => Expr::truth(sieve.accepts(value)),
            (_, Type::Bool) => listed(vec![Datum::Bool(false), Datum::Bool(true)]),
            (_, Type::Text(Some(texts))) => listed(texts.iter().cloned().map(Datum::Text).collect()),
            (_, Type::Text(None)) if sieve.is_blind_to_text() => {
                Expr::all([Expr::truth(sieve.accepts(&Datum::text("text"))), explorer.has_value(expr)?])
            }
            (_, Type::Text(None)) => {
                let texts = explorer.texts(expr, sieve)?.into_iter();
                Expr::any(texts.filter(|(text, _)| sieve.accepts(&Datum::text(text))).map(|(_, when)| when))
            }
            (_, Type::Number { unit, least, most }) => match explorer.numbers(expr) {
                Some(numbers) => {
                    let shown =
                        numbers.iter().map(|number| Quantity::from_base(*number, unit.clone()).map(Datum::Number));
                    let judged = shown.map(|value| value.map(|value| (sieve.accepts(&value), value)));
                    expr.is_among(runs(&judged.collect::<Option<Vec<_>>>()?))
                }
                None => between_turns(expr, sieve, &unit, [least, most])?,
            },
        })
    }

    /// The condition that `expr` has a value.
    #[doc(hidden)]
    pub fn has_value(&self, expr: &Expr) -> Option<Expr> {
        Explorer::new(self).has_value(expr)
    }

    /// The condition that a variant has the solid of `shape`, given that it has a material.
    #[doc(hidden)]
    pub fn has_solid(&self, shape: &Shape) -> Option<Expr> {
        let zero = Expr::Literal(Datum::Number(Quantity::new(Number::ZERO, Unit::parse("m")?)));
        let mut all: Vec<_> = shape.when.iter().map(|when| when.clone().or_false()).collect();
        let is_positive = |extent: &Expr| Expr::apply(Op::Greater, [extent.clone(), zero.clone()]).or_false();
        all.extend(shape.form.extents().into_iter().map(is_positive));
        let mut needs = |length: &Expr| self.has_value(length).map(|has| all.push(has)).ok_or(());
        shape.at.iter().try_for_each(&mut needs).and_then(|()| shape.form.try_map(needs)).ok()?;
        Some(Expr::all(all))
    }

    /// The requirement that says just what `condition` says, if that is about the value of one variable and some
    /// value meets it.
    #[doc(hidden)]
    pub fn as_requirement(&self, condition: &Expr, origin: &str) -> Option<Requirement> {
        let [variable] = Vec::from_iter(self.reach([condition]).variables)[..] else { return None };
        let (own, mut assignment) = (self.variable(variable), vec![None; self.variables.len()]);
        let mut holds = |value: Option<ValueId>| {
            assignment[variable.index()] = value;
            Evaluator::new(self, &assignment).and_then(|it| it.is_true_if_given(Some(condition))).ok()
        };
        if own.domain.size() as usize > MOST_VALUES || own.optional && holds(None)? {
            return None;
        }
        let judged = ValueSet::run(0..own.domain.size());
        let judged = judged.iter().map(|id| Some((holds(Some(id))?, own.domain.value(id)?)));
        let accepts = runs(&judged.collect::<Option<Vec<_>>>()?);
        (!accepts.is_empty()).then(|| Requirement::new(variable, accepts, origin.to_owned()))
    }
}

/// The accepted ones among all the values that something can have, in their order. Numbers are joined into ranges.
fn runs(judged: &[(bool, Datum)]) -> Vec<Pattern> {
    let is_one_run = |a: &(bool, Datum), b: &(bool, Datum)| a.0 == b.0 && matches!(a.1, Datum::Number(_));
    let accepted = judged.chunk_by(is_one_run).filter(|run| run[0].0);
    let pattern = |run: &[(bool, Datum)]| match run {
        [first @ (_, Datum::Number(from)), .., last @ (_, Datum::Number(to))] => Pattern::Between(
            (Some(first) != judged.first()).then(|| from.clone()),
            (Some(last) != judged.last()).then(|| to.clone()),
        ),
        _ => Pattern::Is(run[0].1.clone()),
    };
    accepted.map(pattern).collect()
}

/// Tries each turn, and one number between each two. `ends` are in base units.
fn between_turns(expr: &Expr, sieve: &dyn Sieve, unit: &Unit, ends: [Number; 2]) -> Option<Expr> {
    let (least, most) = (ends[0].over(unit.factor())?, ends[1].over(unit.factor())?);
    let inside = sieve.turns(unit)?.into_iter().filter(|turn| (least..=most).contains(turn));
    let turns: Vec<_> = inside.chain([least, most]).collect::<BTreeSet<_>>().into_iter().collect();
    let value = |number: Number| Datum::Number(Quantity::new(number, unit.clone()));
    let compare = |op, number| Expr::apply(op, [expr.clone(), Expr::Literal(value(number))]).or_false();
    let mut cases = Vec::new();
    for pair in turns.windows(2) {
        let middle = pair[0].plus(pair[1])?.over(Number::whole(2))?;
        let [has_start, has_middle, has_end] = [pair[0], middle, pair[1]].map(|number| sieve.accepts(&value(number)));
        if has_middle {
            let above = compare(if has_start { Op::GreaterOrEqual } else { Op::Greater }, pair[0]);
            cases.push(Expr::all([above, compare(if has_end { Op::LessOrEqual } else { Op::Less }, pair[1])]));
        }
    }
    let points = turns.into_iter().map(value).filter(|turn| sieve.accepts(turn)).map(Pattern::Is);
    cases.push(expr.is_among(points.collect()));
    Some(Expr::any(cases))
}

type Numbers = Rc<BTreeSet<Number>>;

/// Finds the values that expressions can have. It may list some that the rules forbid.
struct Explorer<'a> {
    family: &'a Family,
    numbers: FxHashMap<DefinitionId, Option<Numbers>>,
    nodes_left: usize,
}

impl<'a> Explorer<'a> {
    fn new(family: &'a Family) -> Self {
        Self { family, numbers: FxHashMap::default(), nodes_left: MOST_NODES }
    }

    fn type_of(&self, expr: &Expr) -> Option<Type> {
        Some(self.family.scope().infer(expr).ok()?.ty)
    }

    fn spend(&mut self, expr: Expr) -> Option<Expr> {
        let mut nodes = 0;
        expr.walk(&mut |_| nodes += 1);
        self.nodes_left = self.nodes_left.checked_sub(nodes)?;
        Some(expr)
    }

    /// In base units.
    fn numbers(&mut self, expr: &Expr) -> Option<Numbers> {
        let up_to = |most: usize| (0..=most).map(|count| ValueId::at(count).0.into()).collect();
        let numbers: BTreeSet<Number> = match expr {
            Expr::Literal(Datum::Number(quantity)) => [quantity.base()?].into(),
            Expr::Variable(id) => {
                let Domain::Numbers { ranges, unit } = &self.family.variable(*id).domain else { return None };
                let all = ranges.iter().flat_map(|range| range.numbers()).take(MOST_VALUES + 1);
                all.map(|number| number.times(unit.factor())).collect::<Option<_>>()?
            }
            Expr::Definition(id) => {
                let known = self.numbers.get(id).cloned();
                let numbers = known.unwrap_or_else(|| self.numbers(&self.family.definitions[id.index()].value));
                return self.numbers.entry(*id).or_insert(numbers).clone();
            }
            Expr::Rank(scale, _) => up_to(self.family.variable(*scale).domain.size() as usize),
            Expr::Apply(Op::Count, operands) => up_to(operands.len()),
            Expr::Apply(Op::If, operands) => self.union(&operands[1..])?,
            Expr::Select(_, cases) | Expr::Apply(Op::Otherwise, cases) => self.union(cases)?,
            Expr::Apply(op, operands) if !op.is_real() => self.arithmetic(*op, operands)?,
            _ => return None,
        };
        (numbers.len() <= MOST_VALUES).then(|| Rc::new(numbers))
    }

    fn union(&mut self, cases: &[Expr]) -> Option<BTreeSet<Number>> {
        cases.iter().try_fold(BTreeSet::new(), |mut all, case| {
            all.extend(self.numbers(case)?.iter());
            Some(all)
        })
    }

    fn arithmetic(&mut self, op: Op, operands: &[Expr]) -> Option<BTreeSet<Number>> {
        let number = |operands: &[Value]| if let Value::Number(it) = strict(op, operands)? { Some(it) } else { None };
        let first = self.numbers(&operands[0])?;
        if operands.len() == 1 {
            return first.iter().map(|only| number(&[Value::Number(*only)])).collect();
        }
        operands[1..].iter().try_fold((*first).clone(), |left, operand| {
            let right = self.numbers(operand).filter(|right| left.len() * right.len() <= MOST_VALUES)?;
            let pairs = left.iter().flat_map(|a| right.iter().map(|b| [*a, *b].map(Value::Number)));
            pairs.map(|pair| number(&pair)).collect()
        })
    }

    /// The alternatives of an expression that only chooses among others, each with its condition.
    fn branches<'e>(&mut self, expr: &'e Expr) -> Option<Vec<(Expr, &'e Expr)>>
    where
        'a: 'e,
    {
        Some(match expr {
            Expr::Definition(id) => vec![(Expr::truth(true), &self.family.definitions[id.index()].value)],
            Expr::Select(id, cases) => (0..).map(|at| Expr::Is(*id, ValueId(at))).zip(cases).collect(),
            Expr::Apply(Op::If, operands) => [operands[0].clone(), operands[0].clone().negated()]
                .map(Expr::or_false)
                .into_iter()
                .zip(&operands[1..])
                .collect(),
            Expr::Apply(Op::Otherwise, operands) => {
                [Expr::truth(true), self.has_value(&operands[0])?.negated()].into_iter().zip(operands).collect()
            }
            _ => return None,
        })
    }

    fn has_value(&mut self, expr: &Expr) -> Option<Expr> {
        let has_value = match (expr, self.type_of(expr)?) {
            (Expr::Literal(_) | Expr::Apply(Op::Join, _), _) => Expr::truth(true),
            (_, Type::Bool) => expr.is_among([false, true].map(|it| Pattern::Is(Datum::Bool(it))).into()),
            (_, Type::Number { .. } | Type::Real(_)) => expr.is_among(vec![Pattern::Between(None, None)]),
            (_, Type::Text(Some(texts))) => {
                expr.is_among(texts.iter().cloned().map(Datum::Text).map(Pattern::Is).collect())
            }
            (_, Type::Text(None)) => {
                let branches = self.branches(expr)?.into_iter();
                let each = branches.map(|(when, branch)| Some(Expr::all([when, self.has_value(branch)?])));
                Expr::any(each.collect::<Option<Vec<_>>>()?)
            }
        };
        self.spend(has_value)
    }

    /// How `expr` can read in a composed text, and when. Readings that the sieve has no use for are left out.
    fn texts(&mut self, expr: &Expr, sieve: &dyn Sieve) -> Option<Vec<(String, Expr)>> {
        let values: Vec<_> = match (expr, self.type_of(expr)?) {
            (_, Type::Real(_)) => return None,
            (Expr::Literal(Datum::Text(text)), _) => return Some(vec![(text.to_string(), Expr::truth(true))]),
            (Expr::Apply(Op::Join, pieces), _) => return self.joined(pieces, sieve),
            (_, Type::Text(None)) => {
                let mut texts = Vec::new();
                for (when, branch) in self.branches(expr)? {
                    for (text, inner) in self.texts(branch, sieve)? {
                        texts.push((text, self.spend(Expr::all([when.clone(), inner]))?));
                    }
                }
                return Some(texts);
            }
            (_, Type::Text(Some(texts))) => texts.iter().map(|it| (it.to_string(), Datum::Text(it.clone()))).collect(),
            (_, Type::Bool) => [false, true].map(|it| (u8::from(it).to_string(), Datum::Bool(it))).into(),
            (_, Type::Number { .. }) => {
                self.numbers(expr)?.iter().map(|it| (it.to_string(), Datum::Number(Quantity::plain(*it)))).collect()
            }
        };
        let useful = values.into_iter().filter(|(text, _)| sieve.could_contain(text));
        useful.map(|(text, value)| Some((text, self.spend(expr.is_among(vec![Pattern::Is(value)]))?))).collect()
    }

    fn joined(&mut self, pieces: &[Expr], sieve: &dyn Sieve) -> Option<Vec<(String, Expr)>> {
        pieces.iter().try_fold(vec![(String::new(), Expr::truth(true))], |starts, piece| {
            let mut ends = self.texts(piece, sieve)?;
            ends.push((String::new(), self.has_value(piece)?.negated()));
            ends.retain(|(_, when)| when.as_truth() != Some(false));
            if starts.len() * ends.len() > MOST_VALUES {
                return None;
            }
            let mut joined = BTreeMap::<String, Vec<Expr>>::new();
            for ((start, first), (end, second)) in
                starts.iter().flat_map(|start| ends.iter().map(move |end| (start, end)))
            {
                let text = format!("{start}{end}");
                if sieve.could_contain(&text) {
                    joined.entry(text).or_default().push(self.spend(Expr::all([first.clone(), second.clone()]))?);
                }
            }
            Some(joined.into_iter().map(|(text, ways)| (text, Expr::any(ways))).collect())
        })
    }
}
