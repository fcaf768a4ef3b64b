//! Where a path leads in the tree of instances.

use super::instances::{Instances, Kind};

/// Where an expression stands, and the node that each of some paths stands for there.
#[derive(Clone)]
pub(super) struct Context {
    pub(super) node: usize,
    pub(super) bound: Vec<(String, usize)>,
    /// The same for the names that `s in storeys:` gives.
    pub(super) named: Vec<(String, usize)>,
}

impl Context {
    pub(super) fn of(node: usize) -> Self {
        Self { node, bound: Vec::new(), named: Vec::new() }
    }

    fn name(&self, name: &str) -> Option<usize> {
        self.named.iter().rfind(|(known, _)| known == name).map(|(_, node)| *node)
    }
}

/// What a path in the place of a value means.
pub(super) enum Reading<'p> {
    /// Something with this name in the flat tree, or a word that is none of our business.
    Flat(String),
    /// The number of instances of one of this node's parts or activities.
    Number(usize),
    /// A path to nodes, and the name of something in them.
    Through(&'p str, &'p str),
}

/// `storeys[2]` as its label and its index.
fn indexed(segment: &str) -> (&str, Option<usize>) {
    let split = segment.strip_suffix(']').and_then(|rest| rest.rsplit_once('['));
    split.and_then(|(label, index)| Some((label, Some(index.parse().ok()?)))).unwrap_or((segment, None))
}

/// `_` is any one label, and `*` any number of them.
fn matches(pattern: &[&str], labels: &[&str]) -> bool {
    let mut reached: Vec<_> = (0..=labels.len()).map(|length| length == 0).collect();
    for part in pattern {
        let is_reached = |length: usize| match *part {
            "*" => reached[..=length].contains(&true),
            _ => length > 0 && reached[length - 1] && ["_", labels[length - 1]].contains(part),
        };
        reached = (0..=labels.len()).map(is_reached).collect();
    }
    reached[labels.len()]
}

