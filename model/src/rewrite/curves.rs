//! Curves over finite variables, as exact arithmetic for the solver.
//!
//! Only rules, defaults and objectives are rewritten. What is shown keeps its floating-point value, on which part
//! numbers rest.

use rustc_hash::FxHashMap;

use crate::{Body, Datum, Definition, DefinitionId, Expr, Family, FamilyData, Op, Place, Quantity, Rule};

/// An expression without real numbers, and the conditions under which a curve in it is left.
#[derive(Clone)]
struct Exact {
    value: Expr,
    outside: Vec<Expr>,
}

struct Rewriter<'a> {
    family: &'a Family,
    /// Those of the family, and then the new ones.
    definitions: Vec<Definition>,
    private: Vec<String>,
    rewritten: FxHashMap<DefinitionId, Option<Exact>>,
}

impl Family {
    /// The same family, in which no rule is inexact only because of a curve.
    pub(crate) fn with_exact_curves(self) -> Self {
        if !self.parameters.is_empty() || self.is_exact(self.statements()) {
            return self;
        }
        let mut data = FamilyData::clone(&self);
        let mut rewriter = Rewriter {
            family: &self,
            definitions: data.definitions,
            private: data.private,
            rewritten: FxHashMap::default(),
        };
        let defaults = data.variables.iter_mut().filter_map(|variable| variable.default.as_mut());
        for expr in defaults.chain(data.rules.iter_mut().flat_map(Rule::expressions_mut)) {
            rewriter.exact(expr).into_iter().for_each(|exact| *expr = exact.value);
        }
        for objective in &mut data.objectives {
            let Some(Exact { value, outside }) = rewriter.exact(&objective.value) else { continue };
            // Without a value it would count as zero, and so be best.
            if !outside.is_empty() {
                let has_value = false_outside(Expr::apply(Op::Equal, [value.clone(), value.clone()]), outside);
                let text = format!("`{}` must be within its curve", objective.name);
                data.rules.push(Rule::new(text, Body::Condition(has_value)));
            }
            objective.value = value;
        }
        (data.definitions, data.private) = (rewriter.definitions, rewriter.private);
        data.private.sort();
        // Numbers that are too large to be exact stay as they were.
        self.derive(data).unwrap_or(self)
    }
}

impl Rewriter<'_> {
    /// `None` if it needs real numbers for something else.
    fn exact(&mut self, expr: &Expr) -> Option<Exact> {
        if self.family.is_exact([expr]) {
            return Some(Exact { value: expr.clone(), outside: Vec::new() });
        }
        match (expr, expr.operands()) {
            (Expr::Definition(id), _) => self.definition(*id),
            (Expr::Apply(Op::Interpolate, _), [x, points @ ..]) => self.curve(x, points),
            (Expr::Apply(op, _), _) if op.is_real() => None,
            _ => {
                let (mut value, mut outside) = (expr.clone(), Vec::new());
                for operand in value.operands_mut() {
                    let exact = self.exact(operand)?;
                    *operand = exact.value;
                    outside.extend(exact.outside.into_iter().filter(|it| !outside.contains(it)).collect::<Vec<_>>());
                }
                if !outside.is_empty() && self.family.type_of(expr).expect_bool().is_ok() {
                    value = false_outside(value, std::mem::take(&mut outside));
                }
                Some(Exact { value, outside })
            }
        }
    }

    fn definition(&mut self, id: DefinitionId) -> Option<Exact> {
        if !self.rewritten.contains_key(&id) {
            let family = self.family;
            let definition = &family.definitions[id.index()];
            let exact = self.exact(&definition.value);
            let name = format!("exact.{}", definition.name);
            self.private.extend((exact.is_some() && family.is_private(&definition.name)).then(|| name.clone()));
            let exact = exact.map(|it| Exact { value: self.named(name, it.value), ..it });
            self.rewritten.insert(id, exact);
        }
        self.rewritten[&id].clone()
    }

    fn named(&mut self, name: String, value: Expr) -> Expr {
        self.definitions.push(Definition::new(name, value, Place::default()));
        Expr::Definition(DefinitionId::at(self.definitions.len() - 1))
    }

    fn curve(&mut self, x: &Expr, numbers: &[Expr]) -> Option<Exact> {
        let Exact { value, mut outside } = self.exact(x)?;
        let x = if value.operands().is_empty() {
            value
        } else {
            self.named(format!("step.{}", self.definitions.len()), value)
        };
        let numbers = numbers.iter().map(|it| if let Expr::Literal(Datum::Number(it)) = it { Some(it) } else { None });
        let numbers = numbers.collect::<Option<Vec<_>>>()?;
        let points: Vec<_> = numbers.chunks_exact(2).map(|point| [point[0], point[1]]).collect();
        let ends = [[literal(points.first()?[0]), x.clone()], [x.clone(), literal(points.last()?[0])]];
        let inside = Expr::all(ends.map(|sides| Expr::apply(Op::LessOrEqual, sides)));
        outside.push(inside.clone().negated());
        Some(Exact { value: Expr::apply(Op::If, [inside, lines(&x, &points)?]), outside })
    }
}

/// The straight lines through `points`, of which the one at `x` is found by halving.
fn lines(x: &Expr, points: &[[&Quantity; 2]]) -> Option<Expr> {
    let [[x0, y0], [x1, y1]] = points else {
        let middle = points.len() / 2;
        let is_left = Expr::apply(Op::LessOrEqual, [x.clone(), literal(points[middle][0])]);
        return Some(Expr::apply(Op::If, [is_left, lines(x, &points[..=middle])?, lines(x, &points[middle..])?]));
    };
    let span =
        |from: &Quantity, to: &Quantity| Some(Quantity::new(to.to(&from.unit)?.minus(from.number)?, from.unit.clone()));
    let along = Expr::apply(Op::Add, [x.clone(), Expr::apply(Op::Negate, [literal(x0)])]);
    let share = Expr::apply(Op::Divide, [along, literal(&span(x0, x1)?)]);
    Some(Expr::apply(Op::Add, [literal(y0), Expr::apply(Op::Multiply, [share, literal(&span(y0, y1)?)])]))
}

fn literal(number: &Quantity) -> Expr {
    Expr::Literal(Datum::Number(number.clone()))
}

/// A comparison with a point that the curve does not have is false, and not just without a value.
fn false_outside(comparison: Expr, outside: Vec<Expr>) -> Expr {
    Expr::apply(Op::Otherwise, [comparison, Expr::apply(Op::If, [Expr::any(outside), Expr::truth(false)])])
}
