//! What the requirement files and the settings ask of each element.

use std::cell::OnceCell;

use mortise_ifc_bridge::{Building, Ledger, Reading, Upkeep};
use mortise_model::{Diagnostic, Diagnostics, VarId, Vocabulary};

use crate::decide::merge_requirements::Layer;
use crate::decide::settings::Setting;
use crate::{Edit, Finding, Group, Issue, OwnCell, Precedence, RequirementFile, RequirementReader, Scene};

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
    pub(crate) edits: Vec<Edit>,
    pub(crate) memories: Vec<(Ledger, Vec<(usize, String)>)>,
    /// Later ones count for more.
    pub(crate) own_cells: Vec<OwnCell>,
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
            edits: Vec::new(),
            memories: Vec::new(),
            own_cells: Vec::new(),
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
                    sources.memories.extend(stated.memory);
                    sources.edits.extend(stated.edits);
                    sources.own_cells.extend(stated.own_cells);
                }
            }
        }
        Diagnostics::check(faults).map(|()| sources)
    }

    pub(crate) fn raise(&mut self, issue: Issue) {
        self.notes.push(issue.to_string());
        self.issues.push(issue);
    }

    /// Whether a schedule or a setting speaks of a variable.
    pub(crate) fn is_set_by_user(&self, element: usize, family: usize, fitting: &[usize], variable: VarId) -> bool {
        self.layers(element, family, fitting).iter().any(|(precedence, Layer { list, problems, .. })| {
            let asked = list.requirements.iter().map(|asked| Some(asked.variable));
            let mut all =
                asked.chain(list.conditions.iter().map(|it| it.absent())).chain(problems.iter().map(|it| it.variable));
            matches!(precedence, Precedence::Schedule | Precedence::Setting) && all.any(|id| id == Some(variable))
        })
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
