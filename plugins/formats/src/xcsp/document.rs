//! The elements, attributes and words of an XML document, each with its line.

use std::sync::Arc;

use mortise_model::{Diagnostic, Diagnostics, Place, did_you_mean, shortened};
use roxmltree::Node;
use rustc_hash::FxHashMap;

use crate::faults::Faults;

/// What a section declares, by name. A faulty declaration is `None`, so that its uses are not faults too.
pub(super) type Declared<'a, T> = FxHashMap<&'a str, Option<T>>;

pub(super) struct Reader {
    file: Arc<str>,
    line_ends: Vec<usize>,
    faults: Faults,
}

impl Reader {
    pub(super) fn new(text: &str, file: Arc<str>) -> Self {
        Self { file, line_ends: memchr::memchr_iter(b'\n', text.as_bytes()).collect(), faults: Faults::default() }
    }

    pub(super) fn finish(self) -> Result<(), Diagnostics> {
        self.faults.check()
    }

    pub(super) fn place(&self, node: Node) -> Place {
        self.line(1 + self.line_ends.partition_point(|end| *end < node.range().start))
    }

    pub(super) fn line(&self, line: usize) -> Place {
        Place::new(&self.file, line)
    }

    pub(super) fn fault(&mut self, node: Node, message: impl Into<String>) {
        self.fault_on(self.place(node).line, message);
    }

    pub(super) fn fault_on(&mut self, line: usize, message: impl Into<String>) {
        let place = self.line(line);
        self.faults.add(|| place.fault(message));
    }

    pub(super) fn refuse(&mut self, node: Node, what: &str) {
        let (place, hint) = (self.place(node), "Mortise reads XCSP 2.1 with relations of `supports` or `conflicts`");
        self.faults.add(|| place.fault(format!("{what} is not supported")).with_hint(hint));
    }

    pub(super) fn refuse_element(&mut self, node: Node) {
        self.refuse(node, &format!("<{}> in <{}>", tag(node), node.parent().map_or("", tag)));
    }

    pub(super) fn required<'a>(&mut self, node: Node<'a, '_>, attribute: &str) -> Option<&'a str> {
        let value = node.attribute(attribute).map(str::trim).filter(|value| !value.is_empty());
        if value.is_none() {
            self.fault(node, format!("<{}> has no `{attribute}`", tag(node)));
        }
        value
    }

    /// The value of an attribute that counts something, if it is there.
    pub(super) fn count(&mut self, node: Node, attribute: &str) -> Option<usize> {
        let text = node.attribute(attribute)?;
        let count = text.trim().parse().ok();
        if count.is_none() {
            self.fault(node, format!("`{attribute}` must be a count, not `{}`", shortened(text, 40)));
        }
        count
    }

    pub(super) fn check_count(&mut self, node: Node, attribute: &str, found: usize) {
        if let Some(declared) = self.count(node, attribute).filter(|declared| *declared != found) {
            self.fault(node, format!("{} declares {attribute}=\"{declared}\", but has {found}", subject(node)));
        }
    }

    /// The elements in `node`, which must hold no text.
    pub(super) fn elements<'a, 'i>(&mut self, node: Node<'a, 'i>) -> Vec<Node<'a, 'i>> {
        for text in node.children().filter(Node::is_text) {
            if let Some((line, word)) = words(text, self.place(text).line).next() {
                self.fault_on(line, format!("unexpected text `{}` in <{}>", shortened(word, 40), tag(node)));
            }
        }
        node.children().filter(Node::is_element).collect()
    }

    /// The `<item>` elements of each `<items>` among `sections`. `counter` is the attribute that counts them.
    pub(super) fn items<'a, 'i>(&mut self, sections: &[Node<'a, 'i>], item: &str, counter: &str) -> Vec<Node<'a, 'i>> {
        let mut all = Vec::new();
        for section in sections.iter().filter(|section| tag(**section).strip_suffix('s') == Some(item)) {
            let (items, others): (Vec<_>, _) = self.elements(*section).into_iter().partition(|node| tag(*node) == item);
            others.into_iter().for_each(|other| self.refuse_element(other));
            self.check_count(*section, counter, items.len());
            all.extend(items);
        }
        all
    }

    /// Reads each of `items`, and files it under its name.
    pub(super) fn declare<'a, 'i, T>(
        &mut self,
        items: Vec<Node<'a, 'i>>,
        declared: &mut Declared<'a, T>,
        mut read: impl FnMut(&mut Self, Node<'a, 'i>) -> Option<T>,
    ) {
        for item in items {
            let Some(name) = self.required(item, "name") else { continue };
            if declared.insert(name, read(self, item)).is_some() {
                self.fault(item, format!("{} is declared twice", subject(item)));
            }
        }
    }

    /// The `kind` of thing that `user` calls `name`.
    pub(super) fn find<'d, T>(&mut self, user: Node, kind: &str, name: &str, all: &'d Declared<T>) -> Option<&'d T> {
        if !all.contains_key(name) {
            let place = self.place(user);
            self.faults.add(|| {
                let fault = place.fault(format!("{} uses the {kind} `{name}`, which is not declared", subject(user)));
                did_you_mean(name, all.keys().copied()).into_iter().fold(fault, Diagnostic::with_hint)
            });
        }
        all.get(name)?.as_ref()
    }

    /// The words of an element with their lines, unless it holds more than text.
    pub(super) fn words<'a, 'i>(
        &mut self,
        node: Node<'a, 'i>,
    ) -> Option<impl Iterator<Item = (usize, &'a str)> + use<'a, 'i>> {
        if let Some(inner) = node.first_element_child() {
            self.refuse_element(inner);
            return None;
        }
        let texts: Vec<_> = node.children().filter(Node::is_text).map(|text| (text, self.place(text).line)).collect();
        Some(texts.into_iter().flat_map(|(text, line)| words(text, line)))
    }
}

/// A `|` is a word of its own.
fn words<'a>(text: Node<'a, '_>, mut line: usize) -> impl Iterator<Item = (usize, &'a str)> + use<'a> {
    let mut rest = text.text().unwrap_or_default();
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(|c: char| {
            line += usize::from(c == '\n');
            c.is_whitespace()
        });
        let length = rest.find(|c: char| c == '|' || c.is_whitespace()).unwrap_or(rest.len());
        let word;
        (word, rest) = rest.split_at_checked(length.max(1))?;
        Some((line, word))
    })
}

pub(super) fn tag<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

/// An element as a message names it.
pub(super) fn subject(node: Node) -> String {
    match node.attribute("name") {
        Some(name) => format!("the {} `{}`", tag(node), name.trim()),
        None => format!("<{}>", tag(node)),
    }
}
