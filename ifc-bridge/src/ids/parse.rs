//! The XML of IDS 1.0, and the spellings of its drafts. Prefixes and the order of elements do not matter.

use std::cell::RefCell;
use std::cmp::Ordering;

use mortise_model::did_you_mean;
use roxmltree::Node;
use step_express::{Diagnostic, Diagnostics};

use super::pattern::Patterns;
use super::restriction::{Bound, Restriction, real, shortened};
use super::specification::{Cardinality, EntityFacet, Facet, PropertyFacet, Relation, Requirement, Specification};
use super::xml::{self, fault, name};
use crate::file::schema::Schema;

const MOST_MESSAGES: usize = 20;
const FACETS: [&str; 6] = ["entity", "attribute", "classification", "property", "material", "partOf"];
/// Elements and attributes that are only for people.
const PROSE: [&str; 7] = ["info", "annotation", "instructions", "description", "identifier", "uri", "name"];
const OCCURRENCE: [&str; 4] = ["cardinality", "use", "minOccurs", "maxOccurs"];
const DATA_TYPE: [&str; 3] = ["dataType", "datatype", "measure"];

type Parsed<T> = Result<T, Diagnostic>;

/// The specifications, and notes on them.
pub(super) fn parse(bytes: &[u8]) -> Result<(Vec<Specification>, Vec<Diagnostic>), Diagnostics> {
    let text = xml::decode(bytes)?;
    let document = xml::tree(&text)?;
    let root = document.root_element();
    if name(root) != "ids" {
        return Err(fault(root, format!("this is not an IDS: its root element is <{}>", name(root))).into());
    }
    let listed =
        children(required(root, &children(root, &["specifications"])?, &["specifications"])?, &["specification"])?;
    if listed.is_empty() {
        return Err(fault(root, "this IDS has no specification").into());
    }
    let names_a_draft = root.attributes().any(|it| it.value().contains("/0.9") || it.value().contains("ids_09"));
    let is_draft = names_a_draft || listed.iter().any(|node| OCCURRENCE.iter().any(|it| node.has_attribute(*it)));
    let (mut parser, mut specifications, mut faults) =
        (Parser { is_draft, notes: Vec::new(), patterns: RefCell::default() }, Vec::new(), Vec::new());
    for (at, node) in listed.into_iter().enumerate() {
        match parser.specification(node, at + 1) {
            Ok(specification) => specifications.push(specification),
            Err(fault) => faults.push(fault),
        }
        if faults.len() == MOST_MESSAGES {
            break;
        }
    }
    Diagnostics::check(faults).map(|()| (specifications, parser.notes))
}

/// The child elements other than prose, all of which must be `allowed`.
fn children<'a, 'i>(node: Node<'a, 'i>, allowed: &[&str]) -> Parsed<Vec<Node<'a, 'i>>> {
    let is_meant =
        |child: &Node| child.is_element() && (allowed.contains(&name(*child)) || !PROSE.contains(&name(*child)));
    let found: Vec<_> = node.children().filter(is_meant).collect();
    let Some(&stray) = found.iter().find(|child| !allowed.contains(&name(**child))) else { return Ok(found) };
    let hint = did_you_mean(name(stray), allowed.iter().copied());
    Err(fault(stray, format!("<{}> cannot hold <{}>", name(node), name(stray)))
        .with_hint(hint.unwrap_or_else(|| format!("use {}", allowed.join(", ")))))
}

fn optional<'a, 'i>(nodes: &[Node<'a, 'i>], spellings: &[&str]) -> Parsed<Option<Node<'a, 'i>>> {
    let mut found = nodes.iter().copied().filter(|node| spellings.contains(&name(*node)));
    let first = found.next();
    found.next().map_or(Ok(first), |again| Err(fault(again, format!("<{}> is given twice", name(again)))))
}

fn required<'a, 'i>(parent: Node, nodes: &[Node<'a, 'i>], spellings: &[&str]) -> Parsed<Node<'a, 'i>> {
    optional(nodes, spellings)?.ok_or_else(|| fault(parent, format!("<{}> needs <{}>", name(parent), spellings[0])))
}

fn cardinality(node: Node) -> Parsed<Option<Cardinality>> {
    let [word, old_word, least, most] = OCCURRENCE.map(|name| node.attribute(name).map(str::trim));
    Ok(Some(match (word.or(old_word).map(str::to_ascii_lowercase).as_deref(), least, most) {
        (None, None, None) => return Ok(None),
        (Some("prohibited"), ..) | (None, Some("0") | None, Some("0")) => Cardinality::Prohibited,
        (Some("optional"), ..) | (None, Some("0"), None | Some("1" | "unbounded")) => Cardinality::Optional,
        (Some("required"), ..) | (None, Some("1") | None, None | Some("1" | "unbounded")) => Cardinality::Required,
        (Some(word), ..) => {
            return Err(
                fault(node, format!("`{word}` is not a cardinality")).with_hint("use required, optional or prohibited")
            );
        }
        _ => {
            return Err(fault(node, "IDS gives no meaning to these values of minOccurs and maxOccurs")
                .with_hint("use 1 and unbounded for required, 0 and unbounded for optional, 0 and 0 for prohibited"));
        }
    }))
}

