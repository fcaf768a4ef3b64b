//! Writes the elements of a run, their requirement lists and their variants.

use mortise_host::{Outcome, Run, Status};
use mortise_model::{BillLine, Datum, Diagnostic, Number, Quantity, Unit, VarId, Variant};
use rustc_hash::{FxHashMap, FxHashSet};
use step_express::part21::{Id, Value};

use super::output::{Origin, Output, texts};
use super::written::Written;
use crate::step::words::{ClassLevel, ClassRelation, ListLevel, Word};

pub(super) fn write(out: &mut Output, families: &[Written], run: &Run) -> Result<(), Diagnostic> {
    let mut writer = RunWriter { out, representations: FxHashMap::default() };
    let mut variants = FxHashMap::default();
    let mut elements = Vec::new();
    for (number, outcome) in (1..).zip(&run.elements) {
        let stray = || Diagnostic::new(format!("element {} names a family that its run lacks", outcome.global_id));
        let family = families.get(outcome.family).ok_or_else(stray)?;
        let variant = outcome.status.variant().map(|variant| {
            let key = (outcome.family, variant.assignment());
            *variants.entry(key).or_insert_with(|| writer.variant(family, variant))
        });
        let list = writer.requirement_list(family, number, outcome);
        elements.push(writer.element(outcome, list, variant));
    }
    add!(out, ConfigurationRun { model_name: run.model_name.as_str(), elements: Value::list(elements) });
    Ok(())
}

struct RunWriter<'o> {
    out: &'o mut Output,
    /// Most values recur in many lists and variants.
    representations: FxHashMap<(Id, Id, Origin), Id>,
}

impl RunWriter<'_> {
    fn describe(&mut self, item: Id, definition: Id, value: Id, origin: Origin) {
        let known = self.representations.entry((definition, value, origin));
        let representation = *known.or_insert_with(|| self.out.representation(definition, value, origin));
        self.out.describe(item, representation);
    }

    fn state(&mut self, item: Id, definition: Id, datum: Datum, origin: Origin) {
        let value = self.out.datum(datum);
        self.describe(item, definition, value, origin);
    }

    fn element(&mut self, outcome: &Outcome, list: Id, variant: Option<Id>) -> Id {
        let mut size =
            |mm: Option<f64>| Some(self.out.quantity(Quantity::new(Number::from_f64(mm?)?, Unit::parse("mm")?)));
        let (width, height) = (size(outcome.width_mm), size(outcome.height_mm));
        let optimal = if let Status::Configured { optimal, .. } = outcome.status { Some(optimal) } else { None };
        add!(
            self.out,
            BuildingElement {
                global_id: outcome.global_id.as_str(),
                ifc_class: outcome.class.as_str(),
                name: outcome.name.as_deref(),
                storey: outcome.storey.as_deref(),
                width: width,
                height: height,
                requirements: list,
                status: Value::enumeration(outcome.status.name()),
                chosen_variant: variant,
                proved_optimal: optimal,
                reasons: texts(&outcome.reasons),
                notes: texts(&outcome.notes),
            }
        )
    }

    fn requirement_list(&mut self, family: &Written, number: usize, outcome: &Outcome) -> Id {
        let (id, level) = (format!("{}/{number}", family.family.name), ListLevel::Derived.item());
        let conditions =
            outcome.requirements.conditions.iter().map(|asked| format!("{} (from {})", asked.text, asked.origin));
        let further = Some(conditions.collect::<Vec<_>>().join("; ")).filter(|text| !text.is_empty());
        let list = add!(self.out, RequirementList { id: id, level_type: level, description: further.as_deref() });
        let relation = Value::enumeration("DERIVATION");
        add!(
            self.out,
            RequirementListRelationship { relating: family.template, related: list, relation_type: relation }
        );
        for requirement in &outcome.requirements.requirements {
            let variable = family.variable(requirement.variable);
            let line = add!(
                self.out,
                RequirementListRepresentation {
                    description: requirement.origin.as_str(),
                    id_specified_requirement: variable,
                    id_specified_requirement_list: list,
                }
            );
            for pattern in &requirement.accepts {
                let value = self.out.pattern(pattern);
                self.describe(line, variable, value, Origin::Asked);
            }
        }
        list
    }

    fn variant(&mut self, family: &Written, variant: &Variant) -> Id {
        let (id, article, level) = (variant.fingerprint(), variant.article(), ClassLevel::Variant.item());
        let class = add!(self.out, ProductClass { id: id, name: article, level_type: level });
        let (general, relation) = (family.general_variant, ClassRelation::Derivation.item());
        add!(self.out, ProductClassRelationship { relating: general, related: class, relation_type: relation });

        variant.bill().iter().for_each(|line| self.bill_line(family, variant, class, line));
        let billed: FxHashSet<_> = variant.bill().iter().map(|line| line.variable).collect();
        for (index, (_, value)) in variant.values().enumerate() {
            if let Some(value) = value.filter(|_| !billed.contains(&VarId::at(index))) {
                self.state(class, family.variables[index], value, Origin::Designed);
            }
        }

        let names = family.family.definitions.iter().map(|definition| &definition.name);
        self.state_calculated(class, names.zip(family.definitions.iter().copied()), variant.computed());
        let targets = family.family.provides.iter().map(|provision| &provision.target);
        self.state_calculated(class, targets.zip(family.provides.iter().copied()), variant.provided());
        for (objective, score) in family.objectives.iter().zip(variant.scores()) {
            self.state(class, *objective, Datum::Number(score.value.clone()), Origin::Calculated);
        }
        class
    }

    fn bill_line(&mut self, family: &Written, variant: &Variant, class: Id, line: &BillLine) {
        let (data, index) = (family.family, line.variable.index());
        let instance = variant.assignment()[index].and_then(|value| family.named_values[index].get(value.index()));
        let part = || data.parts.iter().zip(&family.parts).find(|(part, _)| part.variable == line.variable);
        let (item, properties) = match instance {
            Some(instance) => {
                let module = data.modules.iter().find(|module| module.variable == line.variable);
                module.map(|module| (*instance, &module.properties))
            }
            None => part().map(|(part, id)| (*id, &part.properties)),
        }
        .expect("a line of a bill is a module or a part of the variant's family");
        let id = add!(self.out, BillLine { assembly: class, item: item, quantity: i64::from(line.quantity) });
        let named = properties.iter().filter_map(|property| {
            Some((data.definitions[property.index()].name.rsplit('.').next()?, family.definitions[property.index()]))
        });
        self.state_calculated(id, named, &line.properties);
    }

    /// `values` are in the order of `definitions`, without those that have no value.
    fn state_calculated<'k, K: PartialEq<V> + ?Sized + 'k, V>(
        &mut self,
        item: Id,
        mut definitions: impl Iterator<Item = (&'k K, Id)>,
        values: &[(V, Datum)],
    ) {
        for (key, value) in values {
            if let Some((_, definition)) = definitions.find(|(known, _)| *known == key) {
                self.state(item, definition, value.clone(), Origin::Calculated);
            }
        }
    }
}
