//! What is known of one family while it is read.

use mortise_model::{DefinitionId, Expr, ValueId, VarId, Variable};
use rustc_hash::FxHashMap;
use step_express::part21::Id;

use super::Read;
use super::node::{Field, Node};
use super::value::Values;
use crate::step::entity::Entity;

pub(super) struct Reader<'a, 'v> {
    pub(super) values: &'v mut Values,
    /// What the family's variables, named values, properties and value tests mean as expressions.
    pub(super) meanings: FxHashMap<Id, Expr>,
    pub(super) variables: Vec<Variable>,
    pub(super) variable_nodes: Vec<Node<'a>>,
    pub(super) instances: Vec<(VarId, ValueId, Node<'a>)>,
    /// The position of each resource and activity in its list.
    pub(super) positions: FxHashMap<Id, usize>,
    /// The expressions being read, outermost first.
    pub(super) path: Vec<Id>,
}

impl<'v> Reader<'_, 'v> {
    pub(super) fn new(values: &'v mut Values) -> Self {
        let (meanings, variables, variable_nodes, instances, positions, path) = Default::default();
        Self { values, meanings, variables, variable_nodes, instances, positions, path }
    }

    /// Gives the instance that `field` lists its one meaning.
    pub(super) fn declare(&mut self, field: Field, node: Node, meaning: Expr) -> Read {
        let repeated = self.meanings.insert(node.id(), meaning).is_some();
        if repeated { Err(field.fault(format!("lists {}, which is listed already", node.id()))) } else { Ok(()) }
    }

    pub(super) fn variable(&self, field: Field) -> Read<VarId> {
        let node = field.node()?;
        match self.meanings.get(&node.id()) {
            Some(Expr::Variable(id)) => Ok(*id),
            _ => Err(field.misdirected("a variable of this family", node)),
        }
    }

    pub(super) fn category(&self, field: Field) -> Read<VarId> {
        field.a(Entity::SpecificationCategory).and_then(|_| self.variable(field))
    }

    pub(super) fn definition(&self, field: Field) -> Read<DefinitionId> {
        let node = field.node()?;
        match self.meanings.get(&node.id()) {
            Some(Expr::Definition(id)) => Ok(*id),
            _ => Err(field.misdirected("a property of this family", node)),
        }
    }
}
