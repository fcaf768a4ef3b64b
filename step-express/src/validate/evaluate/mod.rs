//! Evaluates expressions (clause 12). What depends on an indeterminate value is indeterminate or `UNKNOWN`.

mod builtin;
mod call;
mod compare;
mod entity;
mod operator;
mod statement;
mod text;

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::population::Population;
use super::value::{Data, Shape, Val};
use crate::express::code::{Builtin, Expr, Operator, Truth};
use crate::express::tree::{AggregateKind, Aggregation, AlgorithmId, ConstantId, EntityId, Tree, TypeId};

/// How deeply expressions, statements and calls may nest while they run.
const MOST_DEPTH: usize = 5_000;
/// The limits on one value that code builds.
const MOST_ITEMS: u32 = 1 << 24;
const MOST_NESTING: u32 = 200;

/// Why there is no result.
#[derive(Clone, Debug)]
pub(super) enum Stop {
    Steps,
    Depth,
    Size,
    Fault(Box<str>),
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Steps => f.write_str("it takes more steps than the limit allows"),
            Self::Depth => write!(f, "it nests more than {MOST_DEPTH} levels deep"),
            Self::Size => write!(f, "it builds values of more than {MOST_ITEMS} items or {MOST_NESTING} levels"),
            Self::Fault(cause) => f.write_str(cause),
        }
    }
}

pub(super) type Evaluated<T = Val> = Result<T, Stop>;

#[cold]
fn unexpected(wanted: &str, found: &Val) -> Stop {
    Stop::Fault(format!("it needs {wanted} where it gets {}", found.kind_in_words()).into())
}

