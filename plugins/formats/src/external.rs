//! Formats that a company adds as programs. `docs/plugins.md` describes the protocol.

use std::path::Path;

use mortise_host::{
    Catalogue, CatalogueExporter, Delivery, ExportOptions, Importer, Precedence, Program, RequirementReader, Scene,
    Stated,
};
use mortise_model::{Diagnostic, Diagnostics, Family};
use serde::Deserialize;
use serde_json::json;

use crate::files::extension;
use crate::schedule::Schedule;

/// A program `mortise-export-NAME`, or `mortise-import-NAME` for the files that end in `.NAME`.
#[derive(Clone, Debug)]
pub struct External(pub Program);

#[derive(Deserialize)]
struct Reply {
    #[serde(default)]
    notes: Vec<String>,
    family: Option<String>,
    schedule: Option<String>,
}

impl External {
    fn import_as(
        &self,
        wanted: &str,
        path: &Path,
        pick: fn(&mut Reply) -> Option<String>,
    ) -> Result<(String, Vec<String>), Diagnostic> {
        // An absolute path cannot be taken for an option.
        let whole = std::path::absolute(path).map_err(|error| Diagnostic::new(error.to_string()))?;
        let request = json!({"format": "mortise-import", "version": 1, "wanted": wanted});
        let mut reply: Reply = self.0.ask(&whole, request.to_string().into())?;
        let missing =
            || Diagnostic::new(format!("this plugin's reply has no \"{wanted}\"")).in_file(self.0.path().display());
        Ok((pick(&mut reply).ok_or_else(missing)?, reply.notes))
    }

    /// Lines in a fault are those of the plugin's reply, not of the user's file.
    fn reply_name(&self, path: &Path) -> String {
        format!("{} as read by the plugin {}", path.display(), self.0.name())
    }
}

impl CatalogueExporter for External {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn export(
        &self,
        catalogue: &Catalogue,
        options: &ExportOptions,
        delivery: &Delivery,
    ) -> Result<Vec<String>, Diagnostic> {
        let (request, notes) = crate::json::document(catalogue, options)?;
        self.0.ask(delivery.folder(), request).map(|reply: Reply| [notes, reply.notes].concat())
    }
}

impl Importer for External {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn recognises(&self, path: &Path, _: &[u8]) -> bool {
        extension(path) == self.0.name().to_lowercase()
    }

    fn import(&self, path: &Path, _: &[u8]) -> Result<Vec<Family>, Diagnostics> {
        let (source, _) = self.import_as("family", path, |reply| reply.family.take())?;
        Family::parse(&source, &self.reply_name(path)).map(|family| vec![family])
    }
}

impl RequirementReader for External {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool {
        Importer::recognises(self, path, bytes)
    }

    fn precedence(&self) -> Precedence {
        Precedence::Schedule
    }

    fn read(&self, path: &Path, _: &[u8], scene: Scene<'_>) -> Result<Stated, Diagnostics> {
        let ((table, notes), name) =
            (self.import_as("schedule", path, |reply| reply.schedule.take())?, self.reply_name(path));
        let mut stated =
            Schedule.read(Path::new(&name), table.as_bytes(), scene).map_err(|faults| faults.in_file(&name))?;
        stated.notes.extend(notes);
        Ok(stated)
    }
}
