//! `map`.

use mortise_configurator::Wish;
use mortise_formats::map::{dot, svg};
use mortise_host::{Drawing, write_files};
use mortise_model::{Design, Diagnostic, Family, Map};

use super::change::{finished, propose};
use crate::arguments;
use crate::print::{Done, Failure, Printer, Verdict};
use crate::progress::Progress;

pub(crate) fn run(arguments: &arguments::Map, printer: &mut Printer) -> Done {
    let ((family, drawing), source) = (drawing(arguments)?, &arguments.source);
    let texts = arguments.outputs.iter().map(|path| {
        match path.extension().map(|it| it.to_ascii_lowercase()).unwrap_or_default().to_str() {
            Some("svg") => svg(&drawing),
            Some("dot" | "gv") => Ok(dot(&drawing)),
            _ => Err(Diagnostic::new("a map is written as .svg or .dot").in_file(path.display())),
        }
    });
    let texts = texts.collect::<Result<Vec<_>, _>>()?;
    let files: Vec<_> = arguments.outputs.iter().zip(&texts).map(|(path, text)| (&**path, text.as_bytes())).collect();
    write_files(&files, family.files().iter().chain(&source.design).chain(&source.model))?;
    if printer.wants_json {
        printer.json(&drawing);
    } else if arguments.outputs.is_empty() {
        dot(&drawing).lines().for_each(|line| printer.line(line));
    }
    Ok(Verdict::Yes)
}

fn drawing(arguments: &arguments::Map) -> Result<(Family, Drawing), Failure> {
    let arguments::Map { source, edits, around, levels, .. } = arguments;
    let plain = |family: &Family, design: Option<&Design>| {
        let (items, rules) = around.as_ref().map(|name| Drawing::centre(family, name)).transpose()?.unwrap_or_default();
        let levels = around.as_ref().map(|_| levels.unwrap_or(2));
        Ok((family.clone(), Drawing::new(family, &Map::new(family), design, (&items, &rules), levels)))
    };
    if source.design.is_none() && source.store.is_none() && source.model.is_none() {
        return plain(&super::open::family(&source.family)?, None);
    }
    let (mut store, mut wish, progress) = (None, Wish::default(), Progress::start());
    let finished = finished(source, edits, None, &mut store)?;
    let (design, family) = (finished.design(), finished.design().family());
    if around.is_some() || edits.values.is_empty() && design.broken_rules()?.is_empty() {
        return plain(family, Some(design));
    }
    let (redesign, proposal) = propose(&finished, edits, &mut wish, &progress.budget(Some(source.time_limit)))?;
    let asked: Vec<_> = wish.values.iter().map(|(item, _)| *item).collect();
    Ok((family.clone(), Drawing::of_change(&redesign, &asked, &proposal, *levels)))
}
