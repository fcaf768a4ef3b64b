//! `mortise._native`: the calls behind the Python package, whose modules give them their names, types and docstrings.
//!
//! Results are plain dictionaries. `mortise/_native.pyi` declares what is here.

mod changes;
mod errors;
mod family;
mod outcomes;
mod project;
mod refusal;
mod session;
mod store;
mod values;
mod work;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;

/// As in the program. It serves only this module's own allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Runs the `mortise` command, and returns its exit status. The process must end after it.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| mortise_cli::main(arguments))
}

#[pyfunction]
fn examples(py: Python<'_>, folder: PathBuf) -> PyResult<Vec<PathBuf>> {
    work::write(py, move |_| Ok(mortise_host::unpack_examples(&folder)?))
}

#[pymodule]
#[pyo3(name = "_native")]
fn native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(command, module)?)?;
    module.add_function(wrap_pyfunction!(examples, module)?)?;
    module.add_function(wrap_pyfunction!(family::load, module)?)?;
    module.add_function(wrap_pyfunction!(family::parse, module)?)?;
    module.add_class::<family::Family>()?;
    module.add_class::<outcomes::Variant>()?;
    module.add_class::<session::Session>()?;
    module.add_class::<project::Model>()?;
    module.add_class::<project::Project>()?;
    module.add_class::<store::Store>()
}
