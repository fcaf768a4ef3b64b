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

mod associations;
mod building;
mod calendar;
mod classes;
mod earlier;
mod element;
mod entity;
mod flaws;
mod geometry;
mod global_id;
mod ids;
mod memo;
mod model;
mod product_type;
mod property;
mod reading;
mod relations;
mod schema;
mod seat;
mod sequences;
mod site;
mod sources;
mod spaces;
mod statements;
mod survey;
mod tables;
mod units;
mod write;

pub use building::{Building, Properties};
pub use earlier::EarlierProduct;
pub use element::Element;
pub use ids::{Audited, Failing, Ids};
pub use reading::{Problem, Reading};
pub use write::{Edited, Fitting, WorkSchedule, library};
