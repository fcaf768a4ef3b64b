//! The products that a store has withdrawn.

use mortise_model::Variant;
use rustc_hash::FxHashMap;

use crate::run::content::content_sha256;

/// Obsolete products, by their fingerprints. Another revision of one may still be ordered.
#[doc(hidden)]
#[derive(Clone, Debug, Default)]
pub struct Obsolete(FxHashMap<String, Vec<Withdrawn>>);

#[derive(Clone, Debug)]
struct Withdrawn {
    content_sha256: Option<String>,
    number: String,
}

impl Obsolete {
    /// Adds one revision. If its content is not known, it stands for any.
    pub fn add(&mut self, fingerprint: String, content_sha256: Option<String>, number: String) {
        self.0.entry(fingerprint).or_default().push(Withdrawn { content_sha256, number });
    }

    /// The variant's part number, if it is obsolete.
    pub fn number_of(&self, variant: &Variant) -> Option<&str> {
        let revisions = self.0.get(variant.fingerprint())?;
        let content = content_sha256(variant);
        let is_meant = |it: &&Withdrawn| it.content_sha256.as_ref().is_none_or(|known| *known == content);
        revisions.iter().find(is_meant).map(|it| it.number.as_str())
    }
}
