//! The frame of a file, and the small elements that families and parts share.
//!
//! The schema fixes the order of an element's children, so the order of calls matters.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::io::{self, Write};

use mortise_model::{Datum, Number};
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesEnd, BytesStart, BytesText, Event};

const DOMAIN_MODEL: &str = "https://standards.iso.org/iso/ts/10303/-4442/ed-5/tech/xml-schema/domain_model";
const SCHEMA_INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";
const TYPE: &str = "xsi:type";

pub(super) struct Document<'a> {
    writer: Writer<&'a mut dyn Write>,
    /// The first failure, after which nothing is written.
    status: io::Result<()>,
    anonymous: usize,
    /// The names that have been referred to. They are declared at the end.
    units: Vec<String>,
    organizations: Vec<String>,
    forbidden: BTreeSet<char>,
}

impl<'a> Document<'a> {
    /// Writes a whole file, and returns what XML could not carry.
    pub(super) fn write(
        out: &'a mut dyn Write,
        name: &str,
        description: &str,
        content: impl FnOnce(&mut Self),
    ) -> io::Result<Vec<String>> {
        let mut xml = Self {
            writer: Writer::new_with_indent(out, b'\t', 1),
            status: Ok(()),
            anonymous: 0,
            units: Vec::new(),
            organizations: Vec::new(),
            forbidden: BTreeSet::new(),
        };
        xml.event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
        xml.element("n0:Uos", &[("xmlns:n0", DOMAIN_MODEL), ("xmlns:xsi", SCHEMA_INSTANCE)], |xml| {
            xml.group("Header", |xml| {
                xml.text("Name", name);
                xml.text("OriginatingSystem", "Mortise");
                xml.text("Documentation", description);
            });
            xml.element("DataContainer", &[(TYPE, "n0:AP242DataContainer")], |xml| {
                content(xml);
                xml.declarations();
            });
        });
        xml.status?;
        xml.writer.get_mut().write_all(b"\n")?;
        let loss =
            |c: &char| format!("the character {}, which XML forbids: it is spelled like this", c.escape_unicode());
        Ok(xml.forbidden.iter().map(loss).collect())
    }

    /// An element that only holds others.
    pub(super) fn group(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.element(name, &[], content);
    }

    /// An object. Without a `uid` it gets one to which nothing refers.
    pub(super) fn object(&mut self, name: &str, uid: Option<&str>, content: impl FnOnce(&mut Self)) {
        let uid = self.uid(uid);
        self.element(name, &[("uid", &uid)], content);
    }

    /// An object of a subtype of the element's own type.
    pub(super) fn subtype(&mut self, name: &str, subtype: &str, uid: Option<&str>, content: impl FnOnce(&mut Self)) {
        let uid = self.uid(uid);
        self.element(name, &[(TYPE, &format!("n0:{subtype}")), ("uid", &uid)], content);
    }

    pub(super) fn reference(&mut self, name: &str, uid: &str) {
        let start = self.start(name, &[("uidRef", uid)]);
        self.event(Event::Empty(start));
    }

    pub(super) fn id(&mut self, name: &str, id: &str) {
        let start = self.start(name, &[("id", id)]);
        self.event(Event::Empty(start));
    }

    pub(super) fn text(&mut self, name: &str, text: &str) {
        let text = self.allowed(text);
        self.group(name, |xml| xml.event(Event::Text(BytesText::new(&text))));
    }

    /// Text for people.
    pub(super) fn string(&mut self, name: &str, text: &str) {
        self.group(name, |xml| xml.text("CharacterString", text));
    }

    /// A word of a vocabulary.
    pub(super) fn class(&mut self, name: &str, word: &str) {
        self.group(name, |xml| xml.text("ClassString", word));
    }

    pub(super) fn organization(&mut self, role: &str, name: &str) {
        let uid = format!("organization{}", position(&mut self.organizations, name));
        self.object("OrganizationOrPersonInOrganizationAssignment", None, |xml| {
            xml.reference("AssignedPersonOrOrganization", &uid);
            xml.class("Role", role);
        });
    }

