//! Reads each product class of a file as a family. Parts and geometry are left alone.

mod categories;
mod class;
mod expression;
mod index;

use mortise_model::{Diagnostic, Diagnostics, Family};
use step_express::part21::File;

use index::{CLASS, Index, Item};

type Read<T> = Result<T, Diagnostic>;

pub(super) fn families(bytes: &[u8], name: &str) -> Result<Vec<Family>, Diagnostics> {
    let file = File::read(bytes.to_vec(), name)?;
    refuse_unsupported(&file)?;
    if file.of_type(CLASS).len() == 0 {
        let fault = Diagnostic::new("this AP214 file has no PRODUCT_CLASS, so it holds CAD data and not a family");
        return Err(fault.in_file(name).with_hint("give a .family file, or one that `mortise publish` wrote").into());
    }
    if let Some(repeated) = file.duplicates().next().and_then(|id| file.get(id)) {
        return Err(repeated.fault(format!("{} is defined twice", repeated.id())).into());
    }
    let index = Index::new(&file)?;
    file.of_type(CLASS).map(|class| Family::new(class::read(&index, &Item::new(&file, class)?)?)).collect()
}

/// To pass over these would give a family with other variants than the file means.
fn refuse_unsupported(file: &File) -> Read<()> {
    for instance in file.of_type("") {
        if instance.records()?.iter().any(|record| record.name.starts_with("PRODUCT_CONCEPT")) {
            return Err(instance.fault("a complex instance in a product class is not supported"));
        }
    }
    for instance in file.of_type("PRODUCT_CONCEPT_RELATIONSHIP") {
        if Item::new(file, instance)?.text(0) == "hierarchy" {
            return Err(instance.fault("a hierarchy of product classes is not supported"));
        }
    }
    Ok(())
}
