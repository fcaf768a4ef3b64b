//! `plugins`, and the formats that the other commands can use.

use std::path::PathBuf;

use mortise_formats::external::External;
use mortise_host::{CatalogueExporter, Importer, Program, RequirementReader, has_extension};
use mortise_model::Diagnostic;
use serde_json::json;

use crate::print::{Done, Printer, Verdict};

/// Files with an extension of the `own` formats never cost a search of the `PATH`, and no plugin can take them over.
fn import_plugins(paths: &[PathBuf], own: &[&str]) -> Vec<External> {
    let has_foreign = paths.iter().any(|path| path.extension().is_some() && !has_extension(path, own));
    let programs = if has_foreign { Program::find_all("import") } else { Vec::new() };
    programs.into_iter().filter(|program| !own.contains(&&*program.name().to_lowercase())).map(External).collect()
}

pub(super) fn importers(path: &PathBuf) -> Vec<Box<dyn Importer>> {
    let own = mortise_formats::importers();
    let plugins =
        import_plugins(std::slice::from_ref(path), &Vec::from_iter(own.iter().map(|it| it.extensions())).concat());
    plugins.into_iter().map(|it| Box::new(it) as _).chain(own).collect()
}

pub(super) fn requirement_readers(paths: &[PathBuf]) -> Vec<Box<dyn RequirementReader>> {
    let own = mortise_formats::requirement_readers();
    let plugins = import_plugins(paths, &Vec::from_iter(own.iter().map(|it| it.extensions())).concat());
    plugins.into_iter().map(|it| Box::new(it) as _).chain(own).collect()
}

pub(super) fn catalogue_exporter(format: &str) -> Result<Box<dyn CatalogueExporter>, Diagnostic> {
    let mut exporters = mortise_formats::catalogue_exporters();
    exporters.extend(Program::find_all("export").into_iter().map(|program| Box::new(External(program)) as _));
    let names = exporters.iter().map(|exporter| exporter.name()).collect::<Vec<_>>().join(", ");
    exporters.into_iter().find(|exporter| exporter.name() == format).ok_or_else(|| {
        let hint = format!("choose from {names}, or put a program mortise-export-{format} on the PATH");
        Diagnostic::new(format!("there is no format `{format}`")).with_hint(hint)
    })
}

pub(crate) fn run(printer: &mut Printer) -> Done {
    let mut plugins = Vec::new();
    let mut add = |kind, name: &str, program: Option<&Program>| {
        plugins.push((kind, name.to_owned(), program.map(|it| it.path().display().to_string())))
    };
    mortise_formats::importers().iter().for_each(|it| add("import", it.name(), None));
    Program::find_all("import").iter().for_each(|it| add("import", it.name(), Some(it)));
    mortise_formats::requirement_readers().iter().for_each(|it| add("requirements", it.name(), None));
    mortise_formats::exporters().iter().for_each(|it| add("publish", it.name(), None));
    mortise_formats::catalogue_exporters().iter().for_each(|it| add("export", it.name(), None));
    Program::find_all("export").iter().for_each(|it| add("export", it.name(), Some(it)));
    if printer.wants_json {
        let listed: Vec<_> = plugins
            .iter()
            .map(|(kind, name, program)| json!({"kind": kind, "name": name, "program": program}))
            .collect();
        printer.json(&json!({"plugins": listed}));
    } else {
        let rows = plugins
            .into_iter()
            .map(|(kind, name, program)| [kind.into(), name, program.unwrap_or_else(|| "built in".into())]);
        printer.table(["Kind", "Name", "Program"], &rows.collect::<Vec<_>>());
    }
    Ok(Verdict::Yes)
}
