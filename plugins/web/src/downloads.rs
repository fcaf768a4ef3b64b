//! The files that a configured building comes to.

use mortise_host::{ExportOptions, Exporter, Scope, export};

use crate::job::{Outputs, State};
use crate::projects::Terms;
use crate::refusal::{Answer, Refusal};

pub(crate) fn content(state: &State, kind: &str, terms: &Terms) -> Answer<Vec<u8>> {
    let built = state.result.as_ref().ok_or_else(|| Refusal::invalid("there is no building to write"))?;
    let folder = terms.scratch()?;
    let exported = |exporter: &dyn Exporter| {
        let path = folder.path().join(kind);
        state.run(terms, Outputs { export: Some((exporter, &path)), store: None })?;
        Ok(std::fs::read(path)?)
    };
    match kind {
        "ifc" => Ok(std::fs::read(&built.model)?),
        "step" => exported(terms.formats.step),
        "report" => exported(terms.formats.report),
        "bom" => {
            let (mut store, place) =
                ((terms.formats.store)(&folder.path().join("products.db"))?, folder.path().join(kind));
            state.run(terms, Outputs { export: None, store: Some(&mut *store) })?;
            let done = export(&mut *store, &Scope::default(), terms.formats.bom, &ExportOptions::default(), &place)?;
            let name = done.files.first().ok_or_else(|| Refusal::invalid("there is no bill of materials"))?;
            Ok(std::fs::read(place.join(name))?)
        }
        _ => Err(Refusal::invalid("a download is ifc, step, bom or report")),
    }
}
