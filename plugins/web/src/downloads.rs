//! The files that a configured building comes to.

use mortise_host::{ExportOptions, Exporter, Scope, export};

use crate::job::{Outputs, State};
use crate::refusal::{Answer, Refusal};
use crate::terms::Terms;

pub(crate) fn content(state: &State, kind: &str, terms: &Terms) -> Answer<Vec<u8>> {
    let built = state.result.as_ref().ok_or_else(|| Refusal::invalid("there is no building to write"))?;
    let folder = terms.scratch()?;
    let missing = || Refusal::invalid(format!("this server has no format for the download {kind}"));
    let exported = |exporter: Option<&dyn Exporter>| {
        let (exporter, path) = (exporter.ok_or_else(missing)?, folder.path().join(kind));
        state.run(terms, Outputs { export: Some((exporter, &path)), store: None })?;
        Ok(std::fs::read(path)?)
    };
    match kind {
        "ifc" => Ok(std::fs::read(&built.model)?),
        "step" => exported(terms.formats.step),
        "report" => exported(terms.formats.report),
        "bom" => {
            let (format, open) = terms.formats.bom.ok_or_else(missing)?;
            let (mut store, place) = (open(&folder.path().join("products.db"))?, folder.path().join(kind));
            state.run(terms, Outputs { export: None, store: Some(&mut *store) })?;
            let done = export(&mut *store, &Scope::default(), format, &ExportOptions::default(), &place)?;
            let name = done.files.first().ok_or_else(|| Refusal::invalid("there is no bill of materials"))?;
            Ok(std::fs::read(place.join(name))?)
        }
        _ => Err(Refusal::invalid("a download is ifc, step, bom or report")),
    }
}
