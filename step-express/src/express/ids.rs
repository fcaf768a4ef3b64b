//! Typed positions in the tables of a tree.

macro_rules! ids {
    ($($id:ident)*) => {$(
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(pub(crate) u32);
    )*};
}

ids!(ScopeId EntityId AttributeId TypeId AlgorithmId ConstantId);

/// The instances of an entity that refer to something in an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Role {
    pub(crate) entity: EntityId,
    pub(crate) attribute: AttributeId,
}
