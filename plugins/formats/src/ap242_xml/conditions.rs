//! Rules as conditions on specifications.
//!
//! The schema nests conditions and has no reference to one, so a rule is a tree. Where that tree would be huge, what
//! it repeats is assigned to the class once, and the assignment is referred to.

use std::collections::BTreeMap;

use mortise_model::VarId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::document::Document;
use crate::product_class::{ALWAYS, Class, Cond, NEVER, Node, Selection, words};

const MOST_OPERANDS_IN_TREE: usize = 10_000;
/// The type of a condition that demands nothing by itself.
const SHARED: &str = "shared condition";

#[derive(Clone, Copy)]
enum Operator {
    And,
    Or,
    Not,
}

enum Term {
    Specification(VarId, usize),
    Apply(Operator, Vec<Term>),
    /// Stands for a condition that is yet to be unfolded.
    Folded(Cond),
}

pub(super) struct Conditions<'a> {
    class: &'a Class<'a>,
    /// The conditions of rules whose trees would be huge.
    huge: FxHashSet<Cond>,
    /// What those use more than once, with its number.
    shared: BTreeMap<Cond, usize>,
}

pub(super) fn specification_uid(variable: VarId, feature: usize) -> String {
    format!("specification{}-{feature}", variable.index())
}

impl<'a> Conditions<'a> {
    pub(super) fn new(class: &'a Class<'a>) -> Self {
        let mut sizes = FxHashMap::default();
        let roots = class.rules.iter().flat_map(|(_, demand)| [demand.given, demand.then]);
        let huge: FxHashSet<_> = roots.filter(|root| size(class, *root, &mut sizes) > MOST_OPERANDS_IN_TREE).collect();
        let (mut open, mut uses) = (Vec::from_iter(huge.iter().copied()), BTreeMap::<Cond, usize>::new());
        while let Some(cond) = open.pop() {
            let count = uses.entry(cond).or_default();
            *count += 1;
            if *count == 1 {
                open.extend(class.logic.node(cond).operands());
            }
        }
        let repeated = uses.into_iter().filter(|(cond, count)| *count > 1 && sizes[cond] > 1);
        Self { class, huge, shared: repeated.map(|(cond, _)| cond).zip(0..).collect() }
    }

    /// The part of the class that assigns its conditions and inclusions.
    pub(super) fn assign(&self, xml: &mut Document) {
        for (cond, number) in &self.shared {
            xml.object("SpecificationConditionAssignment", Some(&format!("shared{number}")), |xml| {
                self.assigned(xml, *cond, true);
                xml.class("ConditionType", SHARED);
            });
        }
        for (text, demand) in self.class.rules.iter().filter(|(_, demand)| demand.given == ALWAYS) {
            xml.object("SpecificationConditionAssignment", None, |xml| {
                self.assigned(xml, demand.then, self.huge.contains(&demand.then));
                xml.class("ConditionType", words::VALIDITY);
                xml.string("Description", text);
            });
        }
        for (uid, ..) in self.included() {
            xml.object("SpecificationInclusionAssignment", None, |xml| xml.reference("AssignedInclusion", &uid));
        }
    }

    pub(super) fn inclusions(&self, xml: &mut Document) {
        for (uid, text, sides) in self.included() {
            xml.object("SpecificationInclusion", Some(&uid), |xml| {
                xml.string("Description", text);
                for (name, cond) in ["IfCondition", "IncludedSpecification"].into_iter().zip(sides) {
                    xml.group(name, |xml| self.write(xml, "Condition", Term::Folded(cond), self.huge.contains(&cond)));
                }
            });
        }
    }

    fn included(&self) -> impl Iterator<Item = (String, &str, [Cond; 2])> {
        let inclusions = self.class.rules.iter().filter(|(_, demand)| demand.given != ALWAYS).enumerate();
        inclusions.map(|(number, (text, demand))| (format!("inclusion{number}"), *text, [demand.given, demand.then]))
    }

    /// Only a condition can be assigned, so a lone specification is paired with itself.
    fn assigned(&self, xml: &mut Document, cond: Cond, sharing: bool) {
        let term = match self.unfold(cond) {
            Term::Specification(..) => Term::Apply(Operator::And, vec![self.unfold(cond), self.unfold(cond)]),
            term => term,
        };
        self.write(xml, "AssignedCondition", term, sharing);
    }

    fn write(&self, xml: &mut Document, element: &str, term: Term, sharing: bool) {
        match term {
            Term::Specification(id, feature) => xml.reference("Specification", &specification_uid(id, feature)),
            Term::Folded(cond) => match self.shared.get(&cond).filter(|_| sharing) {
                Some(number) => xml.reference("SpecificationConditionAssignment", &format!("shared{number}")),
                None => self.write(xml, element, self.unfold(cond), sharing),
            },
            Term::Apply(operator, operands) => {
                let (subtype, word) = match operator {
                    Operator::And => ("AndCondition", "and"),
                    Operator::Or => ("OrCondition", "or"),
                    Operator::Not => ("NotCondition", "not"),
                };
                xml.subtype(element, subtype, None, |xml| {
                    xml.class("ConditionType", word);
                    xml.group("Parameters", |xml| {
                        operands.into_iter().for_each(|operand| self.write(xml, "Condition", operand, sharing));
                    });
                });
            }
        }
    }

    fn unfold(&self, cond: Cond) -> Term {
        let node = self.class.logic.node(cond);
        let operands = node.operands().iter().copied().map(Term::Folded).collect();
        let not = |term| Term::Apply(Operator::Not, vec![term]);
        match node {
            // The schema has no constants. A class with a rule has a first variable.
            _ if cond == NEVER => {
                let first = self.class.family.variable_ids().take(1);
                let opposites = |id| [Term::Specification(id, 0), not(Term::Specification(id, 0))];
                Term::Apply(Operator::And, first.flat_map(opposites).collect())
            }
            Node::Among(id, slots) => {
                let Selection { features, negated } = self.class.selection(*id, slots);
                let any = match features[..] {
                    [only] => Term::Specification(*id, only),
                    _ => Term::Apply(Operator::Or, features.iter().map(|at| Term::Specification(*id, *at)).collect()),
                };
                if negated { not(any) } else { any }
            }
            Node::Not(_) => Term::Apply(Operator::Not, operands),
            Node::And(_) => Term::Apply(Operator::And, operands),
            Node::Or(_) => Term::Apply(Operator::Or, operands),
        }
    }
}

/// How many specifications a condition names when it is written as a tree.
fn size(class: &Class, cond: Cond, known: &mut FxHashMap<Cond, usize>) -> usize {
    if let Some(size) = known.get(&cond) {
        return *size;
    }
    let total = match class.logic.node(cond) {
        Node::Among(id, slots) => class.selection(*id, slots).features.len(),
        node => node.operands().iter().map(|operand| size(class, *operand, known)).fold(0, usize::saturating_add),
    };
    known.insert(cond, total);
    total
}
