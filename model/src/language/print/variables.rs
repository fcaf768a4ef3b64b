//! Requirements, attributes, modules, parts and their components.

use rustc_hash::FxHashSet;

use super::layout::inner_name;
use super::names::Written;
use super::{Printer, selector, words};
use crate::{DefinitionId, Domain, Expr, Limit, Module, ModuleKind, Part, Purpose, Role, Symbol, Unit, VarId};

impl Printer<'_> {
    /// What stands in a module, or in the family. An empty line parts the modules and the kinds of declaration.
    pub(super) fn declarations(&self, parent: Option<VarId>) -> Vec<String> {
        let members = self.layout.members.get(&parent).map_or(&[][..], Vec::as_slice);
        let later_options: FxHashSet<_> = self.layout.options.values().flat_map(|(_, ids)| &ids[1..]).collect();
        let kind = |id: &VarId| {
            Some(&self.family.variable(*id).role).filter(|it| **it != Role::Module).map(std::mem::discriminant)
        };
        let groups = members.chunk_by(|a, b| kind(a).is_some() && kind(a) == kind(b));
        words::paragraphs(groups.map(|ids| {
            ids.iter().filter(|id| !later_options.contains(id)).map(|id| self.declaration(*id, parent)).collect()
        }))
    }

    fn declaration(&self, id: VarId, parent: Option<VarId>) -> String {
        if let Some(module) = self.family.modules.iter().find(|module| module.variable == id) {
            return self.module(module);
        }
        if let Some(part) = self.family.parts.iter().find(|part| part.variable == id) {
            return self.part(part);
        }
        let variable = self.family.variable(id);
        let name = inner_name(self.family, id, parent).unwrap_or(&variable.name);
        let (keyword, limit) = match variable.role {
            Role::Requirement { limit, .. } => ("requirement", limit),
            _ => match variable.purpose {
                Purpose::Product => ("attribute", None),
                Purpose::Order => ("order", None),
                Purpose::Helper => ("helper", None),
            },
        };
        if let Some(((_, options), (set, _))) = self.layout.options.get(&id).zip(name.rsplit_once('.')) {
            return format!("{keyword} {} : {}", words::name(set), self.any_of(options));
        }
        let sources: Vec<_> = variable.sources().iter().map(selector::source).collect();
        let from = if sources.is_empty() { String::new() } else { format!(" from {}", sources.join(" or ")) };
        let head = words::titled(words::name(name), variable.title.as_ref(), &variable.aliases);
        format!("{keyword} {head} : {}{from}{}{}", domain(&variable.domain, limit), self.when(id), self.default(id))
    }

    fn any_of(&self, ids: &[VarId]) -> String {
        let options = || ids.iter().map(|id| self.family.variable(*id));
        let own = |name: &str| words::word(name.rsplit('.').next().unwrap_or(name));
        let listed = words::list(options().map(|it| words::titled(own(&it.name), it.title.as_ref(), &it.aliases)));
        let chosen = words::list(options().filter(|it| it.default == Some(Expr::truth(true))).map(|it| own(&it.name)));
        let default =
            if options().any(|it| it.default.is_some()) { format!(" default {chosen}") } else { String::new() };
        format!("any of {listed}{}{default}", self.when(ids[0]))
    }

    pub(super) fn when(&self, id: VarId) -> String {
        match self.layout.presences.get(&id) {
            Some(presence) => presence.when.iter().map(|when| format!(" when {}", self.expr(when))).collect(),
            None if self.family.variable(id).optional => " when *".to_owned(),
            None => String::new(),
        }
    }

    /// A default that the variable cannot have is never kept, and the resolver refuses it.
    fn default(&self, id: VarId) -> String {
        let variable = self.family.variable(id);
        match &variable.default {
            Some(Expr::Literal(datum)) if variable.domain.find(datum).is_none() => String::new(),
            default => default.iter().map(|default| format!(" default {}", self.expr(default))).collect(),
        }
    }

    pub(super) fn is_written_as_secondary(&self, module: &Module) -> bool {
        let has_causes = self.layout.presences.get(&module.variable).is_some_and(|presence| presence.when.is_some());
        let is_spelled_out = self.spelling.is_literal || self.spelling.conditioned.contains(&module.variable);
        module.kind == ModuleKind::Secondary && has_causes && !is_spelled_out
    }

    fn module(&self, module: &Module) -> String {
        let (id, variable) = (module.variable, self.family.variable(module.variable));
        let (kind, when) = match self.when(id) {
            _ if self.is_written_as_secondary(module) => ("secondary", String::new()),
            when if when.is_empty() => ("working", when),
            when => ("auxiliary", when),
        };
        let symbols = if let Domain::Symbols { symbols, .. } = &variable.domain { &symbols[..] } else { &[] };
        let is_its_own = module.properties.is_empty() && symbols == [Symbol::new(&variable.name)];
        let instances = symbols.iter().enumerate().filter(|_| !is_its_own).map(|(index, instance)| {
            format!("instance {}{}", symbol(instance), self.properties(&module.properties, Some(index)))
        });
        let items = words::paragraphs([instances.collect(), self.declarations(Some(id))]);
        let body = if items.is_empty() { String::new() } else { format!(" {}", words::block(&items)) };
        let head = words::titled(words::name(&variable.name), variable.title.as_ref(), &[]);
        format!("{kind} module {head}{when}{}{}{body}", self.default(id), self.amount(id))
    }

    fn amount(&self, owner: VarId) -> String {
        let written = self.family.amounts.iter().filter(|amount| amount.owner == owner).map(|amount| {
            let is_implied = self.family.type_of(&amount.value).unit() == Some(&amount.unit);
            let unit = if is_implied { String::new() } else { format!(" :{}", words::unit(&amount.unit)) };
            format!(" quantity{unit} = {}", self.expr(&amount.value))
        });
        written.collect()
    }

    /// Those of one instance of a module, or of a component.
    pub(super) fn properties(&self, ids: &[DefinitionId], instance: Option<usize>) -> String {
        let written = ids.iter().filter_map(|id| {
            let Written::Property(name) = &self.names.definitions[id.index()] else { return None };
            let value = &self.family.definitions[id.index()].value;
            Some(format!("{} = {}", words::name(name), self.expr(instance.map_or(value, |at| &value.operands()[at]))))
        });
        if ids.is_empty() { String::new() } else { format!(" {}", words::list(written)) }
    }

    fn part(&self, part: &Part) -> String {
        let variable = self.family.variable(part.variable);
        let implies_none = self.layout.presences.get(&part.variable).is_some_and(|presence| presence.has_pieces);
        let ranges = variable.domain.numbered_ranges().skip(implies_none.into());
        let counts: Vec<_> = ranges.map(|(_, steps)| words::steps(steps, &Unit::NONE)).collect();
        let (name, component) = (words::name(&variable.name), words::word(&part.component));
        format!(
            "part {name} : {component}[{}]{}{}",
            counts.join(", "),
            self.when(part.variable),
            self.amount(part.variable)
        )
    }

    pub(super) fn components(&self) -> Vec<String> {
        let mut seen = FxHashSet::default();
        let firsts = self.family.parts.iter().filter(|part| seen.insert(&part.component));
        let component = |part: &Part| {
            let head = words::titled(words::word(&part.component), part.title.as_ref(), &[]);
            format!("component {head}{}", self.properties(&part.properties, None))
        };
        firsts.map(component).collect()
    }
}

