//! From the bytes of an XML file, in any encoding, to a tree of safe size.

use encoding_rs::Encoding;
use mortise_model::decode_text;
use roxmltree::{Document, Error, Node, ParsingOptions};
use step_express::Diagnostic;

const LARGEST: usize = 64 << 20;
const DEEPEST: usize = 64;

pub(super) fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
    if bytes.len() > LARGEST {
        return Err(Diagnostic::new(format!("an IDS may have {} MB at most", LARGEST >> 20)));
    }
    // Editors save as UTF-8 and leave the declaration as it was, so that counts only for what is not UTF-8.
    let declared = declared_encoding(bytes).filter(|_| std::str::from_utf8(bytes).is_err());
    let text = match declared.filter(|encoding| encoding.output_encoding() != encoding_rs::UTF_8) {
        Some(encoding) => decode_text(encoding.decode(bytes).0.as_bytes())?,
        None => decode_text(bytes)?,
    };
    // Nothing may stand before a declaration. It is of no more use, and blanking it keeps the numbers of the lines.
    let is_declared = text.trim_start().starts_with("<?xml ");
    Ok(match text.split_once("?>").filter(|_| is_declared) {
        Some((declaration, rest)) => "\n".repeat(declaration.matches('\n').count()) + rest,
        None => text,
    })
}

fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    Encoding::for_label(declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.as_bytes())
}

pub(super) fn tree(text: &str) -> Result<Document<'_>, Diagnostic> {
    let options = ParsingOptions { allow_dtd: !text.contains("<!ENTITY"), ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        Error::DtdDetected => Diagnostic::new("an IDS may not declare XML entities").with_hint("remove the DOCTYPE"),
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            Diagnostic::new("the file ends in the middle of its XML").on_line(text.lines().count().max(1))
        }
        _ => Diagnostic::new(format!("an IDS must be well-formed XML: {error}")).on_line(error.pos().row as usize),
    })?;
    match document.descendants().find(|node| node.ancestors().nth(DEEPEST).is_some()) {
        Some(node) => Err(fault(node, format!("elements are nested more than {DEEPEST} deep"))),
        None => Ok(document),
    }
}

pub(super) fn root_is(bytes: &[u8], wanted: &str) -> bool {
    let is_wanted = |text: String| tree(&text).is_ok_and(|tree| name(tree.root_element()) == wanted);
    bytes.iter().take(16).any(|byte| *byte == b'<') && decode(bytes).is_ok_and(is_wanted)
}

pub(super) fn fault(node: Node, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).on_line(node.document().text_pos_at(node.range().start).row as usize)
}

/// Without its prefix.
pub(super) fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

/// The text in an element. Space around it counts, unless a formatter has put it on a line of its own.
pub(super) fn text(node: Node) -> String {
    let text: String = node.children().filter(Node::is_text).filter_map(|piece| piece.text()).collect();
    if text.contains('\n') { text.trim().to_owned() } else { text }
}
