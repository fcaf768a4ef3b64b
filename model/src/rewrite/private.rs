//! A family without what its author has marked private.

use rustc_hash::FxHashSet;

use super::cases::{MOST_COMBINATIONS, Trial};
use super::nothing;
use super::renumber::Renumbering;
use crate::{Condition, DefinitionId, Diagnostic, Expr, Family, FamilyData, Op, Unit, ValueId, VarId, Variant};

/// The most cases that can stand for the formula of a public value. Each nests one level deeper.
pub(super) const MOST_CASES: usize = 48;

/// What may be published of a family.
#[non_exhaustive]
pub struct Public {
    /// It has the same variants, as far as the public variables tell them apart.
    pub family: Family,
    /// What it lacks beside the private things themselves, one sentence for each. They are for the author only.
    pub losses: Vec<String>,
    original: Family,
    renumbering: Renumbering,
}

impl Family {
    /// The family without its private attributes and definitions. The rules that use them become tables over public
    /// variables, and public values that are computed from them become lists of cases.
    ///
    /// # Errors
    /// If something public would give a private value away, or needs too many combinations, rows or cases.
    pub fn public(&self) -> Result<Public, Diagnostic> {
        let (mut data, mut losses) = (FamilyData { private: Vec::new(), ..FamilyData::clone(self) }, Vec::new());
        if !self.private.is_empty() {
            self.hide_values(&mut data, &mut losses).map_err(|fault| self.blame(fault))?;
            data.rules = self.public_rules().map_err(|fault| self.blame(fault))?;
            self.hide_tests(&mut data, &mut losses);
        }
        let domains = self.variables.iter().map(|it| (!self.is_private(&it.name)).then(|| it.domain.clone())).collect();
        let order: Vec<_> =
            (0..self.definitions.len()).map(DefinitionId::at).filter(|id| !self.is_secret(*id)).collect();
        let renumbering = Renumbering::compact(&mut data, domains, &order);
        if !self.private.is_empty() {
            data.drop_idle_wordings();
        }
        Ok(Public { family: self.derive(data)?, losses, original: self.clone(), renumbering })
    }

    /// Whether the attribute or computed value of this name is private.
    pub fn is_private(&self, name: &str) -> bool {
        self.private.iter().any(|private| private == name)
    }

    /// Whether it is private, or is an unreported step on the way from something private.
    pub(super) fn is_secret(&self, id: DefinitionId) -> bool {
        self.secrets()[id.index()]
    }

    fn secrets(&self) -> &[bool] {
        self.known_secrets().get_or_init(|| {
            let properties: rustc_hash::FxHashSet<_> = self.properties().map(|(_, id)| id.index()).collect();
            self.definitions.iter().fold(Vec::new(), |mut secrets, definition| {
                let is_step = definition.name.contains('.') && !properties.contains(&secrets.len());
                let reads_secret = is_step && self.secret_among(&secrets, &definition.value).is_some();
                secrets.push(reads_secret || self.is_private(&definition.name));
                secrets
            })
        })
    }

    /// A private thing that `expr` reads other than through a public definition.
    pub(super) fn secret_in(&self, expr: &Expr) -> Option<&str> {
        self.secret_among(self.secrets(), expr)
    }

    fn secret_among(&self, secrets: &[bool], expr: &Expr) -> Option<&str> {
        let own = match expr {
            Expr::Variable(id) | Expr::Present(id) | Expr::Is(id, _) | Expr::Select(id, _) | Expr::Rank(id, _) => {
                Some(&*self.variable(*id).name).filter(|name| self.is_private(name))
            }
            Expr::Definition(id) if secrets[id.index()] => Some(&*self.definitions[id.index()].name),
            _ => None,
        };
        own.or_else(|| expr.operands().iter().find_map(|operand| self.secret_among(secrets, operand)))
    }

    /// Whether `text` has the name of something private as a word, in any letter case.
    pub fn mentions_private(&self, text: &str) -> bool {
        let (text, in_word) = (text.to_lowercase(), |c: char| c.is_alphanumeric() || c == '_');
        self.private.iter().map(|name| name.to_lowercase()).any(|name| {
            text.match_indices(&name)
                .any(|(at, _)| !text[..at].ends_with(in_word) && !text[at + name.len()..].starts_with(in_word))
        })
    }

