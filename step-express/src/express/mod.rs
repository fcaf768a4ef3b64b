//! ISO 10303-11, the EXPRESS language: parsing and resolving of schemas.
//!
//! ```
//! use step_express::express::Schema;
//!
//! let source = "SCHEMA shop;
//!     ENTITY item; name : STRING; END_ENTITY;
//!     ENTITY door SUBTYPE OF (item); width : REAL; WHERE positive : width > 0; END_ENTITY;
//!     END_SCHEMA;";
//! let schema = Schema::parse(source.as_bytes(), "shop.exp")?;
//! let door = schema.entities().find(|entity| entity.name == "door").expect("it is declared");
//! assert_eq!(door.attributes.iter().map(|attribute| attribute.name).collect::<Vec<_>>(), ["name", "width"]);
//! # Ok::<(), step_express::Diagnostics>(())
//! ```

pub(crate) mod code;
mod ids;
mod lex;
pub(crate) mod names;
mod outline;
mod parse;
mod resolve;
pub(crate) mod tree;

pub use outline::{AttributeOutline, Counts, EntityOutline, TypeOutline};

use crate::stack::on_large_stack;
use crate::{Diagnostic, Diagnostics, decode_utf16};
use tree::Tree;

/// The largest source that is read, in bytes. The largest schema of ISO 10303 has a twentieth of that.
const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The schemas of one file, with every name resolved.
#[derive(Debug)]
pub struct Schema {
    pub(crate) tree: Tree,
    warnings: Vec<Diagnostic>,
}

impl Schema {
    /// Reads source in UTF-8, UTF-16 or an 8-bit code page. Messages call the file `name`.
    ///
    /// # Errors
    /// The faults of syntax, one for each declaration; without any, the names that cannot be resolved.
    pub fn parse(bytes: &[u8], name: &str) -> Result<Self, Diagnostics> {
        let parse = || {
            if bytes.len() > MAX_SOURCE_BYTES {
                return Err(Diagnostic::new(format!("a schema has at most {} MiB", MAX_SOURCE_BYTES >> 20)).into());
            }
            let mut tree = parse::parse(decode(bytes)?)?;
            let warn = |warning: Diagnostic| warning.in_file(name).with_severity(crate::Severity::Warning);
            let warnings = resolve::resolve(&mut tree)?.into_iter().map(warn).collect();
            Ok(Self { tree, warnings })
        };
        on_large_stack(parse).map_err(|faults: Diagnostics| faults.in_file(name))
    }

    /// Slips that published schemas have too, such as a rule that names an attribute which no entity has.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}

fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    let unpacked = decode_utf16(bytes)?;
    let bytes = unpacked.as_ref().map_or(bytes, |(text, _)| text.as_bytes());
    let assumed = if std::str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
    Ok(assumed.decode(bytes).0.into_owned())
}
