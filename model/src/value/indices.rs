//! Typed positions in a family's lists.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The id of the item at `index`.
            pub fn at(index: usize) -> Self {
                // No list comes near this length, and the last id is never valid.
                Self(u32::try_from(index).unwrap_or(u32::MAX))
            }

            /// The position in its list.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id! {
    /// A variable of a family.
    VarId
}
id! {
    /// A value of a variable's domain. For a module, that is an instance.
    ValueId
}
id! {
    /// A named computed value of a family.
    DefinitionId
}
id! {
    /// A rule of a family.
    RuleId
}
id! {
    /// An activity of a process.
    ActivityId
}
id! {
    /// A resource of a process.
    ResourceId
}
id! {
    /// A real-valued parameter of a family.
    ParameterId
}

/// Something that has a value in a design.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    /// A discrete one.
    Variable(VarId),
    /// A real-valued one.
    Parameter(ParameterId),
}
