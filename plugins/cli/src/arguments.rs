//! The command line.

mod change;
mod insert;
mod plan;
mod serve;
mod store;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand};
use mortise_formats::ap214::Style;

pub(crate) use change::{Change, DesignSource, Edits, Map, Range};
pub(crate) use insert::Insert;
pub(crate) use plan::Plan;
pub(crate) use serve::Serve;
pub(crate) use store::{Export, Store, StoreCommand};

/// Fits configurable products into buildings.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 done; 1 the answer is no or not known; 2 bad input, and nothing was written."
)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub(crate) json: bool,
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// Configure the example building with the example families
    #[command(after_help = "Example: mortise demo")]
    Demo(Demo),
    /// Write the example building and all example families to a folder
    #[command(after_help = "Example: mortise examples")]
    Examples(Examples),
    /// Do the whole job in a browser, with the building in 3D
    #[command(after_help = "Example: mortise serve house.ifc --family door.family")]
    Serve(Serve),
    /// List the elements of an IFC model with their sizes and properties
    #[command(after_help = "Example: mortise elements house.ifc --class IfcWall --json")]
    Elements(Elements),
    /// Turn each element that a family fits into a product that can be ordered
    #[command(
        after_help = "Example: mortise configure house.ifc --family door.family -o out.ifc --store products.db\n\
        Example: mortise configure house.ifc --family door.family --set finish=oak -o oak.ifc --store products.db"
    )]
    Configure(Configure),
    /// Cut a new opening into a wall, and fill it with a configured door or window
    #[command(
        after_help = "Example: mortise insert house.ifc --family door.family --into 136MivYVvVBxBMGVm_s9Bg --at 600mm width=885 height=2010 -o out.ifc"
    )]
    Insert(Insert),
    /// Check an IFC model against an IDS
    #[command(after_help = "Example: mortise audit house.ifc --requirements house.ids")]
    Audit(Audit),
    /// Show the values that still lead to a valid product
    #[command(after_help = "Example: mortise options door.family fire=EI60 height=2400")]
    Options(Question),
    /// Count the variants exactly
    #[command(after_help = "Example: mortise count door.family width=900 height=2100")]
    Count(Question),
    /// Complete some choices to the best variant
    #[command(after_help = "Example: mortise solve door.family width=900 height=2100 fire=EI30 --best 3")]
    Solve(Solve),
    /// Find the shortest schedule that makes a product
    #[command(
        after_help = "Example: mortise plan building.family type=office storeys=2 width=20 length=30 --gantt plan.svg"
    )]
    Plan(Plan),
    /// Find the smallest repair of a finished design after a value or a rule has changed
    #[command(after_help = "Example: mortise change hydrotreater.family --design design.json Fv=900")]
    Change(Change),
    /// Show the values that each parameter of a finished design can take with nothing else changing
    #[command(after_help = "Example: mortise range hydrotreater.family --design design.json DP")]
    Range(Range),
    /// Draw which rules tie which parameters together, and what a change reaches
    #[command(after_help = "Example: mortise map hydrotreater.family --design design.json Fv=900 -o map.svg")]
    Map(Map),
    /// Configure step by step, with one JSON object a line each way
    #[command(
        after_help = r#"Example: echo '{"op": "set", "name": "fire", "value": "EI60"}' | mortise session door.family"#
    )]
    Session(Session),
    /// Find contradictions, dead options and slips in a family
    #[command(after_help = "Example: mortise check door.family --redundant")]
    Check(Check),
    /// Write a family as one file for others, without what is private
    #[command(after_help = "Example: mortise publish door.family -o door.step")]
    Publish(Publish),
    /// Keep and trace families, runs and variants
    #[command(after_help = "Example: mortise store where-used closer=C5 --store products.db")]
    Store(Store),
    /// Write stored variants for a PDM or ERP system
    #[command(after_help = "Example: mortise export --store products.db --to csv -o for-erp")]
    Export(Export),
    /// List the formats that are built in, and the plugins on the PATH
    #[command(after_help = "Example: mortise plugins")]
    Plugins,
    /// Print the EXPRESS schema of the STEP files that Mortise writes, or check another one
    #[command(after_help = "Example: mortise schema > mortise.exp")]
    Schema(Schema),
    /// Check a STEP or IFC file against an EXPRESS schema
    #[command(after_help = "Example: mortise validate door.step --schema mortise.exp")]
    Validate(Validate),
    /// Print a script with which a shell completes commands and options
    #[command(after_help = "Example: mortise completions bash > mortise.bash")]
    Completions(Completions),
}

