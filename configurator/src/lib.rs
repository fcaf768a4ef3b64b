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

mod budget;
mod change;
mod choice;
mod circuit;
mod count;
mod encode;
mod error;
mod formula;
mod optimize;
mod plan;
mod plan_cover;
mod probing;
mod queries;
mod real;
mod sat;
mod session;

pub use budget::Budget;
pub use change::{Admissible, Changed, Clash, Proposal, Redesign, Repair, Wish};
pub use choice::{Choice, Options};
pub use count::Count;
pub use error::Error;
pub use plan::{Planned, plan};
pub use queries::domains::{count, options, options_meeting};
#[doc(hidden)]
pub use queries::explain::concessions;
pub use queries::explain::{Concession, Conflict, Explanation, explain, why_not};
pub use queries::freeze::freeze;
pub use queries::lint::{Checks, Finding, FindingKind, check};
pub use queries::repair::repairs;
pub use queries::solve::{Offer, best, solve, solve_near};
pub use queries::versions::{Missing, missing_variant};
pub use queries::why::{Reason, Standing, conflict};
pub use session::steps::{Session, Step};
