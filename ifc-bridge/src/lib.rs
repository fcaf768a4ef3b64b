//! Reads requirements from IFC models and writes products back.
//!
//! ```
//! use mortise_ifc_bridge::Building;
//!
//! let text = "ISO-10303-21;HEADER;FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
//!     #1=IFCDOOR('0KkVvJ0zX1qRzN8t3mA5bC',$,'Entrance',$,$,$,$,$,2.1,0.9,$,$,$);
//!     ENDSEC;END-ISO-10303-21;";
//! let building = Building::read(text.into(), "hut.ifc")?;
//! let doors = building.elements(&["IfcDoor"])?;
//! assert_eq!((doors[0].name.as_deref(), doors[0].width_mm), (Some("Entrance"), Some(900.0)));
//!
//! let mut written = Vec::new();
//! building.configure(&[])?.write_to(&mut written)?;
//! assert_eq!(written, text.as_bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod building;
mod file;
mod fit;
mod geometry;
mod ids;
mod layout;
mod read;
mod standard;
mod write;

pub use building::{Building, Properties};
pub use fit::Fitting;
pub use fit::opening::Misfit;
pub use fit::ports::PortMismatch;
pub use fit::wall::Hindrance;
#[doc(hidden)]
pub use geometry::shells;
pub use ids::{Audited, Failing, Ids};
#[doc(hidden)]
pub use layout::{Layout, Line, Place, Plan, RoomLabel, View, symbol_lines};
pub use read::cut::NewOpening;
pub use read::earlier::EarlierProduct;
pub use read::element::Element;
#[doc(hidden)]
pub use read::ledger::Ledger;
pub use read::reading::{Problem, Reading};
#[doc(hidden)]
pub use write::Upkeep;
pub use write::{Edited, WorkSchedule, library};
