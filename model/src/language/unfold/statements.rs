//! The statements of the family, of each piece and of each run.

use super::Unfolder;
use super::expressions::conjunction;
use super::instances::{Edge, Kind};
use super::paths::Context;
use crate::language::ast::{
    Activity, Expr, ExprKind, Item, ItemKind, Module, Name, Record, ShapeItem, Span, Spanned, Variable,
};
use crate::{Datum, Domain, ModuleKind, Op, RuleKind, Steps, Unit};

const TERMS_OF_A_DECLARATION: usize = 4;

impl Unfolder<'_> {
    /// The flat statements for some of a node's. Those that only the family can have go to `hoisted`.
    pub(super) fn statements(&mut self, items: &[Item], node: usize, hoisted: &mut Vec<Item>) -> Vec<Item> {
        let (mut flat, kind) = (Vec::new(), self.tree.nodes[node].kind);
        for item in items {
            let span = &item.span;
            match (&item.value, kind) {
                (ItemKind::Rule { .. } | ItemKind::Inclusion { .. } | ItemKind::Table(_) | ItemKind::Soft(..), _) => {
                    flat.extend(self.copies(item, node))
                }
                (ItemKind::Activity(activity), _) => flat.extend(self.runs(activity, node, span, hoisted)),
                (ItemKind::Part(part), Kind::Family | Kind::Piece(_))
                    if self.tree.components.contains_key(&*part.component.value) =>
                {
                    if let Some(amount) = &part.amount {
                        let message = "pieces with choices of their own cannot have a quantity";
                        self.reject(&amount.value.span, message, "count them in the brackets");
                    }
                    let (counter, pieces) = self.instances(node, &part.name, &part.counts, part.when.as_ref());
                    flat.extend(counter);
                    flat.extend(pieces.into_iter().filter_map(|(piece, when)| self.piece(piece, when, span, hoisted)));
                }
                (ItemKind::Component(record), Kind::Family) if !record.items.is_empty() => {
                    let bare = Record { items: Vec::new(), properties: Vec::new(), ..record.clone() };
                    flat.push(Spanned { value: ItemKind::Component(bare), span: span.clone() });
                }
                (ItemKind::Let(_), Kind::Piece(_) | Kind::Run) => {
                    hoisted.extend(self.declaration(item, node, &mut Vec::new()))
                }
                (_, Kind::Family)
                | (ItemKind::Variable(_), _)
                | (
                    ItemKind::Module(_) | ItemKind::Part(_) | ItemKind::Instance(_) | ItemKind::Instances(_),
                    Kind::Piece(_),
                ) => {
                    flat.extend(self.declaration(item, node, hoisted));
                }
                _ => self.reject(
                    span,
                    "this cannot stand in a component or an activity",
                    "move it out, directly into the family",
                ),
            }
        }
        flat
    }

    /// A statement that is there once, under its flat name.
    fn declaration(&mut self, item: &Item, node: usize, hoisted: &mut Vec<Item>) -> Option<Item> {
        self.spend_terms(if node == 0 { 0 } else { TERMS_OF_A_DECLARATION + bulk(item) }, &item.span)?;
        let mut item = item.clone();
        for expr in expressions_of(&mut item.value) {
            *expr = self.required(expr, node)?;
        }
        let owner = &self.tree.nodes[node];
        match &mut item.value {
            ItemKind::Variable(variable) if matches!(owner.kind, Kind::Run) => {
                let name = owner.name_of(&variable.name.value);
                self.attach(variable, &name, node);
            }
            ItemKind::Let(it) => it.name.value = owner.name_of(&it.name.value),
            ItemKind::Part(it) => it.name.value = owner.name_of(&it.name.value),
            ItemKind::Module(it) => {
                it.name.value = owner.name_of(&it.name.value);
                it.items = self.statements(&it.items, node, hoisted);
            }
            _ => {}
        }
        Some(item)
    }

    fn required(&mut self, expr: &Expr, node: usize) -> Option<Expr> {
        let (faults, flat) = (self.faults.len(), self.single(expr, &Context::of(node)));
        if flat.is_none() && self.faults.len() == faults {
            let owner = Some(&self.tree.nodes[node].name).filter(|_| node > 0).map(|name| format!(" for `{name}`"));
            let hint = "check the names, or say what counts then with `otherwise`";
            self.reject(&expr.span, format!("a path in this leads to nothing{}", owner.unwrap_or_default()), hint);
        }
        flat
    }

    /// Names a variable from the module that it will stand in, and ties it to the activity that it belongs to.
    fn attach(&self, variable: &mut Variable, full_name: &str, node: usize) {
        let nodes = &self.tree.nodes;
        let module = self.tree.branch(node).find(|it| matches!(nodes[*it].kind, Kind::Piece(_)));
        variable.name.value = full_name[module.map_or(0, |module| nodes[module].name.len() + 1)..].to_owned();
        if matches!(nodes[node].kind, Kind::Run) && nodes[node].can_be_absent {
            variable.when = conjunction(
                [nodes[node].is_there(&variable.name.span)].into_iter().chain(variable.when.take()).collect(),
            );
        }
    }

    /// What decides the number of a part or activity, and each instance with the condition for it.
    fn instances(
        &mut self,
        owner: usize,
        name: &Name,
        counts: &[Steps],
        when: Option<&Expr>,
    ) -> (Option<Item>, Vec<(usize, Option<Expr>)>) {
        let (span, when) = (&name.span, when.and_then(|when| self.required(when, owner)));
        let Some(Edge { counter, is_flag, least, nodes, .. }) = self.tree.nodes[owner].edge(&name.value).cloned()
        else {
            return (None, Vec::new());
        };
        let conditions = nodes.iter().zip(1..).map(|(node, index)| {
            let counter = counter.clone().map(|counter| ExprKind::Path(counter).at(span));
            let enough = |counter| vec![counter, ExprKind::Literal(Datum::whole(index as i64)).at(span)];
            let counted =
                counter.map(|it| if is_flag { it } else { ExprKind::Apply(Op::GreaterOrEqual, enough(it)).at(span) });
            (*node, counted.filter(|_| index > least).or_else(|| when.clone()))
        });
        let conditions = conditions.collect();
        let statement = match counter {
            Some(counter) => {
                let domain =
                    if is_flag { Domain::Bool } else { Domain::Numbers { ranges: counts.to_vec(), unit: Unit::NONE } };
                let mut variable = Variable { when, ..Variable::implied(name.clone(), domain) };
                self.attach(&mut variable, &counter, owner);
                Some(ItemKind::Variable(Box::new(variable)))
            }
            None => (nodes.len() < least).then(|| ItemKind::Rule {
                kind: RuleKind::Structure,
                text: Some(format!("{} would lie too deep", self.tree.nodes[owner].name_of(&name.value))),
                condition: ExprKind::Literal(Datum::Bool(false)).at(span),
                when,
            }),
        };
        (statement.map(|value| Spanned { value, span: span.clone() }), conditions)
    }

    fn piece(&mut self, node: usize, when: Option<Expr>, span: &Span, hoisted: &mut Vec<Item>) -> Option<Item> {
        let Kind::Piece(component) = self.tree.nodes[node].kind else { return None };
        let Record { name, title, aliases, properties, items } = component;
        let (name, title, aliases, properties) = (name.clone(), title.clone(), aliases.clone(), properties.clone());
        let own = ItemKind::Instance(Record { name, title, aliases, properties, items: Vec::new() });
        let own = self.declaration(&Spanned { value: own, span: span.clone() }, node, hoisted);
        let items = own.into_iter().chain(self.statements(items, node, hoisted)).collect();
        let kind = if when.is_some() { ModuleKind::Auxiliary } else { ModuleKind::Working };
        let name = Name { value: self.tree.nodes[node].name.clone(), span: span.clone() };
        Some(Spanned {
            value: ItemKind::Module(Module { kind, name, title: None, when, default: None, amount: None, items }),
            span: span.clone(),
        })
    }

    /// Hoists each run of an activity, and returns the variables and rules that come with them.
    fn runs(&mut self, activity: &Activity, owner: usize, span: &Span, hoisted: &mut Vec<Item>) -> Vec<Item> {
        let (counter, runs) = self.instances(owner, &activity.name, &activity.counts, activity.when.as_ref());
        let (mut flat, owner) = (Vec::from_iter(counter), &self.tree.nodes[owner]);
        let around = (matches!(owner.kind, Kind::Piece(_)) && owner.can_be_absent).then(|| owner.is_there(span));
        for (node, when) in runs {
            let (mut run, mut inner) = (activity.clone(), Vec::new());
            flat.extend(self.statements(&activity.items, node, &mut inner));
            for expr in run.duration.iter_mut().chain(run.effects.iter_mut().map(|effect| &mut effect.amount)) {
                *expr = self.required(expr, node).unwrap_or_else(|| ExprKind::Literal(Datum::whole(0)).at(span));
            }
            (run.items, inner) = inner.into_iter().partition(|item| matches!(item.value, ItemKind::Activity(_)));
            (run.name.value, run.when) =
                (self.tree.nodes[node].name.clone(), conjunction(around.iter().cloned().chain(when).collect()));
            hoisted.extend(
                inner.into_iter().chain([Spanned { value: ItemKind::Activity(Box::new(run)), span: span.clone() }]),
            );
        }
        flat
    }

    /// A rule once for each choice of nodes that its paths match.
    fn copies(&mut self, item: &Item, node: usize) -> Vec<Item> {
        let (context, mut pattern, span) = (Context::of(node), item.clone(), &item.span);
        let choices = self.choices(expressions_of(&mut pattern.value).into_iter().map(|expr| &*expr), &context);
        let copies = choices.iter().filter_map(|choice| {
            self.spend_terms(bulk(item), span)?;
            let mut copy = item.clone();
            let found = expressions_of(&mut copy.value)
                .into_iter()
                .map(|expr| self.expression(expr, choice).map(|it| *expr = it));
            found.collect::<Vec<_>>().into_iter().collect::<Option<()>>()?;
            let (nodes, mut given) = (&self.tree.nodes, self.given(choice, &context, span));
            given.extend(
                (matches!(nodes[node].kind, Kind::Run) && nodes[node].can_be_absent)
                    .then(|| nodes[node].is_there(span)),
            );
            let chosen = choice
                .bound
                .iter()
                .filter(|(path, it)| choices.len() > 1 && nodes[*it].name != *path)
                .map(|(_, it)| *it);
            let about =
                std::iter::once(node).chain(chosen).filter(|it| *it > 0).map(|it| nodes[it].name.clone()).collect();
            Some(Spanned { value: ItemKind::Instantiated { about, given, item: Box::new(copy) }, span: span.clone() })
        });
        copies.collect()
    }
}

