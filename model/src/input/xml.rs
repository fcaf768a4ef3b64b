//! From the bytes of an XML file, in any encoding, to a tree of safe size.

use encoding_rs::Encoding;
use roxmltree::{Document, Error, ParsingOptions};
use step_express::Diagnostic;

use crate::decode_text;

const MOST_LEVELS: usize = 64;

/// The text, in which the lines have their numbers but the declaration is blank.
///
/// # Errors
/// If it is no text.
pub fn decode(bytes: &[u8]) -> Result<String, Diagnostic> {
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

/// The tree of what [`decode`] has given.
///
/// # Errors
/// If it is not well formed, nests too deeply, or declares entities, which can expand without end or name other files.
pub fn tree(text: &str) -> Result<Document<'_>, Diagnostic> {
    let line_at = |at: usize| text[..at].matches('\n').count() + 1;
    let options = ParsingOptions { allow_dtd: !text.contains("<!ENTITY"), ..ParsingOptions::default() };
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        Error::DtdDetected => Diagnostic::new("the file may not declare XML entities")
            .on_line(line_at(text.find("<!DOCTYPE").unwrap_or(0)))
            .with_hint("remove the DOCTYPE"),
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            Diagnostic::new("the file ends in the middle of its XML").on_line(line_at(text.trim_end().len()))
        }
        _ => Diagnostic::new(format!("this is not well-formed XML: {error}")).on_line(error.pos().row as usize),
    })?;
    match document.descendants().find(|node| node.ancestors().nth(MOST_LEVELS).is_some()) {
        Some(node) => Err(Diagnostic::new(format!("elements are nested more than {MOST_LEVELS} deep"))
            .on_line(line_at(node.range().start))),
        None => Ok(document),
    }
}
