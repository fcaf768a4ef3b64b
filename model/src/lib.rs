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

mod analysis;
mod checker;
mod data;
mod family;
mod input;
mod language;
mod requirement;
mod rewrite;
mod schema;
mod translate;
mod typing;
mod value;

pub use analysis::difference::Difference;
pub use analysis::map::{Map, Surroundings};
pub use analysis::stray_cells::StrayCell;
pub use checker::check_plan::{Load, Plan, Task};
pub use checker::design::{Design, Valuation};
pub use checker::sieve::Sieve;
pub use checker::variant::{BillLine, Score, Variant};
pub use data::annotation::{Annotation, Figure, Flow, Port, Stroke};
pub use data::expr::{Expr, Op};
pub use data::family_data::{
    Amount, Definition, Effort, FamilyData, Insertion, Module, ModuleKind, Part, Provision, Target,
};
pub use data::mesh::{MAX_TRIANGLES, Mesh};
pub use data::objective::{Goal, Objective};
pub use data::parameter::Parameter;
pub use data::process::{Activity, Effect, Extent, Process, Resource};
pub use data::rule::{Body, Cell, Row, Rule, RuleKind, Table};
pub use data::selector::Selector;
pub use data::shape::{Axis, Form, Material, Shape, Solid};
pub use data::source::{Context, ContextFact, ElementFact, Source};
pub use data::test_case::TestCase;
pub use data::timing::{Relation, Timing};
pub use data::variable::{Purpose, Role, Variable};
pub use data::wording::Wording;
pub use family::pieces::Pieces;
pub use family::validated::Family;
pub use input::files::{MOST_FILE_MIB, file_beside, read_at_most};
pub use input::sheet;
pub use input::text::{decode_text, normalise_text};
#[doc(hidden)]
pub use input::xml;
pub use requirement::demand::Demand;
pub use requirement::interpret::Interpretation;
pub use requirement::list::{Condition, Requirement, RequirementList};
pub use requirement::origin::Origin;
#[doc(hidden)]
pub use requirement::performance::{Performance, is_placeholder};
pub use requirement::template::{Agreement, Template, Templates};
pub use requirement::vocabulary::Vocabulary;
pub use rewrite::{Excerpt, Narrowing, Public};
pub use schema::{EXPRESS_SCHEMA, express_schema};
pub use step_express::{Diagnostic, Diagnostics, Severity};
#[doc(hidden)]
pub use translate::translator::{Gap, Translation, Translator};
pub use typing::types::MAX_DEPTH;
pub use value::datum::{Datum, Limit, Pattern, Quantity};
pub use value::domain::{Domain, MAX_DOMAIN_SIZE, Steps, Symbol};
pub use value::indices::{ActivityId, DefinitionId, Item, ParameterId, ResourceId, RuleId, ValueId, VarId};
pub use value::kinds::unknown_kind;
pub use value::number::Number;
pub use value::place::Place;
pub use value::unit::{Dimension, Unit};
pub use value::value_set::ValueSet;
pub use value::wording::{did_you_mean, shortened};
