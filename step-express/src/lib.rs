//! ISO 10303: reading and editing [Part 21 files](part21), reading [EXPRESS schemas](express), and
//! [validating](validate) the one against the other.
//!
//! ```
//! use step_express::part21::{File, Record, Value};
//!
//! let text = "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('DEMO'));\nENDSEC;\nDATA;\n\
//!             #7 = DOOR('T\\X\\FCr', 0.90);\nENDSEC;\nEND-ISO-10303-21;\n";
//! let file = File::read(text.into(), "demo.stp")?;
//! let door = file.of_type("Door").next().expect("the file has a door");
//! assert_eq!(door.record()?.get(0).as_text(), Some("Tür"));
//!
//! let mut editor = file.edit();
//! let handle = editor.add(&Record::new("HANDLE", [Value::from(2.0)]));
//! editor.set(door.id(), 0, &handle.into())?;
//! let mut written = Vec::new();
//! editor.write_to(&mut written)?;
//! assert!(String::from_utf8(written)?.contains("#7 = DOOR(#8, 0.90);\n#8=HANDLE(2.);\nENDSEC;"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod diagnostic;
pub mod express;
pub mod part21;
mod stack;
mod utf16;
pub mod validate;

pub use diagnostic::{Diagnostic, Diagnostics, Severity};
pub use utf16::decode_utf16;
