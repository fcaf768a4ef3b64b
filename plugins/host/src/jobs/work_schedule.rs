//! Plans a family's products in a building, and writes the plans into it.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use mortise_configurator::{Budget, Choice, Error, Planned, conflict, plan};
use mortise_ifc_bridge::{Building, EarlierProduct, Edited, Element};
use mortise_model::{Datum, Diagnostic, Dimension, Family, Objective, Plan, Selector};
use rustc_hash::FxHashMap;

use crate::files::model_file::ModelFile;
use crate::files::staged::{Staged, check_apart, unwritable};

const CONFIGURE_AGAIN: &str = "configure the model with this version of the family first";

type Chart<'a> = (&'a Path, fn(&Plan) -> String);

/// The job of adding a work schedule to a model.
#[non_exhaustive]
pub struct ScheduleWork<'a> {
    /// The IFC file.
    pub model: &'a Path,
    /// Where it goes with its schedule.
    pub output: &'a Path,
    /// When the work begins, as in `2027-03-01` or `2027-03-01T08:00`.
    pub start: &'a str,
    /// Limits the elements. If none has a product of the family, it names what the one plan is for.
    pub select: Option<Selector>,
    /// The family with the process.
    pub family: &'a Family,
    /// What every plan must keep to.
    pub choices: &'a [Choice],
    /// What counts most in a plan.
    pub first: Option<Objective>,
    /// The products share it equally, so that a hard one leaves time for the others.
    pub time_limit: Option<Duration>,
    /// A file for a chart of the first plan, and what draws it.
    pub chart: Option<Chart<'a>>,
}

/// What was written.
#[derive(Debug)]
#[non_exhaustive]
pub struct Scheduled {
    /// One for each summary task. There is at least one.
    pub works: Vec<Work>,
    /// What the user should know.
    pub notes: Vec<String>,
}

/// A plan and what it is for.
#[derive(Debug)]
#[non_exhaustive]
pub struct Work {
    /// The plan.
    pub planned: Planned,
    /// The elements that its summary task is tied to.
    pub elements: Vec<Element>,
}

/// The elements that one plan is for.
struct Subject {
    product: Option<Arc<EarlierProduct>>,
    elements: Vec<Element>,
}

impl<'a> ScheduleWork<'a> {
    /// The job for all products of `family`, with no further choice and no time limit.
    pub fn new(model: &'a Path, family: &'a Family, start: &'a str, output: &'a Path) -> Self {
        Self { model, output, start, select: None, family, choices: &[], first: None, time_limit: None, chart: None }
    }

    /// Does the job. `None` means that no element has a product of the family, and the choices have no plan.
    ///
    /// # Errors
    /// If an input is bad, a product has no plan, the budget is spent, or an output cannot be written. No file is then
    /// created or changed.
    pub fn run(&self, budget: &Budget) -> Result<Option<Scheduled>, Error> {
        self.select.iter().try_for_each(Building::check_selector).map_err(|fault| fault.about_options(&["select"]))?;
        let (model_file, bytes) = ModelFile::read(self.model)?;
        let outputs: Vec<_> = [self.output].into_iter().chain(self.chart.map(|(path, _)| path)).collect();
        check_apart(self.family.files().iter().chain([&self.model.to_owned()]), &outputs)?;
        let building = Building::read(bytes, &self.model.to_string_lossy())?;
        let mut schedule = building.work_schedule(self.family, self.start)?;
        let (mut works, mut notes) = (Vec::new(), Vec::new());
        let subjects = self.subjects(&building, &mut notes)?;
        let choices = subjects.iter().map(|subject| self.choices_for(subject)).collect::<Result<Vec<_>, _>>()?;
        let share = self.time_limit.and_then(|limit| limit.checked_div(u32::try_from(subjects.len()).ok()?));
        for (subject, choices) in subjects.into_iter().zip(choices) {
            let budget = share.map_or_else(|| budget.clone(), |share| budget.within(share));
            let Some(planned) = self.plan(&subject, &choices, &budget, &mut notes)? else { return Ok(None) };
            schedule.add(&planned.plan, &subject.elements)?;
            works.push(Work { planned, elements: subject.elements });
        }
        let written = schedule.finish()?;
        notes.extend(building.notes());
        for (work, own) in works.iter().zip(written.notes()) {
            notes.extend(own.iter().map(|note| format!("{}: {note}", work.planned.plan.variant().article())));
        }
        if self.family.process.step.unit.dimension() == Dimension::NONE {
            notes.push(format!("the times of family {} have no unit, and were taken as days", self.family.name));
        }
        self.write(&model_file, &written, &works)?;
        Ok(Some(Scheduled { works, notes }))
    }

