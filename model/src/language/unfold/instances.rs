//! The tree of all pieces and runs that a product can have.

use rustc_hash::{FxHashMap, FxHashSet};
use step_express::Diagnostic;

use super::recursion::{Components, check_bounded, implied_depth, inside};
use crate::language::ast::{Expr, ExprKind, Item, ItemKind, Name, Part, Record, Span};
use crate::{Datum, Op, Steps};

const MOST_INSTANCES: usize = 10_000;
const MOST_LEVELS: usize = 64;

type Grown<T = ()> = Result<T, (Span, Diagnostic)>;

#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Family,
    Piece(&'a Record),
    Run,
}

pub(super) struct Node<'a> {
    /// As in `storeys[2].roof`. The family's is empty.
    pub(super) name: String,
    pub(super) kind: Kind<'a>,
    pub(super) parent: Option<usize>,
    /// The part or activity that it is an instance of.
    pub(super) label: &'a str,
    /// The names of its variables, modules and computed values.
    pub(super) values: FxHashSet<&'a str>,
    pub(super) edges: Vec<Edge<'a>>,
    pub(super) can_be_absent: bool,
}

/// A part or an activity of one node.
#[derive(Clone)]
pub(super) struct Edge<'a> {
    pub(super) label: &'a str,
    /// The attribute that says how many instances there are, unless that is fixed.
    pub(super) counter: Option<String>,
    /// Whether that attribute is a yes or no.
    pub(super) is_flag: bool,
    pub(super) least: usize,
    pub(super) has_condition: bool,
    pub(super) nodes: Vec<usize>,
}

/// The family is the first node.
pub(super) struct Instances<'a> {
    pub(super) family: &'a str,
    pub(super) nodes: Vec<Node<'a>>,
    pub(super) by_name: FxHashMap<String, usize>,
    pub(super) labels: FxHashSet<&'a str>,
    /// Those that have statements.
    pub(super) components: Components<'a>,
    /// The components that can be inside each.
    pub(super) contents: FxHashMap<&'a str, FxHashSet<&'a str>>,
}

impl Node<'_> {
    /// The name in the flat tree of something that it has.
    pub(super) fn name_of(&self, member: &str) -> String {
        if self.name.is_empty() { member.to_owned() } else { format!("{}.{member}", self.name) }
    }

    /// Whether `path` is one of its values, or something in one.
    pub(super) fn has_value(&self, path: &str) -> bool {
        path.match_indices('.').map(|(at, _)| &path[..at]).chain([path]).any(|name| self.values.contains(name))
    }

    pub(super) fn edge(&self, label: &str) -> Option<&Edge<'_>> {
        self.edges.iter().find(|edge| edge.label == label)
    }

    pub(super) fn is_there(&self, span: &Span) -> Expr {
        match self.kind {
            Kind::Family => ExprKind::Literal(Datum::Bool(true)).at(span),
            Kind::Piece(_) => ExprKind::call_on("present", &self.name, span),
            Kind::Run => ExprKind::call_on("executed", &self.name, span),
        }
    }
}

impl<'a> Instances<'a> {
    pub(super) fn of(family: &'a str, items: &'a [Item]) -> Grown<Self> {
        let records =
            items.iter().filter_map(|item| if let ItemKind::Component(it) = &item.value { Some(it) } else { None });
        let records: Vec<_> = records.filter(|record| !record.items.is_empty()).collect();
        let components: Components = records.iter().map(|record| (&*record.name.value, *record)).collect();
        check_bounded(&records, &components)?;
        let contents = records.iter().map(|record| (&*record.name.value, inside(record, &components))).collect();
        let (nodes, by_name, labels) = Default::default();
        let mut tree = Self { family, nodes, by_name, labels, components, contents };
        let (name, values, edges) = Default::default();
        tree.add(
            Node { name, kind: Kind::Family, parent: None, label: "", values, edges, can_be_absent: false },
            items,
        )?;
        Ok(tree)
    }

