//! The main job: a building and families in; the building with its products, STEP and a store's run out.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use mortise_ifc_bridge::{Building, Edited, Element, Fitting};
use mortise_model::{Diagnostic, Diagnostics, Family, RequirementList, Selector};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use sha2::{Digest, Sha256};

use crate::decide::decider::Decider;
use crate::decide::fit::{fitted_elements, fitting_families};
use crate::decide::misspelt_sources::{misspelt_sources, unread_sizes};
use crate::decide::settings::settings_by_family;
use crate::decide::solve_distinct::Solver;
use crate::decide::sources::{RequirementFile, Sources, review};
use crate::files::model_file::ModelFile;
use crate::files::staged::{Staged, unwritable};
use crate::jobs::conclude::{Configured, check_outputs, conclude, project_of, try_outputs};
use crate::{Exporter, Finding, Outcome, Progress, RequirementReader, Run, Scene, Store, has_extension};

/// Configures one building.
#[non_exhaustive]
pub struct Configure<'a> {
    /// The IFC file.
    pub model: &'a Path,
    /// The families on offer. Of two equal offers, the earlier family's wins.
    pub families: Vec<Family>,
    /// Files of requirements. Of two with the same precedence, the later counts for more.
    pub requirements: &'a [PathBuf],
    /// The formats that those can be in.
    pub readers: &'a [Box<dyn RequirementReader>],
    /// The elements to configure, or `None` for all that a family fits.
    pub select: Option<Selector>,
    /// By GlobalId, the only elements to configure, each with settings of its own that count for more than `settings`.
    pub only: Option<&'a BTreeMap<String, Vec<(String, String)>>>,
    /// Whether to choose anew for elements that have a product, instead of changing as little as can be.
    pub afresh: bool,
    /// Whether to leave the model and the store as they are. Exports are still written.
    pub dry_run: bool,
    /// `name` and `value` pairs that hold for every element, over what the model states.
    pub settings: &'a [(String, String)],
    /// Where the configured model goes. `None` replaces the model itself.
    pub output: Option<&'a Path>,
    /// Further files to write the run to.
    pub exports: Vec<(&'a dyn Exporter, &'a Path)>,
    /// A store to record the run in.
    pub store: Option<&'a mut dyn Store>,
    /// The project under which the run is stored. `None` is the name of the model's file.
    pub project: Option<&'a str>,
    /// How long the search for one product may take.
    pub time_limit: Duration,
    /// Told how many of the distinct requirement lists are solved.
    pub progress: Progress<'a>,
}

impl<'a> Configure<'a> {
    /// The job with only the model as a source of requirements, and only `output` as a result.
    pub fn new(model: &'a Path, families: Vec<Family>, output: &'a Path) -> Self {
        Self {
            model,
            families,
            requirements: &[],
            readers: &[],
            select: None,
            only: None,
            afresh: false,
            dry_run: false,
            settings: &[],
            output: Some(output),
            exports: Vec::new(),
            store: None,
            project: None,
            time_limit: Duration::from_secs(60),
            progress: &|_, _, _| (),
        }
    }

    /// Does the job. Elements that cannot be met are no error: they stay untouched and get their reasons.
    ///
    /// # Errors
    /// If an input is bad or an output cannot be written. No file is then created or changed.
    pub fn run(mut self) -> Result<Configured, Diagnostics> {
        let settings = settings_by_family(&self.families, self.settings, "--set")?;
        self.select.iter().try_for_each(Building::check_selector)?;
        let files = self
            .requirements
            .iter()
            .map(|path| RequirementFile::open(path, self.readers))
            .collect::<Result<Vec<_>, _>>()?;
        (self.progress)("Reading the model", 0, 0);
        let (model_file, bytes) = ModelFile::read(self.model)?;
        self.check_paths()?;
        let store = self
            .store
            .take()
            .filter(|_| !self.dry_run)
            .map(|store| (store as &mut dyn Store, format!("{:x}", Sha256::digest(&bytes))));
        let building = Building::read(bytes, &self.model.to_string_lossy())?;
        let elements = fitted_elements(&building, &self.families)?;
        let (mut outcomes, mut notes) = self.decide(&building, &elements, &files, settings)?;

        (self.progress)("Placing the products", 0, 0);
        let fittings = elements
            .iter()
            .zip(&outcomes)
            .filter_map(|(element, outcome)| Some(Fitting::new(element, outcome.status.variant()?)));
        let configured = building.configure(&fittings.collect::<Vec<_>>())?;
        for (outcome, notes) in
            outcomes.iter_mut().filter(|outcome| outcome.status.variant().is_some()).zip(configured.notes())
        {
            outcome.notes.extend_from_slice(notes);
        }
        let findings = self.findings(&files, &configured, &outcomes)?;
        let model_name = self.model.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let run = Run {
            model_name,
            project: project_of(self.project, self.model),
            families: self.families.clone(),
            elements: outcomes,
            findings,
        };
        notes.extend([building.notes(), misspelt_sources(&building, &elements, &run), unread_sizes(&run)].concat());

        (self.progress)("Writing", 0, 0);
        let model = self.written_model().map(|path| {
            Staged::create(path)?.fill(|out| {
                model_file.write(path, out, |out| configured.write_to(out)).map_err(|error| unwritable(path, error))
            })
        });
        let done = conclude(run, notes, model.transpose()?.into_iter().collect(), &self.exports, store)?;
        // Freeing a large model takes a while, and nobody need wait for it.
        drop(configured);
        rayon::spawn(move || drop((building, elements)));
        Ok(done)
    }

