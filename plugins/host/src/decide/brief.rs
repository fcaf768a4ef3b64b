//! All that is asked of a building's elements, apart from the user's decisions.

use std::sync::{Arc, OnceLock};

use mortise_ifc_bridge::{Building, EarlierProduct, Element, Fitting};
use mortise_model::{Diagnostics, Family, Origin, Translator, Variant};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::decide::edits::take_edits;
use crate::decide::fit::inserted_elements;
use crate::decide::from_model;
use crate::decide::marks::{no_marks, read_marks, repeated_marks};
use crate::decide::merge_requirements::{Inquiry, merge};
use crate::decide::past::Past;
use crate::decide::second_run::earlier_choices;
use crate::decide::settings::Setting;
use crate::decide::sources::{Readers, Sources, vocabularies};
use crate::{
    Decision, Decisions, Inputs, Model, Options, Precedence, Reason, Scene, fitted_elements, fitting_families,
};

/// It is made once for each set of files and options, and no decision but an insertion changes it.
pub(crate) struct Brief {
    pub(crate) model: Model,
    pub(crate) families: Vec<Family>,
    pub(crate) options: Options,
    /// Those that some family fits. The other lists have one entry for each.
    pub(crate) elements: Vec<Element>,
    pub(crate) fitting: Vec<Vec<usize>>,
    pub(crate) earlier: Vec<Option<Arc<EarlierProduct>>>,
    pub(crate) is_selected: Vec<bool>,
    pub(crate) sources: Sources,
    pub(crate) past: Past,
    /// By GlobalId, which real files sometimes repeat.
    positions: OnceLock<FxHashMap<String, Vec<usize>>>,
}

impl Brief {
    /// Also returns the decisions, with those that are carried over or were made in a schedule.
    pub(crate) fn new(inputs: &Inputs, readers: Readers) -> Result<(Self, Decisions), Diagnostics> {
        let Inputs { model, families, options, .. } = inputs;
        let (files, mut decisions) = (&[&inputs.issued[..], &inputs.requirements].concat(), inputs.decisions.clone());
        let (vocabularies, origin) = (&vocabularies(files, readers), Origin::Setting(options.settings_name.clone()));
        let settings =
            options.settings.iter().map(|it| Setting::read(Translator { families, vocabularies }, it, &origin));
        let settings = settings.collect::<Result<_, _>>()?;
        options.select.iter().try_for_each(Building::check_selector)?;
        let building = model.building();
        let mut elements = fitted_elements(building, families)?;
        if !read_marks(building, &mut elements, options.mark.as_deref()) {
            return Err(no_marks(options.mark.as_deref().unwrap_or_default()).in_file(model.path().display()).into());
        }
        let mut past = Past::gather(inputs, &elements)?;
        let renamed = past.follow_elements(&elements, &mut decisions);
        let mut inserted = inserted_elements(building, families, &elements, &decisions);
        inserted.sort_by_key(|element| Some(&element.global_id) == inputs.newest.as_ref());
        elements.extend(inserted);
        past.pair_again(&elements);
        let fitting = fitting_families(building, &elements, families);
        let scene = Scene { vocabularies, ..Scene::new(building, &elements, families, &fitting) };
        let mut sources = Sources::read(files, readers, settings, scene)?;
        if inputs.history.is_none() && inputs.recalls_schedules {
            sources.memories.iter().for_each(|memory| past.recall(memory));
        }
        let overtaken = past.carry_over(scene, &sources, &mut decisions);
        sources.notes.extend(repeated_marks(&elements).into_iter().chain(renamed).chain(overtaken));
        past.orphaned_ratings(families).into_iter().for_each(|issue| sources.raise(issue));
        take_edits(&mut sources, &elements, &mut decisions);

        if let Some(selector) = &options.select {
            let doubts = building.uncompared(&elements, selector);
            sources.notes.extend(doubts.iter().map(|doubt| format!("the selection: {doubt}")));
        }
        for (family, insertion) in families.iter().filter_map(|it| Some((it, it.inserts.as_ref()?))) {
            let doubts = building.uncompared(&building.elements(&["IfcSpace"])?, &insertion.into);
            sources.notes.extend(doubts.iter().map(|doubt| format!("the spaces for family {}: {doubt}", family.name)));
        }
        let is_selected = |element: &Element| {
            element.has_new_opening()
                || options.select.as_ref().is_none_or(|selector| building.selects(element, selector))
        };
        let (is_selected, earlier) =
            elements.par_iter().map(|element| (is_selected(element), building.earlier_product(element))).unzip();
        let brief = Self {
            model: model.clone(),
            families: families.to_vec(),
            options: options.clone(),
            elements,
            fitting,
            earlier,
            is_selected,
            sources,
            past,
            positions: OnceLock::new(),
        };
        Ok((brief, decisions))
    }