struct Parser {
    is_draft: bool,
    notes: Vec<Diagnostic>,
    patterns: RefCell<Patterns>,
}

impl Parser {
    fn note(&mut self, node: Node, message: String) {
        match self.notes.len().cmp(&MOST_MESSAGES) {
            Ordering::Less => self.notes.push(fault(node, message)),
            Ordering::Equal => self.notes.push(fault(node, "there are more notes from here on")),
            Ordering::Greater => {}
        }
    }

    fn note_strays(&mut self, node: Node, known: &[&str]) {
        for stray in node.attributes().filter(|it| it.namespace().is_none()).map(|it| it.name()) {
            if ![known, &PROSE, &OCCURRENCE].iter().any(|names| names.contains(&stray)) {
                self.note(node, format!("<{}> has no attribute `{stray}`, so it was ignored", name(node)));
            }
        }
    }

    fn specification(&mut self, node: Node, number: usize) -> Parsed<Specification> {
        let parts = children(node, &["applicability", "requirements"])?;
        let selection = required(node, &parts, &["applicability"])?;
        self.note_strays(node, &["ifcVersion"]);
        self.note_strays(selection, &[]);
        let applicability = children(selection, &FACETS)?.into_iter().map(|facet| {
            if matches!(cardinality(facet), Ok(Some(Cardinality::Prohibited | Cardinality::Optional))) {
                self.note(facet, "a facet of <applicability> has no cardinality, so that was ignored".into());
            }
            self.facet(facet)
        });
        let mut applicability = applicability.collect::<Parsed<Vec<_>>>()?;
        if applicability.is_empty() {
            return Err(fault(selection, "<applicability> needs a facet, such as <entity>"));
        }
        // The class is the quickest to test.
        applicability.sort_by_key(|facet| !matches!(facet, Facet::Entity(_)));
        let mut requirements = Vec::new();
        for facet in optional(&parts, &["requirements"])?.map_or(Ok(Vec::new()), |it| children(it, &FACETS))? {
            requirements
                .push(Requirement::new(self.facet(facet)?, cardinality(facet)?.unwrap_or(Cardinality::Required)));
        }
        let cardinality = cardinality(selection)?.or(cardinality(node)?).unwrap_or(Cardinality::Required);
        if cardinality == Cardinality::Prohibited && !requirements.is_empty() {
            self.note(node, "this specification prohibits what it applies to, so its requirements are ignored".into());
            requirements.clear();
        }
        let title = node.attribute("name").map(str::trim).filter(|title| !title.is_empty());
        let versions = node.attribute("ifcVersion").unwrap_or_default().split_whitespace();
        Ok(Specification {
            name: title.map_or_else(|| format!("Specification {number}"), str::to_owned),
            versions: versions.map(str::to_ascii_uppercase).collect(),
            cardinality,
            applicability,
            requirements,
        })
    }

    fn facet(&mut self, node: Node) -> Parsed<Facet> {
        self.note_strays(node, &[&DATA_TYPE[..], &["relation", "entity"]].concat());
        Ok(match name(node) {
            "entity" => Facet::Entity(self.entity(node)?),
            "property" => Facet::Property(self.property(node)?),
            "partOf" => self.part_of(node)?,
            "material" => Facet::Material(self.parameter(&children(node, &["value"])?, "value")?),
            "classification" => {
                let parts = children(node, &["system", "value"])?;
                Facet::Classification {
                    system: self.parameter(&parts, "system")?,
                    value: self.parameter(&parts, "value")?,
                }
            }
            _ => {
                let parts = children(node, &["name", "value"])?;
                let name = self.restriction(required(node, &parts, &["name"])?)?;
                Facet::Attribute { name, value: self.parameter(&parts, "value")? }
            }
        })
    }

    fn entity(&mut self, node: Node) -> Parsed<EntityFacet> {
        let parts = children(node, &["name", "predefinedType"])?;
        let mut class = self.restriction(required(node, &parts, &["name"])?)?;
        for listed in &mut class.values {
            let upper = listed.trim().to_ascii_uppercase();
            if upper != listed.trim() && !self.is_draft {
                return Err(fault(node, format!("the class {listed} must be written as {upper}")));
            }
            match Schema::ALL.iter().filter_map(|schema| schema.class(&upper)).map(|it| it.is_abstract).min() {
                None => self.note(node, format!("no version of IFC has a class {upper}")),
                Some(true) => self.note(node, format!("{upper} is abstract, and IDS does not match subclasses")),
                Some(false) => {}
            }
            *listed = upper;
        }
        Ok(EntityFacet { class, predefined_type: self.parameter(&parts, "predefinedType")? })
    }