    pub(super) fn properties<'p>(&mut self, properties: impl IntoIterator<Item = (&'p str, &'p Datum)>) {
        let mut properties = properties.into_iter().peekable();
        if properties.peek().is_some() {
            self.object("PropertyValueAssignment", None, |xml| {
                xml.group("AssignedPropertyValues", |xml| {
                    properties.for_each(|(name, value)| xml.property(name, value))
                });
            });
        }
    }

    /// The content of a `NumericalValue`, which needs a unit even for a plain number.
    pub(super) fn amount(&mut self, number: Number, unit: &str) {
        let uid = format!("unit{}", position(&mut self.units, if unit.is_empty() { "1" } else { unit }));
        self.reference("Unit", &uid);
        self.text("ValueComponent", &number.to_decimal().unwrap_or_else(|| number.to_f64().to_string()));
    }

    fn property(&mut self, name: &str, value: &Datum) {
        let amount = match value {
            Datum::Number(quantity) if !quantity.unit.is_date() => Some(quantity),
            _ => None,
        };
        let subtype = if amount.is_some() { "NumericalValue" } else { "StringValue" };
        self.subtype("PropertyValue", subtype, None, |xml| {
            xml.group("Definition", |xml| xml.text("PropertyDefinitionString", name));
            xml.string("Name", name);
            match amount {
                Some(quantity) => xml.amount(quantity.number, quantity.unit.symbol()),
                None => xml.string("ValueComponent", &value.to_string()),
            }
        });
    }

    fn declarations(&mut self) {
        for (index, name) in std::mem::take(&mut self.organizations).iter().enumerate() {
            self.object("Organization", Some(&format!("organization{index}")), |xml| {
                xml.id("Id", name);
                xml.string("Name", name);
                xml.class("OrganizationTypes", "company");
            });
        }
        for (index, name) in std::mem::take(&mut self.units).iter().enumerate() {
            self.object("Unit", Some(&format!("unit{index}")), |xml| xml.class("Name", name));
        }
    }

    fn uid(&mut self, given: Option<&str>) -> String {
        self.anonymous += usize::from(given.is_none());
        given.map_or_else(|| format!("_{}", self.anonymous), str::to_owned)
    }

    fn element(&mut self, name: &str, attributes: &[(&str, &str)], content: impl FnOnce(&mut Self)) {
        let start = self.start(name, attributes);
        self.event(Event::Start(start));
        content(self);
        self.event(Event::End(BytesEnd::new(name)));
    }

    fn start<'n>(&mut self, name: &'n str, attributes: &[(&str, &str)]) -> BytesStart<'n> {
        let mut start = BytesStart::new(name);
        for (key, value) in attributes {
            start.push_attribute((*key, &*self.allowed(value)));
        }
        start
    }

    fn event(&mut self, event: Event) {
        if self.status.is_ok() {
            self.status = self.writer.write_event(event);
        }
    }

    /// XML 1.0 has no way to write some characters. Spelling them out keeps different ids different.
    fn allowed<'t>(&mut self, text: &'t str) -> Cow<'t, str> {
        let is_forbidden =
            |c: char| c < ' ' && !matches!(c, '\t' | '\n' | '\r') || matches!(c, '\u{fffe}' | '\u{ffff}');
        if !text.contains(is_forbidden) {
            return text.into();
        }
        self.forbidden.extend(text.chars().filter(|c| is_forbidden(*c)));
        text.chars().map(|c| if is_forbidden(c) { c.escape_unicode().to_string() } else { c.to_string() }).collect()
    }
}

/// Where `name` is among `names`, to which it is added if it is new.
fn position(names: &mut Vec<String>, name: &str) -> usize {
    names.iter().position(|known| known == name).unwrap_or_else(|| {
        names.push(name.to_owned());
        names.len() - 1
    })
}