/// What a copy of a long statement costs beside its expressions, in terms: its rows and values are copied too.
fn bulk(item: &Item) -> usize {
    item.span.len().saturating_sub(200) / 2
}

/// Those of the statement itself, without those of the statements in it.
fn expressions_of(item: &mut ItemKind) -> Vec<&mut Expr> {
    match item {
        ItemKind::Variable(it) => it.when.iter_mut().chain(&mut it.default).collect(),
        ItemKind::Module(it) => {
            it.when.iter_mut().chain(&mut it.default).chain(it.amount.as_mut().map(|it| &mut it.value)).collect()
        }
        ItemKind::Lookup(it) => it.keys.iter_mut().map(|(key, _)| key).chain(&mut it.when).collect(),
        ItemKind::Instance(it) | ItemKind::Component(it) => it.properties.iter_mut().map(|(_, value)| value).collect(),
        ItemKind::Part(it) => it.when.iter_mut().chain(it.amount.as_mut().map(|it| &mut it.value)).collect(),
        ItemKind::Let(it) => vec![&mut it.value],
        ItemKind::Rule { condition: first, when: second, .. }
        | ItemKind::Provides { value: first, when: second, .. }
        | ItemKind::Resource { initial: first, most: second, .. } => second.iter_mut().chain([first]).collect(),
        ItemKind::Inclusion { condition, target, .. } => vec![condition, target],
        ItemKind::Table(it) => it.columns.iter_mut().chain(&mut it.when).collect(),
        ItemKind::Objective(_, value) | ItemKind::PlanObjective(_, value) | ItemKind::Article(value) => vec![value],
        ItemKind::Soft(_, rule) => expressions_of(&mut rule.value),
        ItemKind::Shape(items) => of_shape(items),
        _ => Vec::new(),
    }
}

fn of_shape(items: &mut [ShapeItem]) -> Vec<&mut Expr> {
    let each = items.iter_mut().flat_map(|item| match item {
        ShapeItem::Material(_) | ShapeItem::Materials(_) => Vec::new(),
        ShapeItem::Let(it) => vec![&mut it.value],
        ShapeItem::When { condition, then, otherwise } => {
            of_shape(then).into_iter().chain(of_shape(otherwise)).chain([condition]).collect()
        }
        ShapeItem::For { from, to, items, .. } => of_shape(items).into_iter().chain([from, to]).collect(),
        ShapeItem::Annotation(it) => it.figure.lengths_mut().into_iter().chain(&mut it.when).collect(),
        ShapeItem::Solid(it) => {
            let lengths = it.form.iter_mut().flat_map(crate::Form::lengths_mut);
            it.at.iter_mut().chain(lengths).chain(&mut it.when).chain([&mut it.material]).collect()
        }
    });
    each.collect()
}
