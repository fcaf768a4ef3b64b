//! One thing that is asked, by a name that any family may have.

use step_express::Diagnostic;

use crate::requirement::rating::Rating;
use crate::{
    Datum, DefinitionId, Domain, Expr, Family, Limit, Op, Pattern, Performance, Place, Requirement, RequirementList,
    ValueSet, VarId,
};

/// One line of a template: something that a family may have, and the values that would do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Demand {
    /// The name of a variable, a computed value or a property.
    pub name: String,
    /// Whether it is from a binding list, which no other source overrules.
    pub is_binding: bool,
    /// Where it was written.
    pub place: Place,
    /// One of the six comparisons. With several values, it is "any of them" or "none of them".
    pub(crate) op: Op,
    pub(crate) values: Vec<Pattern>,
    pub(crate) text: String,
}

impl Family {
    /// The computed value of this name.
    pub(crate) fn definition_named(&self, name: &str) -> Option<DefinitionId> {
        self.definitions.iter().position(|definition| definition.name == name).map(DefinitionId::at)
    }
}

impl Demand {
    /// That `name` has a value as people state it: `EI60`, or a limit such as `>= 32 dB`.
    #[doc(hidden)]
    pub fn stated(name: &str, value: &Datum) -> Self {
        let words = value.to_string();
        let (op, value) = match Limit::split(words.trim()) {
            Some((Limit::AtLeast, bound)) => (Op::GreaterOrEqual, Datum::text(bound)),
            Some((Limit::AtMost, bound)) => (Op::LessOrEqual, Datum::text(bound)),
            None => (Op::Equal, value.clone()),
        };
        let text = if op == Op::Equal { format!("{name} = {words}") } else { format!("{name} {words}") };
        Self { op, text, ..Self::any_of(name, vec![Pattern::Is(value)]) }
    }

    /// The choices in `EI30 or EI60` and `white | oak`. Any other text is its own only one.
    #[doc(hidden)]
    pub fn alternatives(text: &str) -> impl Iterator<Item = &str> {
        text.split('|').flat_map(|text| text.split(" or ")).map(str::trim)
    }

    /// That `name` has one of some values.
    #[doc(hidden)]
    pub fn any_of(name: &str, values: Vec<Pattern>) -> Self {
        let text = format!("{name} = {}", Vec::from_iter(values.iter().map(Pattern::to_string)).join(" or "));
        Self { name: name.to_owned(), is_binding: false, place: Place::default(), op: Op::Equal, values, text }
    }

    /// What it asks of a family, or `None` if the family has nothing of its name.
    ///
    /// # Errors
    /// If its values mean nothing for what the family has of that name.
    pub fn on(&self, family: &Family, origin: &str) -> Result<Option<RequirementList>, Diagnostic> {
        let list = match (family.lookup(&self.name), family.definition_named(&self.name)) {
            (Ok(variable), _) => self.on_variable(family, variable, origin),
            (_, Some(definition)) => self.as_condition(family, self.test(Expr::Definition(definition)), origin),
            _ => return Ok(None),
        };
        list.map(Some).map_err(|fault| fault.in_file(&self.place.file).on_line(self.place.line))
    }

    /// What the suffixes of a rating ask for.
    pub(crate) fn of_suffixes(rating: Rating) -> impl Iterator<Item = Self> {
        let suffixes = [(rating.stops_smoke, Performance::SMOKE), (rating.closes_itself, Performance::CLOSING)];
        suffixes.into_iter().filter(|(is_asked, _)| *is_asked).map(|(_, it)| Self::stated(it.name, &Datum::Bool(true)))
    }

    /// What is left of `fire = FD30S` once another rating has replaced it.
    pub(crate) fn remainder(&self) -> impl Iterator<Item = Self> {
        let rating = match (self.op, &self.values[..]) {
            (Op::Equal | Op::GreaterOrEqual, [Pattern::Is(value)]) => {
                Performance::at(&self.name).and_then(|it| it.rating(value))
            }
            _ => None,
        };
        rating.into_iter().flat_map(Self::of_suffixes).map(|it| Self { place: self.place.clone(), ..it })
    }

