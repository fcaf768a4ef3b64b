//! The open points of a run as BCF 2.1: a topic for each element without a product, and for each kind of issue that an
//! element has.

use std::collections::BTreeMap;
use std::io::{self, Cursor, Write};

use mortise_host::{Exporter, Guess, Issue, Outcome, Run, Status};
use mortise_ifc_bridge::View;
use mortise_model::Diagnostic;
use sha2::{Digest, Sha256};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::files::unwritable;
use crate::markup::escaped;
use crate::schedule::issued::row_keys;

const XML: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;
/// For a model whose header has no time. Nothing depends on the clock.
const NO_TIME: &str = "2000-01-01T00:00:00";

/// The `bcf` format.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bcf;

struct Topic<'a> {
    /// What it is about, in words that stay the same from run to run.
    subject: String,
    kind: &'a str,
    is_error: bool,
    title: String,
    lines: Vec<String>,
    element: Option<usize>,
}

impl Exporter for Bcf {
    fn name(&self) -> &str {
        "bcf"
    }

    fn shows_private(&self) -> bool {
        true
    }

    fn needs_handover(&self) -> bool {
        true
    }

    fn export(&self, run: &Run, out: &mut dyn Write) -> Result<(), Diagnostic> {
        archive(&run.redacted()).and_then(|bytes| out.write_all(&bytes)).map_err(unwritable)
    }
}

fn archive(run: &Run) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, content: &str| {
        zip.start_file(name, SimpleFileOptions::default().last_modified_time(zip::DateTime::default()))?;
        writeln!(zip, "{XML}\n{content}")
    };
    add("bcf.version", r#"<Version VersionId="2.1"><DetailedVersion>2.1</DetailedVersion></Version>"#)?;
    for topic in topics(run) {
        let (guid, view_guid) = (guid(&topic.subject), guid(&format!("view of {}", topic.subject)));
        let view = topic.element.map(|element| viewpoint(run, element, &view_guid));
        add(&format!("{guid}/markup.bcf"), &markup(run, &topic, &guid, view.as_ref().map(|_| &*view_guid)))?;
        view.iter().try_for_each(|view| add(&format!("{guid}/viewpoint.bcfv"), view))?;
    }
    Ok(zip.finish()?.into_inner())
}

fn topics(run: &Run) -> Vec<Topic<'_>> {
    let identity =
        |(at, outcome): (usize, &'_ Outcome)| run.handover.identities.get(at).unwrap_or(&outcome.global_id).clone();
    let identities: Vec<_> = run.elements.iter().enumerate().map(identity).collect();
    let mut topics = Vec::new();
    for (at, (outcome, key)) in run.elements.iter().zip(row_keys(identities.iter().map(String::as_str))).enumerate() {
        let place =
            Vec::from_iter([&outcome.name, &outcome.storey].into_iter().flatten().map(String::as_str)).join(", ");
        if matches!(outcome.status, Status::Unmet | Status::Skipped) {
            topics.push(Topic {
                subject: format!("{key} without a product"),
                kind: outcome.status.name(),
                is_error: true,
                title: format!("{} has no product", outcome.label()),
                lines: [place.clone()].into_iter().chain(outcome.reasons.iter().cloned()).collect(),
                element: Some(at),
            });
        }
        for (kind, issues) in grouped(&outcome.issues, Issue::kind) {
            let title = format!("{}: {}", outcome.label(), issues[0]);
            let lines = [place.clone()].into_iter().chain(described(&issues)).collect();
            topics.push(Topic {
                subject: format!("{key} {kind}"),
                kind,
                is_error: false,
                title,
                lines,
                element: Some(at),
            });
        }
    }
    let project = run.handover.layout.project.as_deref().unwrap_or(&run.project);
    for (subject, issues) in grouped(&run.issues, subject_of) {
        let (kind, title) = (issues[0].kind(), issues[0].to_string());
        topics.push(Topic {
            subject: format!("{project} {subject}"),
            kind,
            is_error: false,
            title,
            lines: described(&issues),
            element: None,
        });
    }
    topics
}

fn grouped<K: Ord>(issues: &[Issue], key: impl Fn(&Issue) -> K) -> BTreeMap<K, Vec<&Issue>> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    issues.iter().for_each(|issue| groups.entry(key(issue)).or_default().push(issue));
    groups
}

fn subject_of(issue: &Issue) -> String {
    match issue {
        Issue::UnmatchedRows { file, .. } => format!("rows of {file}"),
        Issue::UnreadRatings { file, .. } => format!("ratings in {file}"),
        Issue::IdleEdits { file, .. } => format!("edits in {file}"),
        Issue::OrphanedRating { element, .. } => format!("rating for {element}"),
        Issue::IdleList { name, .. } => format!("list {name}"),
        other => other.kind().to_owned(),
    }
}

fn described(issues: &[&Issue]) -> Vec<String> {
    issues.iter().flat_map(|issue| [format!("Issue: {issue}"), format!("Repair: {}", repair(issue))]).collect()
}

