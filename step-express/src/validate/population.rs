//! A file's instances as values, and who refers to whom.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::convert::Converter;
use super::kind::Kind;
use super::value::{Data, Shape, Val};
use super::{Finding, Report, syntax};
use crate::express::tree::{AggregateKind, AttributeId, EntityId, ScopeId, Tree};
use crate::part21::{File, Instance};

pub(super) struct Population<'a> {
    pub(super) file: &'a File,
    pub(super) tree: &'a Tree,
    pub(super) scope: ScopeId,
    pub(super) kinds: Vec<Kind>,
    /// By position.
    pub(super) rows: Vec<Row>,
    /// How many values the file has, with those in lists.
    pub(super) size: u64,
    /// The users of each instance begin at its entry of `use_starts`.
    uses: Vec<(u32, AttributeId)>,
    use_starts: Vec<usize>,
    extents: Vec<OnceLock<Val>>,
}

pub(super) struct Row {
    pub(super) kind: u32,
    /// One for each of the shape's places. `None` if the record does not have them.
    pub(super) values: Option<Box<[Val]>>,
}

impl<'a> Population<'a> {
    pub(super) fn new(file: &'a File, tree: &'a Tree, scope: ScopeId, report: &mut Report) -> Self {
        let (mut kinds, kind_of) = kinds(file, tree, scope);
        kind_of.iter().zip(0..).for_each(|(kind, position)| kinds[*kind as usize].instances.push(position));
        let read = |(mut rows, mut findings): (Vec<Row>, Vec<Finding>), instance: Instance<'_>| {
            let index = kind_of[instance.position()];
            let kind = &kinds[index as usize];
            findings.extend(kind.faults.iter().map(|(rule, fault)| Finding::new(Some(instance), *rule, fault)));
            let records = syntax::decode(file, instance, &mut findings).filter(|_| !kind.shape.entities.is_empty());
            let mut converter = Converter { file, tree, scope, instance, findings: &mut findings };
            rows.push(Row { kind: index, values: records.and_then(|records| converter.records(kind, &records)) });
            (rows, findings)
        };
        let mut rows = Vec::with_capacity(kind_of.len());
        for (part, findings) in file.par_instances().fold(Default::default, read).collect::<Vec<_>>() {
            rows.extend(part);
            report.findings.extend(findings);
        }
        let size =
            rows.iter().flat_map(|row| row.values.iter().flatten()).map(|it| u64::from(it.bulk().size) + 1).sum();
        let extents = tree.entities.iter().map(|_| OnceLock::new()).collect();
        let mut population =
            Self { file, tree, scope, kinds, rows, size, uses: Vec::new(), use_starts: Vec::new(), extents };
        (population.uses, population.use_starts) = population.index_uses();
        population
    }

    fn index_uses(&self) -> (Vec<(u32, AttributeId)>, Vec<usize>) {
        let mut ends = vec![0; self.rows.len() + 2];
        self.for_each_use(&mut |target, _| ends[target + 2] += 1);
        (1..ends.len()).for_each(|at| ends[at] += ends[at - 1]);
        let mut uses = vec![Default::default(); ends[ends.len() - 1]];
        self.for_each_use(&mut |target, user| {
            uses[ends[target + 1]] = user;
            ends[target + 1] += 1;
        });
        (uses, ends)
    }

    fn for_each_use(&self, visit: &mut impl FnMut(usize, (u32, AttributeId))) {
        fn walk(value: &Val, user: (u32, AttributeId), visit: &mut impl FnMut(usize, (u32, AttributeId))) {
            match &value.data {
                Data::Instance(target) => visit(*target as usize, user),
                Data::Aggregate(aggregate) => aggregate.items.iter().for_each(|item| walk(item, user, visit)),
                _ => {}
            }
        }
        for (row, position) in self.rows.iter().zip(0..) {
            let places = row.values.iter().flatten().zip(&self.shape(position).places);
            places.for_each(|(value, attribute)| walk(value, (position, *attribute), visit));
        }
    }

    pub(super) fn instance(&self, position: u32) -> Option<Instance<'a>> {
        self.file.at(position as usize)
    }

    pub(super) fn shape(&self, position: u32) -> &Arc<Shape> {
        &self.kinds[self.rows[position as usize].kind as usize].shape
    }

    /// The shape and the values of an entity value.
    pub(super) fn entity<'v>(&'v self, value: &'v Val) -> Option<(&'v Arc<Shape>, &'v [Val])> {
        match &value.data {
            Data::Instance(at) => {
                Some((self.shape(*at), self.rows[*at as usize].values.as_deref().unwrap_or_default()))
            }
            Data::Built(built) => Some((&built.shape, &built.values)),
            _ => None,
        }
    }

    /// Each reference to a value, in the order of the users: who holds it, and in which attribute.
    pub(super) fn uses(&self, value: &Val) -> &[(u32, AttributeId)] {
        let Data::Instance(position) = value.data else { return &[] };
        &self.uses[self.use_starts[position as usize]..self.use_starts[position as usize + 1]]
    }

    /// The instances of an entity and its subtypes.
    pub(super) fn extent(&self, entity: EntityId) -> &Val {
        self.extents[entity.0 as usize].get_or_init(|| {
            let kinds = self.kinds.iter().filter(|kind| kind.shape.is_a(entity));
            let mut positions: Vec<_> = kinds.flat_map(|kind| &kind.instances).collect();
            positions.sort_unstable();
            Val::aggregate(AggregateKind::Set, positions.into_iter().map(|at| Data::Instance(*at).into()).collect())
        })
    }
}

/// The kinds, and that of each instance.
fn kinds(file: &File, tree: &Tree, scope: ScopeId) -> (Vec<Kind>, Vec<u32>) {
    let simple =
        |name: &String| Kind::new(tree, scope, if name.is_empty() { &[] } else { std::slice::from_ref(name) }, false);
    let mut kinds: Vec<_> = file.type_names().iter().map(simple).collect();
    let mut kind_of: Vec<_> = file.instances().map(|instance| instance.type_position() as u32).collect();
    let mut complex = FxHashMap::default();
    for instance in file.of_type("") {
        let Ok(records) = instance.records_or_cause() else { continue };
        let names: Vec<_> = records.into_iter().map(|record| record.name.into_owned()).collect();
        kind_of[instance.position()] = *complex.entry(names).or_insert_with_key(|names| {
            kinds.push(Kind::new(tree, scope, names, true));
            kinds.len() as u32 - 1
        });
    }
    (kinds, kind_of)
}
