//! Parameters and records, and how they are written.

use std::borrow::Cow;
use std::fmt::{self, Write};

use super::text;

/// The name of an instance: the 12 of `#12`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(pub u64);

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// One parameter of a record. It displays as Part 21, in ASCII.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// `$`
    #[default]
    Unset,
    /// `*`
    Derived,
    /// `12`
    Integer(i64),
    /// `1.5`. Part 21 has no infinity and no NaN: they are written as `$`.
    Real(f64),
    /// `'text'`, with its escapes resolved.
    Text(Cow<'a, str>),
    /// `.LEFT.`, in upper case and without the dots. Truth values are `T`, `F` and `U`.
    Enumeration(Cow<'a, str>),
    /// `"0FF"`, without the quotes.
    Binary(Cow<'a, str>),
    /// `#12`
    Reference(Id),
    /// `(1,2)`
    List(Vec<Value<'a>>),
    /// `LENGTH_MEASURE(1.5)`, with the name in upper case.
    Typed(Cow<'a, str>, Box<Value<'a>>),
}

impl<'a> Value<'a> {
    /// An item of an enumeration, in any letter case.
    pub fn enumeration(item: impl Into<Cow<'a, str>>) -> Self {
        Self::Enumeration(upper_case(item.into()))
    }

    /// A value with the name of its type, as a select needs it.
    pub fn typed(name: impl Into<Cow<'a, str>>, value: impl Into<Self>) -> Self {
        Self::Typed(upper_case(name.into()), Box::new(value.into()))
    }

    /// A list.
    pub fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    /// The value without any type names around it. All the `as_` methods look through them.
    pub fn untyped(&self) -> &Self {
        let mut value = self;
        while let Self::Typed(_, inner) = value {
            value = inner;
        }
        value
    }

    /// Whether it is `$` or `*`.
    pub fn is_missing(&self) -> bool {
        matches!(self.untyped(), Self::Unset | Self::Derived)
    }

    /// The integer.
    pub fn as_integer(&self) -> Option<i64> {
        if let Self::Integer(number) = self.untyped() { Some(*number) } else { None }
    }

    /// The real, or an integer as one.
    pub fn as_real(&self) -> Option<f64> {
        if let Self::Real(number) = self.untyped() { Some(*number) } else { self.as_integer().map(|n| n as f64) }
    }

    /// The text.
    pub fn as_text(&self) -> Option<&str> {
        if let Self::Text(text) = self.untyped() { Some(text) } else { None }
    }

    /// The item of an enumeration.
    pub fn as_enumeration(&self) -> Option<&str> {
        if let Self::Enumeration(item) = self.untyped() { Some(item) } else { None }
    }

    /// The truth value, unless it is unknown.
    pub fn as_bool(&self) -> Option<bool> {
        match self.as_enumeration()? {
            "T" | "TRUE" => Some(true),
            "F" | "FALSE" => Some(false),
            _ => None,
        }
    }

    /// The instance that it refers to.
    pub fn as_reference(&self) -> Option<Id> {
        if let Self::Reference(id) = self.untyped() { Some(*id) } else { None }
    }

    /// The items of a list.
    pub fn as_list(&self) -> Option<&[Self]> {
        if let Self::List(items) = self.untyped() { Some(items) } else { None }
    }

    /// The items of a list; nothing for a missing value; else the value alone.
    pub fn items(&self) -> &[Self] {
        self.as_list().unwrap_or(if self.is_missing() { &[] } else { std::slice::from_ref(self) })
    }

    /// The same value, no longer borrowed from a file.
    pub fn into_owned(self) -> Value<'static> {
        let own = |text: Cow<'_, str>| Cow::Owned(text.into_owned());
        match self {
            Self::Unset => Value::Unset,
            Self::Derived => Value::Derived,
            Self::Integer(number) => Value::Integer(number),
            Self::Real(number) => Value::Real(number),
            Self::Text(text) => Value::Text(own(text)),
            Self::Enumeration(item) => Value::Enumeration(own(item)),
            Self::Binary(digits) => Value::Binary(own(digits)),
            Self::Reference(id) => Value::Reference(id),
            Self::List(items) => Value::List(items.into_iter().map(Self::into_owned).collect()),
            Self::Typed(name, value) => Value::Typed(own(name), Box::new(value.into_owned())),
        }
    }
}

macro_rules! value_from {
    ($($from:ty => $make:expr),* $(,)?) => {$(
        impl<'a> From<$from> for Value<'a> {
            fn from(value: $from) -> Self {
                $make(value)
            }
        }
    )*};
}

value_from! {
    i64 => Value::Integer,
    f64 => Value::Real,
    Id => Value::Reference,
    bool => |truth| Value::Enumeration(Cow::Borrowed(if truth { "T" } else { "F" })),
    &'a str => |text| Value::Text(Cow::Borrowed(text)),
    String => |text| Value::Text(Cow::Owned(text)),
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Unset, Into::into)
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => f.write_char('$'),
            Self::Derived => f.write_char('*'),
            Self::Integer(number) => write!(f, "{number}"),
            Self::Real(number) => write_real(*number, f),
            Self::Text(content) => text::encode(content, f),
            Self::Enumeration(item) => write!(f, ".{item}."),
            Self::Binary(digits) => write!(f, "\"{digits}\""),
            Self::Reference(id) => id.fmt(f),
            Self::List(items) => write_list(items, f),
            Self::Typed(name, value) => write!(f, "{name}({value})"),
        }
    }
}

/// The shortest digits that read back as `number`, always with a point.
fn write_real(number: f64, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    if !number.is_finite() {
        f.write_char('$')
    } else if number.fract() == 0.0 && number.abs() < 1e15 {
        write!(f, "{}.", number as i64)
    } else if (1e-5..1e15).contains(&number.abs()) {
        write!(f, "{number}")
    } else {
        let digits = format!("{number:E}");
        f.write_str(&if digits.contains('.') { digits } else { digits.replace('E', ".E") })
    }
}

fn write_list(items: &[Value<'_>], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_char('(')?;
    for (at, item) in items.iter().enumerate() {
        if at > 0 {
            f.write_char(',')?;
        }
        fmt::Display::fmt(item, f)?;
    }
    f.write_char(')')
}

pub(super) fn upper_case(name: Cow<'_, str>) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_lowercase()) { name.to_ascii_uppercase().into() } else { name }
}

/// An entity's name and its parameters: `POINT('',(0.,1.))`. A complex instance has several.
#[derive(Clone, Debug, PartialEq)]
pub struct Record<'a> {
    /// The entity, in upper case.
    pub name: Cow<'a, str>,
    /// The parameters.
    pub values: Vec<Value<'a>>,
}

impl<'a> Record<'a> {
    /// A record of the entity `name`, in any letter case.
    pub fn new(name: impl Into<Cow<'a, str>>, values: impl Into<Vec<Value<'a>>>) -> Self {
        Self { name: upper_case(name.into()), values: values.into() }
    }

    /// The parameter at `position`, counted from 0; `$` if the record is too short.
    pub fn get(&self, position: usize) -> &Value<'a> {
        self.values.get(position).unwrap_or(&Value::Unset)
    }
}

impl fmt::Display for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        write_list(&self.values, f)
    }
}
