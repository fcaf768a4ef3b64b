//! Configures a list of orders, with no building.

use std::path::{Path, PathBuf};
use std::time::Duration;

use mortise_ifc_bridge::Reading;
use mortise_model::{Diagnostic, Diagnostics, Family};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::decide::merge_requirements::Inquiry;
use crate::decide::settings::settings_by_family;
use crate::decide::solve_distinct::{Answer, Solver};
use crate::files::input::read_file;
use crate::jobs::conclude::{check_outputs, conclude, project_of, try_outputs};
use crate::{Configured, Exporter, Outcome, Progress, Run, Status, Store};

/// One row of an order list.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Order {
    /// Its own number, or else where it stands.
    pub id: String,
    /// What it is called.
    pub name: Option<String>,
    /// How many are wanted.
    pub quantity: u32,
    /// What it asks.
    pub reading: Reading,
    /// Why the row cannot be understood.
    pub faults: Vec<String>,
}

/// Reads the orders in a file, and says what the user should know about the file.
pub type OrderReader = fn(&Path, &[u8], &Family) -> Result<(Vec<Order>, Vec<String>), Diagnostics>;

/// Configures each row of an order list.
#[non_exhaustive]
pub struct Batch<'a> {
    /// What is ordered.
    pub family: &'a Family,
    /// The list.
    pub orders: &'a Path,
    /// Its format.
    pub reader: OrderReader,
    /// `name` and `value` pairs for the rows that leave that name open.
    pub settings: &'a [(String, String)],
    /// Files to write the results to.
    pub exports: Vec<(&'a dyn Exporter, &'a Path)>,
    /// A store to record them in.
    pub store: Option<&'a mut dyn Store>,
    /// The project under which they are stored. `None` is the name of the list's file.
    pub project: Option<&'a str>,
    /// How long the search for one product may take.
    pub time_limit: Duration,
    /// Told how many of the distinct rows are solved.
    pub progress: Progress<'a>,
}

impl<'a> Batch<'a> {
    /// The job that only returns its results.
    pub fn new(family: &'a Family, orders: &'a Path, reader: OrderReader) -> Self {
        let (exports, time_limit) = (Vec::new(), Duration::from_secs(60));
        Self {
            family,
            orders,
            reader,
            settings: &[],
            exports,
            store: None,
            project: None,
            time_limit,
            progress: &|_, _, _| (),
        }
    }

    /// Does the job. A row that is bad or cannot be met is no error: it gets its reasons.
    ///
    /// # Errors
    /// If the list as a whole is bad, or an output cannot be written. No file is then created or changed.
    pub fn run(mut self) -> Result<Configured, Diagnostics> {
        let (families, bytes) = (vec![self.family.clone()], read_file(self.orders)?);
        let outputs: Vec<_> = self.exports.iter().map(|(_, path)| *path).collect();
        check_outputs(
            self.family.files().iter().chain([&PathBuf::from(self.orders)]),
            &outputs,
            self.store.as_deref(),
        )?;
        try_outputs(outputs)?;
        let (orders, notes) =
            (self.reader)(self.orders, &bytes, self.family).map_err(|faults| faults.in_file(self.orders.display()))?;
        let elements = self.outcomes(&families, orders)?;
        let model_name = self.orders.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let run = Run {
            model_name,
            project: project_of(self.project, self.orders),
            families,
            elements,
            findings: Vec::new(),
        };
        let store = self.store.take().map(|store| (store as &mut dyn Store, format!("{:x}", Sha256::digest(&bytes))));
        Ok(conclude(run, notes, Vec::new(), &self.exports, store)?)
    }

    fn outcomes(&self, families: &[Family], orders: Vec<Order>) -> Result<Vec<Outcome>, Diagnostic> {
        let settings = settings_by_family(families, self.settings, "--set")?.concat();
        let inquiry = |order: &Order| {
            let (own, mut list) = (&order.reading.list, order.reading.list.clone());
            let stated = |list: &mortise_model::RequirementList| -> Vec<_> {
                list.requirements
                    .iter()
                    .map(|it| it.variable)
                    .chain(list.conditions.iter().filter_map(|it| it.absent()))
                    .collect()
            };
            for setting in settings.iter().filter(|setting| !stated(setting).iter().any(|id| stated(own).contains(id)))
            {
                list.requirements.extend_from_slice(&setting.requirements);
                list.conditions.extend_from_slice(&setting.conditions);
            }
            let problems =
                order.reading.problems.iter().map(|problem| &problem.message).chain(&order.faults).cloned().collect();
            Inquiry { list, problems, ..Inquiry::default() }
        };
        let (inquiries, solver): (Vec<_>, _) =
            (orders.iter().map(inquiry).collect(), Solver::new(families, self.time_limit, self.progress));
        let answers = solver.answer(inquiries.iter())?;
        let each = orders.into_par_iter().zip(inquiries).zip(answers).map(|((order, inquiry), answer)| Outcome {
            global_id: order.id,
            class: "Order".into(),
            name: order.name,
            storey: None,
            width_mm: None,
            height_mm: None,
            quantity: order.quantity,
            family: 0,
            reasons: solver.reasons(&inquiry, &answer),
            requirements: inquiry.list,
            status: match answer {
                Answer::Offer { variant, optimal } => Status::Configured { variant, optimal },
                Answer::Unknown => Status::Skipped,
                Answer::None | Answer::Incomplete => Status::Unmet,
            },
            notes: order.reading.notes,
            clashes: Vec::new(),
            change: None,
        });
        Ok(each.collect())
    }
}