#[derive(Args)]
pub(crate) struct Schema {
    /// An EXPRESS file to check
    #[arg(value_name = "FILE.exp")]
    pub(crate) file: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct Validate {
    /// A Part 21 file
    pub(crate) file: PathBuf,
    /// Its schema [default: Mortise's own for its files; for others, only syntax and references are checked]
    #[arg(long, value_name = "FILE.exp")]
    pub(crate) schema: Option<PathBuf>,
    /// How many operations one rule may take on one instance
    #[arg(long, value_name = "N")]
    pub(crate) step_limit: Option<u64>,
}

#[derive(Args)]
pub(crate) struct Demo {
    /// Where its inputs and outputs go
    #[arg(default_value = "mortise-demo")]
    pub(crate) dir: PathBuf,
}

#[derive(Args)]
pub(crate) struct Examples {
    /// Where they go
    #[arg(default_value = "mortise-examples")]
    pub(crate) dir: PathBuf,
}

#[derive(Args)]
pub(crate) struct Completions {
    /// The shell that is to read it
    pub(crate) shell: clap_complete::Shell,
}

#[derive(Args)]
pub(crate) struct Elements {
    /// An IFC2X3, IFC4 or IFC4X3 file
    pub(crate) model: PathBuf,
    /// A class to list, with its subtypes; may be repeated [default: what the families fit, or doors and windows]
    #[arg(long = "class", value_name = "CLASS")]
    pub(crate) classes: Vec<String>,
    /// A family whose requirements and attributes become columns of the schedule; may be repeated
    #[arg(long = "family", value_name = "FAMILY", num_args = 1..)]
    pub(crate) families: Vec<PathBuf>,
    /// Write a schedule to fill in (.xlsx or .csv)
    #[arg(short, long, value_name = "SCHEDULE")]
    pub(crate) output: Option<PathBuf>,
    /// Replace the schedule even if it exists with other content
    #[arg(long, requires = "output")]
    pub(crate) force: bool,
    /// The code page of the model's text, if that is not Unicode
    #[arg(long, value_name = "NAME")]
    pub(crate) code_page: Option<String>,
}

#[derive(Args)]
pub(crate) struct Audit {
    /// An IFC2X3, IFC4 or IFC4X3 file
    pub(crate) model: PathBuf,
    /// An IDS file; may be repeated
    #[arg(long, value_name = "IDS", required = true, num_args = 1..)]
    pub(crate) requirements: Vec<PathBuf>,
    /// The code page of the model's text, if that is not Unicode
    #[arg(long, value_name = "NAME")]
    pub(crate) code_page: Option<String>,
}

#[derive(Args, Default)]
pub(crate) struct Configure {
    /// An IFC2X3, IFC4 or IFC4X3 file, or a .mortise project, to which the other arguments add
    pub(crate) model: PathBuf,
    /// A .family file or a published STEP family; may be repeated
    #[arg(long = "family", value_name = "FAMILY", num_args = 1..)]
    pub(crate) families: Vec<PathBuf>,
    /// An IDS, a schedule (.xlsx, .csv) or a .requirements file; may be repeated
    #[arg(long, value_name = "FILE", num_args = 1..)]
    pub(crate) requirements: Vec<PathBuf>,
    /// Configure only these elements, as in 'IfcDoor and storey.name == "Ground floor"'
    #[arg(long, value_name = "SELECTOR")]
    pub(crate) select: Option<String>,
    /// The code page of the model's text, if that is not Unicode: gb18030, shift_jis, windows-1251 and so on
    #[arg(long, value_name = "NAME")]
    pub(crate) code_page: Option<String>,
    /// The configured model of the last run, whose decisions and type marks carry over to this export
    #[arg(long, value_name = "OLD.ifc")]
    pub(crate) previous: Option<PathBuf>,
    /// Where each element has its number: Name, Tag, Description, a property, Set.Property, or room to number them by room [default: Mark]
    #[arg(long, value_name = "SOURCE")]
    pub(crate) mark: Option<String>,
    /// Choose anew for elements that already have a product, instead of changing as little as can be
    #[arg(long)]
    pub(crate) afresh: bool,
    /// Let each opening follow the size of its product, where it can
    #[arg(long)]
    pub(crate) resize_openings: bool,
    /// End with status 1 if any issue is open
    #[arg(long)]
    pub(crate) strict: bool,
    /// Show what would be done, and leave the model and the store as they are
    #[arg(long)]
    pub(crate) dry_run: bool,
    /// A value for every element, over what the model states; FAMILY.NAME limits it to one family
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = setting)]
    pub(crate) settings: Vec<(String, String)>,
    /// The configured model
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: Option<PathBuf>,
    /// Replace the model with the configured one
    #[arg(long, conflicts_with = "output")]
    pub(crate) in_place: bool,
    /// Also write a project file, with which the same run can be repeated and continued
    #[arg(long, value_name = "NAME.mortise")]
    pub(crate) save: Option<PathBuf>,
    /// Also write the families, requirement lists and variants as a STEP file
    #[arg(long, value_name = "FILE")]
    pub(crate) step: Option<PathBuf>,
    /// Also write the products as AP214 assemblies
    #[arg(long, value_name = "FILE")]
    pub(crate) assemblies: Option<PathBuf>,
    /// Components as placed pieces (cad) or as quantities (pdm) [default: cad]
    #[arg(long, value_name = "STYLE", value_parser = ["cad", "pdm"], hide_possible_values = true, requires = "assemblies")]
    pub(crate) assembly_style: Option<String>,
    /// Also write the schedule, types, key plans and order list (.html or .xlsx); may be repeated
    #[arg(long = "report", value_name = "FILE")]
    pub(crate) reports: Vec<PathBuf>,
    /// Also write a version of the report without prices or makers; may be repeated
    #[arg(long = "tender", value_name = "FILE")]
    pub(crate) tenders: Vec<PathBuf>,
    /// The columns of the schedule, as in 'mark as No.,to_room,fire,finish'
    #[arg(long, value_name = "KEY[ as HEADING]", value_delimiter = ',')]
    pub(crate) columns: Vec<String>,
    /// Also write the unmet elements and open issues as BCF 2.1
    #[arg(long, value_name = "FILE.bcf")]
    pub(crate) issues: Option<PathBuf>,
    /// Also record the run in this store: an SQLite file or a postgres:// address
    #[arg(long, value_name = "DB")]
    pub(crate) store: Option<PathBuf>,
    /// The project that the stored run belongs to [default: the model's name]
    #[arg(long, requires = "store")]
    pub(crate) project: Option<String>,
    /// How long the search for one product may take [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
}

