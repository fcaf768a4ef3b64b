//! The items of the schema's enumerations, for the writer and the reader alike.

use mortise_model::{Axis, Context, ContextFact, ElementFact, Extent, Flow, Goal, Limit, Op, Relation, RuleKind};
use step_express::part21::Value;

/// A Rust enum that stands for an EXPRESS enumeration.
pub(super) trait Word: Copy + 'static {
    /// What each item's name ends with.
    const SUFFIX: &str = "";
    const ALL: &[Self];

    /// The item's name without the suffix, in lower case.
    fn stem(self) -> &'static str;

    fn item(self) -> Value<'static> {
        Value::enumeration(format!("{}{}", self.stem(), Self::SUFFIX))
    }

    fn from_item(item: &str) -> Option<Self> {
        let item = item.to_ascii_lowercase();
        let stem = item.strip_suffix(Self::SUFFIX)?;
        Self::ALL.iter().copied().find(|word| word.stem() == stem)
    }
}

macro_rules! words {
    ($($type:ident $suffix:literal { $($variant:ident $stem:literal)* })*) => {$(
        impl Word for $type {
            const SUFFIX: &str = $suffix;
            const ALL: &[Self] = &[$(Self::$variant),*];

            fn stem(self) -> &'static str {
                match self {
                    $(Self::$variant => $stem,)*
                    #[allow(unreachable_patterns, reason = "only some of the enums are non-exhaustive")]
                    _ => mortise_model::unknown_kind(),
                }
            }
        }
    )*};
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ClassLevel {
    Family,
    GeneralVariant,
    Variant,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ClassRelation {
    Hierarchy,
    Derivation,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ListLevel {
    Template,
    Derived,
}

#[derive(Clone, Copy)]
pub(super) enum ModuleType {
    Option,
    Addition,
}

#[derive(Clone, Copy)]
pub(super) enum Influence {
    And,
    Not,
}

words! {
    Axis "_axis" { X "x" Y "y" Z "z" }
    ClassLevel "" { Family "family" GeneralVariant "general_variant" Variant "variant" }
    ClassRelation "" { Hierarchy "hierarchy" Derivation "derivation" }
    Goal "" { Minimize "minimize" Maximize "maximize" }
    Influence "_operator" { And "and" Not "not" }
    Limit "" { AtLeast "minimum" AtMost "maximum" }
    ListLevel "_list" { Template "template" Derived "derived" }
    ModuleType "" { Option "option" Addition "addition" }
    RuleKind "_rule" { Product "product" Requirement "requirement" Inclusion "inclusion" Structure "structure" }
}

/// For enums that list and name their own variants.
macro_rules! named_words {
    ($($type:ident $suffix:literal)*) => {$(
        impl Word for $type {
            const SUFFIX: &str = $suffix;
            const ALL: &[Self] = Self::ALL;

            fn stem(self) -> &'static str {
                self.name()
            }
        }
    )*};
}

// EXPRESS reserves `and`, `if` and others.
named_words! {
    Op "_operator" ElementFact "" Context "_context" ContextFact "_fact" Extent "_extent" Relation "_relation"
    Flow "_flow"
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agrees<W: Word>(enumeration: &str) {
        let declared = mortise_model::express_schema().types().find(|it| it.name == enumeration).expect(enumeration);
        let items: Vec<_> = W::ALL.iter().map(|word| format!("{}{}", word.stem(), W::SUFFIX)).collect();
        assert_eq!(items, declared.items);
    }

    #[test]
    fn the_items_are_those_of_the_schema() {
        agrees::<Axis>("frame_axis");
        agrees::<ClassLevel>("class_level");
        agrees::<ClassRelation>("class_relation");
        agrees::<Context>("context_kind");
        agrees::<ContextFact>("context_fact_kind");
        agrees::<ElementFact>("fact_kind");
        agrees::<Flow>("flow_direction");
        agrees::<Goal>("optimisation_goal");
        agrees::<Influence>("requirement_operator");
        agrees::<Limit>("limit_kind");
        agrees::<ListLevel>("list_level");
        agrees::<ModuleType>("module_type");
        agrees::<Op>("operator");
        agrees::<Extent>("time_extent");
        agrees::<Relation>("interval_relation");
        agrees::<RuleKind>("rule_topic");
    }
}
