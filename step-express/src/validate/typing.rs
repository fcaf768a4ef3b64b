//! Whether a value is of its attribute's declared type.

use rustc_hash::FxHashSet;

use super::convert::attribute_name;
use super::evaluate::Stop;
use super::inspect::{Inspector, amount};
use super::value::{Aggregate, Data, Val};
use crate::express::code::Truth;
use crate::express::tree::{AggregateKind, Aggregation, AttributeId, Declared, Type, TypeId, Underlying, Width};

/// Selects that hold each other could be searched for ever.
const DEEPEST_SELECT: usize = 12;
/// Where two members lead to the same list of selects, each level of a faulty value doubles the tries.
const MOST_RETRIES: u32 = 10_000;

#[derive(Clone, Copy)]
struct Holder<'v> {
    attribute: AttributeId,
    instance: &'v Val,
}

enum Misfit {
    /// It continues a sentence that begins with the attribute's name.
    Wrong(String),
    Undecided(Stop),
}

impl From<Stop> for Misfit {
    fn from(stop: Stop) -> Self {
        Self::Undecided(stop)
    }
}

impl Inspector<'_> {
    pub(super) fn has_its_type(&mut self, attribute: AttributeId, value: &Val, instance: &Val) -> bool {
        let tree = self.tree;
        self.retries_left = MOST_RETRIES;
        match self.fit(value, &tree[attribute].ty, Holder { attribute, instance }) {
            Ok(()) => return true,
            Err(Misfit::Wrong(fault)) => {
                self.find(attribute_name(tree, attribute), format!("{} {fault}", tree.spelling(tree[attribute].name)));
            }
            Err(Misfit::Undecided(stop)) => self.give_up(attribute_name(tree, attribute), &stop),
        }
        false
    }

    fn mismatch(&self, wanted: &str, value: &Val) -> Misfit {
        let tree = self.tree;
        let found = match (&value.data, value.named) {
            (Data::Instance(at), _) => {
                let id = self.population.instance(*at).map(|it| it.id().to_string()).unwrap_or_default();
                format!("{id}, a {}", self.population.shape(*at).describe(tree))
            }
            (_, Some(named)) if tree.spelling(tree[named].name) != wanted => {
                format!("{} as {}", value.kind_in_words(), tree.spelling(tree[named].name))
            }
            _ => value.kind_in_words().to_owned(),
        };
        Misfit::Wrong(format!("must hold {wanted}, but holds {found}"))
    }

    fn fit(&mut self, value: &Val, ty: &Type, holder: Holder<'_>) -> Result<(), Misfit> {
        let entity = self.population.entity(value).map(|(shape, _)| shape);
        // What is missing or unknown has its own finding.
        if !value.exists() || entity.is_some_and(|shape| shape.entities.is_empty()) {
            return Ok(());
        }
        let wanted = match (ty, &value.data) {
            (Type::Entity(id), _) if entity.is_some_and(|shape| shape.is_a(*id)) => return Ok(()),
            (Type::Generic | Type::Unresolved(_), _)
            | (Type::Number | Type::Real, Data::Integer(_) | Data::Real(_))
            | (Type::Integer, Data::Integer(_))
            | (Type::Logical, Data::Truth(_))
            | (Type::Boolean, Data::Truth(Truth::False | Truth::True)) => return Ok(()),
            (Type::Text(width), Data::Text(text)) | (Type::Binary(width), Data::Binary(text)) => {
                return width.as_ref().map_or(Ok(()), |width| self.fit_width(text, width, holder));
            }
            (Type::Aggregate(aggregation), Data::Aggregate(aggregate)) => {
                return self.fit_aggregate(aggregate, aggregation, holder);
            }
            (Type::Defined(id), _) => return self.fit_defined(value, *id, holder, 0),
            (Type::Entity(id), _) => self.tree.spelling(self.tree[*id].name),
            (Type::Number | Type::Real, _) => "a number",
            (Type::Integer, _) => "an integer",
            (Type::Logical, _) => ".T., .F. or .U.",
            (Type::Boolean, _) => ".T. or .F.",
            (Type::Text(_), _) => "a string",
            (Type::Binary(_), _) => "a binary",
            (Type::Aggregate(_), _) => "an aggregate",
        };
        Err(self.mismatch(wanted, value))
    }

    fn fit_width(&mut self, text: &str, width: &Width, holder: Holder<'_>) -> Result<(), Misfit> {
        let most =
            self.limited(self.tree[holder.attribute].name.span, holder.instance, |it| it.integer(&width.most))?;
        let length = text.chars().count() as i64;
        match most.filter(|most| length > *most || width.is_fixed && length < *most) {
            Some(most) => Err(Misfit::Wrong(format!("has the length {length}, but its type's width is {most}"))),
            None => Ok(()),
        }
    }

    fn fit_aggregate(&mut self, aggregate: &Aggregate, ty: &Aggregation, holder: Holder<'_>) -> Result<(), Misfit> {
        let (mut least, mut most) =
            self.limited(self.tree[holder.attribute].name.span, holder.instance, |it| it.bounds(ty))?;
        if let (AggregateKind::Array, Some(last)) = (ty.kind, most) {
            least = last.saturating_sub(least).saturating_add(1);
            most = Some(least);
        }
        let count = aggregate.items.len() as i64;
        if count < least || most.is_some_and(|most| count > most) {
            return Err(Misfit::Wrong(format!("must have {} elements, but has {count}", amount(least, most))));
        }
        aggregate.items.iter().try_for_each(|item| self.fit(item, &ty.element, holder))?;
        let mut seen = FxHashSet::default();
        let must_differ = count > 1 && (ty.is_unique || ty.kind == AggregateKind::Set);
        match must_differ.then(|| aggregate.items.iter().position(|it| it.exists() && !seen.insert(it))).flatten() {
            Some(at) => {
                Err(Misfit::Wrong(format!("must have each element once, but element {} is a repetition", at + 1)))
            }
            None => Ok(()),
        }
    }

    fn fit_defined(&mut self, value: &Val, id: TypeId, holder: Holder<'_>, depth: usize) -> Result<(), Misfit> {
        let (tree, root) = (self.tree, self.tree.root(id));
        match (&root.underlying, &value.data) {
            (Underlying::Plain(ty), _) => self.fit(value, ty, holder)?,
            (Underlying::Enumeration(_), Data::Item(item)) if root.items.contains(item) => {}
            (Underlying::Select(_), _) if self.holds(id, value) => self.fit_member(value, id, holder, depth)?,
            _ => return Err(self.mismatch(tree.spelling(tree[id].name), value)),
        }
        tree.renamed(id)
            .for_each(|ty| self.inspect_rules(tree[ty].name, &tree[ty].rules, value, Some(holder.attribute)));
        Ok(())
    }

    fn holds(&self, select: TypeId, value: &Val) -> bool {
        let root = self.tree.root(select);
        match (self.population.entity(value), value.named) {
            (_, Some(named)) => self.tree.renamed(named).any(|ty| root.types.contains(&ty)),
            (Some((shape, _)), None) => shape.entities.iter().any(|entity| root.entities.contains(entity)),
            (None, None) => false,
        }
    }

    /// The rules of the value's own type must hold, and those of one of the inner selects that lead to it.
    fn fit_member(&mut self, value: &Val, select: TypeId, holder: Holder<'_>, depth: usize) -> Result<(), Misfit> {
        let (tree, population) = (self.tree, self.population);
        let is_its_own = |member: &Declared| match *member {
            Declared::Entity(entity) => population.entity(value).is_some_and(|(shape, _)| shape.is_a(entity)),
            _ => value.named.is_some_and(|named| tree.renamed(named).any(|ty| Declared::Type(ty) == *member)),
        };
        let members = &tree.root(select).members;
        let inner = members.iter().filter_map(|member| if let Declared::Type(ty) = member { Some(*ty) } else { None });
        let inner: Vec<_> = if depth < DEEPEST_SELECT && !members.iter().any(is_its_own) {
            inner.filter(|ty| self.holds(*ty, value)).take(2).collect()
        } else {
            Vec::new()
        };
        let before = self.report.findings.len();
        for (retries, ty) in (0..).zip(&inner) {
            self.report.findings.truncate(before);
            self.retries_left = self.retries_left.checked_sub(retries).ok_or(Stop::Steps)?;
            self.fit_defined(value, *ty, holder, depth + 1)?;
            if self.report.findings.len() == before {
                break;
            }
        }
        let own = value
            .named
            .filter(|named| inner.is_empty() && !matches!(tree.root(*named).underlying, Underlying::Select(_)));
        own.map_or(Ok(()), |named| self.fit_defined(value, named, holder, 0))
    }
}