    /// The node itself, and then each above it.
    pub(super) fn branch(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |node| self.nodes[*node].parent)
    }

    /// How many instances of a part or activity there are.
    pub(super) fn number(&self, owner: usize, edge: &Edge, span: &Span) -> Expr {
        let whole = |number: usize| ExprKind::Literal(Datum::whole(number as i64)).at(span);
        let is_sure = !edge.has_condition && !self.nodes[owner].can_be_absent;
        match (&edge.counter, edge.nodes.first()) {
            (Some(counter), _) if !edge.is_flag => {
                let counter = ExprKind::Path(counter.clone()).at(span);
                if is_sure { counter } else { ExprKind::Apply(Op::Otherwise, vec![counter, whole(0)]).at(span) }
            }
            (_, Some(first)) if self.nodes[*first].can_be_absent => {
                ExprKind::Apply(Op::If, vec![self.nodes[*first].is_there(span), whole(edge.nodes.len()), whole(0)])
                    .at(span)
            }
            _ => whole(edge.nodes.len()),
        }
    }

    fn add(&mut self, mut node: Node<'a>, items: &'a [Item]) -> Grown<usize> {
        if let Kind::Piece(component) = node.kind {
            node.values.extend(component.properties.iter().map(|(name, _)| &*name.value));
        }
        self.learn_values(items, true, &mut node.values)?;
        let id = self.nodes.len();
        self.by_name.insert(node.name.clone(), id);
        self.nodes.push(node);
        for item in items {
            match &item.value {
                ItemKind::Part(part) => {
                    let Some(component) = self.components.get(&*part.component.value).copied() else { continue };
                    let counts = if self.is_at_bound(id, part) { &[] } else { &part.counts[..] };
                    let edge = Edge::new(&part.name, &part.counts, part.when.is_some());
                    self.add_edge(id, &part.name, edge, counts, Kind::Piece(component), &component.items)?;
                }
                ItemKind::Activity(it) => {
                    let edge = Edge { is_flag: it.is_optional, ..Edge::new(&it.name, &it.counts, it.when.is_some()) };
                    self.add_edge(id, &it.name, edge, &it.counts, Kind::Run, &it.items)?;
                }
                _ => {}
            }
        }
        Ok(id)
    }

    fn learn_values(&self, items: &'a [Item], is_top: bool, values: &mut FxHashSet<&'a str>) -> Grown {
        for item in items {
            let name = match &item.value {
                ItemKind::Variable(it) if is_top => &it.name,
                ItemKind::Let(it) => &it.name,
                ItemKind::Lookup(it) => &it.name,
                ItemKind::Module(it) => self.learn_values(&it.items, false, values).map(|()| &it.name)?,
                ItemKind::Part(it) if !self.components.contains_key(&*it.component.value) => &it.name,
                ItemKind::Part(_) | ItemKind::Activity(_) if !is_top => {
                    let fault =
                        Diagnostic::new("an activity, or a part with choices of its own, cannot stand in a module");
                    return Err((item.span.clone(), fault.with_hint("move it out, and add `when present(...)`")));
                }
                _ => continue,
            };
            values.insert(&name.value);
        }
        Ok(())
    }

    fn is_at_bound(&self, owner: usize, part: &Part) -> bool {
        let Kind::Piece(component) = self.nodes[owner].kind else { return false };
        let is_through = |node: &usize| {
            let above = self.nodes[*node].parent.map(|parent| self.nodes[parent].kind);
            self.nodes[*node].label == part.name.value
                && matches!(above, Some(Kind::Piece(it)) if std::ptr::eq(it, component))
        };
        part.depth.is_some_and(|depth| self.branch(owner).filter(is_through).count() >= depth)
            || implied_depth(component, part)
                .is_some_and(|depth| self.branch(owner).take_while(is_through).count() >= depth)
    }

    fn add_edge(
        &mut self,
        owner: usize,
        name: &Name,
        mut edge: Edge<'a>,
        counts: &[Steps],
        kind: Kind<'a>,
        items: &'a [Item],
    ) -> Grown {
        let refusal = |message: String, hint| Err((name.span.clone(), Diagnostic::new(message).with_hint(hint)));
        if self.nodes[owner].edge(edge.label).is_some() {
            return refusal(format!("`{}` is declared twice", name.value), "give one of them another name");
        }
        let (most, full) =
            (counts.iter().map(|it| whole(it.last())).max().unwrap_or(0), self.nodes[owner].name_of(edge.label));
        if most > MOST_INSTANCES - self.nodes.len().min(MOST_INSTANCES) || self.branch(owner).count() > MOST_LEVELS {
            let message = format!(
                "a product could have more than {MOST_INSTANCES} pieces and activities, or {MOST_LEVELS} levels"
            );
            return refusal(
                message,
                "lower the numbers or the depth; pieces of a component without statements do not count",
            );
        }
        let suffix = if edge.is_flag { Some("executed") } else { (most == 1 && edge.least == 0).then_some("count") };
        edge.least = if edge.is_flag { 0 } else { edge.least };
        edge.counter = (edge.least < most).then(|| suffix.map_or(full.clone(), |suffix| format!("{full}.{suffix}")));
        for index in 1..=most {
            let name = if most == 1 { full.clone() } else { format!("{full}[{index}]") };
            let can_be_absent = self.nodes[owner].can_be_absent || edge.has_condition || index > edge.least;
            let (parent, label, values) = (Some(owner), edge.label, suffix.into_iter().collect());
            edge.nodes
                .push(self.add(Node { name, kind, parent, label, values, edges: Vec::new(), can_be_absent }, items)?);
        }
        self.labels.insert(edge.label);
        self.nodes[owner].edges.push(edge);
        Ok(())
    }
}

fn whole(number: crate::Number) -> usize {
    number.to_whole().and_then(|whole| usize::try_from(whole).ok()).unwrap_or(usize::MAX)
}

impl<'a> Edge<'a> {
    fn new(name: &'a Name, counts: &[Steps], has_condition: bool) -> Self {
        let least = counts.first().map_or(0, |counts| whole(counts.first()));
        Self { label: &name.value, counter: None, is_flag: false, least, has_condition, nodes: Vec::new() }
    }
}
