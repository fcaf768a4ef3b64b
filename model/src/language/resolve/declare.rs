//! The first pass, which learns every name, so that statements can stand in any order.

use rustc_hash::FxHashMap;

use super::definitions::Recipe;
use super::{Declared, Meaning, Resolver, Resolving};
use crate::language::ast::{self, Item, ItemKind, Name, Record, Span};
use crate::typing::validate::check_domain;
use crate::{Datum, Domain, Expr, Module, ModuleKind, Number, Part, Role, Steps, Unit, VarId, Variable};

type Components<'a> = FxHashMap<&'a str, &'a Record>;

impl<'a> Resolver<'a> {
    pub(super) fn declare_all(&mut self, items: &'a [Item]) {
        let mut components = Components::default();
        for item in items {
            if let ItemKind::Component(record) = &item.value
                && components.insert(&record.name.value, record).is_some()
            {
                self.declared_twice(&record.name.value, &record.name.span);
            }
        }
        self.declare_items(items, None, &components);
    }

    fn declare_items(&mut self, items: &'a [Item], parent: Option<VarId>, components: &Components<'a>) {
        for item in items {
            match (&item.value, parent) {
                (ItemKind::Variable(variable), _) => self.declare_variable(variable, parent),
                (ItemKind::Module(module), _) => match self.declare_module(module, parent) {
                    Ok(id) => self.declare_items(&module.items, Some(id), components),
                    Err(_) => self.spoiled.extend([module.name.value.clone()]),
                },
                (ItemKind::Part(part), _) => self.declare_part(part, parent, components),
                (ItemKind::Let(definition), None) => {
                    self.declare_computed(
                        definition.name.value.clone(),
                        &definition.name.span,
                        Recipe::Let(definition),
                    );
                }
                (ItemKind::Lookup(lookup), None) => {
                    self.declare_computed(lookup.name.value.clone(), &lookup.name.span, Recipe::Lookup(lookup));
                }
                (ItemKind::Parameter(parameter), None) => self.declare_parameter(parameter, &item.span),
                (ItemKind::Curve(curve), None) => self.declare_curve(curve),
                (ItemKind::Manufacturer(name), None) => self.data.manufacturer = Some(name.clone()),
                (ItemKind::Fits(classes), None) => {
                    self.data.fits.extend(classes.iter().map(|class| class.value.clone()))
                }
                (ItemKind::Inserts(insertion), None) => {
                    if self.data.inserts.replace(insertion.clone()).is_some() {
                        self.reject(&item.span, "a family has only one `inserts`", "join the selectors with `or`");
                    }
                }
                (ItemKind::Instance(_) | ItemKind::Instances(_), None) => {
                    self.reject(
                        &item.span,
                        "an instance must stand in a module",
                        "put it in `working module NAME { ... }`",
                    );
                }
                (ItemKind::Instance(_) | ItemKind::Instances(_), Some(_))
                | (
                    ItemKind::Instantiated { .. }
                    | ItemKind::Rule { .. }
                    | ItemKind::Inclusion { .. }
                    | ItemKind::Table(_),
                    _,
                )
                | (_, None) => {}
                (_, Some(_)) => {
                    self.reject(&item.span, "this cannot stand in a module", "move it out, directly into the family");
                }
            }
        }
    }

    pub(super) fn declared_twice(&mut self, name: &str, span: &Span) {
        self.reject(span, format!("`{name}` is declared twice"), "give one of them another name");
    }

    pub(super) fn bind(&mut self, name: String, span: &Span, meaning: Meaning) {
        match self.names.get(&name) {
            Some(_) => self.declared_twice(&name, span),
            None => self.names.extend([(name, meaning)]),
        }
    }

    fn add_variable(&mut self, mut variable: Variable, declared: Declared<'a>) -> Resolving<VarId> {
        self.placed(&declared.span, check_domain(&variable))
            .inspect_err(|_| self.spoiled.extend([variable.name.clone()]))?;
        if let Domain::Symbols { symbols, .. } = &variable.domain {
            self.symbols.extend(symbols.iter().map(|symbol| symbol.name.clone()));
        }
        let id = VarId::at(self.data.variables.len());
        self.bind(variable.name.clone(), &declared.span, Meaning::Variable(id));
        variable.optional = declared.conditional && variable.role != Role::Part;
        variable.place = self.place(&declared.span);
        self.data.variables.push(variable);
        self.declared.push(declared);
        Ok(id)
    }

