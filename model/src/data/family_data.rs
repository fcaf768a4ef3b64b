//! The contents of a family, before they are validated.

use std::fmt;

use crate::{Annotation, DefinitionId, Expr, Material, Objective, Place, Rule, Selector, Shape, Unit, VarId, Variable};

/// All that describes a product family. [`Family::new`](crate::Family::new) validates it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
// A new field must also be written and read in `plugins/formats/src/step`, whose round trips compare all of them.
pub struct FamilyData {
    /// A short name, such as `Door`.
    pub name: String,
    /// A description for people.
    pub title: Option<String>,
    /// The manufacturer's version.
    pub version: Option<String>,
    /// Who makes it.
    pub manufacturer: Option<String>,
    /// The IFC classes whose elements it can become.
    pub fits: Vec<String>,
    /// The new elements that it adds to a building.
    pub inserts: Option<Insertion>,
    /// The decisions. Of two otherwise equal variants, the one with the earlier value in the earlier variable wins.
    pub variables: Vec<Variable>,
    /// The real-valued decisions. With any, the family has designs in place of variants.
    pub parameters: Vec<crate::Parameter>,
    /// The modules, each after its parent.
    pub modules: Vec<Module>,
    /// The counted parts.
    pub parts: Vec<Part>,
    /// Computed values. Each uses only those before it.
    pub definitions: Vec<Definition>,
    /// What every variant satisfies.
    pub rules: Vec<Rule>,
    /// What makes a variant better, most important first. Defaults come before them all.
    pub objectives: Vec<Objective>,
    /// The article number.
    pub article: Option<Expr>,
    /// What a variant states about itself in a building model.
    pub provides: Vec<Provision>,
    /// The materials of the shape.
    pub materials: Vec<Material>,
    /// The geometry.
    pub shapes: Vec<Shape>,
    /// The strokes of the plan symbol, and the ports.
    pub annotations: Vec<Annotation>,
    /// What changes cost, where that is not [the usual](crate::Family::usual_cost).
    pub efforts: Vec<Effort>,
    /// By what share of its largest term an equation on real numbers may be off. `None` is one millionth.
    pub tolerance: Option<crate::Number>,
    /// How it is made.
    pub process: crate::Process,
    /// The attributes and definitions that are never published. See [`Family::public`](crate::Family::public).
    pub private: Vec<String>,
    /// The property of instances and components that holds the manufacturer's own part number.
    pub number_property: Option<String>,
    /// How much is used of those modules and parts that are not one plain piece each.
    pub amounts: Vec<Amount>,
    /// Its titles and the words of its rules in other languages.
    pub wordings: Vec<crate::Wording>,
    /// The results that its author expects.
    pub tests: Vec<crate::TestCase>,
}

impl FamilyData {
    /// The tolerance of equations that holds.
    pub fn relative_tolerance(&self) -> f64 {
        self.tolerance.map_or(1e-6, crate::Number::to_f64)
    }
}

/// One new element for each of some spaces.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Insertion {
    /// The IFC class of the new elements.
    pub class: String,
    /// The spaces that get one.
    pub into: Selector,
    /// The IFC classes of what it should stand under, where a space has such a thing.
    pub under: Vec<String>,
}

impl Insertion {
    /// One for each space that `into` selects, under nothing in particular.
    pub fn new(class: String, into: Selector) -> Self {
        Self { class, into, under: Vec::new() }
    }
}

/// A generic module: a place in the product that one of several instances fills.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Module {
    /// The variable that has the module's name, and its instances as values.
    pub variable: VarId,
    /// When it is there.
    pub kind: ModuleKind,
    /// The variable of the module that it is in.
    pub parent: Option<VarId>,
    /// Each is named `module.property` and is an [`Expr::Select`] on `variable`.
    pub properties: Vec<DefinitionId>,
}

impl Module {
    /// One that is in no other, and has no properties.
    pub fn new(variable: VarId, kind: ModuleKind) -> Self {
        Self { variable, kind, parent: None, properties: Vec::new() }
    }
}

/// When a module is there, given that its parent is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModuleKind {
    /// Always.
    Working,
    /// Exactly when a requirement asks for it.
    Auxiliary,
    /// Exactly when a present instance includes it.
    Secondary,
}

/// A number of equal components.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The variable that has the part's name, and the number of pieces as its value.
    pub variable: VarId,
    /// What each piece is.
    pub component: String,
    /// A description of the component for people.
    pub title: Option<String>,
    /// The variable of the module that it is in.
    pub parent: Option<VarId>,
    /// The properties of one piece, each named `part.property`.
    pub properties: Vec<DefinitionId>,
}

impl Part {
    /// One that is in no module, and has no properties.
    pub fn new(variable: VarId, component: String) -> Self {
        Self { variable, component, title: None, parent: None, properties: Vec::new() }
    }
}

/// How much of an item one piece of a module or part takes: 5.1 m of seal, or 2 leaves.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Amount {
    /// The variable of the module or part.
    pub owner: VarId,
    /// The amount.
    pub value: Expr,
    /// The unit in which a bill lists it.
    pub unit: Unit,
}

impl Amount {
    /// That each piece of `owner` takes `value`.
    pub fn new(owner: VarId, value: Expr, unit: Unit) -> Self {
        Self { owner, value, unit }
    }
}

/// How hard it is to change a variable or a parameter of a finished design.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effort {
    /// Its name.
    pub name: String,
    /// At least 1, or `None` if it is locked.
    pub cost: Option<u32>,
}

impl Effort {
    /// What it costs to change the item of this name.
    pub fn new(name: String, cost: Option<u32>) -> Self {
        Self { name, cost }
    }
}

/// A named value that is computed from a variant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Definition {
    /// Unique in the family. One with a dot belongs to a module, a part or the shape, and is not reported on its own.
    pub name: String,
    /// How it is computed.
    pub value: Expr,
    /// The unit in which a number is shown; `None` leaves the choice to the expression.
    pub unit: Option<Unit>,
    /// Where it was written.
    pub place: Place,
}

impl Definition {
    /// One that is shown in the unit of its expression.
    pub fn new(name: String, value: Expr, place: Place) -> Self {
        Self { name, value, unit: None, place }
    }
}

/// A value that a variant states in a building model, unless it has no value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Provision {
    /// Where it goes.
    pub target: Target,
    /// The value.
    pub value: Expr,
}

impl Provision {
    /// That `value` goes to `target`.
    pub fn new(target: Target, value: Expr) -> Self {
        Self { target, value }
    }
}

/// Where a provided value goes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// A property of the product's type.
    Property {
        /// The property set.
        set: String,
        /// The property.
        name: String,
    },
    /// An attribute of the product's type, such as `OperationType`.
    TypeAttribute(String),
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Property { set, name } => write!(f, "{set}.{name}"),
            Self::TypeAttribute(name) => write!(f, "type.{name}"),
        }
    }
}
