//! The formats that are built in, and those that plugins on the `PATH` add.

use std::path::{Path, PathBuf};

use mortise_formats::external::External;
use mortise_host::{CatalogueExporter, Exporter, Importer, Program, RequirementReader, has_extension};
use mortise_model::Diagnostic;

/// One format.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// `import`, `requirements`, `publish` or `export`.
    pub kind: &'static str,
    /// Its name.
    pub name: String,
    /// The plugin that provides it, unless it is built in.
    pub program: Option<PathBuf>,
}

/// All formats.
pub fn entries() -> Vec<Entry> {
    let built_in = |kind, name: &str| Entry { kind, name: name.to_owned(), program: None };
    let plugins = |kind: &'static str| {
        let entry = move |it: Program| Entry { kind, name: it.name().to_owned(), program: Some(it.path().to_owned()) };
        Program::find_all(kind).into_iter().map(entry)
    };
    let mut entries = Vec::new();
    entries.extend(mortise_formats::importers().iter().map(|it| built_in("import", it.name())));
    entries.extend(plugins("import"));
    entries.extend(mortise_formats::requirement_readers().iter().map(|it| built_in("requirements", it.name())));
    entries.extend(mortise_formats::exporters().iter().map(|it| built_in("publish", it.name())));
    entries.extend(mortise_formats::catalogue_exporters().iter().map(|it| built_in("export", it.name())));
    entries.extend(plugins("export"));
    entries
}

/// Files with an extension of the `own` formats never cost a search of the `PATH`, and no plugin can take them over.
fn import_plugins(paths: &[PathBuf], own: &[&str]) -> Vec<External> {
    let has_foreign = paths.iter().any(|path| path.extension().is_some() && !has_extension(path, own));
    let programs = if has_foreign { Program::find_all("import") } else { Vec::new() };
    programs.into_iter().filter(|program| !own.contains(&&*program.name().to_lowercase())).map(External).collect()
}

/// The formats that the family at `path` can be in.
pub fn importers(path: &Path) -> Vec<Box<dyn Importer>> {
    let own = mortise_formats::importers();
    let plugins = import_plugins(&[path.to_owned()], &Vec::from_iter(own.iter().map(|it| it.extensions())).concat());
    plugins.into_iter().map(|it| Box::new(it) as _).chain(own).collect()
}

/// The formats that the requirement files at `paths` can be in.
pub fn requirement_readers(paths: &[PathBuf]) -> Vec<Box<dyn RequirementReader>> {
    let own = mortise_formats::requirement_readers();
    let plugins = import_plugins(paths, &Vec::from_iter(own.iter().map(|it| it.extensions())).concat());
    plugins.into_iter().map(|it| Box::new(it) as _).chain(own).collect()
}

/// The format of this name for families and runs, such as `step`.
///
/// # Errors
/// If there is none.
pub fn exporter(format: &str) -> Result<Box<dyn Exporter>, Diagnostic> {
    let exporters = mortise_formats::exporters();
    let names = exporters.iter().map(|exporter| exporter.name()).collect::<Vec<_>>().join(", ");
    let found = exporters.into_iter().find(|exporter| exporter.name() == format);
    found.ok_or_else(|| unknown(format).with_hint(format!("choose from: {names}")))
}

/// The format that a family is published in by default. An extension that is the name of a format means that format.
pub fn format_of(output: &Path) -> &'static str {
    ["family", "ifc"].into_iter().find(|format| has_extension(output, &[format])).unwrap_or("step")
}

/// The format of this name for stored variants, such as `csv`.
///
/// # Errors
/// If there is none.
pub fn catalogue_exporter(format: &str) -> Result<Box<dyn CatalogueExporter>, Diagnostic> {
    let mut exporters = mortise_formats::catalogue_exporters();
    exporters.extend(Program::find_all("export").into_iter().map(|program| Box::new(External(program)) as _));
    let names = exporters.iter().map(|exporter| exporter.name()).collect::<Vec<_>>().join(", ");
    let hint = format!("choose from {names}, or put a program mortise-export-{format} on the PATH");
    exporters.into_iter().find(|exporter| exporter.name() == format).ok_or_else(|| unknown(format).with_hint(hint))
}

fn unknown(format: &str) -> Diagnostic {
    Diagnostic::new(format!("there is no format `{format}`"))
}
