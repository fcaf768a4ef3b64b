//! What a schema declares, for programs that document it or compare it with their own types.

use super::Schema;
use super::tree::{AlgorithmKind, AttributeKind, EntityId, Tree, Type, Underlying};

/// How many declarations of each kind a file has, those inside algorithms included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// `ENTITY`
    pub entities: usize,
    /// `TYPE`
    pub types: usize,
    /// `FUNCTION`
    pub functions: usize,
    /// `PROCEDURE`
    pub procedures: usize,
    /// `RULE`
    pub rules: usize,
}

/// An entity. Names are spelled as in their declarations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct EntityOutline<'a> {
    /// Its name.
    pub name: &'a str,
    /// Whether only its subtypes have instances.
    pub is_abstract: bool,
    /// Its direct supertypes.
    pub supertypes: Vec<&'a str>,
    /// In the order of a record, so with the inherited ones first.
    pub attributes: Vec<AttributeOutline<'a>>,
}

/// An explicit attribute.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AttributeOutline<'a> {
    /// Its name.
    pub name: &'a str,
    /// The entity that declares it.
    pub owner: &'a str,
    /// Whether it may be `$`.
    pub is_optional: bool,
    /// The entity or defined type of its value or of its elements.
    pub named_type: Option<&'a str>,
}

/// A defined type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeOutline<'a> {
    /// Its name.
    pub name: &'a str,
    /// The items that it lists, if it is an enumeration.
    pub items: Vec<&'a str>,
    /// The members that it lists, if it is a select.
    pub members: Vec<&'a str>,
}

impl Schema {
    /// The names of the file's schemas.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.tree.schemas().map(|scope| self.tree.spelling(self.tree[scope].name))
    }

    /// How much it declares.
    pub fn counts(&self) -> Counts {
        let count = |kind| self.tree.algorithms.iter().filter(|algorithm| algorithm.kind == kind).count();
        Counts {
            entities: self.tree.entities.len(),
            types: self.tree.types.len(),
            functions: count(AlgorithmKind::Function),
            procedures: count(AlgorithmKind::Procedure),
            rules: count(AlgorithmKind::Rule),
        }
    }

    /// The entities, in the order of the file.
    pub fn entities(&self) -> impl Iterator<Item = EntityOutline<'_>> {
        let tree = &self.tree;
        EntityId::all(tree).map(|id| {
            let places = tree[id].lineage.iter().flat_map(|owner| tree.own_places(*owner));
            let attributes = places.map(|place| AttributeOutline {
                name: tree.spelling(tree[place].name),
                owner: tree.spelling(tree[tree[place].owner].name),
                is_optional: matches!(tree[place].kind, AttributeKind::Explicit { is_optional: true }),
                named_type: named_type(tree, &tree[place].ty),
            });
            EntityOutline {
                name: tree.spelling(tree[id].name),
                is_abstract: tree.is_abstract(id),
                supertypes: tree[id].supertypes.iter().map(|name| tree.spelling(*name)).collect(),
                attributes: attributes.collect(),
            }
        })
    }

    /// The defined types, in the order of the file.
    pub fn types(&self) -> impl Iterator<Item = TypeOutline<'_>> {
        self.tree.types.iter().map(|ty| {
            let (items, members) = match &ty.underlying {
                Underlying::Plain(_) => (&[][..], &[][..]),
                Underlying::Enumeration(it) => (&it.listed[..], &[][..]),
                Underlying::Select(it) => (&[][..], &it.listed[..]),
            };
            let [items, members] =
                [items, members].map(|names| names.iter().map(|it| self.tree.spelling(*it)).collect());
            TypeOutline { name: self.tree.spelling(ty.name), items, members }
        })
    }
}

fn named_type<'a>(tree: &'a Tree, ty: &Type) -> Option<&'a str> {
    match ty {
        Type::Entity(entity) => Some(tree.spelling(tree[*entity].name)),
        Type::Defined(defined) => Some(tree.spelling(tree[*defined].name)),
        Type::Aggregate(aggregation) => named_type(tree, &aggregation.element),
        _ => None,
    }
}
