//! A change to a finished design: the project's design file, or else the best product under some choices.

use mortise_configurator::{Budget, Choice, Proposal, Redesign, Wish};
use mortise_host::{DesignFile, Drawing, Pairs, json};
use mortise_model::{Design, Diagnostic, Family};
use serde_json::json;

use super::Answer;
use super::product::offer;
use crate::Formats;

const ALTERNATIVES: usize = 2;

/// A design that is to be changed.
pub struct Finished {
    design: Design,
    file: Option<(String, DesignFile)>,
}

impl Finished {
    /// The design in `file`, which comes with its name, or else the best product under `choices`.
    pub fn open(
        file: Option<(String, DesignFile)>,
        family: &Family,
        choices: &[Choice],
        budget: &Budget,
    ) -> Answer<Self> {
        let is_real = !family.parameters.is_empty();
        if let Some((_, content)) = &file {
            match content.design(family) {
                Ok(design) => return Ok(Self { design, file }),
                Err(faults) if is_real => return Err(faults.into()),
                // The file is for another family, and the answer says that none was used.
                Err(_) => {}
            }
        }
        if is_real {
            return Err(
                Diagnostic::new("This family has real-valued parameters. Open a design file to change it.").into()
            );
        }
        Ok(Self { design: Design::read(family, offer(family, choices, budget)?.variant.values())?, file: None })
    }

    /// Its items, and what these new values would come to.
    pub fn change(&self, values: &Pairs, formats: &Formats, budget: &Budget) -> Answer {
        let family = self.design.family();
        let items = family.items().map(|item| {
            let value = self.design.get(item);
            json!({"name": family.name_of(item), "unit": value.as_ref().and_then(json::unit_of), "value": value})
        });
        let mut answer = json!({"file": self.file.as_ref().map(|(name, _)| name), "items": items.collect::<Vec<_>>()});
        if values.is_empty() {
            return Ok(answer);
        }
        let mut wish = Wish::default();
        wish.alternatives = ALTERNATIVES;
        for (name, value) in values {
            wish.values.push((family.item(name)?, json::datum(value)?));
        }
        let redesign = Redesign::new(self.design.clone(), budget)?;
        let proposal = redesign.propose(&wish, budget)?;
        let asked: Vec<_> = wish.values.iter().map(|(item, _)| *item).collect();
        match formats.map.map(|draw| draw(&Drawing::of_change(&redesign, &asked, &proposal, None))) {
            Some(Ok(svg)) => answer["svg"] = json!(svg),
            Some(Err(fault)) => answer["undrawn"] = json!(fault.message()),
            None => answer["undrawn"] = json!("this server draws no maps"),
        }
        answer["proposal"] = json::proposal(family, &proposal);
        if let (Some((_, file)), Proposal::Repaired { repairs, .. }) = (&self.file, &proposal) {
            let revised =
                repairs.iter().map(|repair| redesign.repaired(repair).map(|new| file.revised(&self.design, &new)));
            answer["revisions"] = json!(revised.collect::<Result<Vec<_>, _>>()?);
        }
        Ok(answer)
    }
}
