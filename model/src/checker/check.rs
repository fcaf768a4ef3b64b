//! The independent checker, which turns an assignment into a variant only if every rule holds.

use step_express::Diagnostic;

use crate::checker::annotate::annotate;
use crate::checker::evaluate::{Evaluator, Overflow, Value};
use crate::checker::fingerprint::fingerprint;
use crate::{Datum, Family, Number, Requirement, RequirementList, RuleId, Shape, Solid, Unit, ValueId, Variant};

impl Family {
    /// The rules that an assignment breaks. It has one entry for each variable: its value, or `None` if absent.
    ///
    /// # Errors
    /// If the assignment does not fit the variables, or a number overflows.
    pub fn broken_rules(&self, assignment: &[Option<ValueId>]) -> Result<Vec<RuleId>, Diagnostic> {
        self.broken_under(&self.evaluator(assignment)?)
    }

    pub(crate) fn broken_under(&self, evaluator: &Evaluator) -> Result<Vec<RuleId>, Diagnostic> {
        let mut broken = Vec::new();
        for (index, rule) in self.rules.iter().enumerate() {
            if !evaluator.holds(rule)? {
                broken.push(RuleId::at(index));
            }
        }
        Ok(broken)
    }

    /// The variant with this assignment, which has one entry for each variable: its value, or `None` if absent.
    /// Rules on time are left to [`Family::check_plan`].
    ///
    /// # Errors
    /// If it breaks a rule or does not fit the variables, if a number overflows, or if a solid has a negative size.
    pub fn check(&self, assignment: &[Option<ValueId>]) -> Result<Variant, Diagnostic> {
        let evaluator = self.evaluator(assignment)?;
        self.check_rules(&evaluator)?;
        let (definition_types, objective_units, provision_units) = self.units();
        let shown = evaluator.definitions.iter().zip(definition_types).map(|(value, typed)| {
            value
                .clone()
                .filter(|it| !matches!(it, Value::Real(real) if real.is_nan()))
                .map(|value| value.shown_in(typed.ty.unit().unwrap_or(&Unit::NONE)))
                .transpose()
        });
        let definitions = shown.collect::<Result<Vec<_>, _>>()?;
        let mut variant = Variant {
            family: self.clone(),
            assignment: assignment.to_vec(),
            article: String::new(),
            fingerprint: String::new(),
            computed: self.computed(&definitions),
            scores: Vec::new(),
            dropped_defaults: Vec::new(),
            provided: Vec::new(),
            bill: self.bill(&evaluator, assignment, &definitions)?,
            solids: Vec::new(),
            symbol: Vec::new(),
            ports: Vec::new(),
            is_redacted: false,
        };
        for id in self.variable_ids() {
            variant.dropped_defaults.extend((!evaluator.keeps_default(id)?).then_some(id));
        }
        for (objective, unit) in self.objectives.iter().zip(objective_units) {
            variant.scores.push(evaluator.score(objective, unit)?);
        }
        for (provision, unit) in self.provides.iter().zip(provision_units) {
            if let Some(value) = evaluator.value(&provision.value)? {
                variant.provided.push((provision.target.clone(), value.shown_in(unit)?));
            }
        }
        for shape in &self.shapes {
            variant.solids.extend(self.solid(&evaluator, shape)?);
        }
        for annotation in &self.annotations {
            annotate(&mut variant, &evaluator, annotation)?;
        }
        if let Some(Value::Text(article)) = self.article.as_ref().map_or(Ok(None), |expr| evaluator.value(expr))? {
            variant.article = article.to_string();
        }
        variant.fingerprint = fingerprint(&variant);
        if variant.article.is_empty() {
            variant.article = format!("{}-{}", self.name, &variant.fingerprint[..12]);
        }
        Ok(variant)
    }

    /// Whether an assignment, as [`Family::check`] takes it, meets all of a requirement list.
    ///
    /// # Errors
    /// If the assignment does not fit the variables, or a number overflows.
    pub fn meets(&self, assignment: &[Option<ValueId>], list: &RequirementList) -> Result<bool, Diagnostic> {
        let has = |asked: &Requirement| {
            assignment
                .get(asked.variable.index())
                .copied()
                .flatten()
                .is_some_and(|value| asked.values(self).contains(value))
        };
        let mut meets = list.requirements.iter().all(has);
        if meets && !list.conditions.is_empty() {
            let evaluator = self.evaluator(assignment)?;
            for condition in &list.conditions {
                meets &= evaluator.is_true_if_given(Some(condition.holds()))?;
            }
        }
        Ok(meets)
    }

    pub(crate) fn check_rules(&self, evaluator: &Evaluator) -> Result<(), Diagnostic> {
        for rule in &self.rules {
            if !evaluator.holds(rule)? {
                return Err(rule.place.fault(format!("this choice breaks the rule \"{}\"", rule.text)));
            }
        }
        Ok(())
    }

    pub(crate) fn evaluator<'a>(&'a self, assignment: &'a [Option<ValueId>]) -> Result<Evaluator<'a>, Diagnostic> {
        if !self.parameters.is_empty() {
            return Err(Diagnostic::new(format!(
                "family {} has real-valued parameters, and so designs in place of variants",
                self.name
            )));
        }
        if assignment.len() != self.variables.len() {
            return Err(Diagnostic::new(format!("family {} needs {} values", self.name, self.variables.len())));
        }
        for (variable, value) in self.variables.iter().zip(assignment) {
            if !value.map_or(variable.optional, |value| value.0 < variable.domain.size()) {
                return Err(variable.place.fault(format!("`{}` needs one of its own values", variable.name)));
            }
        }
        Ok(Evaluator::new(self, assignment)?)
    }

    fn computed(&self, definitions: &[Option<Datum>]) -> Vec<(String, Datum)> {
        let own = self.definitions.iter().zip(definitions).filter(|(definition, _)| !definition.name.contains('.'));
        own.filter_map(|(definition, value)| Some((definition.name.clone(), value.clone()?))).collect()
    }

    fn solid(&self, evaluator: &Evaluator, shape: &Shape) -> Result<Option<Solid>, Diagnostic> {
        if !evaluator.is_true_if_given(shape.when.as_ref())? {
            return Ok(None);
        }
        let length = |expr| Ok::<_, Overflow>(evaluator.number(expr)?.map(Number::to_f64));
        let at = [length(&shape.at[0])?, length(&shape.at[1])?, length(&shape.at[2])?];
        let form = shape.form.try_map(|expr| Ok::<_, Overflow>(evaluator.number(expr)?.map(Number::to_f64)))?;
        let form = form.try_map(|length| length.ok_or(()));
        let name = evaluator.value(&shape.material)?;
        let material =
            self.materials.iter().find(|material| matches!(&name, Some(Value::Text(n)) if **n == *material.name));
        let ([Some(x), Some(y), Some(z)], Ok(form), Some(material)) = (at, form, material) else { return Ok(None) };
        let least = form.extents().into_iter().copied().fold(f64::INFINITY, f64::min);
        if least < 0.0 {
            let fault =
                Diagnostic::new(format!("in family {}, the solid `{}` gets a negative size", self.name, shape.name));
            return Err(fault.with_hint("give it a `when`, or add a rule that excludes this choice"));
        }
        let (name, material) = (shape.name.clone(), material.clone());
        Ok((least > 0.0).then_some(Solid { name, owner: shape.owner, at: [x, y, z], form, material }))
    }
}