    fn property(&mut self, node: Node) -> Parsed<PropertyFacet> {
        let parts = children(node, &["propertySet", "baseName", "name", "value"])?;
        let written = DATA_TYPE.iter().find_map(|it| node.attribute(*it)).map(str::trim).filter(|it| !it.is_empty());
        let data_type = written.map(str::to_ascii_uppercase);
        if let Some(written) = written.filter(|_| data_type.as_ref().is_some_and(|it| !it.starts_with("IFC"))) {
            return Err(fault(node, format!("`{written}` is not a data type of IFC"))
                .with_hint("name one such as IFCLABEL, IFCBOOLEAN or IFCLENGTHMEASURE"));
        }
        let value = self.parameter(&parts, "value")?;
        if let Some(value) = value.as_ref().filter(|_| data_type.as_deref() == Some("IFCBOOLEAN"))
            && let Some(stray) = value.values.iter().find(|listed| value.truth(listed.trim()).is_none())
        {
            self.note(node, format!("no IFCBOOLEAN is \"{stray}\"; write true or false"));
        }
        Ok(PropertyFacet {
            set: self.restriction(required(node, &parts, &["propertySet"])?)?,
            name: self.restriction(required(node, &parts, &["baseName", "name"])?)?,
            data_type,
            value,
        })
    }

    fn part_of(&mut self, node: Node) -> Parsed<Facet> {
        let relation = node.attribute("relation").map(|written| {
            let words = written.split_whitespace().collect::<Vec<_>>().join(" ");
            let known = Relation::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(&words));
            known.map(|(_, relation)| *relation).ok_or_else(|| {
                let names: Vec<_> = Relation::NAMED[..5].iter().map(|(name, _)| *name).collect();
                fault(node, format!("IDS has no relation `{written}`")).with_hint(format!("use {}", names.join(", ")))
            })
        });
        let of_class = |class| EntityFacet { class, predefined_type: None };
        let whole = match (optional(&children(node, &["entity"])?, &["entity"])?, node.attribute("entity")) {
            (Some(entity), _) if entity.children().any(|it| name(it) == "name") => self.entity(entity)?,
            (Some(entity), _) => of_class(self.restriction(entity)?),
            (None, class) => {
                let values = class.map(str::to_ascii_uppercase).into_iter().collect();
                of_class(Restriction { values, ..Restriction::default() })
            }
        };
        Ok(Facet::PartOf { whole, relation: relation.transpose()? })
    }

    fn parameter(&self, parts: &[Node], name: &str) -> Parsed<Option<Restriction>> {
        optional(parts, &[name])?.map(|node| self.restriction(node)).transpose()
    }

    fn restriction(&self, node: Node) -> Parsed<Restriction> {
        const FORMS: [&str; 2] = ["simpleValue", "restriction"];
        let form = required(node, &children(node, &FORMS)?, &FORMS)?;
        let mut restriction = Restriction { is_draft: self.is_draft, ..Restriction::default() };
        if name(form) == FORMS[0] {
            children(form, &[]).map_err(|fault| fault.with_hint("write the value as text"))?;
            restriction.values.push(xml::text(form));
        } else {
            children(form, &LIMITS)?
                .into_iter()
                .try_for_each(|limit| restrict(&mut restriction, limit, &mut self.patterns.borrow_mut()))?;
        }
        Ok(restriction)
    }
}

const LIMITS: [&str; 11] = [
    "enumeration",
    "pattern",
    "minInclusive",
    "minExclusive",
    "maxInclusive",
    "maxExclusive",
    "length",
    "minLength",
    "maxLength",
    "totalDigits",
    "fractionDigits",
];

fn restrict(restriction: &mut Restriction, node: Node, patterns: &mut Patterns) -> Parsed<()> {
    let kind = name(node);
    let value = node.attribute("value").ok_or_else(|| fault(node, format!("<{kind}> needs a value")))?;
    let unfit = |wanted: &str| fault(node, format!("<{kind}> needs {wanted}, not `{}`", shortened(value)));
    let count = || value.trim().parse().map(Some).map_err(|_| unfit("a whole number"));
    match kind {
        "enumeration" => restriction.values.push(value.to_owned()),
        "pattern" => {
            let regex = patterns.compile(value).map_err(|cause| unfit("a regular expression").with_hint(cause))?;
            restriction.patterns.push((value.to_owned(), regex));
        }
        "length" => (restriction.min_length, restriction.max_length) = (count()?, count()?),
        "minLength" => restriction.min_length = count()?,
        "maxLength" => restriction.max_length = count()?,
        "totalDigits" => restriction.total_digits = count()?,
        "fractionDigits" => restriction.fraction_digits = count()?,
        _ => {
            let base = node.parent().and_then(|parent| parent.attribute("base")?.rsplit(':').next());
            if real(value).is_none() && !matches!(base, Some("date" | "dateTime" | "time")) {
                return Err(unfit("a number with a decimal point and no unit, a date or a time"));
            }
            let side = if kind.starts_with("min") { Ordering::Greater } else { Ordering::Less };
            let is_inclusive = kind.ends_with("Inclusive");
            restriction.bounds.push(Bound { limit: value.trim().to_owned(), side, is_inclusive });
        }
    }
    Ok(())
}
