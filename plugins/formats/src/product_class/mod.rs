//! A family as the features and Boolean rules of a product class, which AP214 and AP242 share. A rule is carried
//! exactly or not at all, so the class is never stricter.

mod class;
mod cuts;
mod diagram;
mod limits;
mod logic;
mod losses;
mod outcome;
mod spell;
pub(crate) mod words;

pub(crate) use class::{Class, Selection};
pub(crate) use logic::{ALWAYS, Cond, NEVER, Node};
pub(crate) use spell::Demand;
