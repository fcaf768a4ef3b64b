//! The information model in EXPRESS.

/// The text of the EXPRESS schema (ISO 10303-11) in which families and runs are written as STEP files.
pub const EXPRESS_SCHEMA: &str = include_str!("../schema/mortise.exp");

/// [`EXPRESS_SCHEMA`], parsed.
pub fn express_schema() -> &'static step_express::express::Schema {
    static PARSED: std::sync::OnceLock<step_express::express::Schema> = std::sync::OnceLock::new();
    let parse = || step_express::express::Schema::parse(EXPRESS_SCHEMA.as_bytes(), "mortise.exp");
    PARSED.get_or_init(|| parse().expect("the tests read the schema that is built in"))
}
