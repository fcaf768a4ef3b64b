//! What the requirement files and the settings ask of each element.

use std::cell::OnceCell;

use mortise_ifc_bridge::{Building, Reading, Upkeep};
use mortise_model::{Diagnostic, Diagnostics, RequirementList};

use crate::decide::merge_requirements::Layer;
use crate::{Finding, Group, Precedence, RequirementFile, RequirementReader, Scene};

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

pub(crate) struct Sources {
    /// For each element, in the order of the files, each with the position of its family.
    from_files: Vec<Vec<(Precedence, usize, Reading)>>,
    /// For each family.
    settings: Vec<Vec<RequirementList>>,
    pub(crate) upkeep: Upkeep,
    pub(crate) groups: Vec<Group>,
    pub(crate) notes: Vec<String>,
}

impl Sources {
    /// The faults of all the files are found in one call.
    pub(crate) fn read(
        files: &[RequirementFile],
        readers: Readers,
        settings: Vec<Vec<RequirementList>>,
        scene: Scene,
    ) -> Result<Self, Diagnostics> {
        let from_files = vec![Vec::new(); scene.elements.len()];
        let mut sources =
            Self { from_files, settings, upkeep: Upkeep::default(), groups: Vec::new(), notes: Vec::new() };
        let mut faults = Vec::new();
        for file in files {
            let reader = reader_of(file, readers)?;
            match reader.read(file.path(), file.bytes(), scene) {
                Err(found) => faults.extend_from_slice(&found.in_file(file.path().display())),
                Ok(stated) => {
                    for (element, family, reading) in stated.readings {
                        sources.from_files[element].push((reader.precedence(), family, reading));
                    }
                    sources.upkeep.append(stated.upkeep);
                    sources.groups.extend(stated.groups);
                    sources.notes.extend(stated.notes);
                }
            }
        }
        Diagnostics::check(faults).map(|()| sources)
    }

    /// What they ask of one element and family. Of two with the same precedence, the later counts for more.
    pub(crate) fn layers(&self, element: usize, family: usize) -> impl Iterator<Item = (Precedence, Layer)> {
        let own = self.from_files[element].iter().filter(move |(_, of, _)| *of == family);
        let from_files = own.map(|(precedence, _, reading)| (*precedence, reading.clone().into()));
        let settings = self.settings[family].iter().map(|list| Layer { list: list.clone(), ..Layer::default() });
        from_files.chain(settings.map(|layer| (Precedence::Setting, layer)))
    }
}
