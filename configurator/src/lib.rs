//! Exact reasoning on product families.
//!
//! ```
//! use mortise_configurator::{Budget, explain, solve};
//! use mortise_model::{Datum, Family, RequirementList};
//!
//! let source = r#"
//!     family Shelf {
//!       requirement width : 400..2000 mm
//!       working module board {
//!         instance Oak  { span = 1200 mm, price = 60 EUR }
//!         instance Pine { span = 800 mm,  price = 25 EUR }
//!       }
//!       rule "The board must not sag": width <= board.span
//!       minimize price
//!     }"#;
//! let family = Family::parse(source, "shelf.family")?;
//! let asking = |width| {
//!     let asked = family.interpret(family.lookup("width")?, &Datum::text(width), "the order")?;
//!     Ok::<_, mortise_model::Diagnostic>(RequirementList::from_iter([asked.requirement]))
//! };
//!
//! let offer = solve(&family, &asking("75 cm")?, &Budget::unlimited())?.expect("pine spans that");
//! assert_eq!(offer.variant.get("board"), Some(Datum::text("Pine")));
//!
//! let why = explain(&family, &asking("1.5 m")?, &Budget::unlimited())?.expect("no board spans that");
//! assert_eq!(why.reasons(&family)[1..], ["Rule: The board must not sag", "Nearest that works: width = 1200 mm"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod background;
mod budget;
mod change;
mod check;
mod choice;
mod circuit;
mod count;
mod cover;
mod domains;
mod encode;
mod error;
mod explain;
mod formula;
mod freeze;
mod nearby;
mod optimize;
mod pieces;
mod plan;
mod probe;
mod real;
mod repair;
mod sat;
mod session;
mod solve;
mod supports;
mod surroundings;
mod switchboard;
mod versions;
mod why;

pub use budget::Budget;
pub use change::{Admissible, Changed, Clash, Proposal, Redesign, Repair, Wish};
pub use check::{Checks, Finding, FindingKind, check};
pub use choice::{Choice, Options};
pub use count::Count;
pub use domains::{count, options};
pub use error::Error;
pub use explain::{Concession, Conflict, Explanation, explain, why_not};
pub use freeze::freeze;
pub use plan::{Planned, plan};
pub use repair::repairs;
pub use session::{Session, Step};
pub use solve::{Offer, best, solve, solve_near};
pub use versions::{Missing, missing_variant};
pub use why::{Reason, Standing, conflict};
