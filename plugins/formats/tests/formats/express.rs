//! Just enough of EXPRESS to check instances against the schema's text.

use std::collections::BTreeMap;

use mortise_model::EXPRESS_SCHEMA;
use step_express::part21::{File, Value};

type Words = Vec<String>;

#[derive(Default)]
pub(crate) struct Schema {
    /// What follows the `=`.
    pub(crate) types: BTreeMap<String, Words>,
    pub(crate) entities: BTreeMap<String, Entity>,
}

pub(crate) struct Entity {
    pub(crate) is_abstract: bool,
    supertype: Option<String>,
    /// Each is a name and then its type.
    attributes: Vec<Words>,
}

impl Schema {
    pub(crate) fn of_mortise() -> Self {
        let text: String = EXPRESS_SCHEMA.split("(*").map(|part| part.rsplit("*)").next().unwrap()).collect();
        let text: String = text.lines().flat_map(|line| [line.split("--").next().unwrap(), " "]).collect();
        let words = |statement: &str| -> Words {
            let words = statement.split(|c: char| !c.is_alphanumeric() && !"_?".contains(c));
            words.filter(|word| !word.is_empty()).map(str::to_uppercase).collect()
        };
        let (mut schema, mut statements) = (Self::default(), text.split(';').map(words));
        while let Some(head) = statements.next() {
            if head.first().is_some_and(|word| word == "TYPE") {
                schema.types.insert(head[1].clone(), head[2..].to_vec());
            } else if head.first().is_some_and(|word| word == "ENTITY") {
                let ends = ["END_ENTITY", "WHERE", "UNIQUE", "INVERSE"];
                let attributes = statements.by_ref().take_while(|words| !ends.contains(&&*words[0])).collect();
                let supertype = head.iter().position(|word| word == "SUBTYPE").map(|at| head[at + 2].clone());
                let is_abstract = head.iter().any(|word| word == "ABSTRACT");
                schema.entities.insert(head[1].clone(), Entity { is_abstract, supertype, attributes });
            }
        }
        schema
    }

    /// An entity and its supertypes, the most general first.
    fn lineage<'a>(&'a self, entity: &'a str) -> Vec<&'a str> {
        let above = self.entities[entity].supertype.as_deref().map(|supertype| self.lineage(supertype));
        [above.unwrap_or_default(), vec![entity]].concat()
    }

    pub(crate) fn attributes(&self, entity: &str) -> Vec<&Words> {
        self.lineage(entity).into_iter().flat_map(|entity| &self.entities[entity].attributes).collect()
    }

    /// The instances of a file that break the schema.
    pub(crate) fn breaches(&self, text: &str) -> Vec<String> {
        let file = File::read(text.into(), "file.stp").unwrap();
        let conforms = |entity: &str, values: &[Value]| {
            self.entities.get(entity).is_some_and(|entity| !entity.is_abstract)
                && self.attributes(entity).len() == values.len()
                && self.attributes(entity).iter().zip(values).all(|(words, value)| self.fits(&file, &words[1..], value))
        };
        let broken = file.instances().filter(|each| !conforms(each.type_name(), &each.record().unwrap().values));
        broken.map(|instance| format!("{instance:?}")).collect()
    }

    fn fits(&self, file: &File, kind: &[String], value: &Value) -> bool {
        match (&*kind[0], value) {
            ("OPTIONAL", Value::Unset) | ("STRING", Value::Text(_)) | ("INTEGER", Value::Integer(_)) => true,
            ("OPTIONAL" | "UNIQUE", _) => self.fits(file, &kind[1..], value),
            ("BOOLEAN", Value::Enumeration(item)) => ["T", "F"].contains(&&**item),
            ("ENUMERATION", Value::Enumeration(item)) => kind[2..].iter().any(|known| known == item),
            ("SELECT", _) => kind[1..].chunks(1).any(|member| self.fits(file, member, value)),
            ("LIST", Value::List(items)) => {
                (kind[1].parse().unwrap()..=kind[2].parse().unwrap_or(usize::MAX)).contains(&items.len())
                    && items.iter().all(|item| self.fits(file, &kind[4..], item))
            }
            (name, _) if self.types.contains_key(name) => self.fits(file, &self.types[name], value),
            (name, Value::Reference(id)) => {
                file.get(*id).is_some_and(|to| self.lineage(to.type_name()).contains(&name))
            }
            _ => false,
        }
    }
}
