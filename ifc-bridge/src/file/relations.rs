//! IFC's inverse attributes: the relationships that an object takes part in.

use rayon::prelude::*;
use step_express::part21::Id;

use crate::file::entity::{Entity, Ifc};
use crate::file::flaws::Flaw;

/// One pair that a relationship joins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link {
    pub(crate) from: Id,
    pub(crate) relation: Id,
    pub(crate) to: Id,
}

/// All pairs of one class of relationship, sorted.
#[derive(Debug)]
pub(crate) struct Links(Vec<Link>);

impl Links {
    pub(crate) fn new(ifc: &Ifc, class: &str, from: &str, to: &str) -> Self {
        let relations = ifc.instances(class).into_par_iter().filter_map(|relation| ifc.decode(relation));
        Self::sorted(relations.flat_map_iter(|relation| pairs(&relation, from, to)).collect())
    }

    /// The same on this thread alone.
    pub(crate) fn in_turn(ifc: &Ifc, class: &str, from: &str, to: &str) -> Self {
        let mut links: Vec<_> = ifc.all(class).flat_map(|relation| pairs(&relation, from, to)).collect();
        links.sort_unstable();
        Self(links)
    }

    pub(crate) fn sorted(mut links: Vec<Link>) -> Self {
        links.par_sort_unstable();
        links.dedup();
        Self(links)
    }

    pub(crate) fn reversed(&self) -> Self {
        Self::sorted(self.0.iter().map(|link| Link { from: link.to, to: link.from, ..*link }).collect())
    }

    pub(crate) fn of(&self, from: Id) -> &[Link] {
        let rest = &self.0[self.0.partition_point(|link| link.from < from)..];
        &rest[..rest.iter().take_while(|link| link.from == from).count()]
    }

    pub(crate) fn first(&self, from: Id) -> Option<Id> {
        self.0.get(self.0.partition_point(|link| link.from < from)).filter(|link| link.from == from).map(|link| link.to)
    }
}

fn pairs(relation: &Entity<'_>, from: &str, to: &str) -> Vec<Link> {
    // Only sets can be many on both sides, and then they are a few.
    let count = relation.ids(to).inspect(|id| _ = relation.target(*id)).count();
    if count > 1 && count * relation.ids(from).count() > relation.ifc.file.size() {
        relation.flawed(Flaw::TooManyPairs);
        return Vec::new();
    }
    let pairs_of = |from| relation.ids(to).map(move |to| Link { from, relation: relation.id(), to });
    relation.ids(from).flat_map(pairs_of).collect()
}

/// Each field leads from an object to what it names.
#[derive(Debug)]
pub(crate) struct Relations {
    pub(crate) types: Links,
    pub(crate) sets: Links,
    pub(crate) materials: Links,
    pub(crate) containers: Links,
    pub(crate) wholes: Links,
    pub(crate) parts: Links,
    pub(crate) openings: Links,
    pub(crate) fillings: Links,
    /// From an opening to the element that it is cut from.
    pub(crate) hosts: Links,
    pub(crate) voids: Links,
}

impl Relations {
    pub(crate) fn new(ifc: &Ifc) -> Self {
        let links = |class, from, to| Links::new(ifc, class, from, to);
        let wholes = links("IfcRelAggregates", "RelatedObjects", "RelatingObject");
        let hosts = links("IfcRelVoidsElement", "RelatedOpeningElement", "RelatingBuildingElement");
        let openings = links("IfcRelFillsElement", "RelatedBuildingElement", "RelatingOpeningElement");
        Self {
            types: links("IfcRelDefinesByType", "RelatedObjects", "RelatingType"),
            sets: links("IfcRelDefinesByProperties", "RelatedObjects", "RelatingPropertyDefinition"),
            materials: links("IfcRelAssociatesMaterial", "RelatedObjects", "RelatingMaterial"),
            containers: links("IfcRelContainedInSpatialStructure", "RelatedElements", "RelatingStructure"),
            parts: wholes.reversed(),
            wholes,
            fillings: openings.reversed(),
            openings,
            voids: hosts.reversed(),
            hosts,
        }
    }

    /// The element whose opening `element` fills.
    pub(crate) fn host(&self, element: Id) -> Option<Id> {
        self.hosts.first(self.openings.first(element)?)
    }

    pub(crate) fn storey(&self, ifc: &Ifc, object: Id) -> Option<Id> {
        self.holder(ifc, object, "IfcBuildingStorey")
    }

    /// The nearest thing of a class that holds an object, be it through a space, an assembly or a wall.
    pub(crate) fn holder(&self, ifc: &Ifc, object: Id, class: &str) -> Option<Id> {
        const DEEPEST: usize = 32;
        let above = |&id: &Id| self.containers.first(id).or_else(|| self.wholes.first(id)).or_else(|| self.host(id));
        std::iter::successors(above(&object), above).take(DEEPEST).find(|&id| ifc.is_a(id, class))
    }
}
