//! Writes conditions as balanced trees of conditional features, which always have two operands.

use mortise_model::{ValueSet, VarId};
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use crate::ap214::output::{Output, UNSET, add};
use crate::product_class::{ALWAYS, Class, Cond, Demand, NEVER, Node, Selection, words};

pub(super) struct Conditions<'a> {
    out: &'a mut Output,
    class: &'a Class<'a>,
    /// Each variable's features.
    features: &'a [Vec<Id>],
    written: FxHashMap<Cond, Id>,
    count: usize,
}

impl<'a> Conditions<'a> {
    pub(super) fn new(out: &'a mut Output, class: &'a Class<'a>, features: &'a [Vec<Id>]) -> Self {
        Self { out, class, features, written: FxHashMap::default(), count: 0 }
    }

    pub(super) fn rule(&mut self, class: Id, text: &str, demand: Demand) {
        let Demand { given, then } = demand;
        let then_feature = self.condition(then);
        let feature = if given != ALWAYS {
            let operands = [self.condition(given), then_feature];
            self.node("INCLUSION_PRODUCT_CONCEPT_FEATURE", "implication", operands)
        } else if let Node::Among(..) = self.class.logic.node(then) {
            // It may be a plain feature, and to associate that would only offer it.
            self.apply("and", [then_feature; 2])
        } else {
            then_feature
        };
        add!(self.out, "PRODUCT_CONCEPT_FEATURE_ASSOCIATION", words::VALIDITY, text, class, feature);
    }

    fn condition(&mut self, cond: Cond) -> Id {
        if let Some(known) = self.written.get(&cond) {
            return *known;
        }
        let node = self.class.logic.node(cond);
        let operands: Vec<_> = node.operands().iter().map(|operand| self.condition(*operand)).collect();
        let feature = match node {
            // AP214 has no constants.
            _ if cond == NEVER => {
                let any = self.features[0][0];
                let opposite = self.apply("not", [any; 2]);
                self.apply("and", [any, opposite])
            }
            Node::Among(id, set) => self.among(*id, set),
            Node::Not(_) => self.apply("not", [operands[0]; 2]),
            Node::And(_) => self.balanced("and", &operands),
            Node::Or(_) => self.balanced("or", &operands),
        };
        self.written.insert(cond, feature);
        feature
    }

    fn among(&mut self, id: VarId, set: &ValueSet) -> Id {
        let Selection { features, negated } = self.class.selection(id, set);
        let features: Vec<_> = features.into_iter().map(|feature| self.features[id.index()][feature]).collect();
        let any = self.balanced("or", &features);
        if negated { self.apply("not", [any; 2]) } else { any }
    }

    fn balanced(&mut self, operator: &str, operands: &[Id]) -> Id {
        if let [only] = operands {
            return *only;
        }
        let (left, right) = operands.split_at(operands.len() / 2);
        let halves = [self.balanced(operator, left), self.balanced(operator, right)];
        self.apply(operator, halves)
    }

    fn apply(&mut self, operator: &str, operands: [Id; 2]) -> Id {
        self.node("CONDITIONAL_CONCEPT_FEATURE", operator, operands)
    }

    fn node(&mut self, entity: &str, operator: &str, [left, right]: [Id; 2]) -> Id {
        let operator = self.out.shared("CONCEPT_FEATURE_OPERATOR", [operator.into(), UNSET]);
        let condition = add!(self.out, "CONCEPT_FEATURE_RELATIONSHIP_WITH_CONDITION", "", UNSET, left, right, operator);
        self.count += 1;
        add!(self.out, entity, format!("e{}", self.count), "", UNSET, condition)
    }
}
