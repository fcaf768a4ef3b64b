//! The records that a run adds and changes, decoded for `mortise/_live.py`.

use mortise_model::Diagnostic;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use step_express::part21::{self, File, Id, Value};

/// The number, the entity and the attributes.
type Record = (u64, String, Vec<Attribute>);

#[derive(IntoPyObject)]
pub(crate) struct Changes {
    added: Vec<Record>,
    changed: Vec<Record>,
    removed: Vec<u64>,
}

impl Changes {
    pub(crate) fn new(changes: &part21::Changes) -> Result<Self, Diagnostic> {
        let removed = changes.removed.iter().map(|id| id.0).collect();
        Ok(Self { added: decode(&changes.added)?, changed: decode(&changes.changed)?, removed })
    }
}

fn decode(records: &[(Id, Vec<u8>)]) -> Result<Vec<Record>, Diagnostic> {
    let mut text = b"ISO-10303-21;HEADER;ENDSEC;DATA;\n".to_vec();
    records.iter().for_each(|(_, record)| text.extend(record));
    text.extend(b"\nENDSEC;END-ISO-10303-21;");
    let file = File::read(text, "the changes")?;
    let each = file.instances().map(|instance| {
        let record = instance.record()?;
        let attributes = record.values.into_iter().map(|value| Attribute(value.into_owned())).collect();
        Ok((instance.id().0, record.name.into_owned(), attributes))
    });
    each.collect()
}

/// A reference is `{"id": 12}`, a typed value is `{"type": "IFCLABEL", "value": "oak"}`, and a derived one is `...`.
struct Attribute(Value<'static>);

impl<'py> IntoPyObject<'py> for Attribute {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        match self.0 {
            Value::Derived => Ok(py.Ellipsis().into_bound(py)),
            Value::Integer(number) => number.into_bound_py_any(py),
            Value::Real(number) => number.into_bound_py_any(py),
            Value::Text(text) | Value::Binary(text) => text.into_bound_py_any(py),
            Value::Enumeration(item) => match &*item {
                "T" | "F" => (item == "T").into_bound_py_any(py),
                "U" => "UNKNOWN".into_bound_py_any(py),
                item => item.into_bound_py_any(py),
            },
            Value::Reference(id) => {
                let reference = PyDict::new(py);
                reference.set_item("id", id.0)?;
                Ok(reference.into_any())
            }
            Value::List(items) => Ok(PyTuple::new(py, items.into_iter().map(Self))?.into_any()),
            Value::Typed(name, value) => {
                let typed = PyDict::new(py);
                typed.set_item("type", name)?;
                typed.set_item("value", Self(*value))?;
                Ok(typed.into_any())
            }
            _ => Ok(py.None().into_bound(py)),
        }
    }
}
