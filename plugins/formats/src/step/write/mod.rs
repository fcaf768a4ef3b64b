//! Writes families and runs. An instance comes after all that it refers to.

/// Adds an instance to an [`Output`]. The attributes that are not named are `$`.
macro_rules! add {
    ($out:expr, $entity:ident { $($attribute:ident: $value:expr),* $(,)? }) => {
        add!($out, (crate::step::entity::Entity::$entity) { $($attribute: $value),* })
    };
    ($out:expr, ($entity:expr) { $($attribute:ident: $value:expr),* $(,)? } $(with $more:expr)?) => {{
        let fields = [$((stringify!($attribute), step_express::part21::Value::from($value))),*];
        $out.add($entity, fields.into_iter()$(.chain($more))?)
    }};
}

mod annotation;
mod change;
mod expression;
mod family;
mod output;
mod process;
mod rule;
mod run;
mod sales;
mod shape;
mod structure;
mod variable;
mod written;

use mortise_host::Run;
use mortise_model::{Diagnostic, Family};
use step_express::part21::Value;

use super::version::needed_for;
use output::Output;
use written::Written;

pub(super) fn family_file(family: &Family) -> Result<String, Diagnostic> {
    let families = std::slice::from_ref(family);
    let mut out = Output::new(&family.name, "A product family", needed_for(families));
    publish(&mut out, families)?;
    Ok(out.finish())
}

pub(super) fn run_file(run: &Run) -> Result<String, Diagnostic> {
    let mut out =
        Output::new(&run.model_name, "Product families, requirement lists and variants", needed_for(&run.families));
    let families = publish(&mut out, &run.families)?;
    run::write(&mut out, &families, run)?;
    Ok(out.finish())
}

fn publish<'f>(out: &mut Output, families: &'f [Family]) -> Result<Vec<Written<'f>>, Diagnostic> {
    let written = families.iter().map(|family| family::write(out, family)).collect::<Result<Vec<_>, _>>()?;
    add!(out, Publication { families: Value::list(written.iter().map(|family| family.class)) });
    Ok(written)
}
