//! A finished design where it is kept: in a file of its own, in a store, or in a configured model.

use std::path::Path;

use mortise_model::{Datum, Design, Diagnostic, Diagnostics, Family};

use crate::files::staged::{Staged, check_apart};
use crate::{Configure, DesignFile, Store, open_model};

/// Where a design is kept.
#[non_exhaustive]
pub enum Holder<'a> {
    /// A design file, which is replaced unless there is an `output`.
    File {
        /// The file.
        path: &'a Path,
        /// Its content, with the rules that are to change.
        content: Box<DesignFile>,
        /// Where the next revision goes.
        output: Option<&'a Path>,
    },
    /// A stored variant, which gets a successor.
    Stored {
        /// The store.
        store: &'a mut dyn Store,
        /// The part or article number.
        number: &'a str,
    },
    /// The product of one element of a model.
    Element {
        /// The configured model.
        model: &'a Path,
        /// The element's GlobalId, or its name if no other has that.
        element: String,
        /// Where the changed model goes.
        output: Option<&'a Path>,
    },
}

/// A design that has been read from where it is kept.
pub struct Finished<'a> {
    holder: Holder<'a>,
    design: Design,
}

impl<'a> Finished<'a> {
    /// Reads the design, as one of `family`.
    ///
    /// # Errors
    /// If it is not there, or has values that the family does not have.
    pub fn open(mut holder: Holder<'a>, family: &Family) -> Result<Self, Diagnostics> {
        let design = match &mut holder {
            Holder::File { content, .. } => content.design(family)?,
            Holder::Stored { store, number } => {
                let variant = store.variant(number)?;
                expect_family(&variant.family().name, family, number)?;
                Design::read(family, variant.values())?
            }
            Holder::Element { model, element, .. } => {
                of_element(model, element, family).map_err(|faults| faults.in_file(model.display()))?
            }
        };
        Ok(Self { holder, design })
    }

    /// The design as it is.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// Keeps `new` as the next version, and says in words what has been done.
    ///
    /// # Errors
    /// If it breaks a rule, or cannot be written. Nothing is then changed.
    pub fn apply(self, new: &Design) -> Result<String, Diagnostics> {
        let family = new.family();
        match self.holder {
            Holder::File { path, content, output } => {
                let path = output.unwrap_or(path);
                check_apart(family.files(), &[path])?;
                let staged = Staged::with_content(path, content.revised(&self.design, new).as_bytes())?;
                content.stamp_for(path).into_iter().fold(staged, Staged::replacing).commit()?;
                Ok(format!("{} is now revision {}", path.display(), content.revision().saturating_add(1)))
            }
            Holder::Stored { store, number } => {
                let (number, version) = store.record_version(number, &family.check(new.assignment())?)?;
                Ok(format!("{number} is stored as version {version}"))
            }
            Holder::Element { model, element, output } => {
                let output = output
                    .ok_or_else(|| Diagnostic::new("the changed model needs a name").about_options(&["output"]))?;
                let variant = family.check(new.assignment())?;
                let settings = variant.values().filter_map(|(name, value)| Some((name.to_owned(), value?.to_exact())));
                let only = [(element.clone(), Vec::new())].into();
                let settings = &settings.collect::<Vec<_>>();
                let job = |dry_run| Configure {
                    only: Some(&only),
                    settings,
                    dry_run,
                    ..Configure::new(model, vec![family.clone()], output)
                };
                let trial = job(true).run()?.run.elements;
                let own = trial.iter().filter(|outcome| outcome.global_id == element);
                if let Some(refused) =
                    { own }.find(|it| it.status.variant().is_none_or(|it| it.fingerprint() != variant.fingerprint()))
                {
                    return Err(Diagnostic::new(format!(
                        "{element} cannot take this product: {}",
                        refused.reasons.join("; ")
                    ))
                    .in_file(model.display())
                    .into());
                }
                job(false).run()?;
                Ok(format!("{element} is {} in {}", variant.article(), output.display()))
            }
        }
    }
}

fn expect_family(name: &str, family: &Family, product: &str) -> Result<(), Diagnostic> {
    if name == family.name {
        Ok(())
    } else {
        Err(Diagnostic::new(format!("{product} is of family {name}, not of {}", family.name)))
    }
}

/// `wanted` becomes the element's GlobalId.
fn of_element(model: &Path, wanted: &mut String, family: &Family) -> Result<Design, Diagnostics> {
    let building = open_model(model)?;
    let mut found = building.elements(&["IfcElement"])?;
    found.retain(|element| element.global_id == *wanted || element.name.as_ref() == Some(wanted));
    let [element] = &found[..] else {
        let fault = Diagnostic::new(format!("{} elements have the GlobalId or name `{wanted}`", found.len()));
        return Err(fault.with_hint("`mortise elements` lists them").into());
    };
    let unconfigured =
        || Diagnostic::new(format!("`{wanted}` has no product yet")).with_hint("run `mortise configure` first");
    let product = building.earlier_product(element).ok_or_else(unconfigured)?;
    expect_family(&product.family, family, wanted)?;
    wanted.clone_from(&element.global_id);
    Design::read(family, product.values.iter().map(|(name, value)| (&**name, value.as_deref().map(Datum::text))))
}
