//! The XML of small IDS files.

fn parameter(name: &str, value: &str) -> String {
    match value {
        "" => String::new(),
        _ if value.starts_with('<') => format!("<{name}><xs:restriction>{value}</xs:restriction></{name}>"),
        _ => format!("<{name}><simpleValue>{value}</simpleValue></{name}>"),
    }
}

/// `start` is the start tag without its brackets. A value is simple, or the content of a restriction, or left out.
pub(crate) fn facet(start: &str, parameters: &[(&str, &str)]) -> String {
    let content: String = parameters.iter().map(|(name, value)| parameter(name, value)).collect();
    format!("<{start}>{content}</{}>", start.split(' ').next().unwrap_or_default())
}

pub(crate) fn entity(class: &str) -> String {
    facet("entity", &[("name", class)])
}

/// `path` is `set.name`.
pub(crate) fn property(attributes: &str, path: &str, value: &str) -> String {
    let (set, name) = path.split_once('.').unwrap_or_default();
    facet(&format!("property {attributes}"), &[("propertySet", set), ("baseName", name), ("value", value)])
}

pub(crate) fn limit(kind: &str, value: &str) -> String {
    format!("<xs:{kind} value=\"{value}\"/>")
}

pub(crate) fn ids(applicability: &str, requirements: &str) -> String {
    format!(
        "<ids xmlns=\"http://standards.buildingsmart.org/IDS\" xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">
<info><title>Test</title></info><specifications><specification name=\"S\" ifcVersion=\"IFC4\">
<applicability minOccurs=\"0\" maxOccurs=\"unbounded\">{applicability}</applicability>
<requirements>{requirements}</requirements></specification></specifications></ids>"
    )
}
