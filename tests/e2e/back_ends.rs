//! An empty store in SQLite or on the server that `tests/postgres` starts, with a small family to fill it.

use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};

use serde_json::Value;

use crate::support::{Folder, Ran, finish};

pub(crate) const GATE: &str = r#"family Gate "=Garden gate" version "1" {
  requirement width : 600..2600 mm
  attribute finish : one of { white, oak } default white
  working module leaf {
    instance L1 "@Light leaf" { most = 1000 mm, price = 100 EUR }
    instance L2 { most = 2600 mm, price = 180 EUR }
    working module closer { instance C5 { price = 40 EUR } }
  }
  component Hinge { price = 2.5 EUR }
  part hinges : Hinge[2..4]
  rule "The leaf must be wide enough": width <= leaf.most
  rule "Wide gates need three hinges": width > 1000 mm => count(hinges) >= 3
  let price = total(price)
  minimize price
  article "G-{leaf}"
}"#;

/// Makes a test on each kind of store of each function that takes a [`Bench`].
macro_rules! on_both {
    ($($test:ident),+ $(,)?) => {
        mod sqlite {
            $(#[test] fn $test() { super::$test(&super::Bench::sqlite()) })+
        }
        mod postgres {
            $(#[test] fn $test() { super::Bench::postgres().iter().for_each(super::$test) })+
        }
    };
}
pub(crate) use on_both;

pub(crate) struct Bench {
    pub(crate) folder: Folder,
    pub(crate) store: String,
}

impl Bench {
    pub(crate) fn sqlite() -> Self {
        let folder = Folder::new();
        folder.write("gate.family", GATE);
        Self { folder, store: "gates.db".into() }
    }

    /// `None`, after saying so, if there is no server.
    pub(crate) fn postgres() -> Option<Self> {
        static DATABASES: AtomicU32 = AtomicU32::new(0);
        let server = crate::support::variable("MORTISE_TEST_POSTGRES")?.into_string().expect("an address");
        let name = format!("test_{}_{}", std::process::id(), DATABASES.fetch_add(1, Ordering::Relaxed));
        let bench = Self { store: format!("{server}/postgres"), ..Self::sqlite() };
        bench.sql(&format!("CREATE DATABASE {name}")).expect("a new database");
        Some(Self { store: format!("{server}/{name}"), ..bench })
    }

    pub(crate) fn is_server(&self) -> bool {
        self.store.starts_with("postgres")
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        self.folder.command(&format!("{arguments} --store {}", self.store))
    }

    pub(crate) fn run(&self, arguments: &str) -> Ran {
        finish(&mut self.command(arguments))
    }

    /// The JSON of a command that must succeed.
    pub(crate) fn json(&self, arguments: &str) -> Value {
        let ran = self.run(&format!("{arguments} --json"));
        assert_eq!(ran.status, 0, "{arguments}: {}{}", ran.err, ran.out);
        ran.json()
    }

    /// The command that orders two gates of each width for a project.
    pub(crate) fn orders(&self, project: &str, widths: impl IntoIterator<Item = u32>) -> String {
        let rows: String = (1..).zip(widths).map(|(order, width)| format!("O{order},2,{width}\n")).collect();
        self.folder.write(&format!("{project}.csv"), format!("order,quantity,width\n{rows}"));
        format!("solve gate.family --batch {project}.csv")
    }

    /// Records the rows of an order list, with their headings, as a project, and returns the JSON.
    pub(crate) fn batch(&self, family: &str, project: &str, list: &str) -> Value {
        self.folder.write(&format!("{project}.family"), family);
        self.folder.write(&format!("{project}.csv"), list);
        let ran = self.run(&format!("solve {project}.family --batch {project}.csv --json"));
        assert!(ran.status < 2, "{}", ran.err);
        ran.json()
    }

    /// The JSON export with these further arguments.
    pub(crate) fn catalogue(&self, arguments: &str) -> Value {
        self.json(&format!("export --to json -o catalogue {arguments}"));
        serde_json::from_slice(&self.folder.read("catalogue/catalogue.json")).expect("JSON")
    }

    /// A file's text with plain line ends.
    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.folder.read(name)).trim_start_matches('\u{feff}').replace('\r', "")
    }

    /// Asks with another program than Mortise. Cells are parted by `|`.
    pub(crate) fn sql(&self, statement: &str) -> Result<Vec<String>, String> {
        if self.is_server() {
            let ran = finish(Command::new("psql").args(["-qAtX", "-c", statement, &self.store]));
            return if ran.status == 0 { Ok(ran.out.lines().map(String::from).collect()) } else { Err(ran.err) };
        }
        let ask = || -> rusqlite::Result<_> {
            let database = rusqlite::Connection::open(self.folder.path(&self.store))?;
            let mut query = database.prepare(statement)?;
            let columns = query.column_count();
            let text = |cell| match cell {
                rusqlite::types::Value::Text(text) => text,
                rusqlite::types::Value::Integer(number) => number.to_string(),
                rusqlite::types::Value::Real(number) => number.to_string(),
                _ => String::new(),
            };
            let rows = query.query_map([], |row| (0..columns).map(|at| row.get(at).map(text)).collect())?;
            rows.map(|row| row.map(|cells: Vec<_>| cells.join("|"))).collect()
        };
        ask().map_err(|error| error.to_string())
    }

    pub(crate) fn rows(&self, query: &str) -> Vec<String> {
        self.sql(query).unwrap_or_else(|error| panic!("{query}: {error}"))
    }

    pub(crate) fn counts<const N: usize>(&self, tables: [&str; N]) -> [u32; N] {
        tables.map(|table| self.rows(&format!("SELECT COUNT(*) FROM {table}"))[0].parse().expect("a number"))
    }
}

pub(crate) fn refused(bench: &Bench, arguments: &str, cause: &str) {
    let ran = bench.run(arguments);
    assert!(ran.status == 2 && ran.err.contains(cause), "{arguments}: {}", ran.err);
}

/// These keys of each object in a list, with `|` between them.
pub(crate) fn table(list: &Value, keys: &str) -> Vec<String> {
    let cell = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
    let row = |object: &Value| keys.split(' ').map(|key| cell(&object[key])).collect::<Vec<_>>().join("|");
    list.as_array().expect("a list").iter().map(row).collect()
}

/// One key of each object in the only list of a reply.
pub(crate) fn column(reply: &Value, key: &str) -> Vec<String> {
    let rows = reply.as_object().and_then(|lists| lists.values().next()?.as_array()).expect("a list");
    rows.iter().map(|row| row[key].as_str().map_or_else(|| row[key].to_string(), String::from)).collect()
}
