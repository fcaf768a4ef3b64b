//! Lowers a family's expressions and rules to conditions and terms, by symbolic evaluation.
//!
//! An expression may have no value, so each result comes with the condition under which it is defined, and the
//! connectives follow Kleene's three-valued logic. A rule's condition holds unless it is defined and false. Each
//! variable and definition is lowered once.

use std::sync::Arc;

use mortise_model::{
    Body, Cell, Datum, Domain, Expr, Family, Number, Op, Pattern, Quantity, Rule, Table, ValueId, ValueSet, VarId,
    unknown_kind,
};

use super::fraction::{Fraction, common_scale};
use super::value::{Content, Interval, Value, always};
use super::{Cond, Exact, Formula, Int, TooLarge};

/// Up to this many values, a number is a list of cases; above it, arithmetic on its slot.
const MOST_CASES: u32 = 16;

/// A value that an operand of "all different" can take.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Taken {
    Text(Arc<str>),
    Number(i128),
}

pub(crate) struct Lowering<'a> {
    pub(super) family: &'a Family,
    /// When each activity starts.
    pub(crate) starts: Vec<Int>,
    pub(super) intervals: Option<std::rc::Rc<[Interval]>>,
    pub(crate) formula: Formula,
    variables: Vec<Option<Value>>,
    definitions: Vec<Option<Value>>,
}

impl<'a> Lowering<'a> {
    /// `within` confines each variable to some of its slots, at least one.
    /// The start of each activity becomes one more variable.
    pub(crate) fn new(family: &'a Family, mut within: Vec<ValueSet>) -> Self {
        let latest = |activity: &mortise_model::Activity| activity.duration.as_ref().map_or(0, |_| family.horizon());
        within.extend(family.process.activities.iter().map(|activity| ValueSet::run(0..latest(activity) + 1)));
        let mut lowering = Self::without_starts(family, within);
        let hidden = family.variables.len()..lowering.formula.within.len();
        lowering.formula.visible = hidden.start;
        lowering.starts = hidden.map(|index| lowering.formula.slot(VarId::at(index))).collect();
        lowering
    }

    /// Its rules on time are only to be had from [`Self::timed_rules_at`].
    pub(crate) fn without_starts(family: &'a Family, within: Vec<ValueSet>) -> Self {
        let variables = vec![None; family.variables.len()];
        let definitions = vec![None; family.definitions.len()];
        Self { family, starts: Vec::new(), intervals: None, formula: Formula::new(within), variables, definitions }
    }

    /// One condition for each rule of the family.
    pub(crate) fn rules(&mut self) -> Exact<Vec<Cond>> {
        if !self.family.parameters.is_empty() {
            return Err(super::Inexact::Real);
        }
        self.family.rules.iter().map(|rule| self.rule(rule)).collect()
    }

