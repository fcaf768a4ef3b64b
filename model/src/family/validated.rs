//! A validated product family.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use step_express::{Diagnostic, Diagnostics};

use crate::typing::types::{Scope, Type, Typed};
use crate::typing::validate::{check_process, validate};
use crate::value::wording::did_you_mean;
use crate::{ElementFact, Expr, FamilyData, Item, ParameterId, Role, Rule, RuleId, Source, Unit, VarId, Variable};

/// A product family whose references, types and units are known to fit. Cheap to clone.
#[derive(Clone, Debug)]
pub struct Family(Arc<Validated>, Arc<[PathBuf]>);

#[derive(Debug)]
struct Validated {
    data: FamilyData,
    by_name: FxHashMap<String, Item>,
    definition_types: Vec<Typed>,
    objective_units: Vec<Unit>,
    provision_units: Vec<Unit>,
    horizon: u32,
    secrets: OnceLock<Vec<bool>>,
}

impl Family {
    /// Validates `data`.
    ///
    /// # Errors
    /// All that is wrong with it.
    pub fn new(data: FamilyData) -> Result<Self, Diagnostics> {
        let definition_types = validate(&data)?;
        let scope = Scope { variables: &data.variables, parameters: &data.parameters, definitions: &definition_types };
        let unit =
            |expr: &Expr| scope.infer(expr).ok().and_then(|typed| typed.ty.unit().cloned()).unwrap_or(Unit::NONE);
        let variables = data.variables.iter().zip(0..).map(|(it, at)| (it.name.clone(), Item::Variable(VarId(at))));
        let parameters =
            data.parameters.iter().zip(0..).map(|(it, at)| (it.name.clone(), Item::Parameter(ParameterId(at))));
        Ok(Self(
            Arc::new(Validated {
                by_name: variables.chain(parameters).collect(),
                objective_units: data.objectives.iter().map(|objective| unit(&objective.value)).collect(),
                provision_units: data.provides.iter().map(|provision| unit(&provision.value)).collect(),
                horizon: check_process(scope, &data)?,
                secrets: OnceLock::new(),
                definition_types,
                data,
            }),
            Arc::new([]),
        ))
    }

    /// The same family, known to have been read from these files too.
    #[must_use]
    pub fn with_files(self, files: impl IntoIterator<Item = PathBuf>) -> Self {
        Self(self.0, self.1.iter().cloned().chain(files).collect())
    }

    /// The files that it was read from, which no output may replace.
    pub fn files(&self) -> &[PathBuf] {
        &self.1
    }

    /// Puts a fault that the family has caused in its file, unless it names one already.
    #[must_use]
    pub fn blame(&self, fault: Diagnostic) -> Diagnostic {
        self.1.last().into_iter().fold(fault, |fault, file| fault.in_file(file.display()))
    }

    /// A variable of this family.
    ///
    /// # Panics
    /// If `id` is from another family.
    pub fn variable(&self, id: VarId) -> &Variable {
        &self.variables[id.index()]
    }

    /// A rule of this family.
    ///
    /// # Panics
    /// If `id` is from another family.
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The ids of all variables.
    pub fn variable_ids(&self) -> impl DoubleEndedIterator<Item = VarId> + use<> {
        (0..self.variables.len()).map(VarId::at)
    }

    /// The variables that have a default, in the order in which their defaults are kept: requirements first.
    pub fn defaults_by_priority(&self) -> Vec<VarId> {
        let mut ids: Vec<_> = self.variable_ids().filter(|id| self.variable(*id).default.is_some()).collect();
        ids.sort_by_key(|id| !matches!(self.variable(*id).role, Role::Requirement { .. }));
        ids
    }

    /// The variable for one side of the element: that which reads it, or else, since an inserted element has no size
    /// to read, that which has its name.
    pub fn size_variable(&self, side: ElementFact) -> Option<VarId> {
        let reads = |id: &VarId| self.variable(*id).sources().contains(&Source::Element(side));
        self.variable_ids().find(reads).or_else(|| self.find(side.name()).filter(|_| self.inserts.is_some()))
    }