fn repair(issue: &Issue) -> &'static str {
    match issue {
        Issue::Opening(misfit) if misfit.hindrance.is_none() => {
            "let the opening follow its product, or resize it in the model"
        }
        Issue::Opening(_) => "change the opening in the model, or ask for the size that it has",
        Issue::Ports(_) => "move the pipes or ducts, or choose a product with other ports",
        Issue::Assumed(guesses) if guesses.contains(&Guess::Identity) => "check the decisions that it has taken over",
        Issue::Assumed(guesses) if guesses.contains(&Guess::Size) => "state the size in the model, or decide it",
        Issue::Assumed(_) => "state the operation type in the model, or confirm it with a decision",
        Issue::Unverified { .. } => "have the maker confirm it, or use a family that reads it",
        Issue::UnreadRatings { .. } => "move the ratings into a column of their own",
        Issue::UnmatchedRows { .. } | Issue::IdleList { .. } => "correct it to suit the model, or remove it",
        Issue::OrphanedRating { .. } => {
            "choose it for the element that has taken its place, and delete the old decision"
        }
        Issue::IdleEdits { .. } => "make the change in the model or the project",
        _ => "meet the stricter requirement, or withdraw it at its source",
    }
}

/// A UUID with a layout of its maker's own (RFC 9562, version 8).
fn guid(subject: &str) -> String {
    let bits = Sha256::digest(format!("Mortise topic {subject}"))[..16]
        .iter()
        .fold(0_u128, |bits, byte| bits << 8 | u128::from(*byte));
    let digits = format!("{:032x}", bits & !(0xF << 76 | 0b11 << 62) | 8 << 76 | 0b10 << 62);
    [0..8, 8..12, 12..16, 16..20, 20..32].map(|part| &digits[part]).join("-")
}

/// The schemas refuse anything else, and real files have anything.
fn is_global_id(text: &str) -> bool {
    text.len() == 22 && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
}

/// The date and time at the start of a text, if it has them.
fn time_in(text: &str) -> Option<&str> {
    let time = text.get(..NO_TIME.len())?;
    let is_alike = time
        .bytes()
        .zip(NO_TIME.bytes())
        .all(|(own, form)| own == form || own.is_ascii_digit() && form.is_ascii_digit());
    let number = |at: usize| time[at..at + 2].parse::<u8>().unwrap_or(u8::MAX);
    let is_in_range = || {
        let days = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31].get(usize::from(number(5)).wrapping_sub(1));
        number(0) > 0
            && days.is_some_and(|days| (1..=*days).contains(&number(8)))
            && number(11) < 24
            && number(14).max(number(17)) < 60
    };
    (is_alike && is_in_range()).then_some(time)
}

fn markup(run: &Run, topic: &Topic<'_>, guid: &str, view: Option<&str>) -> String {
    let layout = &run.handover.layout;
    let project = layout
        .project
        .iter()
        .filter(|id| is_global_id(id))
        .map(|id| format!(r#" IfcProject="{id}""#))
        .collect::<String>();
    let time = layout.written_at.as_deref().and_then(time_in).unwrap_or(NO_TIME);
    let (file, title) = (escaped(&run.model_name), escaped(&mortise_model::shortened(&topic.title, 200)));
    let (label, kind) = (topic.kind, if topic.is_error { "Error" } else { "Warning" });
    let description =
        Vec::from_iter(topic.lines.iter().filter(|line| !line.is_empty()).map(|line| escaped(line))).join("\n");
    let view =
        view.map(|guid| format!(r#"<Viewpoints Guid="{guid}"><Viewpoint>viewpoint.bcfv</Viewpoint></Viewpoints>"#));
    format!(
        r#"<Markup><Header><File{project} isExternal="true"><Filename>{file}</Filename></File></Header>
<Topic Guid="{guid}" TopicType="{kind}" TopicStatus="Open"><Title>{title}</Title><Labels>{label}</Labels>
<CreationDate>{time}</CreationDate><CreationAuthor>Mortise</CreationAuthor>
<Description>{description}</Description></Topic>{}</Markup>"#,
        view.unwrap_or_default()
    )
}

fn viewpoint(run: &Run, element: usize, guid: &str) -> String {
    let id = Some(&run.elements[element].global_id).filter(|id| is_global_id(id));
    let selection = id.map(|id| format!(r#"<Selection><Component IfcGuid="{id}"/></Selection>"#)).unwrap_or_default();
    let camera = run.handover.layout.places.get(element).and_then(|place| place.view).map(camera).unwrap_or_default();
    format!(
        r#"<VisualizationInfo Guid="{guid}"><Components><ViewSetupHints SpacesVisible="false" OpeningsVisible="false"/>
{selection}<Visibility DefaultVisibility="true"/></Components>
{camera}</VisualizationInfo>"#
    )
}

/// It stands in the element's room, just far enough to see all of it.
fn camera(View { centre, front, up, extent, .. }: View) -> String {
    let vector = |name: &str, [x, y, z]: [f64; 3]| format!("<{name}><X>{x:.4}</X><Y>{y:.4}</Y><Z>{z:.4}</Z></{name}>");
    let eye = [0, 1, 2].map(|axis| centre[axis] + front[axis] * extent.max(1.0));
    let parts =
        [vector("CameraViewPoint", eye), vector("CameraDirection", front.map(|it| -it)), vector("CameraUpVector", up)];
    format!("<PerspectiveCamera>{}<FieldOfView>60</FieldOfView></PerspectiveCamera>", parts.concat())
}
