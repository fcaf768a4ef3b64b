//! The main job: a building and families in; the building with its products, STEP and a store's run out.

use std::path::Path;
use std::time::Duration;

use mortise_ifc_bridge::{Building, Element, Fitting};
use mortise_model::{Diagnostic, Family};
use sha2::{Digest, Sha256};

use crate::decide::Decider;
use crate::files::{Staged, check_apart, read_file, unwritable};
use crate::settings::settings_by_family;
use crate::{Exporter, Progress, Run, Store};

/// Configures one building.
pub struct Configure<'a> {
    /// The IFC file.
    pub model: &'a Path,
    /// The families on offer. Of two equal offers, the earlier family's wins.
    pub families: Vec<Family>,
    /// Other files that no output may replace, such as those of the families.
    pub protected: Vec<&'a Path>,
    /// `name` and `value` pairs that hold for every element, over what the model states.
    pub settings: &'a [(String, String)],
    /// Where the configured model goes. `None` replaces the model itself.
    pub output: Option<&'a Path>,
    /// Further files to write the run to.
    pub exports: Vec<(&'a dyn Exporter, &'a Path)>,
    /// A store to record the run in, with its file if it has one.
    pub store: Option<(&'a mut dyn Store, Option<&'a Path>)>,
    /// How long the search for one product may take.
    pub time_limit: Duration,
    /// Told how many of the distinct requirement lists are solved.
    pub progress: Progress<'a>,
}

/// What [`Configure::run`] did.
#[derive(Debug)]
pub struct Configured {
    /// What became of each element.
    pub run: Run,
    /// The run's number in the store.
    pub stored_as: Option<i64>,
    /// What the user should know about the model as a whole.
    pub notes: Vec<String>,
}

impl Configure<'_> {
    /// Does the job. Elements that cannot be met are no error: they stay untouched and get their reasons.
    ///
    /// # Errors
    /// If an input is bad or an output cannot be written. No file is then created or changed.
    pub fn run(self) -> Result<Configured, Diagnostic> {
        let settings = settings_by_family(&self.families, self.settings)?;
        let bytes = read_file(self.model)?;
        // Outputs are opened before the work, so that a mistyped folder costs no time.
        self.check_paths()?;
        let output = self.output.unwrap_or(self.model);
        let staged_model = Staged::create(output)?;
        let staged_exports =
            self.exports.iter().map(|(_, path)| Staged::create(path)).collect::<Result<Vec<_>, _>>()?;
        let model_sha256 = self.store.as_ref().map(|_| format!("{:x}", Sha256::digest(&bytes))).unwrap_or_default();

        let building = Building::read(bytes, &self.model.to_string_lossy())?;
        let elements = self.elements(&building)?;
        let (families, time_limit, progress) = (&self.families[..], self.time_limit, self.progress);
        let mut outcomes =
            Decider { building: &building, families, settings: &settings, time_limit, progress }.decide(&elements)?;
        let fittings = elements
            .iter()
            .zip(&outcomes)
            .filter_map(|(element, outcome)| Some(Fitting { element, variant: outcome.status.variant()? }));
        let configured = building.configure(&fittings.collect::<Vec<_>>())?;
        for (outcome, notes) in
            outcomes.iter_mut().filter(|outcome| outcome.status.variant().is_some()).zip(configured.notes())
        {
            outcome.notes.extend_from_slice(notes);
        }
        let model_name = self.model.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let run = Run { model_name, families: self.families, elements: outcomes };

        let mut filled =
            vec![staged_model.fill(|out| configured.write_to(out).map_err(|error| unwritable(output, error)))?];
        for (staged, (exporter, _)) in staged_exports.into_iter().zip(&self.exports) {
            filled.push(staged.fill(|out| exporter.export(&run, out))?);
        }
        // The store is the last step that can well fail; what follows only renames.
        let stored_as = self.store.map(|(store, _)| store.record(&run, &model_sha256)).transpose()?;
        filled.into_iter().try_for_each(Staged::commit)?;
        Ok(Configured { run, stored_as, notes: building.notes() })
    }

    fn check_paths(&self) -> Result<(), Diagnostic> {
        if let Some(output) = self.output
            && self.model.canonicalize().is_ok_and(|model| output.canonicalize().is_ok_and(|output| output == model))
        {
            return Err(unwritable(output, "it is the input model")
                .with_hint("choose another name, or use --in-place to replace it"));
        }
        let store = self.store.as_ref().and_then(|(_, path)| *path);
        let outputs: Vec<_> =
            self.output.into_iter().chain(self.exports.iter().map(|(_, path)| *path)).chain(store).collect();
        check_apart(&[&self.protected[..], &[self.model]].concat(), &outputs)
    }

    fn elements(&self, building: &Building) -> Result<Vec<Element>, Diagnostic> {
        if let Some(family) = self.families.iter().find(|family| family.fits.is_empty()) {
            let fault = Diagnostic::new(format!("family {} does not say which elements it fits", family.name));
            return Err(fault.with_hint("add a line such as `fits IfcDoor` to it"));
        }
        building.elements(&self.families.iter().flat_map(|family| &family.fits).map(String::as_str).collect::<Vec<_>>())
    }
}
