//! The sources of requirements other than the model: files, and `--set`.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use mortise_ifc_bridge::{Building, Reading};
use mortise_model::{Diagnostic, Diagnostics, RequirementList};
use rustc_hash::FxHashMap;

use crate::decide::merge_requirements::Layer;
use crate::files::input::read_file;
use crate::{Finding, Group, Precedence, RequirementReader, Scene};

/// A file of requirements, and the reader that has recognised it.
pub(crate) struct RequirementFile<'a> {
    path: &'a Path,
    bytes: Vec<u8>,
    reader: &'a dyn RequirementReader,
}

impl<'a> RequirementFile<'a> {
    pub(crate) fn open(path: &'a PathBuf, readers: &'a [Box<dyn RequirementReader>]) -> Result<Self, Diagnostic> {
        let bytes = read_file(path)?;
        let reader = readers.iter().find(|reader| reader.recognises(path, &bytes)).ok_or_else(|| {
            let formats: Vec<_> = readers.iter().map(|reader| reader.name()).collect();
            let fault = Diagnostic::new("these are not requirements in any known format").in_file(path.display());
            fault.with_hint(format!("the formats are: {}", formats.join(", ")))
        })?;
        Ok(Self { path, reader: &**reader, bytes })
    }
}

/// What the files still find wrong with the model that `write` gives, which is made only if one of them asks for it.
pub(crate) fn review(
    files: &[RequirementFile],
    write: impl Fn() -> Result<Building, Diagnostic>,
) -> Result<Vec<Finding>, Diagnostics> {
    let (written, mut findings) = (OnceCell::new(), Vec::new());
    for file in files {
        let found = file
            .reader
            .review(file.path, &file.bytes, &|| written.get_or_init(&write).as_ref().map_err(Diagnostic::clone));
        findings.extend(found.map_err(|faults| faults.in_file(file.path.display()))?);
    }
    Ok(findings)
}

pub(crate) struct Sources {
    /// For each element, by family, in the order of the files.
    from_files: Vec<Vec<(Precedence, usize, Reading)>>,
    /// Each with its family.
    settings: Vec<(usize, Reading)>,
    /// The same, for single elements.
    own_settings: FxHashMap<usize, Vec<(usize, Reading)>>,
    pub(crate) groups: Vec<Group>,
    pub(crate) notes: Vec<String>,
}

impl Sources {
    /// `settings` has, for each family, what `--set` asks of it.
    pub(crate) fn read(
        files: &[RequirementFile],
        settings: Vec<Vec<RequirementList>>,
        scene: Scene,
    ) -> Result<Self, Diagnostics> {
        let from_files = vec![Vec::new(); scene.elements.len()];
        let (mut sources, mut faults) = (
            Self {
                from_files,
                own_settings: FxHashMap::default(),
                settings: readings(settings),
                groups: Vec::new(),
                notes: Vec::new(),
            },
            Vec::new(),
        );
        for RequirementFile { path, bytes, reader } in files {
            match reader.read(path, bytes, scene) {
                Err(found) => faults.extend_from_slice(&found.in_file(path.display())),
                Ok(stated) => {
                    for (element, family, reading) in stated.readings {
                        sources.from_files[element].push((reader.precedence(), family, reading));
                    }
                    sources.groups.extend(stated.groups);
                    sources.notes.extend(stated.notes);
                }
            }
        }
        Diagnostics::check(faults).map(|()| sources)
    }

    pub(crate) fn set_for(&mut self, element: usize, settings: Vec<Vec<RequirementList>>) {
        self.own_settings.insert(element, readings(settings));
    }

    pub(crate) fn layers(&self, element: usize) -> Vec<Layer<'_>> {
        let from_files =
            self.from_files[element].iter().map(|(precedence, family, reading)| (*precedence, *family, reading));
        from_files
            .chain(
                self.settings
                    .iter()
                    .chain(self.own_settings.get(&element).into_iter().flatten())
                    .map(|(family, reading)| (Precedence::Setting, *family, reading)),
            )
            .collect()
    }
}

fn readings(by_family: Vec<Vec<RequirementList>>) -> Vec<(usize, Reading)> {
    let each =
        by_family.into_iter().enumerate().flat_map(|(family, own)| own.into_iter().map(move |list| (family, list)));
    each.map(|(family, list)| {
        let mut reading = Reading::default();
        reading.list = list;
        (family, reading)
    })
    .collect()
}
