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
        stated.upkeep = ids.upkeep(scene.building, scene.families, &fittings);
        Ok(stated)
    }

    fn review<'a>(
        &self,
        path: &Path,
        bytes: &[u8],
        written: &dyn Fn() -> Result<&'a Building, Diagnostic>,
    ) -> Result<Vec<Finding>, Diagnostics> {
        findings(path, bytes, None, written()?)
    }

    fn review_against<'a>(
        &self,
        path: &Path,
        bytes: &[u8],
        original: &Building,
        written: &dyn Fn() -> Result<&'a Building, Diagnostic>,
    ) -> Result<Vec<Finding>, Diagnostics> {
        findings(path, bytes, Some(original), written()?)
    }
}

fn findings(
    path: &Path,
    bytes: &[u8],
    original: Option<&Building>,
    written: &Building,
) -> Result<Vec<Finding>, Diagnostics> {
    let ids = Ids::read(bytes, &path.to_string_lossy())?;
    let after = ids.audit(written)?;
    if after.iter().all(Audited::passes) {
        return Ok(Vec::new());
    }
    let before = original.map(|original| ids.audit(original)).transpose()?.unwrap_or_default();
    let mut findings = Vec::new();
    for (at, Audited { name, failing, reason, .. }) in after.into_iter().enumerate() {
        let origin = format!("{}, \"{name}\"", path.display());
        let before = before.get(at);
        if let Some(reason) = reason {
            let mut finding = Finding::new(origin.clone(), reason);
            finding.regression = before.is_some_and(|before| before.reason.is_none());
            findings.push(finding);
        }
        for object in failing {
            let mut finding = Finding::new(origin.clone(), object.reasons.join("; "));
            finding.regression =
                original.zip(before).is_some_and(|(model, before)| object.is_regression(model, before));
            finding.global_id = object.global_id;
            finding.name = object.name;
            findings.push(finding);
        }
    }
    Ok(findings)
}
