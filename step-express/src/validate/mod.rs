//! Whether a Part 21 file conforms to an EXPRESS schema.
//!
//! ```
//! use step_express::express::Schema;
//! use step_express::part21::File;
//! use step_express::validate::{Limits, validate};
//!
//! let schema = "SCHEMA shop; ENTITY door; width : REAL; WHERE positive : width > 0; END_ENTITY; END_SCHEMA;";
//! let data = "ISO-10303-21;HEADER;FILE_SCHEMA(('SHOP'));ENDSEC;DATA;\n#7=DOOR(-0.9);\nENDSEC;END-ISO-10303-21;";
//! let (schema, file) = (Schema::parse(schema.as_bytes(), "shop.exp")?, File::read(data.into(), "shop.stp")?);
//! let finding = &validate(&file, &schema, Limits::default()).findings[0];
//! assert_eq!((finding.instance, finding.line, &*finding.rule), (Some(7), Some(2), "door.positive"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod combination;
mod convert;
mod evaluate;
mod global;
mod inspect;
mod kind;
mod population;
mod syntax;
mod typing;
mod value;

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::express::Schema;
use crate::express::tree::{ScopeId, Tree};
use crate::part21::{File, Instance};
use crate::stack::on_large_stacks;
use inspect::Inspector;
use population::Population;

/// The instances that one thread inspects at a time.
const BATCH: usize = 1024;

/// How much work one rule may take. A rule that needs more is listed as not evaluated.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// Operations for one rule on one instance, beside 100 for each value in the file. A global rule gets 100 times
    /// as many.
    pub steps: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: 10_000_000 }
    }
}

/// What was found in a file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// How many instances it has.
    pub instances: usize,
    /// What breaks the schema, by instance. A rule is broken only if it is `FALSE`.
    pub findings: Vec<Finding>,
    /// Rules that are neither passed nor broken, each with the cause.
    pub not_evaluated: Vec<Finding>,
    /// What else the reader should know, such as that the header names another schema.
    pub notes: Vec<String>,
}

/// One rule on one instance.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Finding {
    /// The 12 of `#12`. `None` for the file as a whole.
    pub instance: Option<u64>,
    /// The line on which the instance starts.
    pub line: Option<usize>,
    /// `declaration.label` for a rule of the schema, `entity.attribute` for a value, and otherwise `syntax`,
    /// `reference`, `duplicate`, `entity` or `subtypes`.
    pub rule: String,
    /// What is wrong.
    pub message: String,
}

impl Finding {
    fn new(instance: Option<Instance<'_>>, rule: impl Into<String>, message: impl Into<String>) -> Self {
        Self {
            instance: instance.map(|instance| instance.id().0),
            line: None,
            rule: rule.into(),
            message: message.into(),
        }
    }
}

impl Report {
    fn absorb(&mut self, other: Self) {
        self.findings.extend(other.findings);
        self.not_evaluated.extend(other.not_evaluated);
    }

    fn finish(mut self, file: &File) -> Self {
        for list in [&mut self.findings, &mut self.not_evaluated] {
            list.sort_unstable();
            list.dedup();
            let placed = list.iter().filter_map(|it| file.get(crate::part21::Id(it.instance?)));
            let lines = file.lines(&placed.collect::<Vec<_>>());
            list.iter_mut().filter(|it| it.instance.is_some()).zip(lines).for_each(|(it, line)| it.line = Some(line));
        }
        Self { instances: file.instances().len(), ..self }
    }
}

/// Checks what needs no schema: that every record can be decoded, has a name of its own, and refers to instances
/// that are there.
pub fn validate_syntax(file: &File) -> Report {
    Report { findings: syntax::findings(file), ..Report::default() }.finish(file)
}

/// Checks syntax, references, types, complex instances, and all rules, on all cores.
pub fn validate(file: &File, schema: &Schema, limits: Limits) -> Report {
    let mut report = Report { findings: syntax::duplicates_and_header(file), ..Report::default() };
    let scope = governing(file, &schema.tree, &mut report.notes);
    let population = Population::new(file, &schema.tree, scope, &mut report);

    let (globals, next) = (global::tasks(&population), AtomicUsize::new(0));
    let batches = file.instances().len().div_ceil(BATCH);
    let work = || {
        let mut inspector = Inspector::new(&population, limits);
        loop {
            let task = next.fetch_add(1, Ordering::Relaxed);
            match (globals.get(task), task.saturating_sub(globals.len())) {
                (Some(global), _) => inspector.inspect_all(*global),
                (None, batch) if batch < batches => {
                    (batch * BATCH..file.instances().len().min((batch + 1) * BATCH))
                        .for_each(|at| inspector.inspect(at as u32));
                }
                _ => return inspector.report,
            }
        }
    };
    on_large_stacks(rayon::current_num_threads().min(batches.max(1)), work)
        .into_iter()
        .for_each(|part| report.absorb(part));
    report.finish(file)
}

/// The schema that the header names, or else the one that sees most.
fn governing(file: &File, tree: &Tree, notes: &mut Vec<String>) -> ScopeId {
    let named = file.schemas().unwrap_or_default();
    let is_named = |scope: &ScopeId| named.iter().any(|name| name == tree.names.upper_case(tree[*scope].name.name));
    tree.schemas().find(is_named).unwrap_or_else(|| {
        let widest = tree.schemas().max_by_key(|scope| tree[*scope].declared.len()).unwrap_or_default();
        let named = if named.is_empty() { "no schema".to_owned() } else { named.join(", ") };
        notes.push(format!(
            "the header names {named}, and the file was checked against {}",
            tree.spelling(tree[widest].name)
        ));
        widest
    })
}
