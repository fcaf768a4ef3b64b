//! The schedules that earlier runs have issued, and that the user may have edited since.

use std::path::{Path, PathBuf};

use mortise_formats::schedule::IssuedSchedule;
use mortise_host::{Description, Inputs, RequirementFile, has_extension};
use mortise_model::Diagnostic;

pub(crate) struct IssuedFiles {
    files: Vec<RequirementFile>,
    /// Whether the user has given one as requirements.
    is_any_named: bool,
}

impl IssuedFiles {
    /// Takes them out of the requirements, since their edits become decisions once. Those that the run is about to
    /// replace are read too, so that nothing typed into them is lost.
    pub(crate) fn take(description: &mut Description, has_project: bool) -> Result<Self, Diagnostic> {
        let mut files = Vec::new();
        description.requirements.retain(|path| open(path).map(|(file, _)| files.push(file)).is_none());
        let named: Vec<PathBuf> = files.iter().filter_map(|file| file.path().canonicalize().ok()).collect();
        let unnamed =
            description.reports.iter().filter(|path| path.canonicalize().is_ok_and(|it| !named.contains(&it)));
        for (file, schedule) in unnamed.filter_map(|path| open(path)) {
            if schedule.is_edited && !has_project {
                let fault = Diagnostic::new("this schedule has been edited, and a new report would lose that");
                let hint = "give it as requirements too, or choose another name for the report";
                return Err(fault.in_file(file.path().display()).with_hint(hint).about_options(&["requirements"]));
            }
            files.insert(0, file);
        }
        Ok(Self { files, is_any_named: !named.is_empty() })
    }

    pub(crate) fn give_to(self, inputs: &mut Inputs) {
        inputs.issued = self.files;
        inputs.recalls_schedules = self.is_any_named;
    }
}

fn open(path: &Path) -> Option<(RequirementFile, IssuedSchedule)> {
    let file = (has_extension(path, &["xlsx", "ods", "xls"]) && path.is_file())
        .then(|| RequirementFile::open(path).ok())??;
    IssuedSchedule::recognise(file.bytes()).map(|schedule| (file, schedule))
}