    /// The outcomes, and the notes of the requirement files and selectors.
    fn decide(
        &self,
        building: &Building,
        elements: &[Element],
        files: &[RequirementFile],
        settings: Vec<Vec<RequirementList>>,
    ) -> Result<(Vec<Outcome>, Vec<String>), Diagnostics> {
        let fitting = fitting_families(building, elements, &self.families);
        let scene = Scene { building, elements, families: &self.families, fitting: &fitting };
        let mut sources = Sources::read(files, settings, scene)?;
        for (at, element) in elements.iter().enumerate() {
            if let Some(own) = self.only.and_then(|only| only.get(&element.global_id)) {
                sources.set_for(at, settings_by_family(&self.families, own, "your choice")?);
            }
        }
        let (select, only) = (self.select.as_ref(), self.only);
        let is_selected = |element: &Element| {
            only.is_none_or(|only| only.contains_key(&element.global_id))
                && select.is_none_or(|selector| building.selects(element, selector))
        };
        let selected: Vec<_> = elements.par_iter().map(is_selected).collect();
        let solver = Solver::new(&self.families, self.time_limit, self.progress);
        let outcomes =
            Decider { scene, sources: &sources, selected: &selected, afresh: self.afresh, solver }.decide()?;
        let mut notes = sources.notes;
        let doubts = select.map(|selector| building.uncompared(elements, selector)).unwrap_or_default();
        notes.extend(doubts.iter().map(|doubt| format!("--select: {doubt}")));
        for (family, insertion) in self.families.iter().filter_map(|it| Some((it, it.inserts.as_ref()?))) {
            let doubts = building.uncompared(&building.elements(&["IfcSpace"])?, &insertion.into);
            notes.extend(doubts.iter().map(|doubt| format!("the spaces for family {}: {doubt}", family.name)));
        }
        Ok((outcomes, notes))
    }

    /// What the files find wrong with the result, other than on elements that the run has left as they were.
    fn findings(
        &self,
        files: &[RequirementFile],
        configured: &Edited,
        outcomes: &[Outcome],
    ) -> Result<Vec<Finding>, Diagnostics> {
        let mut findings = review(files, || {
            let mut bytes = Vec::new();
            configured.write_to(&mut bytes).map_err(|error| unwritable(self.model, error))?;
            Building::read(bytes, &self.output.unwrap_or(self.model).to_string_lossy())
        })?;
        let untouched = outcomes.iter().filter(|outcome| !findings.is_empty() && outcome.status.variant().is_none());
        let untouched: FxHashSet<_> = untouched.map(|outcome| &outcome.global_id).collect();
        findings.retain(|finding| finding.global_id.as_ref().is_none_or(|id| !untouched.contains(id)));
        Ok(findings)
    }

    fn written_model(&self) -> Option<&Path> {
        (!self.dry_run).then(|| self.output.unwrap_or(self.model))
    }

    fn check_paths(&self) -> Result<(), Diagnostic> {
        if let Some(output) = self.output
            && self.model.canonicalize().is_ok_and(|model| output.canonicalize().is_ok_and(|output| output == model))
        {
            return Err(unwritable(output, "it is the input model")
                .with_hint("choose another name, or use --in-place to replace it"));
        }
        let exports = || self.exports.iter().map(|(_, path)| *path);
        check_outputs(
            self.families.iter().flat_map(Family::files).chain(self.requirements).chain([&self.model.to_owned()]),
            &self.output.into_iter().chain(exports()).collect::<Vec<_>>(),
            self.store.as_deref(),
        )?;
        if let Some(output) = self.output.filter(|it| has_extension(it, &["xlsx", "csv", "html", "pdf", "json", "db"]))
        {
            return Err(unwritable(output, "the configured model is an IFC file")
                .with_hint("end its name in .ifc; --report writes .html and .xlsx, and --store a database"));
        }
        try_outputs(self.written_model().into_iter().chain(exports()))
    }
}
