//! The statements about a family as a whole, its computed values, and what a variant says about itself.

use super::expr::Level;
use super::names::Written;
use super::{Printer, words};
use crate::{Datum, Definition, Expr, Goal, Op, Provision, Target};

impl Printer<'_> {
    pub(super) fn origin(&self) -> Vec<String> {
        let family = self.family;
        let listed =
            |keyword: &str, names: Vec<String>| (!names.is_empty()).then(|| format!("{keyword} {}", names.join(", ")));
        let classes = |classes: &[String]| classes.iter().map(|class| words::name(class)).collect();
        let inserts = family.inserts.as_ref().map(|it| {
            let under = listed(" under", classes(&it.under)).unwrap_or_default();
            format!("inserts {} into {}{under}", words::name(&it.class), it.into)
        });
        let private = family.private.iter().filter(|name| self.names.declared.contains(*name));
        let manufacturer = family.manufacturer.as_ref().map(|name| format!("manufacturer {}", words::quoted(name)));
        let private = listed("private", private.map(|name| words::path(name)).collect());
        let has_property = |name: &&String| self.names.definitions.contains(&Written::Property((*name).clone()));
        let numbered = family
            .number_property
            .as_ref()
            .filter(has_property)
            .map(|name| format!("numbered by {}", words::name(name)));
        [manufacturer, listed("fits", classes(&family.fits)), inserts, numbered, private]
            .into_iter()
            .flatten()
            .collect()
    }

    pub(super) fn languages(&self) -> Vec<String> {
        let blocks = self.family.languages().into_iter().map(|language| {
            let own = self.family.wordings.iter().filter(|wording| wording.language == language);
            let pairs = own.map(|it| format!("{}: {}", words::quoted(&it.original), words::quoted(&it.text)));
            format!("language {language} {}", words::list(pairs))
        });
        blocks.collect()
    }

    pub(super) fn tests(&self) -> Vec<String> {
        let settings = |settings: &[(String, Datum)]| {
            let setting = |(name, value): &(String, Datum)| {
                format!("{} = {}", words::path(name), words::pattern(&crate::Pattern::Is(value.clone())))
            };
            words::list(settings.iter().map(setting))
        };
        let each = self.family.tests.iter().map(|test| {
            let outcome =
                test.expected.as_ref().map_or("is refused".to_owned(), |it| format!("gives {}", settings(it)));
            format!("test {} {} {outcome}", words::quoted(&test.name), settings(&test.choices))
        });
        each.collect()
    }

    /// Those before the modules and those after them. A `let` is computed when it is first needed, so this keeps
    /// their order.
    pub(super) fn lets(&self) -> (Vec<String>, Vec<String>) {
        let definitions = &self.family.definitions;
        let is_let = |index: &usize| self.names.definitions[*index] == Written::Let;
        let needed = self.family.reach(self.family.properties().map(|(_, id)| &definitions[id.index()].value));
        let end = needed.definitions.iter().map(|id| id.index()).rfind(is_let).map_or(0, |last| last + 1);
        let written = |range: std::ops::Range<usize>| {
            range.filter(is_let).map(|index| self.definition(&definitions[index].name, &definitions[index])).collect()
        };
        (written(0..end), written(end..definitions.len()))
    }

    pub(super) fn definition(&self, name: &str, definition: &Definition) -> String {
        let unit = definition.unit.as_ref().map(|unit| format!(" :{}", words::unit(unit))).unwrap_or_default();
        format!("let {}{unit} = {}", words::name(name), self.expr(&definition.value))
    }

    pub(super) fn objectives(&self) -> Vec<String> {
        let each = self.family.objectives.iter().map(|objective| {
            let keyword = if objective.goal == Goal::Minimize { "minimize" } else { "maximize" };
            match &objective.value {
                value if self.spelling.is_literal && !matches!(value, Expr::Apply(Op::Otherwise, _)) => {
                    format!("{keyword} {} otherwise 0", self.operand(value, Level::Sum))
                }
                value => format!("{keyword} {}", self.expr(value)),
            }
        });
        each.collect()
    }

    pub(super) fn statements_about_itself(&self) -> Vec<String> {
        let article = self.family.article.iter().map(|article| format!("article {}", self.expr(article)));
        article.chain(self.family.provides.iter().map(|provision| self.provision(provision))).collect()
    }

    fn provision(&self, Provision { target, value }: &Provision) -> String {
        let target = match target {
            Target::TypeAttribute(name) => format!("type.{}", words::word(name)),
            Target::Property { set, name } if set == "type" => format!("{}.{}", words::quoted(set), words::word(name)),
            Target::Property { set, name } => format!("{}.{}", words::word(set), words::word(name)),
        };
        match (value, value.operands()) {
            (Expr::Apply(Op::If, _), [when, value]) => {
                format!("provides {target} = {} when {}", self.expr(value), self.expr(when))
            }
            _ => format!("provides {target} = {}", self.expr(value)),
        }
    }
}
