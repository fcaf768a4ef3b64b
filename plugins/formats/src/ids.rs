//! Requirements in buildingSMART's Information Delivery Specification.

use std::path::Path;

use mortise_host::{Finding, Precedence, RequirementReader, Scene, Stated, has_extension};
use mortise_ifc_bridge::{Audited, Building, Ids, Reading};
use mortise_model::{Diagnostic, Diagnostics};

/// The `ids` format.
#[derive(Clone, Copy, Debug, Default)]
pub struct IdsFile;

impl RequirementReader for IdsFile {
    fn name(&self) -> &str {
        "ids"
    }

    fn extensions(&self) -> &[&str] {
        &["ids"]
    }

    fn recognises(&self, path: &Path, bytes: &[u8]) -> bool {
        has_extension(path, self.extensions()) || Ids::recognises(bytes)
    }

    fn precedence(&self) -> Precedence {
        Precedence::Specification
    }

    fn read(&self, path: &Path, bytes: &[u8], scene: Scene<'_>) -> Result<Stated, Diagnostics> {
        let ids = Ids::read(bytes, &path.to_string_lossy())?;
        let positions =
            || scene.fitting.iter().enumerate().flat_map(|(at, all)| all.iter().map(move |family| (at, *family)));
        let fittings: Vec<_> = positions().map(|(at, family)| (&scene.elements[at], family)).collect();
        let readings = positions().zip(ids.requirements(scene.building, scene.families, &fittings)?);
        let readings = readings.filter(|(_, it)| *it != Reading::default()).map(|((at, family), it)| (at, family, it));
        let mut stated = Stated::default();
        (stated.readings, stated.notes) = (readings.collect(), ids.notes().to_vec());
        Ok(stated)
    }

    fn review<'a>(
        &self,
        path: &Path,
        bytes: &[u8],
        written: &dyn Fn() -> Result<&'a Building, Diagnostic>,
    ) -> Result<Vec<Finding>, Diagnostics> {
        let mut findings = Vec::new();
        for Audited { name, failing, reason, .. } in Ids::read(bytes, &path.to_string_lossy())?.audit(written()?)? {
            let origin = format!("{}, \"{name}\"", path.display());
            let finding = |global_id, name, message| {
                let mut finding = Finding::new(origin.clone(), message);
                (finding.global_id, finding.name) = (global_id, name);
                finding
            };
            findings.extend(reason.map(|reason| finding(None, None, reason)));
            findings.extend(failing.into_iter().map(|it| finding(it.global_id, it.name, it.reasons.join("; "))));
        }
        Ok(findings)
    }
}