    /// Whether a list that has this line drops an `inherited` one. A limit only gives way to a value, or to another
    /// limit on its side.
    pub(crate) fn replaces(&self, inherited: &Self) -> bool {
        let side = |op| match op {
            Op::Greater | Op::GreaterOrEqual => Some(Limit::AtLeast),
            Op::Less | Op::LessOrEqual => Some(Limit::AtMost),
            _ => None,
        };
        let is_kept = side(inherited.op).is_some() && self.op != Op::Equal && side(self.op) != side(inherited.op);
        self.name == inherited.name && !inherited.is_binding && !is_kept
    }

    pub(crate) fn test(&self, value: Expr) -> Expr {
        let is_in = |value| Expr::In(Box::new(value), self.values.clone());
        match (self.op, &self.values[..]) {
            (Op::NotEqual, _) => Expr::apply(Op::Not, [is_in(value)]),
            (op, [Pattern::Is(bound)]) => Expr::apply(op, [value, Expr::Literal(bound.clone())]),
            _ => is_in(value),
        }
    }

    pub(crate) fn as_condition(
        &self,
        family: &Family,
        holds: Expr,
        origin: &str,
    ) -> Result<RequirementList, Diagnostic> {
        Ok(RequirementList {
            requirements: Vec::new(),
            conditions: vec![family.condition(holds, self.text.clone(), origin.to_owned())?],
        })
    }

    pub(crate) fn on_variable(
        &self,
        family: &Family,
        variable: VarId,
        origin: &str,
    ) -> Result<RequirementList, Diagnostic> {
        let own = family.variable(variable);
        let unknown = |hint| {
            Diagnostic::new(format!("family {} does not understand `{}`", family.name, self.text)).with_hint(hint)
        };
        if matches!(&self.values[..], [Pattern::Is(stated)] if own.is_absent_by(stated)) {
            if !matches!(self.op, Op::Equal | Op::NotEqual) {
                return Err(unknown("absence has no order; use `=` or `!=`".into()));
            }
            let is_there = Expr::Present(variable);
            return self.as_condition(
                family,
                if self.op == Op::Equal { Expr::apply(Op::Not, [is_there]) } else { is_there },
                origin,
            );
        }
        let read = |stated: &Datum| own.read(stated).map_err(unknown);
        let end = |end: &Option<_>| {
            let read = end.clone().map(|end| read(&Datum::Number(end))).transpose()?;
            read.map(|end| {
                if let Datum::Number(end) = end { Ok(end) } else { Err(unknown("only numbers have ranges".into())) }
            })
            .transpose()
        };
        let patterns = self.values.iter().map(|pattern| match pattern {
            Pattern::Is(stated) if self.op == Op::Equal => {
                Ok(family.interpret(variable, stated, origin)?.requirement.accepts)
            }
            Pattern::Is(stated) => Ok(vec![Pattern::Is(read(stated)?)]),
            Pattern::Between(from, to) => Ok(vec![Pattern::Between(end(from)?, end(to)?)]),
        });
        let patterns = patterns.collect::<Result<Vec<_>, Diagnostic>>()?.concat();
        let (domain, size) = (&own.domain, own.domain.size());
        let at = patterns.first().and_then(|pattern| domain.span(pattern)).unwrap_or(0..0);
        let accepts = match (self.op, &patterns[..]) {
            (Op::Equal, _) => patterns,
            (Op::NotEqual, _) => domain.patterns_of(&domain.matching(&patterns).complement(size)),
            (Op::GreaterOrEqual, [Pattern::Is(Datum::Number(least))]) => {
                vec![Pattern::Between(Some(least.clone()), None)]
            }
            (Op::LessOrEqual, [Pattern::Is(Datum::Number(most))]) => vec![Pattern::Between(None, Some(most.clone()))],
            _ if matches!(domain, Domain::Bool | Domain::Symbols { ordered: false, .. }) => {
                return Err(unknown(format!("the values of {} have no order; use `=` or `in`", self.name)));
            }
            (Op::GreaterOrEqual, [Pattern::Is(least)]) => own.not_below(at.start, least),
            (Op::Greater, [Pattern::Is(least)]) => own.not_below(at.end, least),
            (Op::LessOrEqual, _) => domain.patterns_of(&ValueSet::run(0..at.end)),
            _ => domain.patterns_of(&ValueSet::run(0..at.start)),
        };
        if accepts.is_empty() {
            return self.as_condition(family, Expr::Literal(Datum::Bool(false)), origin);
        }
        Ok(RequirementList::from_iter([Requirement::new(variable, accepts, origin.to_owned())]))
    }
}
