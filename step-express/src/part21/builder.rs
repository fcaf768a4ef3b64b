//! Writes a new file.

use std::fmt::{Display, Write};

use super::{Id, Record, Value};

/// What the header of a new file says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Header<'a> {
    /// The schema that governs the data.
    pub schema: &'a str,
    /// What the file holds.
    pub description: &'a str,
    /// The name of the file.
    pub name: &'a str,
    /// When it was made, in ISO 8601. The builder never reads the clock.
    pub time_stamp: &'a str,
    /// Who made it.
    pub author: &'a str,
    /// Where the author works.
    pub organization: &'a str,
    /// The program that wrote it.
    pub system: &'a str,
}

impl<'a> Header<'a> {
    /// A header that says nothing else.
    pub fn new(schema: &'a str) -> Self {
        Self { schema, ..Self::default() }
    }
}

/// New instances, one a line, named in the order in which they come.
#[derive(Clone, Debug)]
pub(super) struct Appendix {
    pub(super) text: String,
    pub(super) last: u64,
    line_ending: &'static str,
}

impl Appendix {
    pub(super) fn after(last: u64, line_ending: &'static str) -> Self {
        Self { text: String::new(), last, line_ending }
    }

    pub(super) fn reserve(&mut self) -> Id {
        self.last += 1;
        Id(self.last)
    }

    pub(super) fn define(&mut self, id: Id, body: impl Display) -> Id {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{id}={body};{}", self.line_ending);
        id
    }
}

/// A new file, built one instance at a time.
///
/// ```
/// use step_express::part21::{Builder, File, Header, Record, Value};
///
/// let mut builder = Builder::new(&Header::new("DEMO"));
/// let point = builder.add(&Record::new("point", ["origin".into(), Value::list([0.0, 0.0])]));
/// let file = File::read(builder.finish().into_bytes(), "demo.stp")?;
/// assert_eq!(file.get(point).map(|point| point.source()), Some(&b"#1=POINT('origin',(0.,0.));"[..]));
/// # Ok::<(), step_express::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder(Appendix);

impl Builder {
    /// A file with this header and no instances yet.
    pub fn new(header: &Header<'_>) -> Self {
        let Header { schema, description, name, time_stamp, author, organization, system } = *header;
        let (author, organization) = (Value::list([author]), Value::list([organization]));
        let description = Record::new("FILE_DESCRIPTION", [Value::list([description]), "2;1".into()]);
        let name = [name.into(), time_stamp.into(), author, organization, system.into(), system.into(), "".into()];
        let (name, schema) = (Record::new("FILE_NAME", name), Record::new("FILE_SCHEMA", [Value::list([schema])]));
        let mut appendix = Appendix::after(0, "\n");
        appendix.text = format!("ISO-10303-21;\nHEADER;\n{description};\n{name};\n{schema};\nENDSEC;\nDATA;\n");
        Self(appendix)
    }

    /// Adds an instance.
    pub fn add(&mut self, record: &Record<'_>) -> Id {
        let id = self.reserve();
        self.0.define(id, record)
    }

    /// Adds a complex instance. Its records are put in the alphabetical order that the standard demands.
    pub fn add_complex(&mut self, records: &[Record<'_>]) -> Id {
        let mut records: Vec<_> = records.iter().collect();
        records.sort_by_key(|record| &record.name);
        let id = self.reserve();
        self.0.define(id, format_args!("({})", records.iter().map(ToString::to_string).collect::<String>()))
    }

    /// A name that others can refer to before [`define`](Self::define) gives it its record.
    pub fn reserve(&mut self) -> Id {
        self.0.reserve()
    }

    /// Adds the instance whose name was reserved. Call it once for each such name.
    pub fn define(&mut self, id: Id, record: &Record<'_>) {
        self.0.define(id, record);
    }

    /// The whole file, which is ASCII.
    pub fn finish(self) -> String {
        self.0.text + "ENDSEC;\nEND-ISO-10303-21;\n"
    }
}
