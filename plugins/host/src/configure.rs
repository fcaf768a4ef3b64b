//! The main job: a building and families in; the building with its products, STEP and a store's run out.

use std::path::Path;
use std::time::Duration;

use mortise_ifc_bridge::{Building, Element, Fitting};
use mortise_model::{Diagnostic, Family};
use sha2::{Digest, Sha256};

use crate::decide::Decider;
use crate::files::{Staged, check_apart, is_device, read_file, unwritable};
use crate::misspelt::misspelt_sources;
use crate::settings::settings_by_family;
use crate::{Exporter, Progress, Run, Store};

/// Configures one building.
pub struct Configure<'a> {
    /// The IFC file.
    pub model: &'a Path,
    /// The families on offer. Of two equal offers, the earlier family's wins.
    pub families: Vec<Family>,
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
        self.check_paths()?;
        let output = self.output.unwrap_or(self.model);
        // Outputs are tried before the work, so that a mistyped folder costs no time, but not kept open, so that an
        // interrupted search leaves nothing behind.
        let paths = std::iter::once(output).chain(self.exports.iter().map(|(_, path)| *path));
        paths.filter(|path| !is_device(path)).try_for_each(|path| Staged::create(path).map(drop))?;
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

        let mut filled = vec![
            Staged::create(output)?.fill(|out| configured.write_to(out).map_err(|error| unwritable(output, error)))?,
        ];
        for (exporter, path) in &self.exports {
            filled.push(Staged::create(path)?.fill(|out| exporter.export(&run, out))?);
        }
        // The store is the last step that can well fail; what follows only renames.
        let stored_as = self.store.map(|(store, _)| store.record(&run, &model_sha256)).transpose()?;
        filled.into_iter().try_for_each(Staged::commit)?;
        Ok(Configured {
            notes: [building.notes(), misspelt_sources(&building, &elements, &run)].concat(),
            run,
            stored_as,
        })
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
        check_apart(self.families.iter().flat_map(Family::files).chain([&self.model.to_owned()]), &outputs)
    }

    fn elements(&self, building: &Building) -> Result<Vec<Element>, Diagnostic> {
        if let Some(family) = self.families.iter().find(|family| family.fits.is_empty()) {
            let fault = Diagnostic::new(format!("family {} does not say which elements it fits", family.name));
            return Err(fault.with_hint("add a line such as `fits IfcDoor` to it"));
        }
        let classes: Vec<_> = self.families.iter().flat_map(|family| &family.fits).map(String::as_str).collect();
        building.elements(&classes).map_err(|fault| {
            let author =
                self.families.iter().find(|family| family.fits.iter().any(|class| fault.message().contains(class)));
            author
                .and_then(|family| family.files().last())
                .into_iter()
                .fold(fault, |fault, file| fault.in_file(file.display()))
        })
    }
}
