//! The declarations of a file. The parser fills in what is written, and the resolver what it means.

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Expr, Statement};
pub(crate) use super::ids::{AlgorithmId, AttributeId, ConstantId, EntityId, Role, ScopeId, TypeId};
use super::names::{Ident, Name, Names, Span};
use crate::Diagnostic;

macro_rules! tables {
    ($($id:ident $field:ident $item:ident;)*) => {
        #[derive(Debug, Default)]
        pub(crate) struct Tree {
            pub(crate) source: String,
            pub(crate) names: Names,
            $(pub(crate) $field: Vec<$item>,)*
            pub(crate) constraints: Vec<SubtypeConstraint>,
        }
        $(
            impl $id {
                pub(crate) fn all(tree: &Tree) -> impl Iterator<Item = Self> + use<> {
                    (0..tree.$field.len() as u32).map(Self)
                }

                pub(crate) fn next(tree: &Tree) -> Self {
                    Self(tree.$field.len() as u32)
                }
            }

            impl std::ops::Index<$id> for Tree {
                type Output = $item;

                fn index(&self, id: $id) -> &$item {
                    &self.$field[id.0 as usize]
                }
            }

            impl std::ops::IndexMut<$id> for Tree {
                fn index_mut(&mut self, id: $id) -> &mut $item {
                    &mut self.$field[id.0 as usize]
                }
            }
        )*
    };
}

tables! {
    ScopeId scopes Scope;
    EntityId entities Entity;
    AttributeId attributes Attribute;
    TypeId types DefinedType;
    AlgorithmId algorithms Algorithm;
    ConstantId constants Constant;
}

/// A schema, or the inside of an algorithm.
#[derive(Debug, Default)]
pub(crate) struct Scope {
    pub(crate) name: Ident,
    pub(crate) parent: Option<ScopeId>,
    pub(crate) algorithm: Option<AlgorithmId>,
    pub(crate) declared: FxHashMap<Name, Declared>,
    pub(crate) interfaces: Vec<Interface>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Declared {
    Entity(EntityId),
    Type(TypeId),
    Algorithm(AlgorithmId),
    Constant(ConstantId),
}

/// `USE FROM` or `REFERENCE FROM`.
#[derive(Clone, Debug)]
pub(crate) struct Interface {
    pub(crate) schema: Ident,
    pub(crate) is_use: bool,
    /// Each with the name that it gets here. None stands for all.
    pub(crate) items: Vec<(Ident, Ident)>,
}

#[derive(Debug, Default)]
pub(crate) struct Entity {
    pub(crate) name: Ident,
    pub(crate) scope: ScopeId,
    pub(crate) supertypes: Vec<Ident>,
    pub(crate) attributes: Vec<AttributeId>,
    pub(crate) uniques: Vec<UniqueRule>,
    pub(crate) rules: Vec<Rule>,
    /// Its supertypes in the order of a record, and last itself.
    pub(crate) lineage: Vec<EntityId>,
    /// Positions in [`Tree::constraints`].
    pub(crate) constraints: Vec<usize>,
}

#[derive(Debug)]
pub(crate) struct Attribute {
    pub(crate) name: Ident,
    pub(crate) owner: EntityId,
    pub(crate) ty: Type,
    pub(crate) kind: AttributeKind,
    /// The entity and the attribute of `SELF\entity.attribute`.
    pub(crate) redeclares: Option<(Ident, Ident)>,
    /// Itself, or the attribute that it redeclares in the end.
    pub(crate) origin: AttributeId,
}

#[derive(Clone, Debug)]
pub(crate) enum AttributeKind {
    Explicit { is_optional: bool },
    Derived(Expr),
    Inverse { entity: Option<Ident>, attribute: Ident, role: Option<Role> },
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) label: Option<Ident>,
    pub(crate) condition: Expr,
    pub(crate) span: Span,
}

#[derive(Clone, Debug)]
pub(crate) struct UniqueRule {
    pub(crate) label: Option<Ident>,
    pub(crate) attributes: Vec<Expr>,
    pub(crate) span: Span,
}

/// `SUPERTYPE OF`, or a `SUBTYPE_CONSTRAINT`.
#[derive(Debug, Default)]
pub(crate) struct SubtypeConstraint {
    pub(crate) scope: ScopeId,
    pub(crate) entity: Ident,
    pub(crate) is_abstract: bool,
    pub(crate) total_over: Option<Subtypes>,
    pub(crate) expression: Option<Subtypes>,
}

