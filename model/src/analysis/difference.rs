//! What one version of a family states that another does not.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::language::Printer;
use crate::{Body, Domain, Expr, Family, Form, Purpose, Role, Shape, ValueId, VarId};

/// One thing that is added, removed or changed.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// `added`, `removed` or `changed`.
    pub change: &'static str,
    /// What sort of thing it is, such as `instance`, `property` or `rule`.
    pub subject: &'static str,
    /// What it is called.
    pub name: String,
    /// What the old version says of it, if anything.
    pub old: Option<String>,
    /// What the new version says of it, if anything.
    pub new: Option<String>,
}

/// A subject, a name, and how many facts before it have both.
type Key = (&'static str, String, usize);

struct Fact {
    key: Key,
    /// That of the fact which this is a detail of.
    owner: Option<Key>,
    content: String,
}

impl Family {
    /// What this family removes from `old`, and then what it changes and adds. Things are matched by name, and rules by
    /// their words. The details of something that is added or removed as a whole are left out.
    pub fn differences_from(&self, old: &Self) -> Vec<Difference> {
        let (before, after) = (Facts::of(old), Facts::of(self));
        let index =
            |facts: &[Fact]| facts.iter().enumerate().map(|(at, it)| (it.key.clone(), at)).collect::<FxHashMap<_, _>>();
        let (in_old, in_new) = (index(&before), index(&after));
        let content = |fact: Option<&Fact>| fact.map(|fact| fact.content.clone()).filter(|content| !content.is_empty());
        let difference = |change, (subject, name, _): &Key, old, new| Difference {
            change,
            subject,
            name: name.clone(),
            old: content(old),
            new: content(new),
        };
        let is_news = |fact: &Fact, other: &FxHashMap<Key, usize>| {
            !other.contains_key(&fact.key) && fact.owner.as_ref().is_none_or(|owner| other.contains_key(owner))
        };
        let removed =
            before.iter().filter(|it| is_news(it, &in_new)).map(|it| difference("removed", &it.key, Some(it), None));
        let others = after.iter().filter_map(|fact| match in_old.get(&fact.key).map(|at| &before[*at]) {
            Some(old) => (old.content != fact.content).then(|| difference("changed", &fact.key, Some(old), Some(fact))),
            None => is_news(fact, &in_old).then(|| difference("added", &fact.key, None, Some(fact))),
        });
        removed.chain(others).collect()
    }
}

struct Facts<'a> {
    family: &'a Family,
    printer: Printer<'a>,
    all: Vec<Fact>,
    counts: FxHashMap<(&'static str, String), usize>,
}

impl<'a> Facts<'a> {
    fn of(family: &'a Family) -> Vec<Fact> {
        let mut facts = Self { family, printer: Printer::new(family), all: Vec::new(), counts: FxHashMap::default() };
        family.variable_ids().for_each(|id| facts.variable(id));
        facts.rules();
        facts.results();
        for (subject, name, content) in facts.printer.process_facts().into_iter().chain(facts.printer.change_facts()) {
            facts.add(subject, &name, None, content);
        }
        facts.all
    }

    fn add(&mut self, subject: &'static str, name: &str, owner: Option<&Key>, content: String) -> Key {
        let count = self.counts.entry((subject, name.to_owned())).or_default();
        let key = (subject, name.to_owned(), std::mem::replace(count, *count + 1));
        self.all.push(Fact { key: key.clone(), owner: owner.cloned(), content });
        key
    }

    fn expr(&mut self, subject: &'static str, name: &str, owner: Option<&Key>, expr: &Expr) {
        self.add(subject, name, owner, self.printer.expr(expr));
    }

    fn variable(&mut self, id: VarId) {
        let (family, variable) = (self.family, self.family.variable(id));
        let (subject, name) = match variable.role {
            Role::Requirement { .. } => ("requirement", &variable.name),
            Role::Attribute if variable.purpose == Purpose::Order => ("order variable", &variable.name),
            Role::Attribute if variable.purpose == Purpose::Helper => ("helper", &variable.name),
            Role::Attribute => ("attribute", &variable.name),
            Role::Module => ("module", &variable.name),
            Role::Part => ("part", &variable.name),
        };
        let numbers = variable.domain.unit().map(|_| variable.domain.to_string());
        let key = self.add(subject, name, None, numbers.unwrap_or_default());
        variable.default.iter().for_each(|default| self.expr("default", name, Some(&key), default));
        variable
            .sources()
            .iter()
            .for_each(|it| drop(self.add("source", &format!("{name} from {it}"), Some(&key), String::new())));
        family
            .amounts
            .iter()
            .filter(|it| it.owner == id)
            .for_each(|it| self.expr("quantity", name, Some(&key), &it.value));
        let properties = || {
            let own =
                family.properties().filter(move |(of, _)| *of == id).map(|(_, it)| &family.definitions[it.index()]);
            // The columns of the table that lists a variable's values.
            let tabled = family.definitions.iter().filter(move |it| {
                matches!(it.value, Expr::Select(of, _) if of == id && variable.role != Role::Module)
                    && it.name.contains('.')
            });
            own.chain(tabled)
        };
        if let Some(part) = family.parts.iter().find(|part| part.variable == id) {
            self.add("component", name, Some(&key), part.component.clone());
            properties().for_each(|property| self.expr("property", &property.name, Some(&key), &property.value));
        }
        let Domain::Symbols { symbols, .. } = &variable.domain else { return };
        for (value, symbol) in (0..).map(ValueId).zip(symbols) {
            let subject = if variable.role == Role::Module { "instance" } else { "value" };
            let key = self.add(subject, &format!("{} of {name}", symbol.name), Some(&key), String::new());
            for property in properties() {
                let name = format!("{} of {}", property.name, symbol.name);
                self.expr("property", &name, Some(&key), &property.value.operands()[value.index()]);
            }
        }
    }

    fn rules(&mut self) {
        for rule in &self.family.rules {
            let body = match &rule.body {
                Body::Condition(condition) | Body::Presence { when: condition, .. } => self.printer.expr(condition),
                Body::Table(table) => {
                    format!("{} ({})", if table.allowed { "allows" } else { "forbids" }, self.printer.columns(table))
                }
            };
            let when = rule.applies.as_ref().map(|_| format!(" when {}", self.printer.guard(rule)));
            let key = self.add("rule", &rule.text, None, Printer::softness(rule) + &body + &when.unwrap_or_default());
            if let Body::Table(table) = &rule.body {
                for row in self.printer.rows(table) {
                    self.add("row", &format!("{row} of {}", rule.text), Some(&key), String::new());
                }
            }
        }
    }

    fn definition(&mut self, name: &str, value: &Expr) {
        let Some(cells) = super::cells::cells(self.family, value) else { return self.expr("let", name, None, value) };
        let key = self.add("let", name, None, "a table".to_owned());
        for (choices, result) in cells {
            self.add("cell", &format!("{name} for {choices}"), Some(&key), result.to_string());
        }
    }

    fn results(&mut self) {
        let family = self.family;
        let properties: FxHashSet<_> = family.properties().map(|(_, id)| id.index()).collect();
        for (_, definition) in family.definitions.iter().enumerate().filter(|(at, _)| !properties.contains(at)) {
            // The number in the name of a shape's `let` changes with all that stands before it.
            match definition.name.split_once('.') {
                None => self.definition(&definition.name, &definition.value),
                Some(("shape", rest)) => {
                    self.expr("let of the shape", rest.split_once('.').map_or(rest, |it| it.1), None, &definition.value)
                }
                Some(_) => {}
            }
        }
        for (rank, objective) in (1_usize..).zip(&family.objectives) {
            let content = format!("{:?} ", objective.goal).to_lowercase() + &self.printer.expr(&objective.value);
            self.add("objective", &rank.to_string(), None, content);
        }
        family.article.iter().for_each(|article| self.expr("article", "number", None, article));
        family.number_property.iter().for_each(|name| drop(self.add("numbering", "of parts", None, name.clone())));
        family.provides.iter().for_each(|it| self.expr("provided value", &it.target.to_string(), None, &it.value));
        for material in &family.materials {
            let [red, green, blue] = material.colour;
            self.add(
                "material",
                &material.name,
                None,
                format!("#{red:02x}{green:02x}{blue:02x} {} %", material.opacity_percent),
            );
        }
        for shape in &family.shapes {
            let when = shape.when.as_ref().map(|when| format!(" when {}", self.printer.expr(when)));
            let content = match &shape.form {
                Form::Mesh { mesh, size } => {
                    let around = self.printer.solid(&Shape { form: Form::Box { size: size.clone() }, ..shape.clone() });
                    format!("mesh {} in the {around}", &mesh.digest()[..12])
                }
                _ => self.printer.solid(shape),
            };
            self.add("solid", &shape.name, None, content + &when.unwrap_or_default());
        }
        for annotation in &family.annotations {
            let when = annotation.when.as_ref().map(|when| format!(" when {}", self.printer.expr(when)));
            let content = self.printer.annotation(annotation) + &when.unwrap_or_default();
            self.add(annotation.figure.keyword(), &annotation.name, None, content);
        }
    }
}
