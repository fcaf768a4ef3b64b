//! What the user has chosen for one element.

use std::collections::BTreeMap;

use mortise_configurator::Choice;
use mortise_ifc_bridge::{NewOpening, Reading};
use mortise_model::{Datum, Demand, Family, Origin, VarId};

use crate::decide::merge_requirements::{Layer, Unreadable};
use crate::decide::settings::{read_value, spelt};
use crate::{Edit, Scene};

/// The decisions of a project, by the GlobalId of their element.
pub type Decisions = BTreeMap<String, Decision>;

/// The values that the user has chosen for an element, or its exclusion. A default or an implied value is none.
///
/// A value counts for more than every source but an IDS. A family that does not have it makes no offer.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decision {
    /// By the name of a variable, with `None` for absent. A name such as `Door.finish` also chooses the family.
    pub values: BTreeMap<String, Option<Datum>>,
    /// The name of the family that is to supply it. Its rivals then make no offer.
    pub family: Option<String>,
    /// Whether the element is left as it is. Its values are kept for later.
    pub excluded: bool,
    /// Whether it is `excluded` because somebody else supplies it. The schedule then lists it.
    pub by_others: bool,
    /// Whether it faces the other way than the model suggests. `Some(false)` confirms a side that was assumed.
    pub reversed: Option<bool>,
    /// Whether its opening follows its product. `None` leaves that to [`Options`](crate::Options).
    pub resizes_opening: Option<bool>,
    /// Where to insert it, if the model does not have it yet.
    pub insertion: Option<NewOpening>,
    /// Whether its product is chosen anew, instead of staying near the one that the model has. It is never saved.
    pub afresh: bool,
}

impl Decision {
    /// This decision with one more value, written as in a schedule: `oak`, `900 mm`, or `none` for absent.
    #[must_use]
    pub fn with(mut self, name: &str, value: &str) -> Self {
        self.values.insert(name.to_owned(), Some(Datum::text(value)));
        self
    }

    /// The decision to leave an element as it is.
    pub fn exclusion() -> Self {
        Self { excluded: true, ..Self::default() }
    }

    /// Takes a value of a [`Form`](crate::Form), in place of any earlier one for its variable.
    pub fn choose(&mut self, family: &Family, choice: Choice) {
        self.withdraw(family, choice.variable);
        self.values.insert(family.variable(choice.variable).name.clone(), choice.datum(family));
    }

    /// Takes back the value for a variable, however its name was written.
    pub fn withdraw(&mut self, family: &Family, variable: VarId) {
        self.values.retain(|name, _| family.lookup_qualified(name) != Ok(variable));
    }

    /// Takes back the value of this name, and those of the variables that it means in `families`.
    pub fn withdraw_named(&mut self, families: &[Family], name: &str) {
        self.values.remove(name);
        for family in families {
            family.lookup_qualified(name).into_iter().for_each(|variable| self.withdraw(family, variable));
        }
    }

    /// Follows an edited cell of a schedule.
    pub(crate) fn edit(&mut self, edit: &Edit) {
        let is_withdrawn = |name: &str| {
            edit.withdrawn.iter().any(|it| it == name || name.split_once('.').is_some_and(|(_, own)| it == own))
        };
        self.values.retain(|name, _| !is_withdrawn(name));
        self.values.extend(edit.values.iter().cloned());
        if let Some(by_others) = edit.by_others {
            (self.excluded, self.by_others) = (by_others, by_others);
        }
    }

    /// The values that are among those of `family`.
    pub(crate) fn choices(&self, family: &Family) -> impl Iterator<Item = Choice> {
        self.values.iter().filter_map(|(name, value)| {
            let variable = family.lookup_qualified(name).ok()?;
            let value = spelt(family.variable(variable), value.as_ref());
            Some(Choice { variable, value: family.variable(variable).choose(Some(&value)).ok()? })
        })
    }

    /// In words: `finish = oak and width = 900 mm`.
    pub(crate) fn describe(&self) -> String {
        let values = self.values.iter().map(|(name, value)| pair(name, value.as_ref()));
        let others = [
            self.family.as_ref().map(|family| format!("for family {family}")),
            self.insertion.as_ref().map(|it| format!("to insert an {} at {} in wall {}", it.class, it.at, it.wall)),
            self.reversed.map(|is_reversed| format!("to {} its side", if is_reversed { "reverse" } else { "keep" })),
            self.resizes_opening.map(|resizes| format!("to {} its opening", if resizes { "resize" } else { "keep" })),
            self.excluded.then(|| "to exclude an element".to_owned()),
        ];
        values.chain(others.into_iter().flatten()).collect::<Vec<_>>().join(" and ")
    }

    /// What it asks of one of the families that fit its element.
    pub(crate) fn layer(&self, scene: Scene, element: usize, family: &Family) -> Layer {
        let (mut reading, mut problems, translator) = (Reading::default(), Vec::new(), scene.translator());
        if let Some(chosen) = self.family.as_ref().filter(|chosen| **chosen != family.name) {
            let words = format!("you have chosen family {chosen}");
            problems.push(Unreadable { is_meant: true, ..Unreadable::new(None, words) });
        }
        for (name, value) in &self.values {
            let cited = || format!("{} {}", Origin::Decision, pair(name, value.as_ref()));
            let is_known = || {
                let demand = Demand::stated(name, value.as_ref().unwrap_or(&Datum::Bool(false)));
                translator.check(&demand, &[], &Origin::Decision).is_ok()
            };
            match family.lookup_qualified(name) {
                Err(_) if is_for_another_class(name, scene, element) => {
                    reading.notes.push(format!("{} is not used, since that family does not fit this element", cited()));
                }
                Err(_) if is_for_a_rival(name, scene, family) => {
                    let words = format!("{} is of another family", cited());
                    problems.push(Unreadable { is_meant: true, ..Unreadable::new(None, words) });
                }
                Err(fault) if !is_known() => {
                    problems
                        .push(Unreadable::new(None, format!("{} cannot be met, since {}", cited(), fault.sentence())));
                }
                _ => {
                    let read = read_value(translator, family, (name, value.as_ref()), &Origin::Decision);
                    reading.list.append(read.list);
                    reading.problems.extend(read.problems);
                    reading.unexpressed.extend(read.unexpressed);
                    reading.notes.extend(read.notes);
                }
            }
        }
        let mut layer = Layer::from(reading);
        layer.problems.extend(problems);
        layer
    }
}

fn pair(name: &str, value: Option<&Datum>) -> String {
    format!("{name} = {}", value.map_or("none".to_owned(), Datum::to_string))
}

/// `Door.finish` may be given to a whole selection, and says nothing of the windows in it.
fn is_for_another_class(name: &str, scene: Scene, element: usize) -> bool {
    let is_named = |family: &Family| name.strip_prefix(&family.name).is_some_and(|rest| rest.starts_with('.'));
    scene.families.iter().any(is_named) && !scene.fitting[element].iter().any(|at| is_named(&scene.families[*at]))
}

fn is_for_a_rival(name: &str, scene: Scene, own: &Family) -> bool {
    let named = name.split_once('.').map(|(family, _)| family).filter(|family| *family != own.name);
    scene.families.iter().any(|rival| named == Some(&rival.name))
}
