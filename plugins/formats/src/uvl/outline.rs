//! Indentation: which section a statement is in, and which feature or group it stands under.

use mortise_model::Diagnostic;

use super::ast::{Group, Model, Source, Span};
use super::cursor::Cursor;
use super::lex::{Kind, lex};
use super::line::group_keyword;
use crate::faults::Faults;

const SECTIONS: [&str; 5] = ["namespace", "include", "imports", "features", "constraints"];

/// All that can be read of a file.
pub(super) fn parse<'a>(source: &'a Source, faults: &mut Faults) -> Model<'a> {
    let (tokens, statements) = lex(&source.text);
    let margin = statements.first().map_or(0, |first| first.indent);
    let (mut outline, mut section) = (Outline::default(), None);
    for statement in statements {
        let cursor = &mut Cursor::new(source, &tokens[statement.tokens], faults);
        match section {
            _ if statement.indent <= margin => section = outline.heading(cursor),
            Some("features") => outline.tree(cursor, statement.indent),
            Some("constraints") => {
                outline.model.constraints.extend(cursor.constraint().filter(|_| cursor.end().is_some()))
            }
            Some("imports") => outline.model.imports.extend(cursor.import()),
            Some("include") => cursor.level().unwrap_or_default(),
            Some(_) => cursor.report(&cursor.peek().span(), "nothing can be indented under `namespace`"),
            None => {}
        }
    }
    for span in outline.empty_groups.into_iter().flatten() {
        faults.add(|| source.fault(&span, "this group has no features"));
    }
    if !outline.has_root {
        let hint = "a model has a line `features`, and its root feature indented under that";
        faults.add(|| Diagnostic::new("there are no features").in_file(&source.file).with_hint(hint));
    }
    outline.model
}

#[derive(Default)]
struct Outline<'a> {
    model: Model<'a>,
    /// The last line of the tree and those that it stands under.
    open: Vec<Level>,
    has_root: bool,
    /// For each group, where it is written, until a line stands under it.
    empty_groups: Vec<Option<Span>>,
}

struct Level {
    indent: usize,
    is_group: bool,
    /// Among the model's groups or features; `None` if the line is faulty.
    index: Option<usize>,
}

impl<'a> Outline<'a> {
    fn heading(&mut self, cursor: &mut Cursor<'a, '_>) -> Option<&'a str> {
        if !SECTIONS.contains(&cursor.peek().text) {
            return cursor
                .unexpected("`namespace`, `include`, `imports`, `features`, `constraints` or an indented line");
        }
        let section = cursor.take().text;
        if section == "namespace" {
            self.model.namespace = Some(cursor.name()?);
        }
        cursor.end();
        self.open.clear();
        Some(section)
    }

    fn tree(&mut self, cursor: &mut Cursor<'a, '_>, indent: usize) {
        let first = cursor.peek();
        let kept = self.open.partition_point(|level| level.indent < indent);
        let aligned = self.open.get(kept).is_none_or(|sibling| sibling.indent == indent);
        self.open.truncate(kept);
        let above = self.open.last().map(|level| (level.is_group, level.index));
        let is_group = first.text == "[" || group_keyword(first.text).is_some();
        let misplaced = match (is_group, above) {
            _ if first.kind == Kind::Unclosed => None,
            _ if !aligned => Some("the indentation of this line matches no line above it"),
            (true, None | Some((true, _))) => Some("a group must be indented under a feature"),
            (false, None) if self.has_root => Some("a model has one root feature, and this is a second"),
            (false, Some((false, _))) => {
                Some("a feature must be indented under `mandatory`, `optional`, `or`, `alternative` or `[n..m]`")
            }
            _ => None,
        };
        misplaced.into_iter().for_each(|message| cursor.report(&first.span(), message));
        if let Some((true, Some(group))) = above {
            self.empty_groups[group] = None;
        }
        let owner = above.filter(|(above_is_group, _)| *above_is_group != is_group).and_then(|(_, index)| index);
        let index = if is_group { self.group(cursor, owner) } else { self.feature(cursor, owner) };
        self.open.push(Level { indent, is_group, index });
    }

    fn group(&mut self, cursor: &mut Cursor, parent: Option<usize>) -> Option<usize> {
        let first = cursor.peek();
        self.model.groups.push(Group { kind: cursor.group()?, parent: parent?, line: first.line });
        self.empty_groups.push(Some(first.span()));
        Some(self.model.groups.len() - 1)
    }

    fn feature(&mut self, cursor: &mut Cursor<'a, '_>, group: Option<usize>) -> Option<usize> {
        self.has_root = true;
        let mut feature = cursor.feature(&mut self.model.constraints)?;
        feature.group = group;
        self.model.features.push(feature);
        Some(self.model.features.len() - 1)
    }
}
