//! Traces faults that show only once the named files are read back to their place in a project file.

use std::path::Path;

use mortise_ifc_bridge::Building;
use mortise_model::{Diagnostic, Diagnostics, Origin, Translator};
use toml_edit::Document;

use crate::decide::settings::Setting;
use crate::decide::sources::vocabularies;
use crate::{Inputs, ProjectFile};

#[doc(hidden)]
impl ProjectFile {
    /// Places a fault at the value of a key in one of the file's tables.
    pub fn cite(&self, table: &str, key: &str, fault: Diagnostic) -> Diagnostic {
        let text = self.document.to_string();
        let span = Document::parse(&text).ok().and_then(|document| {
            let table = document.get(table)?;
            // `Door.finish` may be one key in quotes, or a path.
            table.get(key).or_else(|| key.split('.').try_fold(table, |outer, part| outer.get(part)))?.span()
        });
        span.into_iter().fold(fault, |fault, span| fault.at(text.as_bytes(), span)).in_file(self.path.display())
    }

    /// Checks those options of `inputs` that come from this file.
    pub fn check_options(&self, inputs: &Inputs) -> Result<(), Diagnostics> {
        let (own, used) = (&self.description.options, &inputs.options);
        let origin = Origin::Setting(own.settings_name.clone());
        let vocabularies = &vocabularies(&inputs.requirements, &inputs.make_readers());
        let translator = Translator { families: &inputs.families, vocabularies };
        let mut faults = Vec::new();
        for setting in own.settings.iter().filter(|setting| used.settings.contains(setting)) {
            let fault = Setting::read(translator, setting, &origin).err();
            faults.extend(fault.map(|fault| self.cite("set", &setting.0, fault)));
        }
        if let Some(Err(fault)) =
            own.select.as_ref().filter(|_| own.select == used.select).map(Building::check_selector)
        {
            faults.push(self.cite("options", "select", Diagnostic::new(fault.sentence())));
        }
        Diagnostics::check(faults)
    }

    /// Says of a file that is missing that this one names it.
    pub fn trace(&self, fault: Diagnostic) -> Diagnostic {
        let own = &self.description;
        let mut named = own.families.iter().chain(&own.requirements).chain([&own.model]);
        if named.any(|path| fault.file().map(Path::new) == Some(path) && !path.exists()) {
            let hint = fault.hint().map(|hint| format!("; {hint}")).unwrap_or_default();
            return fault.with_hint(format!("{} names it{hint}", self.path.display()));
        }
        fault
    }
}
