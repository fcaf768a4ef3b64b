//! The syntax of the lines that are not constraints: features, groups, imports and language levels.

use super::ast::{Constraint, Feature, GroupKind, Import, Name, Value};
use super::cursor::Cursor;
use super::lex::Kind;

const LEVELS: [&str; 3] = ["Boolean", "Arithmetic", "Type"];
const MINOR_LEVELS: [&str; 5] =
    ["*", "group-cardinality", "feature-cardinality", "aggregate-function", "string-constraints"];

pub(super) fn group_keyword(word: &str) -> Option<GroupKind> {
    match word {
        "mandatory" => Some(GroupKind::Mandatory),
        "optional" => Some(GroupKind::Between(0, None)),
        "or" => Some(GroupKind::Between(1, None)),
        "alternative" => Some(GroupKind::Between(1, Some(1))),
        _ => None,
    }
}

/// Where the contents of a feature's braces go.
struct Attributes<'a, 'b> {
    values: &'b mut Vec<(Name<'a>, Value)>,
    constraints: &'b mut Vec<Constraint<'a>>,
}

impl<'a> Cursor<'a, '_> {
    /// languageLevel: majorLevel ('.' (minorLevel | '*'))?
    ///
    /// A level only announces what may follow; what is not supported is refused where it is used.
    pub(super) fn level(&mut self) -> Option<()> {
        let start = self.peek().start;
        while self.take().kind != Kind::End {}
        let level = self.quote_from(start);
        let (major, minor) = level.split_once('.').unwrap_or((&level, "*"));
        if LEVELS.contains(&major) && MINOR_LEVELS.contains(&minor) {
            return Some(());
        }
        self.fail(&self.span_from(start), format!("UVL has no language level `{level}`"))
    }

    /// importLine: reference ('as' reference)?
    pub(super) fn import(&mut self) -> Option<Import<'a>> {
        let path = self.name()?;
        let alias = if self.eat("as") { self.name()? } else { path.clone() };
        self.end().map(|()| Import { path, alias })
    }

    /// group: 'mandatory' | 'optional' | 'or' | 'alternative' | cardinality
    pub(super) fn group(&mut self) -> Option<GroupKind> {
        let kind = match group_keyword(self.peek().text) {
            Some(kind) => {
                self.take();
                kind
            }
            None if self.peek().text == "[" => self.cardinality()?,
            None => return self.unexpected("`mandatory`, `optional`, `or`, `alternative` or `[n..m]`"),
        };
        self.end().map(|()| kind)
    }

    /// cardinality: '[' integer ('..' (integer | '*'))? ']'
    fn cardinality(&mut self) -> Option<GroupKind> {
        let start = self.peek().start;
        self.expect("[")?;
        let least = self.count()?;
        let most = match self.eat("..") {
            true if self.eat("*") => None,
            true => Some(self.count()?),
            false => Some(least),
        };
        self.expect("]")?;
        if most.is_some_and(|most| most < least) {
            return self.fail(&self.span_from(start), "the lower bound of this cardinality is above its upper bound");
        }
        Some(GroupKind::Between(least, most))
    }

    fn count(&mut self) -> Option<u32> {
        let Ok(count) = self.peek().text.parse() else { return self.unexpected("a count") };
        self.take();
        Some(count)
    }

    /// feature: type? reference ('cardinality' cardinality)? attributes?
    ///
    /// A feature whose name could be read is given even if the rest is faulty, so that its uses are not faults too.
    pub(super) fn feature(&mut self, constraints: &mut Vec<Constraint<'a>>) -> Option<Feature<'a>> {
        let first = self.peek();
        let has_type = ["Boolean", "Integer", "Real", "String"].contains(&first.text)
            && matches!(self.ahead(1).kind, Kind::Word | Kind::Quoted)
            && self.ahead(1).text != "cardinality";
        let typed = has_type && self.take().text != "Boolean";
        let mut feature = Feature { name: self.name()?, line: first.line, group: None, typed, attributes: Vec::new() };
        if typed {
            let message = format!("typed features are not supported: `{}` is {}", feature.name.text, first.text);
            self.report(&first.span(), message);
        }
        self.after_name(&feature.name, &mut Attributes { values: &mut feature.attributes, constraints });
        Some(feature)
    }

    fn after_name(&mut self, name: &Name, into: &mut Attributes<'a, '_>) -> Option<()> {
        let keyword = self.peek();
        if self.eat("cardinality") {
            self.report(&keyword.span(), format!("feature cardinalities are not supported: `{}` has one", name.text));
            self.cardinality()?;
        }
        if self.peek().text == "{" {
            self.list(["{", "}"], |cursor| cursor.attribute(None, into))?;
        }
        self.end()
    }

    /// attribute: key value? | 'constraint' constraint | 'constraints' '[' constraint, ... ']'
    fn attribute(&mut self, outer: Option<&str>, into: &mut Attributes<'a, '_>) -> Option<()> {
        if self.eat("constraint") || self.eat("constraints") {
            let mut one = |cursor: &mut Self| cursor.constraint().map(|constraint| into.constraints.push(constraint));
            return if self.peek().text == "[" { self.list(["[", "]"], one) } else { one(self) };
        }
        let mut key = self.name()?;
        if let Some(outer) = outer {
            key.text = format!("{outer}.{}", key.text).into();
        }
        let bare = [",", "}", ""].contains(&self.peek().text);
        let value = if bare { Value::Bool(true) } else { self.value(&key.text, into)? };
        into.values.push((key, value));
        Some(())
    }

    /// value: boolean | number | string | attributes | '[' value, ... ']'
    fn value(&mut self, key: &str, into: &mut Attributes<'a, '_>) -> Option<Value> {
        let first = self.peek();
        Some(match (first.kind, first.text) {
            (_, "true" | "false") => Value::Bool(self.take().text == "true"),
            (Kind::String | Kind::Quoted, _) => {
                self.take();
                Value::Other("a string")
            }
            (Kind::Number, _) | (_, "-") => Value::Number(if self.eat("-") { -self.number()? } else { self.number()? }),
            (_, "{") => {
                self.list(["{", "}"], |cursor| cursor.attribute(Some(key), into))?;
                Value::Other("a set of attributes")
            }
            (_, "[") => {
                // No name can reach into a list, but a constraint in one still counts.
                let mut inside = Attributes { values: &mut Vec::new(), constraints: into.constraints };
                self.list(["[", "]"], |cursor| cursor.value(key, &mut inside).map(drop))?;
                Value::Other("a list")
            }
            _ => return self.unexpected("a number, a string, `true`, `false`, `[` or `{`"),
        })
    }
}
