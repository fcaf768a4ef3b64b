//! What a family states, before it is validated.

pub(crate) mod annotation;
pub(crate) mod expr;
pub(crate) mod family_data;
pub(crate) mod mesh;
pub(crate) mod objective;
pub(crate) mod parameter;
pub(crate) mod process;
pub(crate) mod rule;
pub(crate) mod selector;
pub(crate) mod shape;
pub(crate) mod source;
pub(crate) mod test_case;
pub(crate) mod timing;
pub(crate) mod variable;
pub(crate) mod wording;
