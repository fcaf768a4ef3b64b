//! Failures as the exceptions of `mortise/_errors.py`.

use std::any::Any;

use mortise_store::without_passwords;
use mortise_suite::Failure;
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

const MODULE: &str = "mortise._errors";

fn exception<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> PyErr {
    py.import(MODULE)
        .and_then(|errors| errors.call_method1(class, arguments))
        .map_or_else(|error| error, PyErr::from_value)
}

pub(crate) fn of_failure(py: Python<'_>, failure: &Failure) -> PyErr {
    let text = without_passwords(&failure.to_string());
    match failure {
        Failure::Invalid(faults) => {
            exception(py, "input_error", (text, mortise_host::json::errors(faults, without_passwords).to_string()))
        }
        _ => exception(py, "Interrupted", (text,)),
    }
}

pub(crate) fn of_panic(py: Python<'_>, panic: Option<Box<dyn Any + Send>>) -> PyErr {
    let words = |panic: Box<dyn Any + Send>| {
        panic.downcast_ref::<String>().cloned().or_else(|| panic.downcast_ref::<&str>().map(|&words| words.to_owned()))
    };
    exception(py, "InternalError", (format!("Mortise has a fault: {}", panic.and_then(words).unwrap_or_default()),))
}

pub(crate) fn is_interruption(py: Python<'_>, error: &PyErr) -> bool {
    py.import(MODULE).and_then(|errors| errors.getattr("Interrupted")).is_ok_and(|class| error.is_instance(py, &class))
}
