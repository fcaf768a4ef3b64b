//! The formats of the outputs that a description names.

use std::path::Path;

use mortise_formats::ap214::{Ap214, Style};
use mortise_formats::bcf::Bcf;
use mortise_formats::report::Report;
use mortise_formats::step::Step;
use mortise_host::{Description, Exporter, ProjectFile};
use mortise_model::Diagnostic;
use mortise_store::without_passwords;

/// A format, and the file to write in it.
type Export<'a> = (Box<dyn Exporter>, &'a Path);

/// `opened` is the project file that the description began as. A dry run has only its reports.
pub(crate) fn exporters<'a>(
    description: &'a Description,
    opened: Option<&ProjectFile>,
    is_dry_run: bool,
) -> Result<Vec<Export<'a>>, Diagnostic> {
    let Description { step, assemblies, assembly_style, reports, tenders, issues, .. } = description;
    let style = assembly_style.as_deref().map(str::parse::<Style>).transpose().map_err(|hint| {
        let name = assembly_style.as_deref().unwrap_or_default();
        let fault = Diagnostic::new(format!("there is no `assembly_style` {name:?}")).with_hint(hint);
        opened.iter().fold(fault, |fault, file| file.cite("results", "assembly_style", fault))
    })?;
    let mut exporters: Vec<Export<'_>> = Vec::new();
    if !is_dry_run {
        exporters.extend(step.as_deref().map(|path| (Box::new(Step) as _, path)));
        exporters
            .extend(assemblies.as_deref().map(|path| (Box::new(Ap214::new(style.unwrap_or_default())) as _, path)));
    }
    for path in reports {
        exporters.push((Box::new(Report::named(path)?), path));
    }
    for path in tenders {
        exporters.push((Box::new(Report::named(path)?.for_tender()), path));
    }
    exporters.extend(issues.as_deref().map(|path| (Box::new(Bcf) as _, path)));
    Ok(exporters)
}

/// For a description that is to be saved in the project file at `path`.
pub(crate) fn refuse_password(description: &Description, path: &Path) -> Result<(), Diagnostic> {
    let address = description.store.as_ref().map(|store| store.to_string_lossy());
    if address.is_some_and(|address| without_passwords(&address) != address) {
        let fault = Diagnostic::new("a project file is for sharing, and takes no password").in_file(path.display());
        return Err(fault.with_hint("leave it out of the store's address, and set PGPASSWORD"));
    }
    Ok(())
}