impl Instances<'_> {
    /// Whose names can be used bare: the activities around a node, its piece, and the family.
    fn scopes(&self, node: usize) -> impl Iterator<Item = usize> {
        let around = |node: &usize| self.nodes[*node].parent.filter(|_| matches!(self.nodes[*node].kind, Kind::Run));
        std::iter::successors(Some(node), around).chain([0])
    }

    pub(super) fn reading<'p>(&self, path: &'p str, context: &Context) -> Reading<'p> {
        let head = path.split('.').next().unwrap_or(path);
        for scope in self.scopes(context.node).filter(|_| context.name(head).is_none()) {
            if self.nodes[scope].has_value(path) {
                return Reading::Flat(self.nodes[scope].name_of(path));
            } else if self.nodes[scope].edge(path).is_some() {
                return Reading::Number(scope);
            }
        }
        let mut ends = path
            .match_indices('.')
            .map(|(at, _)| at)
            .take_while(|end| path[..*end].rsplit_once('.').is_none_or(|(_, segment)| self.is_step(segment)));
        match ends.next().filter(|_| self.head(head, context).is_some()).map(|first| ends.last().unwrap_or(first)) {
            Some(end) => Reading::Through(&path[..end], &path[end + 1..]),
            None => Reading::Flat(path.to_owned()),
        }
    }

    /// Whether a path names a value near by, whatever else has its name.
    pub(super) fn is_value(&self, path: &str, context: &Context) -> bool {
        self.scopes(context.node).any(|scope| self.nodes[scope].has_value(path))
    }

    fn is_step(&self, segment: &str) -> bool {
        ["*", "_"].contains(&segment) || self.labels.contains(segment) || self.labels.contains(indexed(segment).0)
    }

    /// The nodes that a path leads to, or `None` if it is no path to nodes.
    pub(super) fn select(&self, path: &str, context: &Context) -> Option<Vec<usize>> {
        let (before, last) = match path.rsplit_once('.') {
            Some(split) => split,
            None => return self.head(path, context),
        };
        let bound = context.bound.iter().rfind(|(known, _)| known == before).map(|(_, node)| vec![*node]);
        let Some(from) = self.is_step(last).then(|| bound.or_else(|| self.select(before, context))).flatten() else {
            // Source that Mortise has written has the flat names.
            return self.by_name.get(path).map(|node| vec![*node]);
        };
        let mut nodes: Vec<_> = from.into_iter().flat_map(|node| self.step(node, last)).collect();
        nodes.sort_unstable();
        nodes.dedup();
        Some(nodes)
    }

    fn head(&self, segment: &str, context: &Context) -> Option<Vec<usize>> {
        let has_edge =
            |scope: &usize| [segment, indexed(segment).0].iter().any(|it| self.nodes[*scope].edge(it).is_some());
        if let Some(node) = context.name(segment) {
            Some(vec![node])
        } else if let Some(owner) = self.scopes(context.node).find(has_edge) {
            Some(self.step(owner, segment))
        } else if let Some((component, pattern)) = segment.strip_suffix(']').and_then(|it| it.split_once("[via ")) {
            Some(self.ancestors(context.node, component, &Vec::from_iter(pattern.split('/'))))
        } else if self.components.contains_key(segment) {
            Some((0..self.nodes.len()).filter(|node| self.component_of(*node) == Some(segment)).collect())
        } else if segment == "parent" && context.node > 0 {
            Some(self.nodes[context.node].parent.into_iter().collect())
        } else {
            ["*", "_"].contains(&segment).then(|| self.step(context.node, segment))
        }
    }

    pub(super) fn component_of(&self, node: usize) -> Option<&str> {
        match self.nodes[node].kind {
            Kind::Family => Some(self.family),
            Kind::Piece(component) => Some(&component.name.value),
            Kind::Run => None,
        }
    }

    fn ancestors(&self, node: usize, component: &str, pattern: &[&str]) -> Vec<usize> {
        let (mut labels, mut found) = (Vec::new(), Vec::new());
        for (below, above) in self.branch(node).zip(self.branch(node).skip(1)) {
            labels.insert(0, self.nodes[below].label);
            found.extend((self.component_of(above) == Some(component) && matches(pattern, &labels)).then_some(above));
        }
        found
    }

    /// Wildcards lead from a piece to pieces, and from an activity to activities.
    fn step(&self, node: usize, segment: &str) -> Vec<usize> {
        let is_run = |node: usize| matches!(self.nodes[node].kind, Kind::Run);
        let below = self.nodes[node].edges.iter().flat_map(|edge| edge.nodes.iter().copied());
        let below = below.filter(|child| is_run(*child) == is_run(node));
        let nodes_of = |label| self.nodes[node].edge(label).map(|edge| &edge.nodes[..]);
        match (segment, indexed(segment)) {
            ("_", _) => below.collect(),
            ("*", _) => std::iter::once(node).chain(below.flat_map(|child| self.step(child, "*"))).collect(),
            (_, (label, Some(index))) if nodes_of(segment).is_none() => {
                nodes_of(label).and_then(|nodes| nodes.get(index.checked_sub(1)?)).into_iter().copied().collect()
            }
            _ => nodes_of(segment).unwrap_or_default().to_vec(),
        }
    }

    /// Components that are named on their own and lie inside each other mean pieces on one branch of the tree.
    pub(super) fn is_coherent(&self, context: &Context) -> bool {
        let by_component = context.bound.iter().filter(|(path, _)| self.components.contains_key(&**path));
        let own = self.scopes(context.node).find(|node| matches!(self.nodes[*node].kind, Kind::Piece(_)));
        let nodes: Vec<_> = by_component.map(|(_, node)| *node).chain(own).collect();
        let pairs = || nodes.iter().enumerate().flat_map(|(at, a)| nodes[..at].iter().map(|b| (*a, *b)));
        let can_hold = |a, b| {
            let names = self.component_of(a).zip(self.component_of(b));
            names.is_some_and(|(outer, inner)| self.contents.get(outer).is_some_and(|all| all.contains(inner)))
        };
        let holds = |a, b| self.branch(b).any(|above| above == a);
        !pairs().all(|(a, b)| can_hold(a, b) || can_hold(b, a)) || pairs().all(|(a, b)| holds(a, b) || holds(b, a))
    }
}