    /// Like [`lookup`](Self::lookup), for a name that may begin with the family's, as in `Door.finish`.
    ///
    /// # Errors
    /// If it has no such variable.
    pub fn lookup_qualified(&self, name: &str) -> Result<VarId, Diagnostic> {
        let own = name.strip_prefix(&self.name).and_then(|rest| rest.strip_prefix('.'));
        self.lookup(name).or_else(|fault| own.map_or(Err(fault), |own| self.lookup(own)))
    }

    /// The variable of this name.
    ///
    /// # Errors
    /// If there is none; the hint names a similar one.
    pub fn lookup(&self, name: &str) -> Result<VarId, Diagnostic> {
        const MOST_LISTED: usize = 30;
        self.find(name).ok_or_else(|| {
            if self.find_item(name).is_some() {
                let fault =
                    Diagnostic::new(format!("`{name}` is a real-valued parameter, on which this cannot be exact"));
                return fault.with_hint("`change` and `range` work on a design with such parameters");
            }
            let fault = Diagnostic::new(format!("family {} has nothing named `{name}` to choose", self.name));
            let names = self.variables.iter().map(|variable| variable.name.as_str());
            let inside: Vec<_> = names
                .clone()
                .filter(|known| known.strip_prefix(name).is_some_and(|rest| rest.starts_with('.')))
                .collect();
            let hint = if inside.is_empty() {
                let is_short = (1..=MOST_LISTED).contains(&self.variables.len());
                did_you_mean(name, names.clone())
                    .or_else(|| is_short.then(|| format!("it has {}", Vec::from_iter(names).join(", "))))
            } else {
                Some(format!("choose each of {}", inside.join(", ")))
            };
            hint.into_iter().fold(fault, Diagnostic::with_hint)
        })
    }

    /// The objective of making the variable or computed value of this name least or greatest.
    ///
    /// # Errors
    /// If there is none, or it is not a number.
    pub fn objective(&self, goal: crate::Goal, name: &str) -> Result<crate::Objective, Diagnostic> {
        let value = match self.definitions.iter().position(|definition| definition.name == name) {
            Some(at) => Expr::Definition(crate::DefinitionId::at(at)),
            None if name == "makespan" && self.find(name).is_none() && !self.process.is_empty() => {
                Expr::Timing(crate::Timing::Makespan)
            }
            None => Expr::Variable(self.lookup(name)?),
        };
        self.type_of(&value).expect_number().map_err(|_| Diagnostic::new(format!("`{name}` is not a number")))?;
        Ok(crate::Objective { name: name.to_owned(), goal, value })
    }

    pub(crate) fn find(&self, name: &str) -> Option<VarId> {
        if let Item::Variable(id) = self.find_item(name)? { Some(id) } else { None }
    }

    pub(crate) fn find_item(&self, name: &str) -> Option<Item> {
        self.0.by_name.get(name).copied()
    }

    /// The last step of time at which an activity may start.
    pub fn horizon(&self) -> u32 {
        self.0.horizon
    }

    /// The type of one of its own expressions, or of a part of one.
    pub(crate) fn type_of(&self, expr: &Expr) -> Type {
        self.scope().infer(expr).map_or(Type::Bool, |typed| typed.ty)
    }

    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope { variables: &self.variables, parameters: &self.parameters, definitions: &self.0.definition_types }
    }

    /// Which definitions are not published, once that has been worked out.
    pub(crate) fn known_secrets(&self) -> &OnceLock<Vec<bool>> {
        &self.0.secrets
    }

    /// The types of the definitions, and the units in which the objectives and the provisions are shown.
    pub(crate) fn units(&self) -> (&[Typed], &[Unit], &[Unit]) {
        (&self.0.definition_types, &self.0.objective_units, &self.0.provision_units)
    }
}

impl std::ops::Deref for Family {
    type Target = FamilyData;

    fn deref(&self) -> &FamilyData {
        &self.0.data
    }
}

impl PartialEq for Family {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.0.data == other.0.data
    }
}
