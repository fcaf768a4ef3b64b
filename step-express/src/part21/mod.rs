//! ISO 10303-21, the exchange structure of STEP and IFC.
//!
//! A [`File`] is indexed once and its instances are decoded on demand. An [`Editor`] splices changes into it, so every
//! byte that it need not touch stays. A [`Builder`] writes a new file.

mod builder;
mod code_page;
mod decode;
mod editor;
mod encoding;
mod file;
mod index;
mod instance;
mod raw_text;
mod scan;
mod sections;
mod text;
mod value;

pub use builder::{Builder, Header};
#[doc(hidden)]
pub use code_page::CodePage;
pub use editor::{Changes, Editor};
pub use file::File;
pub use instance::Instance;
pub use value::{Id, Record, Value};
