//! Adds and removes the pieces of a part in a session.
//!
//! Each possible piece is a module of its own, so both only rewrite the list of choices and take an ordinary step.

use mortise_model::{Datum, Diagnostic, Family, Pieces, ValueId, VarId};

use crate::{Budget, Choice, Error, Session, Step};

impl Session {
    /// Chooses the next number of pieces above the one that is chosen, or else above the least that is valid.
    ///
    /// # Errors
    /// If there is no such part or number, or the budget is spent first.
    pub fn add_piece(&mut self, part: &str, budget: &Budget) -> Result<Step, Error> {
        let family = self.family();
        let pieces = self.family().pieces(part)?;
        let next = self.options(pieces.number).values.iter().next().map_or(ValueId(0), |now| ValueId(now.0 + 1));
        let number =
            whole(family, &pieces, next).ok_or_else(|| Diagnostic::new(format!("`{part}` can have no more pieces")))?;
        let stays =
            |it: &&Choice| it.value.is_some() || !pieces.modules.iter().take(number).any(|id| *id == it.variable);
        let kept = self.choices().iter().filter(stays).copied().collect();
        self.with_number(kept, &pieces, next, budget)
    }

    /// Removes a piece, counted from 1, or else the last. Its choices go, and those of the later pieces move up.
    ///
    /// # Errors
    /// If there is no such part or piece, or the budget is spent first.
    pub fn remove_piece(&mut self, part: &str, piece: Option<usize>, budget: &Budget) -> Result<Step, Error> {
        let family = self.family();
        let pieces = self.family().pieces(part)?;
        let now = self.options(pieces.number).values.iter().next().unwrap_or(ValueId(0));
        let fewer =
            now.0.checked_sub(1).ok_or_else(|| Diagnostic::new(format!("`{part}` can have no fewer pieces")))?;
        let [before, after] = [now, ValueId(fewer)].map(|value| whole(family, &pieces, value).unwrap_or(0));
        let removed = piece.unwrap_or(before);
        if !(1..=before).contains(&removed) {
            return Err(Diagnostic::new(format!("`{part}` has the pieces 1 to {before}")).into());
        }
        let moved = |choice: &Choice| {
            let name = &family.variable(choice.variable).name;
            let Some((at, rest)) =
                (1..).zip(&pieces.modules).find_map(|(at, id)| Some((at, inside(family, *id, name)?)))
            else {
                return Some(*choice);
            };
            let now_at = if at > removed { at - 1 } else { at };
            if at == removed || now_at > after {
                return None;
            }
            let name = format!("{}{rest}", family.variable(pieces.modules[now_at - 1]).name);
            Some(Choice { variable: family.lookup(&name).ok()?, ..*choice })
        };
        let kept = self.choices().iter().filter_map(moved).collect();
        self.with_number(kept, &pieces, ValueId(fewer), budget)
    }

    fn with_number(
        &mut self,
        mut choices: Vec<Choice>,
        pieces: &Pieces,
        number: ValueId,
        budget: &Budget,
    ) -> Result<Step, Error> {
        match choices.iter_mut().find(|old| old.variable == pieces.number) {
            Some(old) => old.value = Some(number),
            None => choices.push(Choice { variable: pieces.number, value: Some(number) }),
        }
        self.replace(&choices, budget)
    }
}

fn whole(family: &Family, pieces: &Pieces, value: ValueId) -> Option<usize> {
    let Datum::Number(number) = family.variable(pieces.number).domain.value(value)? else { return None };
    usize::try_from(number.number.to_whole()?).ok()
}

/// What follows the module's name in the name of something in it.
fn inside<'n>(family: &Family, module: VarId, name: &'n str) -> Option<&'n str> {
    name.strip_prefix(&family.variable(module).name).filter(|rest| rest.is_empty() || rest.starts_with('.'))
}