#[derive(Debug)]
pub(crate) enum Subtypes {
    Unresolved(Ident),
    Entity(EntityId),
    OneOf(Vec<Self>),
    And(Vec<Self>),
    AndOr(Vec<Self>),
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Type {
    #[default]
    Generic,
    Number,
    Integer,
    Real,
    Logical,
    Boolean,
    Text(Option<Box<Width>>),
    Binary(Option<Box<Width>>),
    Aggregate(Box<Aggregation>),
    Unresolved(Ident),
    Entity(EntityId),
    Defined(TypeId),
}

#[derive(Clone, Debug)]
pub(crate) struct Width {
    pub(crate) most: Expr,
    pub(crate) is_fixed: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Aggregation {
    pub(crate) kind: AggregateKind,
    pub(crate) bounds: Option<[Expr; 2]>,
    pub(crate) is_optional: bool,
    pub(crate) is_unique: bool,
    pub(crate) element: Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AggregateKind {
    Array,
    List,
    Bag,
    Set,
    /// `AGGREGATE`, and an initializer until it meets a declared type.
    Any,
}

#[derive(Debug, Default)]
pub(crate) struct DefinedType {
    pub(crate) name: Ident,
    pub(crate) scope: ScopeId,
    pub(crate) underlying: Underlying,
    pub(crate) rules: Vec<Rule>,
    /// The items of an enumeration, with those of what it extends and of its extensions.
    pub(crate) items: Vec<Name>,
    /// Likewise the members of a select.
    pub(crate) members: Vec<Declared>,
    /// The entities that a select holds, also through other selects.
    pub(crate) entities: FxHashSet<EntityId>,
    /// Likewise its defined types, the selects among them.
    pub(crate) types: FxHashSet<TypeId>,
}

#[derive(Clone, Debug)]
pub(crate) enum Underlying {
    Plain(Type),
    Enumeration(Constructed),
    Select(Constructed),
}

impl Default for Underlying {
    fn default() -> Self {
        Self::Plain(Type::Generic)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Constructed {
    pub(crate) is_extensible: bool,
    pub(crate) based_on: Option<Ident>,
    pub(crate) listed: Vec<Ident>,
}

/// A function, a procedure or a global rule.
#[derive(Clone, Debug, Default)]
pub(crate) struct Algorithm {
    pub(crate) name: Ident,
    pub(crate) kind: AlgorithmKind,
    /// Its own.
    pub(crate) scope: ScopeId,
    /// The parameters, then the locals.
    pub(crate) variables: Vec<Variable>,
    pub(crate) parameter_count: usize,
    pub(crate) result: Type,
    pub(crate) body: Vec<Statement>,
    /// The entities that a global rule is for.
    pub(crate) populations: Vec<Type>,
    pub(crate) rules: Vec<Rule>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum AlgorithmKind {
    #[default]
    Function,
    Procedure,
    Rule,
}

#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: Ident,
    pub(crate) ty: Type,
    /// A `VAR` parameter.
    pub(crate) is_shared: bool,
    pub(crate) initial: Option<Expr>,
}

#[derive(Debug)]
pub(crate) struct Constant {
    pub(crate) scope: ScopeId,
    pub(crate) ty: Type,
    pub(crate) value: Expr,
}

impl Tree {
    pub(crate) fn spelling(&self, ident: Ident) -> &str {
        &self.source[ident.span.range()]
    }

    /// The source of `span` on one line, cut if it is long.
    pub(crate) fn excerpt(&self, span: Span) -> String {
        const MOST_WORDS: usize = 40;
        let mut words = self.source[span.range()].split_whitespace();
        let shown = words.by_ref().take(MOST_WORDS).collect::<Vec<_>>().join(" ");
        if words.next().is_some() { shown + " ..." } else { shown }
    }

    pub(crate) fn fault(&self, span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(message).at(self.source.as_bytes(), span.range())
    }

    /// A scope and those around it.
    pub(crate) fn outwards(&self, scope: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(scope), |scope| self[*scope].parent)
    }

    pub(crate) fn schemas(&self) -> impl Iterator<Item = ScopeId> {
        ScopeId::all(self).filter(|scope| self[*scope].parent.is_none())
    }

    pub(crate) fn lookup(&self, scope: ScopeId, name: Name) -> Option<Declared> {
        self.outwards(scope).find_map(|scope| self[scope].declared.get(&name).copied())
    }

    /// `SCHEMA.NAME`, as `TYPEOF` gives it.
    pub(crate) fn qualified(&self, scope: ScopeId, name: Ident) -> String {
        let schema = self.outwards(scope).last().unwrap_or(scope);
        format!("{}.{}", self.names.upper_case(self[schema].name.name), self.names.upper_case(name.name))
    }

    /// An entity's own or inherited attribute, in its most special declaration.
    pub(crate) fn attribute(&self, entity: EntityId, name: Name) -> Option<AttributeId> {
        let mut all = self[entity].lineage.iter().rev().flat_map(|owner| &self[*owner].attributes);
        all.find(|attribute| self[**attribute].name.name == name).copied()
    }

    /// The attributes that have a place in an entity's own part of a record.
    pub(crate) fn own_places(&self, entity: EntityId) -> impl Iterator<Item = AttributeId> {
        let has_place = |it: &Attribute| matches!(it.kind, AttributeKind::Explicit { .. }) && it.redeclares.is_none();
        self[entity].attributes.iter().copied().filter(move |attribute| has_place(&self[*attribute]))
    }

    pub(crate) fn is_abstract(&self, entity: EntityId) -> bool {
        self[entity].constraints.iter().any(|at| self.constraints[*at].is_abstract)
    }

    /// A defined type, and those that it only renames.
    pub(crate) fn renamed(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(ty), |ty| match self[*ty].underlying {
            Underlying::Plain(Type::Defined(inner)) => Some(inner),
            _ => None,
        })
    }

    /// What a defined type is in the end.
    pub(crate) fn root(&self, ty: TypeId) -> &DefinedType {
        &self[self.renamed(ty).last().unwrap_or(ty)]
    }

    pub(crate) fn aggregation<'t>(&'t self, ty: &'t Type) -> Option<&'t Aggregation> {
        match ty {
            Type::Aggregate(aggregation) => Some(aggregation),
            Type::Defined(defined) => match &self.root(*defined).underlying {
                Underlying::Plain(Type::Aggregate(aggregation)) => Some(aggregation),
                _ => None,
            },
            _ => None,
        }
    }

    /// What `'SCHEMA.ENTITY.ATTRIBUTE'` names.
    pub(crate) fn role(&self, text: &str) -> Option<Role> {
        let names: Vec<_> = text.split('.').map(|word| self.names.find(word)).collect::<Option<_>>()?;
        let [schema, entity, attribute] = names[..] else { return None };
        let schema = self.schemas().find(|scope| self[*scope].name.name == schema)?;
        let Declared::Entity(entity) = self.lookup(schema, entity)? else { return None };
        Some(Role { entity, attribute: self[self.attribute(entity, attribute)?].origin })
    }
}
