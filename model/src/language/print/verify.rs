//! Compares a family with what its source reads back as, in all that the resolver adds by itself.

use super::{Printer, Spelling};
use crate::{Annotation, Datum, Expr, Role, Shape, VarId, Variable};

/// What is compared of one variable.
#[derive(PartialEq)]
struct Facts {
    variable: Variable,
    parent: Option<VarId>,
    /// The title and the properties of a part's component, and its default, which the language has no place for.
    part: Option<(Option<String>, String, bool)>,
    has_condition: bool,
}

impl Printer<'_> {
    /// This spelling, with all spelled out that `read` has got wrong.
    pub(super) fn amended(&self, read: &Printer) -> Spelling {
        let mut spelling = self.spelling.clone();
        let rules = self.layout.rules.iter().zip(&read.family.rules).enumerate();
        spelling.guarded.extend(rules.filter(|(_, (own, back))| self.guard(own) != read.guard(back)).map(|(at, _)| at));
        let secondary = self.family.modules.iter().filter(|module| self.is_written_as_secondary(module));
        let secondary = secondary.map(|module| module.variable).filter(|id| id.index() < read.family.variables.len());
        spelling.conditioned.extend(secondary.filter(|id| self.when(*id) != read.when(*id)));
        spelling
    }

    /// Names the first thing that no spelling gets right.
    pub(super) fn verify(&self, read: &Printer) -> Result<(), String> {
        let (own, back) = (self.family, read.family);
        let mut ids = own.variable_ids();
        if let Some(id) = ids.find(|id| id.index() >= back.variables.len() || self.facts(*id) != read.facts(*id)) {
            return Err(format!("the language has no declaration like that of `{}`", own.variable(id).name));
        }
        let kept = |at: usize| back.annotations.get(at).map(|it| (&it.name, it.figure.try_map(|_| Ok::<_, ()>(()))));
        for (at, Annotation { name, figure, .. }) in own.annotations.iter().enumerate() {
            if kept(at) != Some((name, figure.try_map(|_| Ok(())))) {
                return Err(format!("the {} `{name}` does not read back", figure.keyword()));
            }
        }
        let ownership = |printer: &Printer, shape: &Shape| {
            let tests = shape.when.as_ref().map_or(&[][..], Expr::conjuncts);
            let can_be_absent = |id: &VarId| {
                let owner = printer.family.variable(*id);
                owner.optional || owner.role == Role::Part && owner.domain.find(&Datum::whole(0)).is_some()
            };
            let is_tested = tests.iter().any(|test| printer.family.tested_by(test) == shape.owner);
            (shape.owner, shape.owner.filter(can_be_absent).is_none() || is_tested)
        };
        match own.shapes.iter().zip(&back.shapes).find(|(a, b)| ownership(self, a) != ownership(read, b)) {
            Some((shape, _)) => Err(format!("the solid `{}` does not come and go with its module", shape.name)),
            None => Ok(()),
        }
    }

    fn facts(&self, id: VarId) -> Facts {
        let variable = self.family.variable(id);
        let module = self.family.modules.iter().find(|module| module.variable == id);
        let part = self.family.parts.iter().find(|part| part.variable == id);
        Facts {
            variable: Variable { default: None, ..variable.clone() },
            parent: module.map(|it| it.parent).or(part.map(|it| it.parent)).flatten(),
            part: part.map(|it| (it.title.clone(), self.properties(&it.properties, None), variable.default.is_some())),
            // Inside a module that can be absent, the resolver ties a part to it, which is harmless without pieces.
            has_condition: part.is_some() && variable.domain.size() > 1 && self.layout.presences.contains_key(&id),
        }
    }
}
