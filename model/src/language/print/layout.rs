//! What the flat model has lost: which module a variable stands in, its own `when`, and the options of an `any of`.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Body, Datum, Domain, Expr, Family, Op, Role, Rule, RuleKind, VarId};

/// When something is there, given that its module is.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Presence {
    pub(super) when: Option<Expr>,
    /// Whether it is a part that has pieces whenever that is so.
    pub(super) has_pieces: bool,
}

pub(super) struct Layout<'a> {
    /// The variables that stand directly in each module, or in the family.
    pub(super) members: FxHashMap<Option<VarId>, Vec<VarId>>,
    pub(super) presences: FxHashMap<VarId, Presence>,
    /// The full name and the options of each `any of`, by its first option.
    pub(super) options: FxHashMap<VarId, (&'a str, Vec<VarId>)>,
    /// The rules that no declaration implies. None is about presence.
    pub(super) rules: Vec<Cow<'a, Rule>>,
}

impl<'a> Layout<'a> {
    pub(super) fn of(family: &'a Family, is_literal: bool) -> Self {
        let mut claims = FxHashMap::default();
        for (index, rule) in family.rules.iter().enumerate().rev() {
            claims.extend(claim(family, rule).map(|(id, when, has_pieces)| (id, (index, when, has_pieces))));
        }
        let modules = family.modules.iter().map(|module| (module.variable, module.parent));
        let parents: FxHashMap<_, _> = modules.chain(family.parts.iter().map(|it| (it.variable, it.parent))).collect();
        let (members, presences, options) = Default::default();
        let mut layout = Self { members, presences, options, rules: Vec::new() };
        let (mut open, mut implied) = (Vec::<VarId>::new(), FxHashSet::default());
        for id in family.variable_ids() {
            let (variable, claim) = (family.variable(id), claims.get(&id));
            let own = |module: Option<VarId>| own_condition(family, claim?.1, module);
            let is_around = |module: &VarId| match parents.get(&id) {
                Some(parent) => *parent == Some(*module),
                None => {
                    inner_name(family, id, Some(*module)).is_some()
                        && (!family.variable(*module).optional || own(Some(*module)).is_some())
                }
            };
            open.truncate(open.iter().rposition(is_around).map_or(0, |at| at + 1));
            let parent = open.last().copied();
            layout.members.entry(parent).or_default().push(id);
            let must_follow = parent.is_some_and(|parent| family.variable(parent).optional);
            if let Some((&(index, _, has_pieces), when)) = claim.zip(own(parent)).filter(|_| must_follow || !is_literal)
            {
                layout.presences.insert(id, Presence { when, has_pieces });
                implied.insert(index);
            }
            open.extend((variable.role == Role::Module).then_some(id));
        }
        let written = family.rules.iter().enumerate().filter(|(index, _)| !implied.contains(index));
        layout.rules = written.map(|(_, rule)| as_condition(rule)).collect();
        layout.group_options(family);
        layout
    }

    fn group_options(&mut self, family: &'a Family) {
        let names = family.variables.iter().map(|it| &*it.name).chain(family.definitions.iter().map(|it| &*it.name));
        let mut taken: FxHashSet<&str> = names.collect();
        let mut blocks: Vec<_> = self.members.iter().collect();
        blocks.sort();
        for (parent, members) in blocks {
            let set_of = |id: VarId| {
                let variable = family.variable(id);
                let is_plain = matches!(variable.role, Role::Attribute | Role::Requirement { .. })
                    && variable.domain == Domain::Bool
                    && variable.sources().is_empty()
                    && matches!(variable.default, None | Some(Expr::Literal(_)))
                    && inner_name(family, id, *parent)?.contains('.');
                let shared = (
                    &variable.role,
                    variable.purpose,
                    variable.optional,
                    variable.default.is_some(),
                    self.presences.get(&id),
                );
                Some((variable.name.rsplit_once('.')?.0, shared)).filter(|_| is_plain)
            };
            for run in members.chunk_by(|a, b| set_of(*a) == set_of(*b)) {
                if let Some((name, _)) = set_of(run[0]).filter(|(name, _)| taken.insert(name)) {
                    self.options.insert(run[0], (name, run.to_vec()));
                }
            }
        }
    }
}

/// The name of an attribute without that of its module, if it begins with that.
pub(super) fn inner_name(family: &Family, id: VarId, module: Option<VarId>) -> Option<&str> {
    let name = family.variable(id).name.as_str();
    module.map_or(Some(name), |module| name.strip_prefix(&family.variable(module).name)?.strip_prefix('.'))
}

/// The variable whose declaration could imply this rule, its condition, and whether it is a part that then has pieces.
fn claim<'r>(family: &Family, rule: &'r Rule) -> Option<(VarId, &'r Expr, bool)> {
    if rule.applies.is_some() {
        return None;
    }
    if let Body::Presence { variable, when } = &rule.body {
        return Some((*variable, when, false));
    }
    let (part, when, has_pieces) = family.part_presence(rule).filter(|_| rule.kind == RuleKind::Structure)?;
    let domain = &family.variable(part).domain;
    let starts_with_none = domain.numbered_ranges().next().is_some_and(|(ids, _)| ids.end == 1) && domain.size() > 1;
    (domain.find(&Datum::whole(0)).is_some() && (starts_with_none || !has_pieces)).then_some((part, when, has_pieces))
}

/// What `when` asks beyond the presence of `module`, or `None` if it does not ask for that.
fn own_condition(family: &Family, when: &Expr, module: Option<VarId>) -> Option<Option<Expr>> {
    match module.filter(|module| family.variable(*module).optional && *when != Expr::truth(false)) {
        None => Some(Some(when.clone())),
        Some(module) => when.conjuncts().strip_prefix(&[Expr::Present(module)]).map(Expr::all_of),
    }
}

fn as_condition(rule: &Rule) -> Cow<'_, Rule> {
    let condition = match &rule.body {
        Body::Presence { variable, when } => Expr::apply(Op::Iff, [Expr::Present(*variable), when.clone().or_false()]),
        Body::Table(table) if table.columns.is_empty() => Expr::truth(table.allowed != table.rows.is_empty()),
        _ => return Cow::Borrowed(rule),
    };
    Cow::Owned(Rule { body: Body::Condition(condition), ..rule.clone() })
}
