//! The elements of an XML tree.

pub(super) use mortise_model::xml::{decode, tree};
use roxmltree::Node;
use step_express::Diagnostic;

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