    /// In the order of their first elements.
    fn subjects(&self, building: &Building, notes: &mut Vec<String>) -> Result<Vec<Subject>, Diagnostic> {
        let family = self.family;
        let classes = family.fits.iter().chain(family.inserts.as_ref().map(|insertion| &insertion.class));
        let product = |element: &Element| building.earlier_product(element).filter(|it| it.family == family.name);
        let mut elements = building.elements(&classes.map(String::as_str).collect::<Vec<_>>())?;
        let is_configured = elements.iter().any(|element| product(element).is_some());
        let refusal = |cause: String| Diagnostic::new(cause).in_file(self.model.display());
        if let Some(selector) = &self.select {
            if !is_configured {
                elements = building.elements(&["IfcProduct"])?;
            }
            notes
                .extend(building.uncompared(&elements, selector).iter().map(|doubt| format!("the selection: {doubt}")));
            elements.retain(|element| building.selects(element, selector));
        } else if !is_configured {
            return Err(refusal(format!("no element has a product of family {}", family.name))
                .with_hint("configure the model first, or select what the plan is for, such as IfcBuilding")
                .about_options(&["select"]));
        }
        if !is_configured {
            if elements.is_empty() {
                return Err(refusal("the selection names nothing in this model".into()));
            }
            return Ok(vec![Subject { product: None, elements }]);
        }
        let (mut subjects, mut positions, mut others) = (Vec::new(), FxHashMap::default(), Vec::new());
        for element in elements {
            let Some(product) = product(&element) else {
                others.push(element.name.unwrap_or(element.global_id));
                continue;
            };
            let position = *positions.entry(product.fingerprint.clone()).or_insert(subjects.len());
            if position == subjects.len() {
                subjects.push(Subject { product: Some(product), elements: Vec::new() });
            }
            subjects[position].elements.push(element);
        }
        if subjects.is_empty() {
            return Err(refusal(format!(
                "the selection names no element that has a product of family {}",
                family.name
            )));
        }
        if !others.is_empty() {
            let (count, shown) = (others.len(), others[..others.len().min(5)].join(", "));
            let more = if count > 5 { format!(" and {} more", count - 5) } else { String::new() };
            notes.push(format!("not planned, for want of a product of family {}: {shown}{more}", family.name));
        }
        Ok(subjects)
    }

    /// The product's values, and the choices that they leave open.
    fn choices_for(&self, subject: &Subject) -> Result<Vec<Choice>, Diagnostic> {
        let family = self.family;
        let values = subject.product.iter().flat_map(|product| &product.values);
        // What the product lacks, the family need no longer offer.
        let values = values.filter(|(name, value)| value.is_some() || family.lookup(name).is_ok());
        let choices = values.map(|(name, value)| {
            Choice::read(family, name, value.as_deref().map(Datum::text).as_ref()).map_err(|fault| {
                self.about(subject, &format!("is no longer offered: {}", fault.message())).with_hint(CONFIGURE_AGAIN)
            })
        });
        let mut choices = choices.collect::<Result<Vec<_>, _>>()?;
        let mut open = Vec::new();
        for asked in self.choices {
            match choices.iter().find(|own| own.variable == asked.variable) {
                Some(own) if own != asked => {
                    let cause = format!("has {}, not {}", own.describe(family), asked.describe(family));
                    let hint = "drop the choice, leave the element out of the selection, or configure it anew";
                    return Err(self.about(subject, &cause).with_hint(hint));
                }
                Some(_) => {}
                None => open.push(*asked),
            }
        }
        choices.append(&mut open);
        Ok(choices)
    }

    fn plan(
        &self,
        subject: &Subject,
        choices: &[Choice],
        budget: &Budget,
        notes: &mut Vec<String>,
    ) -> Result<Option<Planned>, Error> {
        let planned = plan(self.family, choices, self.first.as_ref(), budget)?;
        let Some(product) = &subject.product else { return Ok(planned) };
        let Some(planned) = planned else {
            // The "no" is proved, even if no time is left to explain it.
            let reason = conflict(self.family, choices, budget).ok().flatten().unwrap_or_default();
            let cause = [vec!["has no plan".to_owned()], reason.lines(self.family)].concat().join("; ");
            return Err(self.about(subject, &cause).with_hint(CONFIGURE_AGAIN).into());
        };
        if planned.plan.variant().fingerprint() != product.fingerprint {
            let (article, family) = (&product.article, &product.family);
            notes.push(format!("{article}: family {family} has changed since it was configured; its values were kept"));
        }
        Ok(Some(planned))
    }

    fn about(&self, subject: &Subject, predicate: &str) -> Diagnostic {
        let article = subject.product.as_ref().map_or("", |product| &product.article);
        let element = subject.elements.first().map(|it| format!(" of {} {}", it.class, it.global_id));
        Diagnostic::new(format!("the product {article}{} {predicate}", element.unwrap_or_default()))
            .in_file(self.model.display())
    }

    fn write(&self, model_file: &ModelFile, written: &Edited, works: &[Work]) -> Result<(), Diagnostic> {
        let model = Staged::create(self.output)?.fill(|out| {
            let outcome = model_file.write(self.output, out, |out| written.write_to(out));
            outcome.map_err(|error| unwritable(self.output, error))
        })?;
        let chart = self.chart.zip(works.first()).map(|((path, draw), work)| {
            let chart = draw(&work.planned.plan);
            Staged::create(path)?.fill(|out| out.write_all(chart.as_bytes()).map_err(|error| unwritable(path, error)))
        });
        chart.transpose()?.into_iter().chain([model]).try_for_each(Staged::commit)
    }
}
