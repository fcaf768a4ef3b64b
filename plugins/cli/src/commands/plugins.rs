//! `plugins`, and the formats that the other commands can use.

use mortise_formats::external::External;
use mortise_host::{CatalogueExporter, Importer, Program, RequirementReader};
use mortise_model::Diagnostic;
use serde_json::json;

use crate::print::{Done, Printer, Verdict};

/// The extensions of the built-in formats. Files with these never cost a search of the `PATH`.
const OWN_EXTENSIONS: [&str; 10] = ["family", "step", "stp", "p21", "uvl", "ids", "requirements", "csv", "xlsx", "xml"];

fn import_plugins<'a>(paths: impl IntoIterator<Item = &'a std::path::PathBuf>) -> Vec<External> {
    let is_foreign = |path: &std::path::PathBuf| {
        path.extension().is_some_and(|it| !OWN_EXTENSIONS.iter().any(|own| it.eq_ignore_ascii_case(own)))
    };
    let programs = if paths.into_iter().any(is_foreign) { Program::find_all("import") } else { Vec::new() };
    programs.into_iter().filter(|program| !OWN_EXTENSIONS.contains(&program.name())).map(External).collect()
}

pub(super) fn importers(path: &std::path::PathBuf) -> Vec<Box<dyn Importer>> {
    import_plugins([path]).into_iter().map(|it| Box::new(it) as _).chain(mortise_formats::importers()).collect()
}

pub(super) fn requirement_readers(paths: &[std::path::PathBuf]) -> Vec<Box<dyn RequirementReader>> {
    import_plugins(paths)
        .into_iter()
        .map(|it| Box::new(it) as _)
        .chain(mortise_formats::requirement_readers())
        .collect()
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
