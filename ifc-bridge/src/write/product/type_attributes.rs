//! The class of a product's type, and its attributes in the file's version of IFC.

use mortise_model::{Datum, Target, Variant, did_you_mean};
use step_express::Diagnostic;
use step_express::part21::Value;

use crate::file::schema::{Class, Kind, Schema};
use crate::file::tables::enumeration;
use crate::read::operation::OPERATION_ATTRIBUTES;

/// The type class for an element of `class`. `known` is what else is known of its type, which IFC2X3 needs.
pub(crate) fn type_class(schema: Schema, class: &str, known: Option<&str>) -> Class {
    let class = schema.class(class).unwrap_or_default();
    let named_after =
        |name: &&str| ["Type", "Style"].map(|end| format!("{}{end}", name.trim_end_matches("StandardCase")));
    let own = named_after(&class.name);
    let narrower = known.filter(|known| schema.class(known).is_some_and(|known| known.is_a(&own[0])));
    let [narrower, known] = [narrower, known].map(|name| name.map(str::to_owned));
    let names = narrower.into_iter().chain(own).chain(known).chain(class.lineage.iter().flat_map(named_after));
    let mut classes = names.chain(["IfcTypeProduct".into()]).filter_map(|name| schema.class(&name));
    classes.find(|class| !class.is_abstract && class.is_a("IfcTypeProduct")).unwrap_or_default()
}

#[derive(Default)]
pub(crate) struct TypeAttributes {
    pub(crate) provided: Vec<(&'static str, Value<'static>)>,
    /// What the schema demands and the family does not provide.
    pub(crate) filled_in: Vec<(&'static str, Value<'static>)>,
    /// What the family provides and only another version has an attribute for.
    pub(crate) homeless: Vec<(String, Datum)>,
    pub(crate) notes: Vec<String>,
}

impl TypeAttributes {
    pub(crate) fn new(schema: Schema, class: &Class, variant: &Variant) -> Result<Self, Diagnostic> {
        let mut attributes = Self::default();
        for (target, datum) in variant.provided() {
            if let Target::TypeAttribute(name) = target {
                attributes.provide(schema, class, name, datum).map_err(|hint| {
                    let family = &variant.family().name;
                    Diagnostic::new(format!(
                        "family {family} provides {target} = {datum}, which an {} cannot hold",
                        class.name
                    ))
                    .with_hint(hint)
                })?;
            }
        }
        for &name in class.attributes {
            let value = match schema.kind(class.name, name) {
                Some((Kind::Truth, false)) => false.into(),
                Some((Kind::Enumeration, false)) => {
                    let items = enumeration(schema, class.name, name);
                    let first = items.first().filter(|_| !items.contains(&"NOTDEFINED"));
                    Value::enumeration(first.copied().unwrap_or("NOTDEFINED"))
                }
                _ => continue,
            };
            attributes.filled_in.push((name, value));
        }
        Ok(attributes)
    }

    /// The error says what would be allowed.
    fn provide(&mut self, schema: Schema, class: &Class, name: &str, datum: &Datum) -> Result<(), String> {
        let versions = counterparts(class);
        let everywhere: Vec<_> =
            versions.iter().filter_map(|(of, class)| Some((*of, class, attribute(class, name)?))).collect();
        let Some(kind) = everywhere.iter().find_map(|(of, class, name)| Some(of.kind(class.name, name)?.0)) else {
            let names = versions.iter().flat_map(|(_, class)| class.attributes.iter().copied());
            return Err(
                did_you_mean(name, names).unwrap_or_else(|| "it has no such attribute; provide a property".into())
            );
        };
        let token = enumeration_item(datum);
        let value = match (kind, datum) {
            (Kind::Text, _) if !name.eq_ignore_ascii_case("GlobalId") => datum.to_string().into(),
            (Kind::Truth, Datum::Bool(truth)) => (*truth).into(),
            (Kind::Truth, _) => return Err("provide true or false".into()),
            (Kind::Enumeration, _) => {
                let mut items: Vec<_> =
                    everywhere.iter().flat_map(|(of, class, name)| enumeration(*of, class.name, name)).collect();
                items.sort_unstable();
                items.dedup();
                items.contains(&&*token).then_some(()).ok_or_else(|| format!("use one of {}", items.join(", ")))?;
                Value::enumeration(token.clone())
            }
            _ => return Err("a family can provide only texts, truth values and enumerations of a type".into()),
        };
        match attribute(class, name) {
            None => self.homeless.push((name.to_owned(), datum.clone())),
            Some(name) if kind == Kind::Enumeration && !enumeration(schema, class.name, name).contains(&&*token) => {
                let has_own = enumeration(schema, class.name, name).contains(&"USERDEFINED");
                let stand_in = if has_own { "USERDEFINED" } else { "NOTDEFINED" };
                self.notes.push(format!("this version of IFC has no {name} {token}, so the type says {stand_in}"));
                self.provided.push((name, Value::enumeration(stand_in)));
                self.homeless.push((name.to_owned(), datum.clone()));
            }
            Some(name) => self.provided.push((name, value)),
        }
        Ok(())
    }
}

pub(crate) fn enumeration_item(datum: &Datum) -> String {
    datum.to_string().trim().to_ascii_uppercase().replace([' ', '-'], "_")
}

/// The class in each version: `IfcDoorType` is `IfcDoorStyle` in IFC2X3.
fn counterparts(class: &Class) -> Vec<(Schema, Class)> {
    let stem = class.name.trim_end_matches("Type").trim_end_matches("Style");
    let names = [class.name.to_owned(), format!("{stem}Type"), format!("{stem}Style")];
    let in_version =
        |schema: Schema| Some((schema, names[1..].iter().chain(&names[..1]).find_map(|it| schema.class(it))?));
    Schema::ALL.into_iter().filter_map(in_version).collect()
}

/// The attribute's proper name. A window's `PartitioningType` is its `OperationType` in IFC2X3.
pub(crate) fn attribute(class: &Class, name: &str) -> Option<&'static str> {
    let is_operation = OPERATION_ATTRIBUTES.iter().any(|operation| operation.eq_ignore_ascii_case(name));
    let is_meant =
        |known: &&str| known.eq_ignore_ascii_case(name) || is_operation && OPERATION_ATTRIBUTES.contains(known);
    class.attributes.iter().copied().find(is_meant)
}
