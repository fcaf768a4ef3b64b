//! Expressions with the flat names of the pieces that their paths stand for.

use super::instances::Kind;
use super::paths::{Context, Reading};
use super::{MOST_COPIES, Unfolder};
use crate::language::ast::{Expr, ExprKind, Name, Span};
use crate::language::too_many_terms;
use crate::{Datum, Op};

/// Functions of all the nodes that a path leads to.
const OF_SETS: [&str; 4] = ["count", "present", "absent", "executed"];
/// Functions of one activity.
const OF_RUNS: [&str; 3] = ["start", "end", "duration"];

/// The function of the flat tree for one whose arguments range over their paths.
fn aggregate<'f>(function: &'f str, arguments: &[Expr]) -> Option<&'f str> {
    match (function, arguments) {
        ("min", [_]) => Some("least"),
        ("max", [_]) => Some("greatest"),
        ("sum" | "count" | "all" | "any" | "different" | "least" | "greatest", _) => Some(function),
        _ => None,
    }
}

/// Conditions that must all be true, if there are any.
pub(super) fn conjunction(mut conditions: Vec<Expr>) -> Option<Expr> {
    let span = conditions.last()?.span.clone();
    if conditions.len() == 1 { conditions.pop() } else { Some(ExprKind::Apply(Op::And, conditions).at(&span)) }
}

