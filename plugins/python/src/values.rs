//! Values and sets of values, to and from Python.

use mortise_configurator::{Choice, Options};
use mortise_model::{
    Datum, Diagnostic, Domain, Family, Number, Quantity, Role, Unit, ValueSet, Variable, unknown_kind,
};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyType;

/// `None`, a `bool`, a `str`, an `int` or a `Fraction`.
#[derive(Clone, Debug)]
pub(crate) struct Value(pub(crate) Option<Datum>);

/// Names with their values, which Python turns into a dictionary.
pub(crate) type Pairs = Vec<(String, Value)>;

impl Value {
    fn number(number: Number) -> Self {
        Self(Some(Datum::Number(Quantity::plain(number))))
    }
}

impl<'py> IntoPyObject<'py> for Value {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        static FRACTION: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        match self.0 {
            None => Ok(py.None().into_bound(py)),
            Some(Datum::Bool(truth)) => truth.into_bound_py_any(py),
            Some(Datum::Text(text)) => (&*text).into_bound_py_any(py),
            Some(Datum::Number(date)) if date.unit.is_date() => date.to_string().into_bound_py_any(py),
            Some(Datum::Number(Quantity { number, .. })) => match number.to_whole() {
                Some(whole) => whole.into_bound_py_any(py),
                None => FRACTION.import(py, "fractions", "Fraction")?.call1((number.numerator(), number.denominator())),
            },
        }
    }
}

/// `mortise._values.exact` has made it one of the types above.
impl FromPyObject<'_, '_> for Value {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if value.is_none() {
            return Ok(Self(None));
        }
        if let Ok(truth) = value.extract::<bool>() {
            return Ok(Self(Some(Datum::Bool(truth))));
        }
        if value.is_instance_of::<pyo3::types::PyString>() {
            return Ok(Self(Some(Datum::text(&value.extract::<String>()?))));
        }
        let part = |name: &str| value.getattr(name)?.extract::<i128>();
        let number = part("numerator").ok().zip(part("denominator").ok()).and_then(|(a, b)| Number::fraction(a, b));
        number.map(Self::number).ok_or_else(|| PyValueError::new_err("this number has too many digits"))
    }
}

pub(crate) fn read_choices(family: &Family, pairs: &Pairs) -> Result<Vec<Choice>, Diagnostic> {
    pairs.iter().map(|(name, value)| Choice::read(family, name, value.0.as_ref())).collect()
}

pub(crate) fn pairs_of(family: &Family, choices: &[Choice]) -> Pairs {
    choices.iter().map(|it| (family.variable(it.variable).name.clone(), Value(it.datum(family)))).collect()
}

/// A set of values. Numbers come as runs of first, step and count, since there may be millions.
#[derive(IntoPyObject)]
pub(crate) struct Values {
    listed: Vec<Value>,
    runs: Vec<(Value, Value, u32)>,
    text: String,
}

impl Values {
    pub(crate) fn new(variable: &Variable, options: &Options) -> Self {
        let domain = &variable.domain;
        let mut listed = Vec::from_iter(options.absent.then_some(Value(None)));
        let is_listed = domain.unit().is_none_or(Unit::is_date);
        if is_listed {
            listed.extend(options.values.iter().map(|value| Value(domain.value(value))));
        }
        let runs = domain.steps_of(&options.values).filter(|_| !is_listed);
        let runs = runs.map(|steps| (Value::number(steps.first()), Value::number(steps.step()), steps.count()));
        Self { listed, runs: runs.collect(), text: options.describe(variable) }
    }

    /// Those that `options` does not have.
    pub(crate) fn besides(variable: &Variable, options: &Options) -> Self {
        let values = options.values.complement(variable.domain.size());
        Self::new(variable, &Options { values, absent: variable.optional && !options.absent })
    }

    /// The valid values of each variable, by its name.
    pub(crate) fn of_all(family: &Family, options: impl IntoIterator<Item = Options>) -> Vec<(String, Self)> {
        family.variables.iter().zip(options).map(|(it, options)| (it.name.clone(), Self::new(it, &options))).collect()
    }
}

#[derive(IntoPyObject)]
pub(crate) struct VariableData {
    name: String,
    title: Option<String>,
    role: &'static str,
    purpose: &'static str,
    unit: Option<String>,
    values: Values,
    titles: Vec<(String, String)>,
}

impl VariableData {
    #[warn(clippy::wildcard_enum_match_arm)]
    pub(crate) fn new(variable: &Variable) -> Self {
        let all = Options { values: ValueSet::run(0..variable.domain.size()), absent: variable.optional };
        let symbols = if let Domain::Symbols { symbols, .. } = &variable.domain { &symbols[..] } else { &[] };
        Self {
            name: variable.name.clone(),
            title: variable.title.clone(),
            role: match variable.role {
                Role::Requirement { .. } => "requirement",
                Role::Attribute => "attribute",
                Role::Module => "module",
                Role::Part => "part",
                _ => unknown_kind(),
            },
            purpose: variable.purpose.name(),
            unit: variable
                .domain
                .unit()
                .filter(|unit| **unit != Unit::NONE && !unit.is_date())
                .map(|unit| unit.symbol().to_owned()),
            values: Values::new(variable, &all),
            titles: symbols.iter().filter_map(|it| Some((it.name.to_string(), it.title.clone()?))).collect(),
        }
    }
}
