//! A catalogue as parts. A part holds its own occurrences, and its parents refer to them.

use std::io::{self, Write};

use mortise_host::Catalogue;
use mortise_model::{Datum, Unit};

use super::document::Document;
use crate::bom::{Bom, BomLine};

const CONTEXT: &str = "design";

/// A line of a bill of materials, with the uid of its occurrence.
type Use<'a> = (String, &'a BomLine);

/// Returns what the file does not carry.
pub(super) fn write(catalogue: &Catalogue, bom: &Bom, out: &mut dyn Write) -> io::Result<Vec<String>> {
    let mut uses: Vec<Vec<Use>> = vec![Vec::new(); bom.parts.len()];
    for (parent, part) in bom.parts.iter().enumerate() {
        for (position, line) in part.lines.iter().enumerate() {
            uses[line.child].push((occurrence_uid(parent, position), line));
        }
    }
    let name = catalogue.project.as_deref().unwrap_or("parts");
    Document::write(out, name, "Configured products and their parts", |xml| {
        xml.object("ViewContext", Some(CONTEXT), |xml| {
            xml.group("ApplicationDomain", |xml| xml.text("ProxyString", "mechanical design"));
            xml.group("LifeCycleStage", |xml| xml.text("ProxyString", "design"));
        });
        uses.iter().enumerate().for_each(|(index, uses)| part(xml, catalogue, bom, index, uses));
    })
}

fn part(xml: &mut Document, catalogue: &Catalogue, bom: &Bom, index: usize, uses: &[Use]) {
    let part = &bom.parts[index];
    let product = part.product.map(|product| &catalogue.products[product]);
    let approval = format!("approval{index}");
    if let Some(product) = product {
        xml.object("Approval", Some(&approval), |xml| xml.class("Status", product.state.name()));
    }
    let (part_type, view_type) =
        if part.lines.is_empty() { ("piece part", "PartView") } else { ("assembly", "AssemblyDefinition") };
    let view = |xml: &mut Document| {
        xml.reference("InitialContext", CONTEXT);
        uses.iter().for_each(|(uid, line)| occurrence(xml, uid, line));
        let predecessor = product.and_then(|product| product.predecessor.as_deref()).map(Datum::text);
        let attributes = part.attributes.iter().map(|(name, value)| (name.as_str(), value));
        xml.properties(attributes.chain(predecessor.iter().map(|number| ("predecessor", number))));
        (0..part.lines.len()).for_each(|position| usage(xml, index, position));
    };
    xml.object("Part", None, |xml| {
        xml.id("Id", &part.number);
        xml.string("Name", &part.name);
        xml.group("PartTypes", |xml| {
            xml.text("ClassString", part_type);
            if product.is_some() {
                xml.text("ClassString", "product");
            }
        });
        xml.group("Versions", |xml| {
            xml.object("PartVersion", None, |xml| {
                // Each revision has a number of its own too, so a part has only this one version.
                xml.id("Id", &product.map_or(1, |product| product.revision).to_string());
                xml.group("Views", |xml| xml.subtype("PartView", view_type, None, view));
                if product.is_some() {
                    xml.object("ApprovalAssignment", None, |xml| xml.reference("AssignedApproval", &approval));
                }
            });
        });
        if let Some(manufacturer) = product.and_then(|product| product.variant.family().manufacturer.as_deref()) {
            xml.organization("manufacturer", manufacturer);
        }
    });
}

fn occurrence(xml: &mut Document, uid: &str, line: &BomLine) {
    let is_single = line.pieces == 1 && line.each.is_none();
    let subtype = if is_single { "SingleOccurrence" } else { "QuantifiedOccurrence" };
    xml.subtype("Occurrence", subtype, Some(uid), |xml| {
        xml.id("Id", &line.name);
        let mut details = Vec::new();
        if let Some(each) = &line.each {
            details.extend([("pieces", Datum::whole(line.pieces.into())), ("each", Datum::Number(each.clone()))]);
        }
        details.extend(line.within.as_deref().map(|number| ("within", Datum::text(number))));
        xml.properties(details.iter().map(|(name, value)| (*name, value)));
        if !is_single {
            let amount = line.amount();
            let unit = if amount.unit == Unit::NONE { "each" } else { amount.unit.symbol() };
            xml.subtype("Quantity", "NumericalValue", None, |xml| xml.amount(amount.number, unit));
        }
    });
}

fn usage(xml: &mut Document, parent: usize, position: usize) {
    xml.subtype("ViewOccurrenceRelationship", "NextAssemblyOccurrenceUsage", None, |xml| {
        xml.id("Id", &(position + 1).to_string());
        xml.reference("Related", &occurrence_uid(parent, position));
        xml.class("RelationType", "next assembly occurrence");
    });
}

fn occurrence_uid(parent: usize, position: usize) -> String {
    format!("occurrence{parent}-{position}")
}