pub(super) struct Evaluator<'a> {
    tree: &'a Tree,
    population: &'a Population<'a>,
    itself: Val,
    variables: Vec<Val>,
    /// Where the current frame begins, and where that of each running algorithm does.
    base: usize,
    frames: Vec<(AlgorithmId, usize)>,
    steps_left: u64,
    depth: usize,
    /// No fewer than the items of the values that code has built and still holds.
    made_items: u64,
    constants: FxHashMap<ConstantId, Val>,
    constant_items: u32,
    shapes: FxHashMap<Vec<EntityId>, Arc<Shape>>,
    type_names: FxHashMap<TypeId, Vec<String>>,
    /// Functions have no side effects, and geometric schemas ask the same of one instance again and again.
    results: FxHashMap<call::Question, Val>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(population: &'a Population<'a>) -> Self {
        let (itself, variables, base, frames, steps_left, depth, constants, shapes, type_names, results) =
            Default::default();
        Self {
            tree: population.tree,
            population,
            itself,
            variables,
            base,
            frames,
            steps_left,
            depth,
            made_items: 0,
            constants,
            constant_items: 0,
            shapes,
            type_names,
            results,
        }
    }

    /// Forgets the frames that a stopped evaluation has left.
    pub(super) fn start(&mut self, itself: Val, steps: u64) -> &mut Self {
        (self.itself, self.steps_left, self.base, self.depth) = (itself, steps, 0, 0);
        self.made_items = 0;
        self.variables.clear();
        self.frames.clear();
        self
    }

    fn spend(&mut self, steps: usize) -> Evaluated<()> {
        self.steps_left = self.steps_left.checked_sub(steps as u64).ok_or(Stop::Steps)?;
        Ok(())
    }

    /// Pays for a value that has just been built.
    fn made(&mut self, value: Val) -> Evaluated {
        let bulk = value.bulk();
        if bulk.size > MOST_ITEMS || bulk.depth > MOST_NESTING {
            return Err(Stop::Size);
        }
        self.made_items += u64::from(bulk.size);
        self.spend(bulk.size as usize / 4).map(|()| value)
    }

    fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> Evaluated<T>) -> Evaluated<T> {
        self.spend(1)?;
        if self.depth >= MOST_DEPTH {
            return Err(Stop::Depth);
        }
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        result
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> Evaluated<Truth> {
        operator::truth(&self.value(expr)?)
    }

    pub(super) fn integer(&mut self, expr: &Expr) -> Evaluated<Option<i64>> {
        let value = self.value(expr)?;
        value.exists().then(|| value.integer().ok_or_else(|| unexpected("an integer", &value))).transpose()
    }

    pub(super) fn bounds(&mut self, ty: &Aggregation) -> Evaluated<(i64, Option<i64>)> {
        let unstated = i64::from(ty.kind == AggregateKind::Array);
        let Some([least, most]) = &ty.bounds else { return Ok((unstated, None)) };
        Ok((self.integer(least)?.unwrap_or(unstated), self.integer(most)?))
    }

    fn values(&mut self, exprs: &[Expr]) -> Evaluated<Vec<Val>> {
        exprs.iter().map(|expr| self.value(expr)).collect()
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Evaluated {
        let data = match expr {
            Expr::Variable(place) => return Ok(self.variables.get(self.base + place).cloned().unwrap_or_default()),
            Expr::Itself => return Ok(self.itself.clone()),
            Expr::Indeterminate => Data::Indeterminate,
            Expr::Truth(truth) => Data::Truth(*truth),
            Expr::Integer(number) => Data::Integer(*number),
            Expr::Real(number) => Data::Real(*number),
            Expr::Text(text) => Data::Text(text.clone()),
            Expr::Binary(bits) => Data::Binary(bits.clone()),
            Expr::Item(ty, item) => return Ok(Val { named: Some(*ty), ..Data::Item(*item).into() }),
            _ => return self.nested(|evaluator| evaluator.composite(expr)),
        };
        Ok(data.into())
    }

    fn composite(&mut self, expr: &Expr) -> Evaluated {
        match expr {
            Expr::Attribute(holder, suggested, name) => {
                self.value(holder).and_then(|it| self.attribute(&it, *suggested, *name))
            }
            Expr::Chain(first, rest) => self.chain(first, rest),
            Expr::Not(inner) => Ok((!self.truth(inner)?).into()),
            Expr::Negative(inner) => self.value(inner).and_then(|it| self.apply(Operator::Subtract, Val::count(0), it)),
            Expr::Interval(parts, [first, second]) => {
                let [low, item, high] = [self.value(&parts[0])?, self.value(&parts[1])?, self.value(&parts[2])?];
                let both = self.compare(*first, &low, &item)?.min(self.compare(*second, &item, &high)?);
                Ok(if [low, item, high].iter().all(Val::exists) { both } else { Truth::Unknown }.into())
            }
            Expr::Aggregate(elements) => self.initializer(elements),
            Expr::Query(_, parts) => self.query(&parts[0], &parts[1]),
            Expr::Index(parts) => self.index(&parts[0], &parts[1], None),
            Expr::Slice(parts) => self.index(&parts[0], &parts[1], Some(&parts[2])),
            Expr::Outer(..) => Ok(self.variable(expr).map(|variable| variable.clone()).unwrap_or_default()),
            Expr::Constant(id) => self.constant(*id),
            Expr::Population(entity) => Ok(self.population.extent(*entity).clone()),
            Expr::Group(holder, entity) => {
                let value = self.value(holder)?;
                Ok(if self.population.entity(&value).is_some_and(|(shape, _)| shape.is_a(*entity)) {
                    value
                } else {
                    Val::default()
                })
            }
            Expr::Call(id, arguments) => self.values(arguments).and_then(|arguments| self.function(*id, arguments)),
            Expr::Builtin(builtin, arguments) => self.builtin(*builtin, arguments),
            Expr::Users(used, role) => self.value(used).and_then(|used| self.users(&used, Some(*role))),
            Expr::Construct(entity, arguments) => {
                self.values(arguments).and_then(|values| self.construct(*entity, values))
            }
            Expr::Cast(ty, inner) => Ok(Val { named: Some(*ty), ..self.value(inner)? }),
            _ => Err(Stop::Fault("it uses a name that was not resolved".into())),
        }
    }

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)]) -> Evaluated {
        let mut left = self.value(first)?;
        for (operator, right) in rest {
            left = match (operator, &left.data, right) {
                (Operator::And, Data::Truth(Truth::False), _) | (Operator::Or, Data::Truth(Truth::True), _) => continue,
                // Half of all rules are made of this.
                (Operator::In, Data::Text(name), Expr::Builtin(Builtin::TypeOf, of)) => {
                    let of = self.value(&of[0])?;
                    match self.population.entity(&of) {
                        Some((shape, _)) => Truth::from(shape.type_names(self.tree).1.contains(name)).into(),
                        None => self.type_of(&of).and_then(|names| self.apply(*operator, left, names))?,
                    }
                }
                _ => self.value(right).and_then(|right| self.apply(*operator, left, right))?,
            };
        }
        Ok(left)
    }

    fn initializer(&mut self, elements: &[(Expr, Option<Expr>)]) -> Evaluated {
        let mut items = Vec::with_capacity(elements.len());
        for (element, count) in elements {
            let Some(count) = count.as_ref().map_or(Ok(Some(1)), |count| self.integer(count))? else {
                return Ok(Val::default());
            };
            if count > i64::from(MOST_ITEMS) - items.len() as i64 {
                return Err(Stop::Size);
            }
            items.extend(std::iter::repeat_n(self.value(element)?, count.max(0) as usize));
        }
        self.made(Val::aggregate(AggregateKind::Any, items))
    }

    fn query(&mut self, source: &Expr, condition: &Expr) -> Evaluated {
        let source = self.value(source)?;
        let Some(aggregate) = builtin::aggregate(&source)? else { return Ok(Val::default()) };
        let (mut kept, is_array) = (Vec::new(), aggregate.kind == AggregateKind::Array);
        self.spend(aggregate.items.len())?;
        for item in &aggregate.items {
            self.variables.push(item.clone());
            let holds = item.exists() && self.truth(condition)? == Truth::True;
            // An array keeps its size.
            kept.extend(self.variables.pop().filter(|_| holds).or_else(|| is_array.then(Val::default)));
        }
        Ok(Val::bounded(aggregate.kind, if is_array { aggregate.bounds } else { (0, aggregate.bounds.1) }, kept))
    }

    fn index(&mut self, holder: &Expr, first: &Expr, last: Option<&Expr>) -> Evaluated {
        let (holder, first) = (self.value(holder)?, self.integer(first)?);
        let Some((first, last)) = first.zip(last.map_or(Ok(first), |last| self.integer(last))?) else {
            return Ok(Val::default());
        };
        let found = match &holder.data {
            Data::Aggregate(aggregate) => {
                return Ok(aggregate.position(first).map(|at| aggregate.items[at].clone()).unwrap_or_default());
            }
            Data::Text(text) => text::range(text, first, last).map(|range| Data::Text(text[range].into())),
            Data::Binary(bits) => text::range(bits, first, last).map(|range| Data::Binary(bits[range].into())),
            Data::Indeterminate => None,
            _ => return Err(unexpected("something to index", &holder)),
        };
        self.spend(holder.bulk().size as usize).map(|()| found.unwrap_or_default().into())
    }
}
