//! The code page of a model whose text is not Unicode: the one that is stated, or that the requirement files show.

use mortise_model::sheet::Grid;
use mortise_model::{Diagnostic, decode_text, normalise_text};
use rustc_hash::FxHashSet;
use step_express::part21::CodePage;

use crate::{Inputs, RequirementFile};

/// So many different texts of a model are tried in each code page.
const MOST_TRIED: usize = 50_000;

/// Reads the model in its code page. Returns what the user should know about that.
pub(crate) fn settle_code_page(inputs: &mut Inputs) -> Result<Option<String>, Diagnostic> {
    let stated = inputs.options.code_page.as_deref().map(CodePage::named).transpose()?;
    let mut texts = FxHashSet::default();
    if stated.is_some() || !inputs.requirements.is_empty() {
        for text in inputs.model.building().raw_texts() {
            if texts.insert(text) && texts.len() == MOST_TRIED {
                break;
            }
        }
    }
    let (page, note) = match stated {
        Some(page) if texts.is_empty() => {
            (None, Some(format!("the code page {} is not used, since the model's text is Unicode", page.name())))
        }
        Some(page) => {
            let misfits = texts.iter().filter(|text| page.decode(text).is_none()).count();
            let note =
                format!("texts of the model that are not valid {}, and may show wrongly: {misfits}", page.name());
            (Some(page), (misfits > 0).then_some(note))
        }
        None => {
            let page = detect(&texts, &inputs.requirements);
            let note = page.map(|page| {
                format!("the model's text was read in the code page {}, in which the requirements name it", page.name())
            });
            (page, note)
        }
    };
    inputs.model = inputs.model.in_code_page(page)?;
    Ok(note)
}

/// The code page in which most of the texts occur in the files. `None` if none does better than the usual reading.
fn detect(texts: &FxHashSet<&[u8]>, files: &[RequirementFile]) -> Option<CodePage> {
    if texts.is_empty() {
        return None;
    }
    let contents: Vec<_> = files.iter().flat_map(contents).collect();
    let known: FxHashSet<_> = contents.iter().flat_map(|text| phrases(text)).collect();
    let is_known = |text: &str| phrases(text).any(|phrase| known.contains(&phrase));
    let mut best = None;
    let mut most = texts.iter().filter(|raw| std::str::from_utf8(raw).is_ok_and(is_known)).count();
    for (at, page) in CodePage::usual().enumerate() {
        let found = texts.iter().filter_map(|raw| page.decode(raw)).filter(|text| is_known(text)).count();
        if at == 0 {
            most += found;
        } else if found > most {
            best = Some(page);
            most = found;
        }
    }
    best
}

/// The cells of a workbook, or else the file's text. A file that cannot be read is reported by its own reader.
fn contents(file: &RequirementFile) -> Vec<String> {
    if !Grid::is_workbook(file.bytes()) {
        return decode_text(file.bytes()).into_iter().collect();
    }
    let grids = Grid::read(file.bytes(), "", &|_| false).unwrap_or_default();
    grids.into_iter().flat_map(|grid| grid.rows).flat_map(|row| row.cells).collect()
}

/// The parts of a text that are not ASCII, cut wherever a table, a list or XML may end a value.
fn phrases(text: &str) -> impl Iterator<Item = String> {
    let parts = text.split([',', ';', '\t', '\n', '"', '\'', '<', '>']).filter(|part| !part.is_ascii());
    parts.map(|part| normalise_text(part).trim().to_lowercase()).filter(|phrase| !phrase.is_empty())
}