    fn declaration(&self, name: &Name, parent: Option<VarId>, when: Option<&'a ast::Expr>) -> Declared<'a> {
        let conditional = when.is_some() || parent.is_some_and(|parent| self.declared[parent.index()].conditional);
        Declared {
            span: name.span.clone(),
            parent,
            when,
            default: None,
            amount: None,
            conditional,
            may_be_none: false,
            causes: None,
        }
    }

    fn declare_variable(&mut self, written: &'a ast::Variable, parent: Option<VarId>) {
        let prefix = parent.map(|parent| format!("{}.", self.data.variables[parent.index()].name)).unwrap_or_default();
        let role = match written.is_requirement {
            true => Role::Requirement { sources: written.sources.clone(), limit: written.limit },
            false => Role::Attribute,
        };
        let name = Name { value: prefix + &written.name.value, span: written.name.span.clone() };
        let listed =
            written.listed_in.as_ref().map(|file| self.listed_values(file, &written.name, &written.domain.value));
        let Ok((domain, values)) = listed.unwrap_or_else(|| Ok((written.domain.value.clone(), Vec::new()))) else {
            return self.spoiled.extend([written.name.value.clone()]);
        };
        let mut variable = Variable { purpose: written.purpose, ..Variable::new(&name.value, role, domain) };
        (variable.title, variable.aliases) = (written.title.clone(), written.aliases.clone());
        if written.any_of {
            return self.declare_options(written, &variable, parent);
        }
        let declared = Declared {
            default: written.default.as_ref(),
            ..self.declaration(&written.name, parent, written.when.as_ref())
        };
        if let Ok(id) = self.add_variable(variable, declared) {
            self.declare_properties(&name, id, &values);
        }
    }

    /// An `any of` becomes one yes-or-no variable for each option.
    fn declare_options(&mut self, written: &'a ast::Variable, whole: &Variable, parent: Option<VarId>) {
        let Domain::Symbols { symbols, .. } = &whole.domain else { return };
        for chosen in written.default_options.iter().flatten() {
            if symbols.iter().all(|symbol| *symbol.name != chosen.value) {
                let message = format!("`{}` is not an option of `{}`", chosen.value, whole.name);
                self.reject(&chosen.span, message, format!("the options are {}", whole.domain));
            }
        }
        let mut options = Vec::new();
        for symbol in symbols {
            let mut option = Variable::new(format!("{}.{}", whole.name, symbol.name), whole.role.clone(), Domain::Bool);
            (option.title, option.aliases, option.purpose) =
                (symbol.title.clone(), symbol.aliases.clone(), whole.purpose);
            let chosen =
                written.default_options.as_ref().map(|names| names.iter().any(|name| name.value == *symbol.name));
            option.default = chosen.map(|chosen| Expr::Literal(Datum::Bool(chosen)));
            options.extend(self.add_variable(option, self.declaration(&written.name, parent, written.when.as_ref())));
        }
        self.bind(whole.name.clone(), &written.name.span, Meaning::Options(options));
    }

    fn declare_module(&mut self, written: &'a ast::Module, parent: Option<VarId>) -> Resolving<VarId> {
        let name = &written.name;
        match (written.kind, &written.when) {
            (ModuleKind::Auxiliary, None) => {
                let hint = format!("say when it is there: `auxiliary module {} when ...`", name.value);
                self.reject(&name.span, "an auxiliary module needs a condition", hint);
            }
            (ModuleKind::Working | ModuleKind::Secondary, Some(when)) => {
                let hint = "a working module is always there, and a secondary one when something `includes` it";
                self.reject(&when.span, "only an auxiliary module has a condition", hint);
            }
            _ => {}
        }
        let instances = self.instances(written)?;
        let domain = Domain::Symbols {
            symbols: instances.iter().map(|instance| instance.symbol.clone()).collect(),
            ordered: false,
        };
        let variable = Variable { title: written.title.clone(), ..Variable::new(&name.value, Role::Module, domain) };
        let mut declared = Declared {
            default: written.default.as_ref(),
            amount: written.amount.as_ref(),
            ..self.declaration(name, parent, written.when.as_ref())
        };
        if written.kind == ModuleKind::Secondary {
            (declared.conditional, declared.causes) = (true, Some(Vec::new()));
        }
        let id = self.add_variable(variable, declared)?;
        self.declare_properties(name, id, &instances);
        self.data.modules.push(Module { variable: id, kind: written.kind, parent, properties: Vec::new() });
        Ok(id)
    }

    fn declare_part(&mut self, written: &'a ast::Part, parent: Option<VarId>, components: &Components<'a>) {
        let may_be_none = written.counts.iter().any(|count| count.first() == Number::ZERO);
        let declared = Declared {
            may_be_none,
            amount: written.amount.as_ref(),
            ..self.declaration(&written.name, parent, written.when.as_ref())
        };
        let none = (declared.conditional && !may_be_none).then(|| Steps::single(Number::ZERO));
        let domain = Domain::Numbers {
            ranges: none.into_iter().chain(written.counts.iter().copied()).collect(),
            unit: Unit::NONE,
        };
        let Ok(id) = self.add_variable(Variable::new(&written.name.value, Role::Part, domain), declared) else {
            return;
        };
        let record = components.get(written.component.value.as_str());
        if record.is_none()
            && let Some(hint) = crate::did_you_mean(&written.component.value, components.keys().copied())
        {
            self.reject(&written.component.span, format!("there is no component `{}`", written.component.value), hint);
        }
        for (property, value) in record.iter().flat_map(|record| &record.properties) {
            self.learn_symbol(value);
            self.declare_computed(
                format!("{}.{}", written.name.value, property.value),
                &property.span,
                Recipe::OfPart(id, value),
            );
        }
        let (component, title) = (written.component.value.clone(), record.and_then(|record| record.title.clone()));
        self.data.parts.push(Part { variable: id, component, title, parent, properties: Vec::new() });
    }

    /// A bare word that is a property's value is a symbol, unless it turns out to be a name.
    pub(super) fn learn_symbol(&mut self, value: &ast::Expr) {
        match &value.value {
            ast::ExprKind::Path(word) if !word.contains('.') => self.symbols.extend([word.as_str().into()]),
            ast::ExprKind::Literal(Datum::Text(text)) => self.symbols.extend([text.clone()]),
            _ => {}
        }
    }
}
