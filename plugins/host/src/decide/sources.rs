//! What the requirement files and the settings ask of each element.

use std::cell::OnceCell;

use mortise_ifc_bridge::{Building, Reading, Upkeep};
use mortise_model::{Diagnostic, Diagnostics, Vocabulary};

use crate::decide::merge_requirements::Layer;
use crate::decide::settings::Setting;
use crate::{Finding, Group, Issue, Precedence, RequirementFile, RequirementReader, Scene};

pub(crate) type Readers<'a> = &'a [Box<dyn RequirementReader>];

/// The first reader that recognises a file.
pub(crate) fn reader_of<'a>(
    file: &RequirementFile,
    readers: Readers<'a>,
) -> Result<&'a dyn RequirementReader, Diagnostic> {
    let found = readers.iter().find(|reader| reader.recognises(file.path(), file.bytes()));
    found.map(|reader| &**reader).ok_or_else(|| {
        let formats: Vec<_> = readers.iter().map(|reader| reader.name()).collect();
        let fault = Diagnostic::new("these are not requirements in any known format").in_file(file.path().display());
        fault.with_hint(format!("the formats are: {}", formats.join(", ")))
    })
}

/// What the files still find wrong with the model that `write` gives, which is made only if one of them asks for it.
pub(crate) fn review(
    files: &[RequirementFile],
    readers: Readers,
    original: &Building,
    write: impl Fn() -> Result<Building, Diagnostic>,
) -> Result<Vec<Finding>, Diagnostics> {
    let written = OnceCell::new();
    let model = || written.get_or_init(&write).as_ref().map_err(Diagnostic::clone);
    let mut findings = Vec::new();
    for file in files {
        let found = reader_of(file, readers)?.review_against(file.path(), file.bytes(), original, &model);
        findings.extend(found.map_err(|faults| faults.in_file(file.path().display()))?);
    }
    Ok(findings)
}

/// What one file asks of one family, for one element.
#[derive(Clone)]
struct FromFile {
    precedence: Precedence,
    family: usize,
    reading: Reading,
    is_binding: bool,
}

pub(crate) struct Sources {
    /// For each element, in the order of the files.
    from_files: Vec<Vec<FromFile>>,
    settings: Vec<Setting>,
    pub(crate) vocabularies: Vec<Vocabulary>,
    pub(crate) upkeep: Upkeep,
    pub(crate) groups: Vec<Group>,
    /// They include the issues as sentences.
    pub(crate) notes: Vec<String>,
    pub(crate) issues: Vec<Issue>,
}

/// The words that the files define.
pub(crate) fn vocabularies(files: &[RequirementFile], readers: Readers) -> Vec<Vocabulary> {
    let each =
        files.iter().filter_map(|file| Some(reader_of(file, readers).ok()?.vocabularies(file.path(), file.bytes())));
    each.flatten().collect()
}

impl Sources {
    /// The faults of all the files are found in one call.
    pub(crate) fn read(
        files: &[RequirementFile],
        readers: Readers,
        settings: Vec<Setting>,
        scene: Scene,
    ) -> Result<Self, Diagnostics> {
        let (from_files, vocabularies) = (vec![Vec::new(); scene.elements.len()], scene.vocabularies.to_vec());
        let mut sources = Self {
            from_files,
            settings,
            vocabularies,
            upkeep: Upkeep::default(),
            groups: Vec::new(),
            notes: Vec::new(),
            issues: Vec::new(),
        };
        let mut faults = Vec::new();
        for file in files {
            let reader = reader_of(file, readers)?;
            match reader.read(file.path(), file.bytes(), scene) {
                Err(found) => faults.extend_from_slice(&found.in_file(file.path().display())),
                Ok(stated) => {
                    for (readings, is_binding) in [(stated.readings, false), (stated.binding, true)] {
                        for (element, family, reading) in readings {
                            let precedence = reader.precedence();
                            sources.from_files[element].push(FromFile { precedence, family, reading, is_binding });
                        }
                    }
                    sources.upkeep.append(stated.upkeep);
                    sources.groups.extend(stated.groups);
                    sources.notes.extend(stated.notes);
                    sources.notes.extend(stated.issues.iter().map(Issue::to_string));
                    sources.issues.extend(stated.issues);
                }
            }
        }
        Diagnostics::check(faults).map(|()| sources)
    }

    /// What they ask of one element and family. Of two with the same precedence, the later counts for more.
    pub(crate) fn layers(&self, element: usize, family: usize, fitting: &[usize]) -> Vec<(Precedence, Layer)> {
        let own = self.from_files[element].iter().filter(|it| it.family == family);
        let from_files =
            own.map(|it| (it.precedence, Layer { is_binding: it.is_binding, ..it.reading.clone().into() }));
        let settings = self.settings.iter().filter_map(|setting| setting.reading(family, fitting));
        from_files.chain(settings.map(|reading| (Precedence::Setting, reading.clone().into()))).collect()
    }
}