    pub(crate) fn conditions(&mut self, conditions: &[mortise_model::Condition]) -> Exact<Vec<Cond>> {
        conditions.iter().map(|condition| self.is_true(condition.holds())).collect()
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(crate) fn rule(&mut self, rule: &Rule) -> Exact<Cond> {
        let applies = rule.applies.as_ref().map_or(Ok(Cond::TRUE), |guard| self.is_true(guard))?;
        if applies == Cond::FALSE {
            return Ok(Cond::TRUE);
        }
        let holds = match &rule.body {
            Body::Condition(condition) => !self.is_false(condition)?,
            Body::Table(table) => self.table(table)?,
            Body::Presence { variable, when } => {
                let present = self.present(*variable);
                let wanted = self.is_true(when)?;
                self.formula.iff(present, wanted)
            }
            _ => unknown_kind(),
        };
        Ok(self.formula.or([!applies, holds]))
    }

    /// That the variable has its default, or that none applies.
    pub(crate) fn keeps_default(&mut self, id: VarId) -> Exact<Cond> {
        let Some(default) = &self.family.variable(id).default else { return Ok(Cond::TRUE) };
        Ok(!self.is_false(&Expr::apply(Op::Equal, [Expr::Variable(id), default.clone()]))?)
    }

    /// A term that orders assignments as the number does, which counts as zero where it has no value.
    pub(crate) fn ordering(&mut self, number: &Expr) -> Exact<Int> {
        let value = self.value(number)?;
        let number = self
            .formula
            .fraction_cases(&[(value.defined, value.number()), (!value.defined, Fraction::whole(Int::ZERO))])?;
        self.formula.ordering(number)
    }

    /// A term that is less where the objective is better.
    pub(crate) fn cost(&mut self, objective: &mortise_model::Objective) -> Exact<Int> {
        let sign = if objective.goal == mortise_model::Goal::Minimize { 1 } else { -1 };
        self.ordering(&objective.value).and_then(|term| self.formula.sum(0, [(sign, term)]))
    }

    /// The truth value of `expr`, if it is a condition that the confinement of the variables decides.
    pub(crate) fn constant_truth(&mut self, expr: &Expr) -> Option<bool> {
        let Value { defined: Cond::TRUE, content: Content::Truth(truth) } = self.value(expr).ok()? else { return None };
        [false, true].into_iter().find(|known| truth == Cond::constant(*known))
    }

    pub(super) fn is_true(&mut self, expr: &Expr) -> Exact<Cond> {
        self.value(expr).map(|value| self.formula.and([value.defined, value.truth()]))
    }

    fn is_false(&mut self, expr: &Expr) -> Exact<Cond> {
        self.value(expr).map(|value| self.formula.and([value.defined, !value.truth()]))
    }

    fn present(&mut self, id: VarId) -> Cond {
        self.formula.is_in(id, &ValueSet::run(0..self.family.variable(id).domain.size()))
    }

    fn table(&mut self, table: &Table) -> Exact<Cond> {
        let columns = table.columns.iter().map(|column| self.value(column)).collect::<Exact<Vec<_>>>()?;
        let defined = self.formula.and(columns.iter().map(|column| column.defined));
        if let Some(root) = self.formula.table_diagram(self.family, table) {
            let accepts = self.formula.diagram(root);
            return Ok(self.formula.or([!defined, accepts]));
        }
        let mut rows = Vec::new();
        for row in &table.rows {
            let cells = row.cells.iter().zip(&columns).map(|(cell, column)| match cell {
                Cell::Any => Ok(Cond::TRUE),
                Cell::Of(patterns) => self.matches(column, patterns),
            });
            rows.push(cells.collect::<Exact<Vec<_>>>().map(|cells| self.formula.and(cells))?);
        }
        let listed = self.formula.or(rows);
        Ok(self.formula.or([!defined, if table.allowed { listed } else { !listed }]))
    }

    #[warn(clippy::wildcard_enum_match_arm)]
    pub(super) fn value(&mut self, expr: &Expr) -> Exact<Value> {
        Ok(match expr {
            Expr::Literal(datum) => always(self.literal(datum)?),
            Expr::Variable(id) => {
                let value = self.variables[id.index()].clone().map_or_else(|| self.variable(*id), Ok)?;
                self.variables[id.index()].get_or_insert(value).clone()
            }
            Expr::Definition(id) => {
                let known = self.definitions[id.index()].clone();
                let value = known.map_or_else(|| self.value(&self.family.definitions[id.index()].value), Ok)?;
                self.definitions[id.index()].get_or_insert(value).clone()
            }
            Expr::Present(id) => always(Content::Truth(self.present(*id))),
            Expr::Is(id, value) => always(Content::Truth(self.formula.is(*id, *value))),
            Expr::In(inner, patterns) => {
                let inner = self.value(inner)?;
                Value { defined: inner.defined, content: Content::Truth(self.matches(&inner, patterns)?) }
            }
            Expr::Rank(scale, inner) => self.value(inner).map(|inner| self.rank(*scale, &inner))?,
            Expr::Select(id, cases) => {
                let cases =
                    self.slot_cases(*id).into_iter().map(|(cond, slot)| Ok((cond, self.value(&cases[slot.index()])?)));
                let chosen = cases.collect::<Exact<Vec<_>>>().and_then(|cases| self.either(&cases))?;
                let present = self.present(*id);
                Value { defined: self.formula.and([present, chosen.defined]), ..chosen }
            }
            Expr::Parameter(_) => return Err(super::Inexact::Real),
            Expr::Apply(op, _) if op.is_real() => return Err(super::Inexact::Real),
            Expr::Timing(timing) => self.timing(*timing)?,
            Expr::Apply(op, operands) => {
                let operands = operands.iter().map(|operand| self.value(operand)).collect::<Exact<Vec<_>>>()?;
                self.apply(*op, &operands)?
            }
            _ => unknown_kind(),
        })
    }

    fn literal(&mut self, datum: &Datum) -> Exact<Content> {
        Ok(match datum {
            Datum::Bool(truth) => Content::Truth(Cond::constant(*truth)),
            Datum::Text(text) => Content::Text(vec![(text.clone(), Cond::TRUE)]),
            Datum::Number(quantity) => Content::Number(self.formula.number(quantity.base().ok_or(TooLarge)?)),
        })
    }

    /// Each open slot with its value. Absence borrows the last value, so that the cases are exhaustive.
    fn slot_cases(&mut self, id: VarId) -> Vec<(Cond, ValueId)> {
        let within = self.formula.within[id.index()].clone();
        let last = self.family.variable(id).domain.size() - 1;
        within.iter().map(|slot| (self.formula.is(id, slot), ValueId(slot.0.min(last)))).collect()
    }

    fn variable(&mut self, id: VarId) -> Exact<Value> {
        let domain = &self.family.variable(id).domain;
        let content = match domain {
            Domain::Bool => Content::Truth(self.formula.is(id, ValueId(1))),
            Domain::Numbers { .. } if self.formula.within[id.index()].len() > MOST_CASES => {
                Content::Number(self.ranges(id, domain)?)
            }
            _ => {
                let cases =
                    self.slot_cases(id).into_iter().filter_map(|(cond, slot)| Some((cond, domain.value(slot)?)));
                let cases = cases.map(|(cond, datum)| Ok((cond, always(self.literal(&datum)?))));
                cases.collect::<Exact<Vec<_>>>().and_then(|cases| self.either(&cases))?.content
            }
        };
        Ok(Value { defined: self.present(id), content })
    }

    /// A number that is linear in its slot within each range of the domain.
    fn ranges(&mut self, id: VarId, domain: &Domain) -> Exact<Fraction> {
        let numbers: Vec<_> =
            domain.numbered_ranges().flat_map(|(_, steps)| [steps.first(), steps.step(), steps.last()]).collect();
        let (scale, multiples) = common_scale(&numbers)?;
        let slot = self.formula.slot(id);
        let mut cases = Vec::new();
        for ((slots, _), numbers) in domain.numbered_ranges().zip(multiples.chunks(3)) {
            let step = if slots.len() == 1 { 0 } else { numbers[1] };
            let start =
                step.checked_mul(slots.start.into()).and_then(|rise| numbers[0].checked_sub(rise)).ok_or(TooLarge)?;
            cases.push((self.formula.is_in(id, &ValueSet::run(slots)), self.formula.sum(start, [(step, slot)])?));
        }
        let (first, last) = (multiples[0], multiples[multiples.len() - 1]);
        cases.push((!self.present(id), self.formula.constant(last)));
        let scale = domain.unit().and_then(|unit| scale.times(unit.factor())).ok_or(TooLarge)?;
        Ok(Fraction { scale, above: self.formula.cases_within(cases, (first, last)), below: Int::ONE })
    }

    fn rank(&mut self, scale: VarId, of: &Value) -> Value {
        let domain = &self.family.variable(scale).domain;
        let rank = |text: &Arc<str>| domain.find(&Datum::Text(text.clone())).map_or(0, |id| id.0.into());
        let cases: Vec<_> = of.texts().iter().map(|(text, cond)| (*cond, self.formula.constant(rank(text)))).collect();
        Value { defined: of.defined, content: Content::Number(Fraction::whole(self.formula.cases(cases))) }
    }

    /// The value whose condition is true. Exactly one must be.
    fn either(&mut self, cases: &[(Cond, Value)]) -> Exact<Value> {
        let defined = !self.formula.any_pair(cases.iter().map(|(cond, value)| (*cond, !value.defined)));
        let content = match cases[0].1.content {
            Content::Truth(_) => {
                Content::Truth(self.formula.any_pair(cases.iter().map(|(cond, value)| (*cond, value.truth()))))
            }
            Content::Number(_) => {
                let cases: Vec<_> = cases.iter().map(|(cond, value)| (*cond, value.number())).collect();
                Content::Number(self.formula.fraction_cases(&cases)?)
            }
            Content::Text(_) => {
                let texts = cases
                    .iter()
                    .flat_map(|(outer, value)| value.texts().iter().map(|(text, inner)| (text, (*outer, *inner))));
                let mut texts: Vec<_> = texts.collect();
                texts.sort_by_key(|(text, _)| *text);
                let same_text = texts.chunk_by(|a, b| a.0 == b.0);
                Content::Text(
                    same_text
                        .map(|same| (same[0].0.clone(), self.formula.any_pair(same.iter().map(|case| case.1))))
                        .collect(),
                )
            }
        };
        Ok(Value { defined, content })
    }

    fn equal(&mut self, a: &Value, b: &Value) -> Exact<Cond> {
        Ok(match &a.content {
            Content::Truth(truth) => self.formula.iff(*truth, b.truth()),
            Content::Text(texts) => !self.formula.any_pair(texts.iter().map(|(text, cond)| (*cond, !b.is_text(text)))),
            Content::Number(number) => {
                self.formula.difference(*number, b.number()).and_then(|term| self.formula.is_zero(term))?
            }
        })
    }

    /// That no value is taken twice, which is smaller than comparing each pair if the values are few.
    fn all_different(&mut self, operands: &[Value]) -> Exact<Cond> {
        let numbers: Vec<_> = operands.iter().map(Value::number).collect();
        let (_, terms) = self.formula.aligned(&numbers)?;
        let mut takers = std::collections::BTreeMap::<_, Vec<_>>::new();
        for (operand, term) in operands.iter().zip(terms) {
            let values = match &operand.content {
                Content::Text(texts) => texts.iter().map(|(text, cond)| (Taken::Text(text.clone()), *cond)).collect(),
                Content::Truth(truth) => vec![(Taken::Number(0), !*truth), (Taken::Number(1), *truth)],
                Content::Number(_) => match self.formula.distribution(term) {
                    Some(values) => values.into_iter().map(|(value, cond)| (Taken::Number(value), cond)).collect(),
                    None => return self.pairwise_different(operands),
                },
            };
            for (value, cond) in values {
                takers.entry(value).or_default().push(self.formula.and([operand.defined, cond]));
            }
        }
        let each =
            takers.into_values().map(|conds| self.formula.count(conds).and_then(|it| self.formula.at_most(it, 1)));
        each.collect::<Exact<Vec<_>>>().map(|each| self.formula.and(each))
    }

    fn pairwise_different(&mut self, operands: &[Value]) -> Exact<Cond> {
        let pairs = operands.iter().enumerate().flat_map(|(at, a)| operands[..at].iter().map(move |b| (a, b)));
        let clashes = pairs.map(|(a, b)| self.equal(a, b).map(|equal| self.formula.and([a.defined, b.defined, equal])));
        clashes.collect::<Exact<Vec<_>>>().map(|clashes| !self.formula.or(clashes))
    }

    fn at_most(&mut self, a: Fraction, b: Fraction) -> Exact<Cond> {
        self.formula.difference(a, b).and_then(|term| self.formula.at_most(term, 0))
    }

    fn matches(&mut self, value: &Value, patterns: &[Pattern]) -> Exact<Cond> {
        let each = patterns.iter().map(|pattern| match pattern {
            Pattern::Is(datum) => self.literal(datum).and_then(|content| self.equal(&always(content), value)),
            Pattern::Between(from, to) => {
                let mut end = |end: &Option<Quantity>| match end {
                    Some(end) => end.base().map(|base| self.formula.number(base)).ok_or(TooLarge),
                    None => Ok(value.number()),
                };
                let (from, to) = (end(from)?, end(to)?);
                let sides = [self.at_most(from, value.number())?, self.at_most(value.number(), to)?];
                Ok(self.formula.and(sides))
            }
        });
        each.collect::<Exact<Vec<_>>>().map(|each| self.formula.or(each))
    }

    /// Three-valued "and" of operands, each as it is or negated.
    fn all<'v>(&mut self, operands: impl Iterator<Item = (&'v Value, bool)>, negate_result: bool) -> Value {
        let (defined, truths): (Vec<_>, Vec<_>) = operands
            .map(|(value, negate)| (value.defined, if negate { !value.truth() } else { value.truth() }))
            .unzip();
        let refuted = self.formula.any_pair(defined.iter().zip(truths).map(|(defined, truth)| (*defined, !truth)));
        let all_defined = self.formula.and(defined);
        let truth = if negate_result { refuted } else { !refuted };
        Value { defined: self.formula.or([all_defined, refuted]), content: Content::Truth(truth) }
    }

    /// The operators that can have a value although an operand has none.
    fn apply(&mut self, op: Op, operands: &[Value]) -> Exact<Value> {
        Ok(match op {
            Op::And | Op::Impossible => self.all(operands.iter().map(|operand| (operand, false)), op == Op::Impossible),
            Op::Or => self.all(operands.iter().map(|operand| (operand, true)), true),
            Op::Implies => self.all(operands.iter().zip([false, true]), true),
            Op::Count => {
                let truths: Vec<_> =
                    operands.iter().map(|operand| self.formula.and([operand.defined, operand.truth()])).collect();
                always(Content::Number(Fraction::whole(self.formula.count(truths)?)))
            }
            Op::If => {
                let otherwise =
                    operands.get(2).cloned().unwrap_or_else(|| Value { defined: Cond::FALSE, ..operands[1].clone() });
                let chosen =
                    self.either(&[(operands[0].truth(), operands[1].clone()), (!operands[0].truth(), otherwise)])?;
                Value { defined: self.formula.and([operands[0].defined, chosen.defined]), ..chosen }
            }
            Op::Otherwise => {
                let cases = [(operands[0].defined, operands[0].clone()), (!operands[0].defined, operands[1].clone())];
                // Said so, it folds to true, and a total stays a plain sum.
                Value { defined: self.formula.or([operands[0].defined, operands[1].defined]), ..self.either(&cases)? }
            }
            Op::AllDifferent => always(Content::Truth(self.all_different(operands)?)),
            // Composed text cannot be compared, so no condition depends on it.
            Op::Join => always(Content::Text(Vec::new())),
            _ => {
                let defined = self.formula.and(operands.iter().map(|operand| operand.defined));
                Value { defined, content: self.strict(op, operands)? }
            }
        })
    }

    fn strict(&mut self, op: Op, operands: &[Value]) -> Exact<Content> {
        let numbers: Vec<_> = operands.iter().map(Value::number).collect();
        Ok(Content::Truth(match op {
            Op::Not => !operands[0].truth(),
            Op::Equal | Op::Iff | Op::AllAlike => {
                let pairs = operands.windows(2).map(|pair| self.equal(&pair[0], &pair[1]));
                pairs.collect::<Exact<Vec<_>>>().map(|pairs| self.formula.and(pairs))?
            }
            Op::NotEqual | Op::Xor => !self.equal(&operands[0], &operands[1])?,
            Op::LessOrEqual => self.at_most(numbers[0], numbers[1])?,
            Op::Greater => !self.at_most(numbers[0], numbers[1])?,
            Op::GreaterOrEqual => self.at_most(numbers[1], numbers[0])?,
            Op::Less => !self.at_most(numbers[1], numbers[0])?,
            _ => return arithmetic(&mut self.formula, op, &numbers).map(Content::Number),
        }))
    }
}

