//! Puts a project's products into its model, and writes the results. Nothing here solves anything.

use std::path::Path;
use std::sync::Arc;

use mortise_ifc_bridge::{Building, Edited, Ledger};
use mortise_model::{Diagnostic, Diagnostics};
use rustc_hash::FxHashSet;

use crate::decide::misspelt_sources::{misspelt_sources, unread_sizes};
use crate::decide::ratings::orphaned_ratings;
use crate::decide::sources::{Readers, review};
use crate::files::staged::{Staged, unwritable};
use crate::files::stamp::Stamp;
use crate::history::type_marks::TypeMarks;
use crate::project::conclude::{Pending, project_of};
use crate::{Configured, Destination, Finding, Issue, Outcome, Outputs, Progress, Project, Revision, Run, threads};

/// A project's outcomes with their type marks, on their way into the model.
pub(super) struct Placing {
    outcomes: Vec<Outcome>,
    marks: TypeMarks,
    ledger: Ledger,
    revision: Option<Revision>,
}

impl Project {
    /// The model with its products, in memory. It can be written anywhere, and lists the records that are added,
    /// changed and removed. It always starts from the model as that was read.
    ///
    /// # Errors
    /// If a family provides something that IFC does not allow, or a record that is needed is malformed.
    pub fn configured_model(&self) -> Result<Edited<'_>, Diagnostic> {
        threads::run(|| {
            let marks = self.type_marks();
            self.place(self.outcomes.iter().map(|outcome| &**outcome), &marks, self.ledger(&marks))
        })
    }

    /// Writes all of `outputs` or none. The run that it returns also has the notes on how each product was placed, and
    /// what the requirement files still find wrong with the written model.
    ///
    /// # Errors
    /// As for [`Outputs::check`] and [`Project::configured_model`], or if a file to be replaced has been changed since
    /// it was read. No file is then created or changed.
    pub fn write(&self, outputs: Outputs<'_>) -> Result<Configured, Diagnostics> {
        self.clone().finish(outputs, &|_, _, _| ())
    }

    /// Like [`Project::write`] for a project that is no longer needed, which saves copying its outcomes.
    ///
    /// # Errors
    /// As for [`Project::write`].
    #[doc(hidden)]
    pub fn finish(self, outputs: Outputs<'_>, progress: Progress) -> Result<Configured, Diagnostics> {
        outputs.check(self.inputs())?;
        let readers = self.inputs().make_readers();
        self.finish_checked(outputs, &readers, progress)
    }

    pub(crate) fn finish_checked(
        mut self,
        outputs: Outputs<'_>,
        readers: Readers,
        progress: Progress,
    ) -> Result<Configured, Diagnostics> {
        let Outputs { model: destination, exports, store, project, project_file, history } = outputs;
        let model = self.inputs().model.clone();
        let is_stored = store.is_some();
        if let Some(store) = &store {
            self.withdraw(&store.obsolete()?);
        }
        let (mut pending, sha256) = threads::run(|| {
            let history =
                history.map(|path| Staged::with_content(path, self.history().text().as_bytes())).transpose()?;
            let handover = exports.iter().any(|(exporter, _)| exporter.needs_handover()).then(|| self.handover());
            let mut pending = self.stage(destination, project, readers, progress)?;
            pending.notes.extend(handover.as_ref().and_then(|_| shared_names(&pending.run)));
            pending.run.handover = Arc::new(handover.unwrap_or_default());
            pending.files.extend(history);
            pending.add_exports(&exports)?;
            let sha256 =
                is_stored.then(|| model.sha256()).transpose().map_err(|error| unwritable(model.path(), error))?;
            // Freeing a large model takes a while, and nobody need wait for it.
            rayon::spawn(move || drop(self));
            Ok::<_, Diagnostics>((pending, sha256))
        })?;
        if let Some(file) = &project_file {
            pending.files.push(file.stage()?);
        }
        let done = pending.conclude(store.zip(sha256))?;
        project_file.into_iter().for_each(|file| file.mark_saved());
        if matches!(destination, Destination::InPlace) {
            *model.stamp() = Stamp::of_metadata(model.path());
        }
        rayon::spawn(move || drop(model));
        Ok(done)
    }

    /// Takes the outcomes out of the project.
    fn stage(
        &mut self,
        destination: Destination,
        name: Option<&str>,
        readers: Readers,
        progress: Progress,
    ) -> Result<Pending, Diagnostics> {
        progress("Placing the products", 0, 0);
        let placing = self.take_outcomes();
        let model = &self.brief.model;
        let path = if let Destination::File(path) = destination { path } else { model.path() };
        let (edited, run, notes) = self.place_all(placing, name, readers, path)?;

        progress("Writing", 0, 0);
        let stage = || {
            Staged::create(path)?.fill(|out| model.write(&edited, path, out).map_err(|error| unwritable(path, error)))
        };
        let files = match destination {
            Destination::Nowhere => Vec::new(),
            Destination::File(_) => vec![stage()?],
            Destination::InPlace => vec![stage()?.replacing(model.stamp().clone())],
        };
        Ok(Pending { run, notes, files })
    }

    pub(super) fn take_outcomes(&mut self) -> Placing {
        let marks = self.type_marks();
        let (ledger, revision) = (self.ledger(&marks), self.revision(&marks));
        let mut outcomes: Vec<_> = std::mem::take(&mut self.outcomes).into_iter().map(Arc::unwrap_or_clone).collect();
        for outcome in &mut outcomes {
            outcome.type_mark = outcome.status.variant().and_then(|it| marks.of(it.fingerprint())).map(str::to_owned);
        }
        Placing { outcomes, marks, ledger, revision }
    }

    /// The configured model, which messages call `path`, with its run and the notes on that.
    pub(super) fn place_all(
        &self,
        Placing { mut outcomes, marks, ledger, revision }: Placing,
        name: Option<&str>,
        readers: Readers,
        path: &Path,
    ) -> Result<(Edited<'_>, Run, Vec<String>), Diagnostics> {
        let edited = self.place(outcomes.iter(), &marks, ledger)?;
        let placed = outcomes.iter_mut().filter(|outcome| outcome.status.variant().is_some());
        placed.zip(edited.notes()).for_each(|(outcome, notes)| outcome.notes.extend_from_slice(notes));

        let model = &self.brief.model;
        let findings = review(&self.inputs().requirements, readers, model.building(), || {
            let mut bytes = Vec::new();
            edited.write_to(&mut bytes).map_err(|error| unwritable(path, error))?;
            Building::read_in(bytes, &path.to_string_lossy(), model.building().code_page())
        })?;
        let run = Run {
            model_name: model.path().file_name().unwrap_or_default().to_string_lossy().into_owned(),
            project: project_of(name, model.path()),
            families: self.families().to_vec(),
            findings: not_about_untouched(findings, &outcomes),
            elements: outcomes,
            issues: self.issues().iter().cloned().chain(self.orphaned_ratings()).collect(),
            revision,
            handover: Arc::default(),
        };
        let misspelt = misspelt_sources(model.building(), self.elements(), &run);
        let notes = [self.notes(), model.building().notes(), misspelt, unread_sizes(&run)].concat();
        Ok((edited, run, notes))
    }

    /// Those of the decisions whose elements are gone. Each such decision also has a note.
    fn orphaned_ratings(&self) -> impl Iterator<Item = Issue> {
        let gone = self.inputs().decisions.iter().filter(|(id, _)| self.positions(id).is_empty());
        gone.flat_map(|(id, decision)| {
            let values = decision.values.iter().filter_map(|(name, value)| Some((name, value.clone()?)));
            orphaned_ratings(id, values, self.families())
        })
    }

    fn place<'o>(
        &self,
        outcomes: impl Iterator<Item = &'o Outcome>,
        marks: &TypeMarks,
        ledger: Ledger,
    ) -> Result<Edited<'_>, Diagnostic> {
        let (brief, decisions) = (&self.brief, &self.inputs().decisions);
        let fittings = outcomes.enumerate().filter_map(|(at, outcome)| {
            let mut fitting = brief.place(at, outcome.status.variant()?, decisions);
            fitting.type_mark = marks.of(fitting.variant.fingerprint());
            Some(fitting)
        });
        let mut upkeep = brief.sources.upkeep.clone();
        upkeep.ledger = Some(ledger);
        brief.model.building().configure_with(&fittings.collect::<Vec<_>>(), &upkeep)
    }
}

/// An element that the run has left as it was has its own reasons.
fn not_about_untouched(mut findings: Vec<Finding>, outcomes: &[Outcome]) -> Vec<Finding> {
    if !findings.is_empty() {
        let untouched = outcomes.iter().filter(|outcome| outcome.status.variant().is_none());
        let untouched: FxHashSet<_> = untouched.map(|outcome| &outcome.global_id).collect();
        findings.retain(|finding| {
            finding.regression || finding.global_id.as_ref().is_none_or(|id| !untouched.contains(id))
        });
    }
    findings
}

/// The names are the architect's, so they are not made distinct.
fn shared_names(run: &Run) -> Option<String> {
    let mut seen = FxHashSet::default();
    let configured = run.elements.iter().filter(|outcome| outcome.status.variant().is_some());
    let repeated = configured.filter(|outcome| !seen.insert(&outcome.name)).count();
    (repeated > 0).then(|| format!("elements that repeat another's name, which COBie tools will not list: {repeated}"))
}
