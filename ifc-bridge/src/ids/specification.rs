//! What an IDS says: which objects a specification is about, and what it asks of them.

use std::fmt;

use super::restriction::Restriction;

#[derive(Debug)]
pub(super) struct Specification {
    pub(super) name: String,
    /// The versions of IFC that it was written for. They do not change the result.
    pub(super) versions: Vec<String>,
    /// Whether the model must, may or must not have objects that it applies to.
    pub(super) cardinality: Cardinality,
    pub(super) applicability: Vec<Facet>,
    pub(super) requirements: Vec<Requirement>,
}

impl Specification {
    /// What it applies to, in words.
    pub(super) fn selection(&self) -> String {
        self.applicability.iter().map(Facet::to_string).collect::<Vec<_>>().join(" and ")
    }

    /// What it says if it is prohibited.
    pub(super) fn prohibition(&self) -> String {
        format!("nothing may have {}", self.selection())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cardinality {
    Required,
    Optional,
    Prohibited,
}

#[derive(Debug)]
pub(super) struct Requirement {
    pub(super) facet: Facet,
    pub(super) cardinality: Cardinality,
    /// Both in words.
    pub(super) text: String,
}

impl Requirement {
    pub(super) fn new(facet: Facet, cardinality: Cardinality) -> Self {
        let text = match cardinality {
            Cardinality::Required => format!("needs {facet}"),
            Cardinality::Optional => format!("may only have {facet}"),
            Cardinality::Prohibited => format!("must not have {facet}"),
        };
        Self { facet, cardinality, text }
    }
}

#[derive(Debug)]
pub(super) enum Facet {
    Entity(EntityFacet),
    Attribute { name: Restriction, value: Option<Restriction> },
    Classification { system: Option<Restriction>, value: Option<Restriction> },
    Property(PropertyFacet),
    Material(Option<Restriction>),
    PartOf { whole: EntityFacet, relation: Option<Relation> },
}

#[derive(Debug)]
pub(super) struct EntityFacet {
    pub(super) class: Restriction,
    pub(super) predefined_type: Option<Restriction>,
}

#[derive(Debug)]
pub(super) struct PropertyFacet {
    pub(super) set: Restriction,
    pub(super) name: Restriction,
    /// In upper case.
    pub(super) data_type: Option<String>,
    pub(super) value: Option<Restriction>,
}

impl PropertyFacet {
    pub(super) fn names(&self, set: &str, name: &str) -> bool {
        self.name.accepts_text(name) && self.set.accepts_text(set)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relation {
    Aggregates,
    Groups,
    Contains,
    Nests,
    Hosts,
}

impl Relation {
    pub(super) const NAMED: [(&str, Self); 7] = [
        ("IFCRELAGGREGATES", Self::Aggregates),
        ("IFCRELASSIGNSTOGROUP", Self::Groups),
        ("IFCRELCONTAINEDINSPATIALSTRUCTURE", Self::Contains),
        ("IFCRELNESTS", Self::Nests),
        ("IFCRELVOIDSELEMENT IFCRELFILLSELEMENT", Self::Hosts),
        ("IFCRELVOIDSELEMENT", Self::Hosts),
        ("IFCRELFILLSELEMENT", Self::Hosts),
    ];
}

fn after(words: &str, restriction: Option<&Restriction>) -> String {
    restriction.map(|restriction| format!(" {words}{}", restriction.describe("\""))).unwrap_or_default()
}

impl fmt::Display for EntityFacet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "class {}{}", self.class.describe(""), after("of predefined type ", self.predefined_type.as_ref()))
    }
}

impl fmt::Display for Facet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Entity(entity) => entity.fmt(f),
            Self::Attribute { name, value } => write!(f, "{}{}", name.describe(""), after("", value.as_ref())),
            Self::Classification { system, value } => {
                write!(f, "a classification{}{}", after("", value.as_ref()), after("in ", system.as_ref()))
            }
            Self::Property(PropertyFacet { set, name, data_type, value }) => {
                write!(f, "{}.{}{}", set.describe(""), name.describe(""), after("", value.as_ref()))?;
                data_type.iter().try_for_each(|data_type| write!(f, " ({data_type})"))
            }
            Self::Material(value) => write!(f, "a material{}", after("", value.as_ref())),
            Self::PartOf { whole, relation } => {
                let role = match relation {
                    None => "a whole",
                    Some(Relation::Aggregates) => "an aggregate",
                    Some(Relation::Groups) => "a group",
                    Some(Relation::Contains) => "a container",
                    Some(Relation::Nests) => "a nesting host",
                    Some(Relation::Hosts) => "an opening or its host",
                };
                write!(f, "{role} of {whole}")
            }
        }
    }
}
