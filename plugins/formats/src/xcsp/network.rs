//! `<instance>`: the variables, and the constraints that apply relations to them.

use std::path::Path;

use mortise_model::{Body, Diagnostics, Domain, Expr, FamilyData, Role, Rule, Table, VarId, Variable, shortened};
use roxmltree::Node;

use super::document::{Declared, Reader, subject, tag};
use super::relations::{Cells, Relation};
use super::{domains, relations};

/// Each constraint has its own copy of its relation, so a small file could otherwise fill the memory.
const MOST_CELLS: usize = 20_000_000;
/// Likewise each variable has its own copy of its domain.
const MOST_RANGES: usize = 2_000_000;

const SECTIONS: [&str; 7] =
    ["presentation", "domains", "variables", "relations", "predicates", "functions", "constraints"];

pub(super) fn read(text: &str, path: &Path) -> Result<FamilyData, Diagnostics> {
    let (mut reader, document) = (Reader::new(text, path.to_string_lossy().into()), mortise_model::xml::tree(text)?);
    let mut data = FamilyData::default();
    data.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
    let root = document.root_element();
    match (tag(root), root.attribute("format")) {
        ("instance", Some(format)) if format.starts_with("XCSP3") => reader.refuse(root, "XCSP3"),
        ("instance", _) => instance(&mut reader, root, &mut data),
        (other, _) => reader.refuse(root, &format!("XML with the root element <{other}>")),
    }
    reader.finish().map(|()| data)
}

fn instance(reader: &mut Reader, root: Node, data: &mut FamilyData) {
    let sections = reader.elements(root);
    for section in &sections {
        match tag(*section) {
            "presentation" => presentation(reader, *section, data),
            known if SECTIONS.contains(&known) => {}
            _ => reader.refuse_element(*section),
        }
    }
    let variables = variables(reader, &sections, &mut data.variables);
    if variables.is_empty() {
        reader.fault(root, "there is no <variable>");
    }
    let relations = relations(reader, &sections);
    let items = reader.items(&sections, "constraint", "nbConstraints");
    let constraints: Vec<_> = items.into_iter().filter_map(|c| constraint(reader, c, &variables, &relations)).collect();
    let widest = constraints.iter().map(|constraint| constraint.columns.len()).max().unwrap_or(0);
    for node in sections.iter().filter(|section| tag(**section) == "presentation") {
        if let Some(most) = reader.count(*node, "maxConstraintArity").filter(|most| *most < widest) {
            reader.fault(*node, format!("maxConstraintArity is {most}, but a constraint has arity {widest}"));
        }
    }
    if constraints.iter().map(|c| c.relation.rows.len() * c.columns.len()).sum::<usize>() > MOST_CELLS {
        return reader.fault(root, format!("the constraints have more than {MOST_CELLS} table cells in all"));
    }
    data.rules = constraints.into_iter().map(|constraint| constraint.into_rule(reader)).collect();
}

fn presentation(reader: &mut Reader, node: Node, data: &mut FamilyData) {
    // The format writes `?` for what is not known.
    let stated = |attribute| node.attribute(attribute).map(str::trim).filter(|value| !["", "?"].contains(value));
    if let Some(name) = stated("name") {
        data.name = name.into();
    }
    if let Some(kind) = stated("type").filter(|kind| !kind.eq_ignore_ascii_case("CSP")) {
        reader.refuse(node, &format!("the problem type `{kind}`"));
    }
}

fn variables<'a>(reader: &mut Reader, sections: &[Node<'a, '_>], all: &mut Vec<Variable>) -> Declared<'a, VarId> {
    let (mut domains, mut ids) = (Declared::default(), Declared::default());
    let items = reader.items(sections, "domain", "nbDomains");
    reader.declare(items, &mut domains, domains::read);
    let items = reader.items(sections, "variable", "nbVariables");
    let mut ranges = 0;
    reader.declare(items, &mut ids, |reader, node| {
        reader.elements(node).into_iter().for_each(|inner| reader.refuse_element(inner));
        let (name, domain) = (reader.required(node, "name")?, reader.required(node, "domain")?);
        let domain = reader.find(node, "domain", domain, &domains)?;
        let before = ranges;
        ranges += if let Domain::Numbers { ranges, .. } = domain { ranges.len() } else { 1 };
        if ranges > MOST_RANGES {
            if before <= MOST_RANGES {
                reader.fault(node, format!("the domains of the variables have more than {MOST_RANGES} ranges in all"));
            }
            return None;
        }
        all.push(Variable::new(name, Role::Attribute, domain.clone()).at(reader.place(node)));
        Some(VarId::at(all.len() - 1))
    });
    ids
}

fn relations<'a>(reader: &mut Reader, sections: &[Node<'a, '_>]) -> Declared<'a, Relation> {
    let (mut declared, mut cells) = (Declared::default(), Cells::default());
    let items = reader.items(sections, "relation", "nbRelations");
    reader.declare(items, &mut declared, |reader, node| relations::read(reader, node, &mut cells));
    for (item, counter) in [("predicate", "nbPredicates"), ("function", "nbFunctions")] {
        let items = reader.items(sections, item, counter);
        reader.declare(items, &mut declared, |reader, node| {
            reader.refuse(node, &subject(node));
            None
        });
    }
    declared
}

struct Constraint<'a> {
    node: Node<'a, 'a>,
    text: String,
    columns: Vec<Expr>,
    relation: &'a Relation,
}

impl Constraint<'_> {
    fn into_rule(self, reader: &Reader) -> Rule {
        let table = Table::new(self.columns, self.relation.allowed, self.relation.rows.clone());
        Rule::new(self.text, Body::Table(table)).at(reader.place(self.node))
    }
}

fn constraint<'a>(
    reader: &mut Reader,
    node: Node<'a, 'a>,
    variables: &Declared<VarId>,
    relations: &'a Declared<Relation>,
) -> Option<Constraint<'a>> {
    let (name, reference) = (reader.required(node, "name")?, reader.required(node, "reference")?);
    if let Some(global) = reference.strip_prefix("global:") {
        reader.refuse(node, &format!("the global constraint `{global}`"));
        return None;
    }
    let scope: Vec<_> = reader.required(node, "scope")?.split_whitespace().collect();
    reader.check_count(node, "arity", scope.len());
    let ids: Vec<_> = scope.iter().map(|name| reader.find(node, "variable", name, variables)).collect();
    let relation = reader.find(node, "relation", reference, relations)?;
    reader.elements(node).into_iter().for_each(|inner| reader.refuse_element(inner));
    if relation.arity != scope.len() {
        let (arity, found) = (relation.arity, scope.len());
        reader.fault(node, format!("{} has {found} variables, but `{reference}` has arity {arity}", subject(node)));
    }
    let columns = ids.into_iter().map(|id| id.copied().map(Expr::Variable)).collect::<Option<_>>()?;
    let text = format!("Constraint {name} on {}", shortened(&scope.join(", "), 160));
    Some(Constraint { node, text, columns, relation })
}
