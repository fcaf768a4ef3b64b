//! What each definition is called in source, and which words could be taken for something else.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::Layout;
use crate::{Datum, DefinitionId, Domain, Expr, Family, Number, Op, Quantity, Role, Unit};

/// A step with more terms gets a name, or powers of powers would grow eightfold at each level.
const MOST_INLINED: usize = 2000;

/// How a definition is written.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Written {
    Let,
    /// In an instance or a component, under this name.
    Property(String),
    /// As a `let` of the shape, under this name.
    Local(String),
    /// Where it is used, or not at all.
    Inline,
}

pub(super) struct Names {
    pub(super) definitions: Vec<Written>,
    /// What a bare word would mean before it means a value.
    pub(super) declared: FxHashSet<String>,
    /// The values that are known as bare words.
    pub(super) symbols: FxHashSet<Arc<str>>,
    /// Every text that something can be.
    pub(super) texts: FxHashSet<Arc<str>>,
    /// What `total` of each property gives.
    pub(super) totals: Vec<(String, Vec<Expr>)>,
}

impl Names {
    pub(super) fn of(family: &Family, layout: &Layout) -> Self {
        let symbols = family.variables.iter().flat_map(|variable| match &variable.domain {
            Domain::Symbols { symbols, .. } => &symbols[..],
            _ => &[],
        });
        let symbols: FxHashSet<_> = symbols.map(|symbol| symbol.name.clone()).collect();
        let mut texts = symbols.clone();
        texts.extend(family.materials.iter().map(|material| material.name.as_str().into()));
        let values = family.definitions.iter().map(|definition| &definition.value);
        for expr in family.statements().chain(values).chain(family.geometry()) {
            expr.walk(&mut |part| {
                texts.extend(if let Expr::Literal(Datum::Text(it)) = part { Some(it.clone()) } else { None })
            });
        }
        let names = family.variables.iter().map(|it| &*it.name).chain(family.definitions.iter().map(|it| &*it.name));
        let names = names.chain(family.parameters.iter().map(|it| &*it.name));
        let declared = names.chain(layout.options.values().map(|(name, _)| *name)).map(str::to_owned).collect();
        let mut names = Self { definitions: Vec::new(), declared, symbols, texts, totals: Vec::new() };
        names.place_definitions(family);
        names.find_totals(family);
        names
    }

    fn place_definitions(&mut self, family: &Family) {
        // The resolver makes up `step.N` and `shape.N.name`.
        let made_up = |name: &str, prefix: &str| {
            let rest = name.strip_prefix(prefix)?;
            let (number, name) = rest.split_once('.').unwrap_or((rest, ""));
            number.parse::<usize>().ok().map(|_| name.to_owned())
        };
        let owners: FxHashMap<_, _> = family.properties().map(|(owner, id)| (id, owner)).collect();
        let named =
            family.definitions.iter().filter(|it| ["step.", "shape."].iter().all(|p| made_up(&it.name, p).is_none()));
        let outside = family.reach(family.statements().chain(named.map(|it| &it.value))).definitions;
        let inside = family.reach(family.geometry()).definitions;
        let mut copies = FxHashMap::<String, usize>::default();
        // How many terms each definition adds where it is used.
        let mut sizes = Vec::new();
        for (index, definition) in family.definitions.iter().enumerate() {
            let mut size = definition.value.size();
            definition
                .value
                .walk(&mut |part| size += if let Expr::Definition(id) = part { sizes[id.index()] } else { 0 });
            let (id, name) = (DefinitionId::at(index), &definition.name);
            let property =
                owners.get(&id).and_then(|owner| name.strip_prefix(&family.variable(*owner).name)?.strip_prefix('.'));
            let written = match (property, made_up(name, "shape.").filter(|_| !outside.contains(&id))) {
                (Some(property), _) => Written::Property(property.to_owned()),
                _ if made_up(name, "step.").is_some() && definition.unit.is_none() && size <= MOST_INLINED => {
                    Written::Inline
                }
                (_, Some(_)) if !inside.contains(&id) => Written::Inline,
                (_, Some(stem)) => {
                    let (copy, mut local) = (copies.entry(stem.clone()).or_insert(1), stem.clone());
                    while !self.declared.insert(local.clone()) {
                        *copy += 1;
                        local = format!("{stem}{copy}");
                    }
                    Written::Local(local)
                }
                _ => Written::Let,
            };
            sizes.push(if written == Written::Inline { size.min(MOST_INLINED) } else { 0 });
            self.definitions.push(written);
        }
    }

    fn find_totals(&mut self, family: &Family) {
        // Of a quantity that can lack its value, `total` makes more than these shares.
        let read = family.reach(family.amounts.iter().map(|amount| &amount.value)).variables;
        if read.iter().map(|id| family.variable(*id)).any(|it| it.optional || it.role == Role::Part) {
            return;
        }
        let modules = family.modules.iter().map(|it| (it.variable, it.parent));
        let parents: FxHashMap<_, _> = modules.chain(family.parts.iter().map(|it| (it.variable, it.parent))).collect();
        let mut properties: Vec<_> = family.properties().collect();
        properties.sort();
        for (owner, id) in properties {
            let Written::Property(name) = &self.definitions[id.index()] else { continue };
            let around = std::iter::successors(Some(owner), |id| parents.get(id).copied().flatten());
            let amounts = around.filter_map(|id| family.amounts.iter().find(|amount| amount.owner == id));
            let each =
                amounts.fold(Expr::Definition(id), |each, it| Expr::apply(Op::Multiply, [each, it.value.clone()]));
            let variable = family.variable(owner);
            let zero = Quantity::new(Number::ZERO, family.type_of(&each).unit().cloned().unwrap_or(Unit::NONE));
            let share = match variable.role {
                Role::Part => Expr::apply(Op::Multiply, [Expr::Variable(owner), each]),
                _ if variable.optional => Expr::apply(Op::Otherwise, [each, Expr::Literal(Datum::Number(zero))]),
                _ => each,
            };
            match self.totals.iter_mut().find(|(known, _)| known == name) {
                Some((_, shares)) => shares.push(share),
                None => self.totals.push((name.clone(), vec![share])),
            }
        }
    }
}
