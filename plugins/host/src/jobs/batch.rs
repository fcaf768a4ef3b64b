//! Configures a list of orders, with no building.

use std::path::{Path, PathBuf};
use std::time::Duration;

use mortise_configurator::Budget;
use mortise_ifc_bridge::Reading;
use mortise_model::{Diagnostic, Diagnostics, Family, Origin, RequirementList, Translator, VarId};
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use crate::decide::merge_requirements::{Inquiry, Unreadable};
use crate::decide::settings::Setting;
use crate::decide::solve_distinct::{Answer, Solver};
use crate::project::conclude::{Pending, check_outputs, project_of, try_outputs};
use crate::{
    Configured, Exporter, Failure, Obsolete, Options, OrderOutcome, Progress, Reason, Run, Status, Store, read_file,
    threads,
};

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
    /// The sizes that it leaves open. Each makes it unmet, unless a setting gives that size.
    #[doc(hidden)]
    pub missing: Vec<mortise_ifc_bridge::Problem>,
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
    /// It bounds the whole job, which fails if it is spent.
    pub budget: Budget,
}

impl<'a> Batch<'a> {
    /// The job that only returns its results.
    pub fn new(family: &'a Family, orders: &'a Path, reader: OrderReader) -> Self {
        Self {
            family,
            orders,
            reader,
            settings: &[],
            exports: Vec::new(),
            store: None,
            project: None,
            time_limit: Options::TIME_LIMIT,
            progress: &|_, _, _| (),
            budget: Budget::unlimited(),
        }
    }

    /// Does the job. A row that is bad or cannot be met is no error: it gets its reasons. The results are in
    /// [`Configured::orders`].
    ///
    /// # Errors
    /// If the list as a whole is bad, or an output cannot be written. No file is then created or changed.
    pub fn run(self) -> Result<Configured, Diagnostics> {
        let Self { family, orders: path, reader, settings, exports, store, project, time_limit, progress, budget } =
            self;
        let bytes = read_file(path)?;
        let outputs: Vec<_> = exports.iter().map(|(_, path)| *path).collect();
        check_outputs(family.files().iter().chain([&PathBuf::from(path)]), &outputs, store.as_deref())?;
        try_outputs(outputs)?;
        let obsolete = store.as_deref().map(Store::obsolete).transpose()?.unwrap_or_default();
        let (orders, pending) = threads::run(|| {
            let (orders, notes) = reader(path, &bytes, family).map_err(|faults| faults.in_file(path.display()))?;
            let families = vec![family.clone()];
            let (solved, budget) = (&[Default::default()], &budget);
            let mut orders =
                solve(orders, settings, &Solver { families: &families, solved, time_limit, budget, progress })?;
            orders.iter_mut().for_each(|order| withdraw(order, &obsolete));
            let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let entries = orders.iter().map(OrderOutcome::entry_in_run).collect();
            let run = Run::new(name, project_of(project, path), families, entries);
            let mut pending = Pending { run, notes, files: Vec::new() };
            pending.add_exports(&exports)?;
            Ok::<_, Diagnostics>((orders, pending))
        })?;
        let store = store.map(|store| (store as &mut dyn Store, format!("{:x}", Sha256::digest(&bytes))));
        Ok(Configured { orders, ..pending.conclude(store)? })
    }
}

fn solve(orders: Vec<Order>, settings: &[(String, String)], solver: &Solver) -> Result<Vec<OrderOutcome>, Failure> {
    let origin = Origin::Setting(Options::SETTINGS_NAME.to_owned());
    let translator = Translator { families: solver.families, vocabularies: &[] };
    let read = |pair| {
        let reading = Setting::read(translator, pair, &origin)?.reading(0, &[0]).cloned().unwrap_or_default();
        let mut faults = reading.problems.into_iter().map(|problem| problem.message).chain(reading.unexpressed);
        faults.next().map_or(Ok(reading.list), |fault| Err(Diagnostic::new(fault)))
    };
    let settings = settings.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    let inquiries: Vec<_> = orders.iter().map(|order| inquiry(order, &settings)).collect();
    let answers = solver.answer_all(&inquiries.iter().collect::<Vec<_>>())?;
    let each = orders.into_par_iter().zip(inquiries).zip(answers).map(|((order, inquiry), answer)| {
        Ok(OrderOutcome {
            id: order.id,
            name: order.name,
            quantity: order.quantity,
            causes: solver.reasons(&inquiry, &answer)?,
            requirements: inquiry.list,
            status: match answer {
                Answer::Offer { variant, optimal } => Status::Configured { variant, optimal },
                Answer::Unknown => Status::Skipped,
                Answer::None | Answer::Incomplete => Status::Unmet,
            },
            notes: order.reading.notes,
        })
    });
    each.collect()
}

fn withdraw(order: &mut OrderOutcome, obsolete: &Obsolete) {
    if let Some(number) = order.status.variant().and_then(|variant| obsolete.number_of(variant)) {
        order.causes = vec![Reason::Obsolete(number.to_owned())];
        order.status = Status::Unmet;
    }
}

/// A setting fills only what the order leaves open.
fn inquiry(order: &Order, settings: &[RequirementList]) -> Inquiry {
    let stated = stated_variables(&order.reading.list);
    let mut list = order.reading.list.clone();
    for setting in settings.iter().filter(|setting| stated_variables(setting).iter().all(|id| !stated.contains(id))) {
        list.append(setting.clone());
    }
    let problems = order.reading.problems.iter().map(|problem| &problem.message);
    let problems = problems.chain(&order.reading.unexpressed).chain(&order.faults);
    let given = stated_variables(&list);
    let problems =
        problems.chain(order.missing.iter().filter(|it| !given.contains(&it.variable)).map(|it| &it.message));
    let problems = problems.map(|words| Unreadable::new(None, words.clone())).collect();
    Inquiry { list, problems, ..Inquiry::default() }
}

fn stated_variables(list: &RequirementList) -> Vec<VarId> {
    let absences = list.conditions.iter().filter_map(|condition| condition.absent());
    list.requirements.iter().map(|asked| asked.variable).chain(absences).collect()
}
