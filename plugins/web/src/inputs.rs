//! The files of one project, and what they are taken for.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use mortise_host::{DesignFile, Engines, has_extension, is_device_name, load_families};
use mortise_model::{Diagnostic, Diagnostics, Family};
use mortise_suite::{Model, RequirementFile};

use crate::Formats;
use crate::refusal::{Answer, Refusal};

const MOST_NAME_BYTES: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Model,
    Family,
    Design,
    /// Requirements, unless a family reads it as a table.
    Requirements,
}

#[derive(Clone)]
pub(crate) struct Input {
    pub(crate) name: String,
    pub(crate) path: PathBuf,
    pub(crate) kind: Kind,
    /// Whether it is in the project's folder, and not a file that the server was started with.
    pub(crate) is_uploaded: bool,
    /// Its content, as far as it is of that kind.
    pub(crate) families: Vec<Arc<Engines>>,
    pub(crate) model: Option<Model>,
    pub(crate) requirements: Option<RequirementFile>,
    pub(crate) faults: Vec<String>,
    /// A model's geometry, once it has been asked for.
    pub(crate) meshes: Arc<OnceLock<Answer<axum::body::Bytes>>>,
}

/// Later ones replace earlier ones.
#[derive(Clone, Default)]
pub(crate) struct Inputs(pub(crate) Vec<Input>);

/// A name from a request may only name a file in the project's own folder, on any system.
pub(crate) fn check_name(name: &str) -> Answer<()> {
    let stem = name.split('.').next().unwrap_or_default().trim();
    let is_plain = !name.contains(['/', '\\', ':']) && !name.contains(char::is_control) && !name.ends_with(['.', ' ']);
    match is_plain && !stem.is_empty() && name.len() <= MOST_NAME_BYTES && !(cfg!(windows) && is_device_name(name)) {
        true => Ok(()),
        false => Err(Refusal::invalid(format!("{name:?} is not a plain file name of up to {MOST_NAME_BYTES} bytes"))),
    }
}

impl Input {
    fn new(path: &Path, kind: Kind) -> Self {
        Self {
            name: path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            path: path.to_owned(),
            kind,
            is_uploaded: false,
            families: Vec::new(),
            model: None,
            requirements: None,
            faults: Vec::new(),
            meshes: Arc::default(),
        }
    }

    pub(crate) fn uploaded(path: &Path, formats: &Formats) -> Self {
        let kind = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("ifc" | "ifczip" | "ifcxml" | "zip") => Kind::Model,
            _ if (formats.importers)().iter().any(|it| has_extension(path, it.extensions())) => Kind::Family,
            Some("json") => Kind::Design,
            _ => Kind::Requirements,
        };
        Self { is_uploaded: true, ..Self::new(path, kind) }
    }

    fn read(&mut self, formats: &Formats) {
        let read = match self.kind {
            Kind::Family => load_families(&self.path, &(formats.importers)()),
            Kind::Design => DesignFile::open(&self.path).map(|_| Vec::new()).map_err(Diagnostics::from),
            Kind::Model | Kind::Requirements => Ok(Vec::new()),
        };
        (self.families, self.faults) = match read {
            Ok(families) => (families.into_iter().map(Engines::new).collect(), Vec::new()),
            Err(faults) => (Vec::new(), Refusal::from(faults).reasons),
        };
    }

    fn reads(&self, path: &Path) -> bool {
        let files = self.families.iter().flat_map(|engines| engines.family.files());
        self.is_uploaded && files.into_iter().any(|file| file.file_name() == path.file_name())
    }
}

impl Inputs {
    /// The files that the server was started with.
    pub(crate) fn given(
        model: Option<&Model>,
        families: &[Family],
        requirements: &[RequirementFile],
        design: Option<&Path>,
    ) -> Self {
        let model = model.map(|model| Input { model: Some(model.clone()), ..Input::new(model.path(), Kind::Model) });
        let families = families.iter().map(|family| Input {
            families: vec![Engines::new(family.clone())],
            name: family.name.clone(),
            ..Input::new(Path::new(""), Kind::Family)
        });
        let requirements = requirements
            .iter()
            .map(|file| Input { requirements: Some(file.clone()), ..Input::new(file.path(), Kind::Requirements) });
        let design = design.map(|path| Input::new(path, Kind::Design));
        Self(model.into_iter().chain(families).chain(requirements).chain(design).collect())
    }

    /// The design file, with its name.
    pub(crate) fn design(&self) -> Result<Option<(String, DesignFile)>, Diagnostic> {
        self.of_kind(Kind::Design)
            .next()
            .map(|input| Ok((input.name.clone(), DesignFile::open(&input.path)?)))
            .transpose()
    }

    /// A project has one model and one design, and one file of each name.
    pub(crate) fn add(&mut self, mut input: Input, formats: &Formats) {
        let is_single = matches!(input.kind, Kind::Model | Kind::Design);
        self.0.retain(|old| old.name != input.name && !(is_single && old.kind == input.kind));
        if input.kind != Kind::Model {
            self.refresh(&input.path, formats);
        }
        input.read(formats);
        self.0.push(input);
    }

    /// Reads again what may have a table or an import at `path`.
    pub(crate) fn refresh(&mut self, path: &Path, formats: &Formats) {
        self.0.iter_mut().filter(|it| !it.faults.is_empty() || it.reads(path)).for_each(|it| it.read(formats));
    }

    /// Whether it is a table or an import of a family.
    pub(crate) fn is_part_of_family(&self, input: &Input) -> bool {
        input.is_uploaded && self.0.iter().any(|other| other.name != input.name && other.reads(&input.path))
    }

    /// The family in use that has read a table of this name from outside the project, where no upload can reach.
    pub(crate) fn served_with_table(&self, name: &str, formats: &Formats) -> Option<&str> {
        let has_table = |family: &Family| family.files().iter().any(|file| file.file_name() == Some(name.as_ref()));
        let has_upload = self.0.iter().any(|input| input.is_uploaded && input.kind == Kind::Family);
        let is_table = !has_upload && Input::uploaded(Path::new(name), formats).kind == Kind::Requirements;
        self.families()
            .into_iter()
            .find(|engines| is_table && has_table(&engines.family))
            .map(|engines| &*engines.family.name)
    }

    pub(crate) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Input> {
        self.0.iter().filter(move |input| input.kind == kind && !self.is_part_of_family(input))
    }

    /// Of two families of one name, the later.
    pub(crate) fn families(&self) -> Vec<&Arc<Engines>> {
        let mut families: Vec<&Arc<Engines>> = Vec::new();
        for engines in self.of_kind(Kind::Family).flat_map(|input| &input.families) {
            families.retain(|old| old.family.name != engines.family.name);
            families.push(engines);
        }
        families
    }

    pub(crate) fn family(&self, name: &str) -> Result<Arc<Engines>, Diagnostic> {
        let found = self.families().into_iter().find(|engines| engines.family.name == name).cloned();
        found.ok_or_else(|| Diagnostic::new(format!("this project has no family {name}; open its file first")))
    }

    /// Those that can go into a building.
    pub(crate) fn fitting(&self) -> Vec<Family> {
        let families = self.families().into_iter().map(|engines| &engines.family);
        families.filter(|family| !family.fits.is_empty() || family.inserts.is_some()).cloned().collect()
    }
}
