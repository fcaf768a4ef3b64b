//! Product families: the information model, its language and its checker.
//!
//! ```
//! use mortise_model::{Family, ValueId};
//!
//! let source = r#"
//!     family Shelf {
//!       requirement width : 400..1200 mm step 100 mm
//!       working module board {
//!         instance Pine { span = 800 mm }
//!         instance Oak  { span = 1200 mm }
//!       }
//!       rule "The board must not sag": width <= board.span
//!       article "S-{board}-{width}"
//!     }"#;
//! let family = Family::parse(source, "shelf.family")?;
//!
//! let (one_metre, pine, oak) = (Some(ValueId(6)), Some(ValueId(0)), Some(ValueId(1)));
//! assert_eq!(family.check(&[one_metre, oak])?.article(), "S-Oak-1000");
//! assert!(family.check(&[one_metre, pine]).is_err());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod check;
mod data;
mod datum;
mod design;
mod difference;
mod domain;
mod evaluate;
mod expr;
mod family;
mod files;
mod fingerprint;
mod ids;
mod interpret;
mod item;
mod kinds;
mod language;
mod map;
mod named;
mod number;
mod objective;
mod parameter;
mod pieces;
mod place;
mod plan;
mod presence;
mod process;
mod requirement;
mod rewrite;
mod rule;
mod schema;
mod selector;
mod shape;
pub mod sheet;
mod sieve;
mod source;
mod stray;
mod template;
mod text;
mod timing;
mod typing;
mod unit;
mod uses;
mod validate;
mod value_set;
mod variable;
mod variant;
mod wording;
mod written;
#[doc(hidden)]
pub mod xml;

pub use data::{Definition, Effort, FamilyData, Insertion, Module, ModuleKind, Part, Provision, Target};
pub use datum::{Datum, Limit, Pattern, Quantity};
pub use design::{Design, Valuation};
pub use difference::Difference;
pub use domain::{Domain, MAX_DOMAIN_SIZE, Steps, Symbol};
pub use expr::{Expr, Op};
pub use family::Family;
pub use files::{MOST_FILE_MIB, file_beside, read_at_most};
pub use ids::{ActivityId, DefinitionId, Item, ParameterId, ResourceId, RuleId, ValueId, VarId};
pub use interpret::Interpretation;
pub use kinds::unknown_kind;
pub use map::{Map, Surroundings};
pub use number::Number;
pub use objective::{Goal, Objective};
pub use parameter::Parameter;
pub use pieces::Pieces;
pub use place::Place;
pub use plan::{Load, Plan, Task};
pub use process::{Activity, Effect, Extent, Process, Resource};
pub use requirement::{Condition, Requirement, RequirementList};
pub use rewrite::{Excerpt, Narrowing, Public};
pub use rule::{Body, Cell, Row, Rule, RuleKind, Table};
pub use schema::{EXPRESS_SCHEMA, express_schema};
pub use selector::Selector;
pub use shape::{Axis, Form, Material, Shape, Solid};
pub use sieve::Sieve;
pub use source::{Context, ContextFact, ElementFact, Source};
pub use step_express::{Diagnostic, Diagnostics};
pub use stray::StrayCell;
pub use template::{Agreement, Demand, Template, Templates};
pub use text::{decode_text, normalise_text};
pub use timing::{Relation, Timing};
pub use typing::MAX_DEPTH;
pub use unit::{Dimension, Unit};
pub use value_set::ValueSet;
pub use variable::{Role, Variable};
pub use variant::{BillLine, Score, Variant};
pub use wording::{did_you_mean, shortened};