impl Unfolder<'_> {
    /// The context once for each choice of nodes that the paths of `exprs` match.
    pub(super) fn choices<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>, context: &Context) -> Vec<Context> {
        if self.terms_left == 0 {
            return Vec::new();
        }
        let mut paths = Vec::new();
        exprs.into_iter().for_each(|expr| self.free_paths(expr, context, &mut paths));
        // A path goes on from the node of a shorter one that it begins with.
        paths.sort_by_key(|path: &Name| (path.value.len(), path.value.clone()));
        paths.dedup_by(|a, b| a.value == b.value);
        let mut choices = vec![context.clone()];
        for path in &paths {
            let mut longer = Vec::new();
            for choice in &choices {
                let nodes = self.tree.select(&path.value, choice).unwrap_or_default();
                if !self.spend(nodes.len(), &path.span) {
                    return Vec::new();
                }
                longer.extend(nodes.into_iter().map(|node| {
                    let mut choice = choice.clone();
                    choice.bound.push((path.value.clone(), node));
                    choice
                }));
            }
            choices = longer;
        }
        choices.retain(|choice| self.tree.is_coherent(choice));
        choices
    }

    fn spend(&mut self, copies: usize, span: &Span) -> bool {
        let (left, is_first) = (self.room.checked_sub(copies), self.room > 0);
        self.room = left.unwrap_or(0);
        if self.room == 0 && is_first {
            let hint = "use `sum`, `count` or `different` in place of a rule on every pair";
            self.reject(span, format!("the rules would have more than {MOST_COPIES} copies"), hint);
        }
        left.is_some()
    }

    pub(super) fn spend_terms(&mut self, terms: usize, span: &Span) -> Option<()> {
        if (1..=terms).contains(&self.terms_left) {
            self.faults.push(too_many_terms().at(self.source.as_bytes(), span.clone()));
        }
        self.terms_left = self.terms_left.saturating_sub(terms);
        (self.terms_left > 0).then_some(())
    }

    /// That the pieces are there which `choice` has chosen beyond `before`.
    pub(super) fn given(&self, choice: &Context, before: &Context, span: &Span) -> Vec<Expr> {
        let chosen = choice.bound[before.bound.len()..].iter().chain(&choice.named[before.named.len()..]);
        let nodes = chosen.map(|(_, node)| &self.tree.nodes[*node]);
        // The times of an activity that is not executed have no value anyway.
        nodes.filter(|it| it.can_be_absent && matches!(it.kind, Kind::Piece(_))).map(|it| it.is_there(span)).collect()
    }

    fn free_paths(&mut self, expr: &Expr, context: &Context, paths: &mut Vec<Name>) {
        let (mut values, mut nodes) = (Vec::new(), Vec::new());
        match &expr.value {
            ExprKind::Path(path) => values.push((path, &expr.span)),
            ExprKind::Is(name, _) => values.push((&name.value, &name.span)),
            ExprKind::Relation(_, a, b) => nodes.extend([a, b].map(|it| (&*it.value, &it.span))),
            ExprKind::Call(function, arguments) => match &arguments[..] {
                [Expr { value: ExprKind::Path(path), span }] if OF_RUNS.contains(&&**function) => {
                    nodes.push((path, span))
                }
                _ if aggregate(function, arguments).is_some() || self.set(function, arguments, context).is_some() => {}
                _ => arguments.iter().for_each(|argument| self.free_paths(argument, context, paths)),
            },
            ExprKind::Template(inner) | ExprKind::Apply(_, inner) => {
                inner.iter().for_each(|it| self.free_paths(it, context, paths))
            }
            ExprKind::In(inner, _) => self.free_paths(inner, context, paths),
            ExprKind::Literal(_) | ExprKind::Each(..) | ExprKind::Open => {}
        }
        nodes.retain(|(path, _)| self.tree.select(path, context).is_some());
        nodes.extend(values.into_iter().filter_map(|(path, span)| match self.tree.reading(path, context) {
            Reading::Through(nodes, _) => Some((nodes, span)),
            _ => None,
        }));
        for (path, span) in nodes {
            self.paths.entry((span.start, span.end)).or_insert(false);
            paths.push(Name { value: path.to_owned(), span: span.clone() });
        }
    }

    fn set(&self, function: &str, arguments: &[Expr], context: &Context) -> Option<Vec<usize>> {
        let [Expr { value: ExprKind::Path(path), .. }] = arguments else { return None };
        let is_value = |path: &str| function != "executed" && self.tree.is_value(path, context);
        (OF_SETS.contains(&function) && !is_value(path)).then(|| self.tree.select(path, context))?
    }

    /// `None` if a path finds nothing in the nodes that `context` has chosen.
    pub(super) fn expression(&mut self, expr: &Expr, context: &Context) -> Option<Expr> {
        let span = &expr.span;
        self.spend_terms(1, span)?;
        let kind = match &expr.value {
            ExprKind::Literal(_) | ExprKind::Open => expr.value.clone(),
            ExprKind::Path(path) => return self.value(path, span, context),
            ExprKind::Is(name, patterns) => match self.value(&name.value, &name.span, context)? {
                Expr { value: ExprKind::Path(value), span } => ExprKind::Is(Name { value, span }, patterns.clone()),
                number => ExprKind::In(Box::new(number), patterns.clone()),
            },
            ExprKind::In(inner, patterns) => ExprKind::In(Box::new(self.expression(inner, context)?), patterns.clone()),
            ExprKind::Relation(relation, a, b) => {
                let [a, b] = [a, b].map(|name| self.run(&name.value, &name.span, context));
                ExprKind::Relation(*relation, a, b)
            }
            ExprKind::Template(pieces) => ExprKind::Template(self.expressions(pieces, context)?),
            ExprKind::Apply(op, operands) => ExprKind::Apply(*op, self.expressions(operands, context)?),
            ExprKind::Call(function, arguments) => return self.call(function, arguments, span, context),
            ExprKind::Each(..) => {
                let hint = "use it in `all`, `any`, `sum`, `count`, `min`, `max` or `different`";
                self.reject(span, "this function does not range over pieces", hint);
                return None;
            }
        };
        Some(kind.at(span))
    }

    fn expressions(&mut self, exprs: &[Expr], context: &Context) -> Option<Vec<Expr>> {
        exprs.iter().map(|expr| self.expression(expr, context)).collect::<Vec<_>>().into_iter().collect()
    }

    fn chosen(path: &str, context: &Context) -> Option<usize> {
        context.bound.iter().rfind(|(known, _)| known == path).map(|(_, node)| *node)
    }

    fn run(&mut self, path: &str, span: &Span, context: &Context) -> Name {
        self.paths.insert((span.start, span.end), true);
        let value = Self::chosen(path, context).map_or(path, |node| &self.tree.nodes[node].name).to_owned();
        Name { value, span: span.clone() }
    }

    fn value(&mut self, path: &str, span: &Span, context: &Context) -> Option<Expr> {
        let (owner, member) = match self.tree.reading(path, context) {
            Reading::Flat(name) => return Some(ExprKind::Path(name).at(span)),
            Reading::Number(owner) => (owner, path),
            Reading::Through(nodes, member) => (Self::chosen(nodes, context)?, member),
        };
        let node = &self.tree.nodes[owner];
        let value = match node.edge(member) {
            _ if node.has_value(member) => ExprKind::Path(node.name_of(member)).at(span),
            edge => self.tree.number(owner, edge?, span),
        };
        self.paths.insert((span.start, span.end), true);
        Some(value)
    }

    fn call(&mut self, function: &str, arguments: &[Expr], span: &Span, context: &Context) -> Option<Expr> {
        if let Some(nodes) = self.set(function, arguments, context) {
            *self.paths.entry((arguments[0].span.start, arguments[0].span.end)).or_default() |= !nodes.is_empty();
            return Some(self.of_set(function, &nodes, span));
        }
        let (function, arguments) = match (aggregate(function, arguments), arguments) {
            (Some(flat), _) => (flat, arguments.iter().flat_map(|argument| self.terms(argument, context)).collect()),
            (_, [Expr { value: ExprKind::Path(path), span }]) if OF_RUNS.contains(&function) => {
                (function, vec![ExprKind::Path(self.run(path, span, context).value).at(span)])
            }
            _ if ["total", "executed", "suffices"].contains(&function) => (function, arguments.to_vec()),
            _ => (function, self.expressions(arguments, context)?),
        };
        let has_no_value = arguments.is_empty() && ["least", "greatest"].contains(&function);
        (!has_no_value).then(|| ExprKind::Call(function.to_owned(), arguments).at(span))
    }

    fn of_set(&self, function: &str, nodes: &[usize], span: &Span) -> Expr {
        let mut each: Vec<_> = nodes.iter().map(|node| self.tree.nodes[*node].is_there(span)).collect();
        let owner = nodes.first().and_then(|first| self.tree.nodes[*first].parent);
        let edge = owner.and_then(|owner| self.tree.nodes[owner].edges.iter().find(|edge| edge.nodes == nodes));
        match (function, owner.zip(edge)) {
            ("count", Some((owner, edge))) => return self.tree.number(owner, edge, span),
            ("count", None) => return ExprKind::Apply(Op::Count, each).at(span),
            // Any piece is there only if the first is.
            (_, Some(_)) => each.truncate(1),
            _ => {}
        }
        let any = match each.len() {
            0 => ExprKind::Literal(Datum::Bool(false)).at(span),
            1 => each.remove(0),
            _ => ExprKind::Apply(Op::Or, each).at(span),
        };
        if function == "absent" { ExprKind::Apply(Op::Not, vec![any]).at(span) } else { any }
    }

    /// One term for each choice of nodes. It has no value unless they are there.
    fn terms(&mut self, argument: &Expr, context: &Context) -> Vec<Expr> {
        let (mut outer, mut body) = (vec![context.clone()], argument);
        if let ExprKind::Each(name, over, inner) = &argument.value {
            let nodes = self.tree.select(&over.value, context).unwrap_or_default();
            *self.paths.entry((over.span.start, over.span.end)).or_default() |= !nodes.is_empty();
            let named =
                |node| Context { named: [&context.named[..], &[(name.clone(), node)]].concat(), ..context.clone() };
            let has_room = self.spend(nodes.len(), &over.span);
            (outer, body) = (nodes.into_iter().filter(|_| has_room).map(named).collect(), inner);
        }
        let choices: Vec<_> = outer.iter().flat_map(|outer| self.choices([body], outer)).collect();
        let terms = choices.iter().filter_map(|choice| {
            let (term, span) = (self.expression(body, choice)?, &body.span);
            let runs = choice.bound[context.bound.len()..].iter().chain(&choice.named[context.named.len()..]);
            let runs = runs
                .map(|(_, node)| &self.tree.nodes[*node])
                .filter(|it| it.can_be_absent && matches!(it.kind, Kind::Run));
            let given = self.given(choice, context, span).into_iter().chain(runs.map(|it| it.is_there(span)));
            Some(match conjunction(given.collect()) {
                Some(given) => ExprKind::Call("only".into(), vec![term, given]).at(span),
                None => term,
            })
        });
        terms.collect()
    }

    /// An expression outside a rule, where each path must lead to one node. One that leads to none can have an `otherwise`.
    pub(super) fn single(&mut self, expr: &Expr, context: &Context) -> Option<Expr> {
        let span = &expr.span;
        if let ExprKind::Apply(op, operands) = &expr.value {
            let each: Vec<_> = operands.iter().map(|operand| self.single(operand, context)).collect();
            return match (op, &each[..]) {
                (Op::Otherwise, [None, other]) => other.clone(),
                _ => Some(ExprKind::Apply(*op, each.into_iter().collect::<Option<_>>()?).at(span)),
            };
        }
        let choices = self.choices([expr], context);
        let mut found: Vec<_> = choices.iter().filter_map(|choice| self.expression(expr, choice)).collect();
        if found.len() > 1 {
            let hint = "name one, as in `storeys[2]`, or use `sum`, `min`, `max`, `all` or `any`";
            self.reject(span, "this has a value for each of several pieces, which only a rule can have", hint);
        }
        found.pop()
    }
}
