//! The classes and attributes of each IFC version. No other module names `ifc_lite_core`.

use std::sync::{LazyLock, Mutex, PoisonError};

use ifc_lite_core::{AttrKind, IFC_TYPES, IfcType, SchemaVersion};
use rustc_hash::FxHashMap;
use step_express::Diagnostic;

const EXPORT_HINT: &str = "export the model as IFC4, IFC4X3 or IFC2X3 in the STEP format (.ifc)";

/// One version of IFC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Schema(SchemaVersion);

/// An entity of one version.
#[derive(Clone, Debug, Default)]
pub(crate) struct Class {
    /// Such as `IfcDoor`; empty if the version does not have it.
    pub(crate) name: &'static str,
    /// Itself, then its supertypes.
    pub(crate) lineage: Vec<&'static str>,
    pub(crate) attributes: &'static [&'static str],
    pub(crate) is_abstract: bool,
}

impl Class {
    pub(crate) fn is_a(&self, class: &str) -> bool {
        self.lineage.contains(&class)
    }

    /// Whether a product can be one.
    pub(crate) fn is_physical(&self) -> bool {
        self.is_a("IfcElement") && !self.is_a("IfcFeatureElement") && !self.is_a("IfcVirtualElement")
    }

    pub(crate) fn position(&self, attribute: &str) -> Option<usize> {
        self.attributes.iter().position(|name| *name == attribute)
    }
}

/// What an attribute holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Enumeration,
    Truth,
    Other,
}

impl Schema {
    pub(crate) const IFC2X3: Self = Self(SchemaVersion::Ifc2x3);
    pub(crate) const IFC4X3: Self = Self(SchemaVersion::Ifc4x3);
    pub(crate) const ALL: [Self; 3] = [Self::IFC2X3, Self(SchemaVersion::Ifc4), Self::IFC4X3];

    /// The version that a file's header names.
    pub(crate) fn named(names: &[String]) -> Result<Self, Diagnostic> {
        let cause = match names.first() {
            None => "the header names no schema, so the version of IFC is unknown".to_owned(),
            Some(name) => match SchemaVersion::from_file_schema(name) {
                Some(version) => return Ok(Self(version)),
                None if ["IFC1", "IFC2"].iter().any(|old| name.starts_with(old)) && name.as_str() < "IFC2X3"
                    || name.starts_with("IFC2X_") =>
                {
                    format!("the schema {name} is older than IFC2X3")
                }
                None if name.starts_with("IFC") => format!("the schema {name} is not a released version of IFC"),
                None => format!("this is a STEP file of the schema {name}, not an IFC model"),
            },
        };
        Err(Diagnostic::new(cause).with_hint(EXPORT_HINT))
    }

    /// Refuses the other forms in which IFC models come.
    pub(crate) fn refuse_other_formats(bytes: &[u8]) -> Result<(), Diagnostic> {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]).to_lowercase();
        if start.starts_with("pk\u{3}\u{4}") {
            Err(Diagnostic::new("this is a ZIP archive").with_hint("unpack it and use the .ifc file inside"))
        } else if start.trim_start_matches('\u{FEFF}').trim_start().starts_with('<') && start.contains("ifc") {
            Err(Diagnostic::new("this is ifcXML, which Mortise does not read").with_hint(EXPORT_HINT))
        } else {
            Ok(())
        }
    }

    /// Its mark in the files under `tables/`. The withdrawn IFC4X1 and IFC4X2 extend IFC4.
    pub(crate) fn mark(self) -> char {
        match self.0 {
            SchemaVersion::Ifc2x3 => '2',
            SchemaVersion::Ifc4x3 => '3',
            _ => '4',
        }
    }

    pub(crate) fn has_class(self, name: &str) -> bool {
        self.0.entity_info(name).is_some()
    }

    /// The class of this name, in any letter case.
    pub(crate) fn class(self, name: &str) -> Option<Class> {
        let info = self.0.entity_info(name)?;
        let lineage = std::iter::successors(Some(info), |info| self.0.entity_info(info.parent?));
        let lineage = lineage.map(|info| spelled(info.name)).collect();
        Some(Class {
            name: spelled(info.name),
            lineage,
            attributes: self.attributes(name),
            is_abstract: info.is_abstract,
        })
    }

    pub(crate) fn attributes(self, class: &str) -> &'static [&'static str] {
        self.0.attribute_names(class).unwrap_or_default()
    }

    /// What an attribute holds, and whether it is optional.
    pub(crate) fn kind(self, class: &str, attribute: &str) -> Option<(Kind, bool)> {
        let slot = self.0.attribute(class, attribute)?;
        let kind = match slot.kind {
            AttrKind::Text => Kind::Text,
            AttrKind::Enum => Kind::Enumeration,
            AttrKind::Logical => Kind::Truth,
            _ => Kind::Other,
        };
        Some((kind, slot.optional))
    }

    /// The names of its classes.
    pub(crate) fn class_names(self) -> impl Iterator<Item = &'static str> {
        IFC_TYPES.iter().filter_map(move |class| self.0.entity_info(class.as_str()).map(|_| class.name()))
    }
}

/// `IfcDoor` for `IFCDOOR`. The tables only lend that spelling, so each of the thousand or so is kept once for good.
fn spelled(keyword: &'static str) -> &'static str {
    static SPELLINGS: LazyLock<Mutex<FxHashMap<&str, &str>>> = LazyLock::new(Mutex::default);
    let mut spellings = SPELLINGS.lock().unwrap_or_else(PoisonError::into_inner);
    spellings.entry(keyword).or_insert_with(|| IfcType::from_str(keyword).name().to_owned().leak())
}