fn symbol(symbol: &Symbol) -> String {
    words::titled(words::word(&symbol.name), symbol.title.as_ref(), &symbol.aliases)
}

fn domain(domain: &Domain, limit: Option<Limit>) -> String {
    let limit = limit.map(|limit| if limit == Limit::AtLeast { "at least " } else { "at most " });
    match domain {
        Domain::Bool => "bool".to_owned(),
        Domain::Symbols { symbols, ordered: true } => format!("ordered {}", words::list(symbols.iter().map(symbol))),
        Domain::Symbols { symbols, .. } => match symbols.strip_prefix(&[Symbol::new("none")]) {
            Some(others @ [_, ..]) => format!("at most one of {}", words::list(others.iter().map(symbol))),
            _ => format!("one of {}", words::list(symbols.iter().map(symbol))),
        },
        Domain::Numbers { ranges, unit } if unit.is_date() => {
            let days = crate::value::domain::describe_days(ranges.iter().copied());
            if days.contains(',') { format!("date {{ {days} }}") } else { format!("date {days}") }
        }
        Domain::Numbers { ranges, unit } => match &ranges[..] {
            [only] => limit.unwrap_or_default().to_owned() + &words::steps(only, unit),
            _ => {
                let listed = words::list(ranges.iter().map(|steps| words::steps(steps, &Unit::NONE)));
                format!("{}{listed}{}", limit.unwrap_or("one of "), words::unit(unit))
            }
        },
    }
}