#[derive(Args)]
pub(crate) struct FamilyFile {
    /// A .family file, a published STEP family, a .uvl file or an XCSP 2.1 .xml file
    #[arg(value_name = "FAMILY")]
    pub(crate) path: PathBuf,
    /// The family to use, if the file holds several
    #[arg(long)]
    pub(crate) name: Option<String>,
}

#[derive(Args)]
pub(crate) struct Question {
    #[command(flatten)]
    pub(crate) family: FamilyFile,
    /// Choices, oldest first
    #[arg(value_name = "NAME=VALUE", value_parser = setting)]
    pub(crate) choices: Vec<(String, String)>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
}

#[derive(Args)]
pub(crate) struct Solve {
    #[command(flatten)]
    pub(crate) question: Question,
    /// List this many variants, best first
    #[arg(long, value_name = "K", default_value = "1")]
    pub(crate) best: std::num::NonZeroUsize,
    /// Configure each row of this order list (.xlsx, .csv); NAME=VALUE then fills what a row leaves open
    #[arg(long, value_name = "ORDERS", conflicts_with = "best")]
    pub(crate) batch: Option<PathBuf>,
    /// Write the results of the order list (.xlsx or .csv)
    #[arg(short, long, value_name = "RESULTS", requires = "batch")]
    pub(crate) output: Option<PathBuf>,
    /// Also record the order list in this store
    #[arg(long, value_name = "DB", requires = "batch")]
    pub(crate) store: Option<OsString>,
    /// The project that the stored orders belong to [default: the list's name]
    #[arg(long, requires = "store")]
    pub(crate) project: Option<String>,
    /// Also write the variants as AP214 assemblies
    #[arg(long, value_name = "FILE")]
    pub(crate) assembly: Option<PathBuf>,
    /// Components as placed pieces (cad) or as quantities (pdm)
    #[arg(long, value_name = "STYLE", default_value = "cad", requires = "assembly")]
    pub(crate) assembly_style: Style,
    /// Also write a quotation with a data sheet for each product (.html)
    #[arg(long, value_name = "FILE")]
    pub(crate) report: Option<PathBuf>,
    /// The language of the quotation, such as de
    #[arg(long, value_name = "CODE", requires = "report")]
    pub(crate) language: Option<String>,
}

#[derive(Args)]
pub(crate) struct Session {
    #[command(flatten)]
    pub(crate) family: FamilyFile,
    /// Give up on each request after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
}

#[derive(Args)]
pub(crate) struct Check {
    #[command(flatten)]
    pub(crate) family: FamilyFile,
    /// Also find rules that follow from the others
    #[arg(long)]
    pub(crate) redundant: bool,
    /// Instead, tell what it adds to and removes from this earlier version
    #[arg(long, value_name = "OLD", conflicts_with = "redundant")]
    pub(crate) against: Option<PathBuf>,
    /// Give up after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
}

#[derive(Args)]
pub(crate) struct Publish {
    #[command(flatten)]
    pub(crate) family: FamilyFile,
    /// The published file
    #[arg(short, long, value_name = "OUT")]
    pub(crate) output: PathBuf,
    /// Its format [default: by the output's extension, or else step]
    #[arg(long)]
    pub(crate) format: Option<String>,
    /// Publish only the variants with this value; may be repeated
    #[arg(long = "freeze", value_name = "NAME=VALUE", value_parser = setting)]
    pub(crate) frozen: Vec<(String, String)>,
    /// For the format ifc: choices that are completed to a variant of the library; may be repeated
    #[arg(long = "variant", value_name = "NAME=VALUE,...", value_parser = settings)]
    pub(crate) variants: Vec<Settings>,
    /// For the format ifc: how many variants each --variant gives [default: 1, or without one the 10 best]
    #[arg(long, value_name = "K")]
    pub(crate) best: Option<std::num::NonZeroUsize>,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write it as name=value")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

/// Under its own name, clap takes it for one value.
type Settings = Vec<(String, String)>;

fn settings(text: &str) -> Result<Settings, &'static str> {
    text.split(',').map(setting).collect()
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("write a number of seconds")
}