    pub(crate) fn scene(&self) -> Scene<'_> {
        let scene = Scene::new(self.model.building(), &self.elements, &self.families, &self.fitting);
        Scene { vocabularies: &self.sources.vocabularies, ..scene }
    }

    /// Of the elements with this GlobalId.
    pub(crate) fn positions(&self, global_id: &str) -> &[usize] {
        let index = self.positions.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for (position, element) in self.elements.iter().enumerate() {
                index.entry(element.global_id.clone()).or_default().push(position);
            }
            index
        });
        index.get(global_id).map_or(&[], Vec::as_slice)
    }

    /// Why an element with this decision is left as it is. `None` if it is to be configured.
    pub(crate) fn left_alone(&self, element: usize, decision: Option<&Decision>) -> Option<Reason> {
        match decision {
            _ if !self.is_selected[element] => Some(Reason::NotSelected),
            Some(decision) if decision.excluded && decision.by_others => Some(Reason::ByOthers),
            Some(decision) if decision.excluded => Some(Reason::Excluded),
            None if self.options.only_decided => Some(Reason::NotSelected),
            _ => None,
        }
    }

    /// A product for an element, as its decision and the options want it placed.
    pub(crate) fn place<'a>(&'a self, element: usize, variant: &'a Variant, decisions: &Decisions) -> Fitting<'a> {
        let mut fitting = Fitting::new(&self.elements[element], variant);
        let decision = decisions.get(&fitting.element.global_id);
        fitting.reversed = decision.and_then(|it| it.reversed);
        fitting.resizes_opening = decision.and_then(|it| it.resizes_opening).unwrap_or(self.options.resize_openings);
        fitting
    }

    /// What an element asks of the family at this position.
    pub(crate) fn inquiry(&self, element: usize, position: usize, decision: Option<&Decision>) -> Inquiry {
        let family = &self.families[position];
        let mut reading = from_model::reading(self.scene(), element, position);
        let unread = std::mem::take(&mut reading.unread);
        let decided = decision.map(|decision| (Precedence::Setting, decision.layer(self.scene(), element, family)));
        let layers = self.sources.layers(element, position, &self.fitting[element]);
        let layers = [(Precedence::Model, reading.into())].into_iter().chain(layers).chain(decided);
        let is_afresh = self.options.afresh || decision.is_some_and(|decision| decision.afresh);
        let earlier = match &self.earlier[element] {
            Some(earlier) if !is_afresh && earlier.family == family.name => earlier_choices(family, earlier),
            _ => Vec::new(),
        };
        Inquiry { family: position, earlier, unread, ..merge(family, layers.collect()) }
    }

    /// One inquiry for each family that fits an element, or none if it is left as it is.
    pub(crate) fn inquiries(&self, element: usize, decision: Option<&Decision>) -> Vec<Inquiry> {
        if self.left_alone(element, decision).is_some() {
            return Vec::new();
        }
        self.fitting[element].iter().map(|family| self.inquiry(element, *family, decision)).collect()
    }
}