    /// A test that names nothing private still holds only while the same variants are best.
    fn hide_tests(&self, data: &mut FamilyData, losses: &mut Vec<String>) {
        let has_same_best = data.objectives.len() == self.objectives.len()
            && data
                .variables
                .iter()
                .zip(&self.variables)
                .all(|(it, own)| it.default.is_some() == own.default.is_some());
        data.tests.retain(|test| {
            let is_private = self.mentions_private(&test.name) || test.names().any(|name| self.is_private(name));
            !is_private && (has_same_best || test.expected.is_none())
        });
        let lost = self.tests.len() - data.tests.len();
        losses.extend((lost > 0).then(|| format!("{lost} of its tests, which rest on something private")));
    }

    fn hide_values(&self, data: &mut FamilyData, losses: &mut Vec<String>) -> Result<(), Diagnostic> {
        for variable in &mut data.variables {
            let name = &variable.name;
            if self.is_private(name) && self.article.is_none() {
                let fault =
                    format!("the private `{name}` cannot be hidden: the article number is made from all values");
                return Err(variable.place.fault(fault).with_hint("give the family an `article`"));
            } else if self.is_private(name) {
                losses.push(format!("the choice of `{name}`; variants that differ only in it are one"));
            } else if variable.default.as_mut().is_some_and(|default| self.hide(default, "", None).is_err()) {
                variable.default = None;
                losses.push(format!("the default of `{name}`, so the best variant may differ"));
            }
        }
        data.objectives.retain(|objective| {
            let secret = self.secret_in(&objective.value);
            losses
                .extend(secret.map(|_| format!("the objective `{}`, so the best variant may differ", objective.name)));
            secret.is_none()
        });
        data.objectives
            .iter_mut()
            .filter(|it| self.mentions_private(&it.name))
            .for_each(|it| it.name = "objective".into());
        for (index, definition) in data.definitions.iter_mut().enumerate() {
            if self.is_secret(DefinitionId::at(index)) || self.secret_in(&definition.value).is_none() {
                continue;
            }
            let subject = format!("`{}`", definition.name);
            let hidden = match &mut definition.value {
                Expr::Select(id, cases) if !self.is_private(&self.variable(*id).name) => {
                    let mut cases = cases.iter_mut().enumerate();
                    cases.try_for_each(|(at, case)| self.hide(case, &subject, Some((*id, ValueId::at(at)))))
                }
                value => self.hide(value, &subject, None),
            };
            hidden.map_err(|fault| {
                definition
                    .place
                    .fault(fault.message())
                    .with_hint(format!("make {subject} private too, or write it as a cost times a markup times sizes"))
            })?;
            losses.push(format!(
                "the formula of {subject}; its results are published, because only what it is computed from is private"
            ));
        }
        let of_plans = self.rules.iter().filter(|rule| rule.is_timed()).flat_map(|rule| rule.expressions());
        if let Some(secret) =
            of_plans.chain(self.process.objectives.iter().map(|it| &it.value)).find_map(|it| self.secret_in(it))
        {
            let fault = Diagnostic::new(format!(
                "the private `{secret}` cannot be hidden: a rule or objective on time uses it"
            ));
            return Err(fault.with_hint("use a public `let` that is computed from it"));
        }
        data.process.expressions_mut().try_for_each(|expr| self.hide(expr, "the process", None))?;
        for amount in &mut data.amounts {
            self.hide(&mut amount.value, &format!("the quantity of `{}`", self.variable(amount.owner).name), None)?;
        }
        data.article.iter_mut().try_for_each(|article| self.hide(article, "the article number", None))?;
        data.provides.iter_mut().try_for_each(|it| self.hide(&mut it.value, &format!("`{}`", it.target), None))?;
        for annotation in &mut data.annotations {
            let subject = format!("the {} `{}`", annotation.figure.keyword(), annotation.name);
            annotation.when.iter_mut().try_for_each(|when| self.hide_conjuncts(when, &subject))?;
            annotation.figure.lengths_mut().into_iter().try_for_each(|length| self.hide(length, &subject, None))?;
        }
        data.shapes.iter_mut().try_for_each(|shape| {
            let (subject, mut when) = (format!("the solid `{}`", shape.name), shape.when.take());
            when.iter_mut().try_for_each(|when| self.hide_conjuncts(when, &subject))?;
            shape.expressions_mut().try_for_each(|expr| self.hide(expr, &subject, None))?;
            shape.when = when;
            Ok(())
        })
    }

    /// Keeps the form in which a condition names the module that it is in.
    pub(super) fn hide_conjuncts(&self, condition: &mut Expr, subject: &str) -> Result<(), Diagnostic> {
        let conjuncts = if let Expr::Apply(Op::And, all) = condition { all } else { std::slice::from_mut(condition) };
        conjuncts.iter_mut().try_for_each(|conjunct| self.hide(conjunct, subject, None))
    }

