//! Parts whose pieces are configured one by one.

use crate::{Diagnostic, Family, VarId};

/// The pieces of a part that has choices of its own. Piece `n` is there when the number is at least `n`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pieces {
    /// The variable that says how many there are.
    pub number: VarId,
    /// The module of each possible piece. Empty if the pieces are all alike.
    pub modules: Vec<VarId>,
}

impl Family {
    /// The pieces of the part of this name.
    ///
    /// # Errors
    /// If there is no such part, or its number is fixed.
    pub fn pieces(&self, part: &str) -> Result<Pieces, Diagnostic> {
        let is_module = |id: &VarId| self.variable(*id).role == crate::Role::Module;
        if let Some((module, number)) = self.find(part).filter(is_module).zip(self.find(&format!("{part}.count"))) {
            return Ok(Pieces { number, modules: vec![module] });
        }
        let modules: Vec<_> =
            (1..).map_while(|piece| self.find(&format!("{part}[{piece}]")).filter(is_module)).collect();
        let is_part = |id: &VarId| !modules.is_empty() || self.variable(*id).role == crate::Role::Part;
        let number = self.find(part).filter(is_part);
        let missing = || Diagnostic::new(format!("family {} has no part `{part}` whose number can change", self.name));
        Ok(Pieces { number: number.ok_or_else(missing)?, modules })
    }
}