fn arithmetic(formula: &mut Formula, op: Op, numbers: &[Fraction]) -> Exact<Fraction> {
    let first = numbers[0];
    match op {
        Op::Add => formula.plus(numbers),
        Op::Negate => formula.negative(first),
        Op::Multiply => formula.times(first, numbers[1]),
        Op::Divide => formula.over(first, numbers[1]),
        Op::Max => formula.greatest(numbers),
        Op::Floor => formula.floor(first),
        Op::Min | Op::Ceil => {
            let negatives = numbers.iter().map(|number| formula.negative(*number)).collect::<Exact<Vec<_>>>()?;
            arithmetic(formula, if op == Op::Min { Op::Max } else { Op::Floor }, &negatives)
                .and_then(|n| formula.negative(n))
        }
        Op::Abs => formula.negative(first).and_then(|negative| formula.greatest(&[first, negative])),
        Op::Round => {
            let half = formula.number(Number::fraction(1, 2).ok_or(TooLarge)?);
            formula.plus(&[first, half]).and_then(|raised| formula.floor(raised))
        }
        Op::Modulo => {
            let whole_times = formula.over(first, numbers[1]).and_then(|quotient| formula.floor(quotient))?;
            let taken = formula.times(whole_times, numbers[1]).and_then(|multiple| formula.negative(multiple))?;
            formula.plus(&[first, taken])
        }
        _ => unreachable!("`apply` and `strict` handle the operators that are not arithmetic"),
    }
}