    /// Rewrites a public value so that it reads nothing private. One variable's value may be `given`.
    fn hide(&self, expr: &mut Expr, subject: &str, given: Option<(VarId, ValueId)>) -> Result<(), Diagnostic> {
        let Some(secret) = self.secret_in(expr) else { return Ok(()) };
        if let Expr::Apply(Op::Join, pieces) = expr {
            return pieces.iter_mut().try_for_each(|piece| self.hide(piece, subject, given));
        }
        let hidden = self.cases_of(expr, given).or_else(|cause| self.with_merged_rates(expr, given).ok_or(cause));
        *expr = hidden.map_err(|cause| {
            Diagnostic::new(format!("the private `{secret}` cannot be hidden: {subject} {cause}"))
                .with_hint("compute it from public values, or freeze some of its variables")
        })?;
        Ok(())
    }

    /// The results of `expr` without its formula, or why they cannot be listed.
    pub(super) fn cases_of(&self, expr: &Expr, given: Option<(VarId, ValueId)>) -> Result<Expr, String> {
        let reach = self.reach([expr]);
        if !reach.parameters.is_empty() {
            return Err("depends on a real-valued parameter".into());
        }
        let mut variables = Vec::from_iter(reach.variables);
        variables.retain(|id| given.is_none_or(|(known, _)| known != *id));
        if let Some(choice) = variables.iter().map(|id| &self.variable(*id).name).find(|name| self.is_private(name)) {
            return Err(format!("depends on the choice of `{choice}`"));
        }
        if self.shows_private(expr, &mut FxHashSet::default()) {
            return Err("shows it as it is".into());
        }
        let (mut trial, ty) = (Trial::new(self, [expr]), self.type_of(expr));
        if !trial.is_within_limit(&variables) {
            return Err(format!("depends on more than {MOST_COMBINATIONS} combinations of values"));
        }
        given.into_iter().for_each(|(id, value)| trial.set(id, value));
        let cases = trial.cases(&variables, &|trial| {
            trial.evaluator()?.value(expr)?.map(|value| value.shown_in(ty.unit().unwrap_or(&Unit::NONE))).transpose()
        });
        let cases = cases.map_err(|_| "has numbers that are too large to compute exactly")?;
        if cases.count(&|_| true) > MOST_CASES {
            return Err(format!("would need more than {MOST_CASES} cases in place of its formula"));
        }
        let never =
            || nothing(&if ty.expect_text().is_ok() { crate::typing::types::Type::Text(None) } else { ty.clone() });
        Ok(cases.to_expr(self).unwrap_or_else(never))
    }

    /// Whether the value of `expr` can be that of something private, unchanged but for its unit.
    pub(super) fn shows_private(&self, expr: &Expr, seen: &mut FxHashSet<DefinitionId>) -> bool {
        match (expr, expr.operands()) {
            (Expr::Definition(id), _) if self.is_secret(*id) && seen.insert(*id) => {
                let definition = &self.definitions[id.index()];
                self.is_private(&definition.name) || self.shows_private(&definition.value, seen)
            }
            (Expr::Apply(Op::If, _), [_, results @ ..]) | (Expr::Apply(Op::Otherwise, _), results) => {
                results.iter().any(|result| self.shows_private(result, seen))
            }
            (Expr::Apply(Op::Divide, _), [value, Expr::Literal(crate::Datum::Number(unit))]) => {
                unit.number == crate::Number::ONE && self.shows_private(value, seen)
            }
            _ => false,
        }
    }
}

impl Public {
    /// The public variable that is this one of the original family.
    pub fn variable(&self, id: VarId) -> Option<VarId> {
        self.renumbering.kept(id)
    }

    /// The public variant that is this one of the original family.
    ///
    /// # Errors
    /// If the checker refuses it.
    pub fn variant(&self, variant: &Variant) -> Result<Variant, Diagnostic> {
        let values = self.original.variable_ids().zip(variant.assignment());
        self.family.check(&values.filter(|(id, _)| self.variable(*id).is_some()).map(|(_, it)| *it).collect::<Vec<_>>())
    }

    /// The same condition on the public family.
    ///
    /// # Errors
    /// As for [`Family::public`].
    pub fn condition(&self, condition: &Condition) -> Result<Condition, Diagnostic> {
        let mut holds = condition.holds().clone();
        self.original.hide(&mut holds, &format!("the demand \"{}\"", condition.text), None)?;
        self.renumbering.apply(&mut holds);
        let mut public = self.family.condition(holds, condition.text.clone(), condition.origin.clone())?;
        public.provenance = condition.provenance.clone();
        Ok(public)
    }
}
