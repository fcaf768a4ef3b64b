//! Finds what each family has for the name of a demand.
//!
//! A demand is about the element. Its name is that of a property, or of some family's variable, which stands for the
//! property that it reads or provides. A family takes it on a variable or on a provided value, or else has a gap.

use step_express::Diagnostic;

use crate::requirement::interpret::fold;
use crate::requirement::performance::truth;
use crate::requirement::rating::Rating;
use crate::translate::provided;
use crate::{
    Datum, DefinitionId, Demand, Expr, Family, Limit, Op, Origin, Pattern, Performance, RequirementList, Source,
    Target, VarId, Variable, Vocabulary, did_you_mean,
};

/// Knows the names of all families on offer, and the project's own words.
#[derive(Clone, Copy)]
pub struct Translator<'a> {
    /// The families.
    pub families: &'a [Family],
    /// Later ones count for more.
    pub vocabularies: &'a [Vocabulary],
}

/// What a demand asks of one family.
#[derive(Clone, Debug, Default)]
pub struct Translation {
    /// What it can be asked.
    pub list: RequirementList,
    /// What it cannot. A family with a gap makes no offer.
    pub gaps: Vec<Gap>,
    /// What was done to a value, such as rounding.
    pub notes: Vec<String>,
}

/// Something that a family cannot be asked.
#[derive(Clone, Debug)]
pub struct Gap {
    /// The variable that lacks the value. `None` if the family has nothing for the name.
    pub variable: Option<VarId>,
    /// Why, in words.
    pub fault: Diagnostic,
    /// Whether the value is not known at all, and may be misspelt.
    is_slip: bool,
}

/// What a family has for a name.
enum Taker<'a> {
    Variable(VarId),
    Computed(DefinitionId),
    Provided(&'a Expr),
}

/// What a name means to a family that has nothing so called.
#[derive(Default)]
struct Subject<'a> {
    /// The variable of another family that has the name.
    namesake: Option<&'a Variable>,
    /// The properties and facts that it stands for, as they are written.
    paths: Vec<String>,
    performance: Option<Performance>,
}

impl<'a> Translator<'a> {
    /// What `demand` asks of `family`.
    pub fn translate(self, demand: &Demand, family: &Family, origin: &Origin) -> Translation {
        let mut translation = Translation::default();
        let meaning = self.meaning(demand);
        for demand in meaning.unwrap_or(std::slice::from_ref(demand)) {
            self.add(demand, family, origin, &mut translation);
        }
        if meaning.is_some_and(|meant| self.leaves_out_rating(demand, meant)) {
            self.add(demand, family, origin, &mut translation);
        }
        Translation { list: translation.list.stated_by(origin), ..translation }
    }

    /// What a demand stands for, if its value is a word of a vocabulary.
    pub fn meaning(self, demand: &Demand) -> Option<&'a [Demand]> {
        let (Op::Equal, [Pattern::Is(word)]) = (demand.op, &demand.values[..]) else { return None };
        let is_for = |vocabulary: &&Vocabulary| {
            let shares_a_path = || {
                let own = self.subject(&vocabulary.name).paths;
                self.subject(&demand.name).paths.iter().any(|path| own.contains(path))
            };
            vocabulary.is_for(&demand.name) || shares_a_path()
        };
        self.vocabularies.iter().rev().filter(is_for).find_map(|vocabulary| vocabulary.meaning(word))
    }

    /// A word that is itself a rating keeps that meaning, unless its vocabulary gives another rating.
    fn leaves_out_rating(self, demand: &Demand, meant: &[Demand]) -> bool {
        let performance = self.subject(&demand.name).performance;
        performance.zip(bound(demand)).is_some_and(|(performance, word)| performance.rating(word).is_some())
            && meant.iter().all(|it| self.subject(&it.name).performance != performance)
    }

    /// Whether a family has anything for a name.
    pub fn takes(self, name: &str, family: &Family) -> bool {
        own_taker(name, family).is_some() || self.subject(name).taker(family).is_some()
    }

    /// Whether a name is that of a performance, which binds every family, whoever's variable it is.
    pub fn is_performance(self, name: &str) -> bool {
        self.subject(name).performance.is_some()
    }

    /// Refuses what is most likely misspelt: a name that nothing has, or a value that none of the `rivals` knows.
    ///
    /// # Errors
    /// What is not known.
    pub fn check(self, demand: &Demand, rivals: &[&Family], origin: &Origin) -> Result<(), Diagnostic> {
        let name = &demand.name;
        let is_known = self.is_performance(name) || self.families.iter().any(|family| self.takes(name, family));
        if !is_known && self.meaning(demand).is_none() {
            let names: Vec<_> = self.families.iter().flat_map(names_in).collect();
            let hint = did_you_mean(name, names.iter().map(String::as_str));
            let fault = Diagnostic::new(format!("no family has anything named `{name}`"));
            return Err(hint.into_iter().fold(fault, Diagnostic::with_hint));
        }
        let gaps: Vec<_> = rivals.iter().map(|family| self.translate(demand, family, origin).gaps).collect();
        let slip = gaps.iter().flatten().find(|gap| gap.is_slip).filter(|_| gaps.iter().all(|own| !own.is_empty()));
        slip.map_or(Ok(()), |gap| Err(gap.fault.clone()))
    }

    fn subject(self, name: &str) -> Subject<'a> {
        let mut subject = Subject::default();
        for family in self.families {
            let Ok(id) = family.lookup_qualified(name) else { continue };
            subject.namesake.get_or_insert(family.variable(id));
            subject.paths.extend(paths_of(family, id));
        }
        if subject.namesake.is_none() {
            subject.paths.push(name.to_owned());
        }
        let by_path = subject.paths.iter().find_map(|path| Performance::at(path));
        subject.performance = by_path.or_else(|| subject.namesake?.performance());
        subject
    }

    fn add(self, demand: &Demand, family: &Family, origin: &Origin, translation: &mut Translation) {
        let words = &origin.to_string();
        let asker = if matches!(origin, Origin::Model(_)) { "the model" } else { words };
        let own = own_taker(&demand.name, family);
        let subject = if own.is_some() { Subject::default() } else { self.subject(&demand.name) };
        let cannot = |cause: String| Gap {
            variable: None,
            fault: Diagnostic::new(format!("{asker} asks for {}, {cause}", demand.text)),
            is_slip: false,
        };
        let asked = match own.or_else(|| subject.taker(family)) {
            Some(Taker::Variable(id)) => {
                return self.add_on_variable(
                    &subject.restate(demand, family.variable(id)),
                    family,
                    id,
                    origin,
                    translation,
                );
            }
            Some(Taker::Computed(id)) => demand
                .as_condition(family, demand.test(Expr::Definition(id)), words)
                .map_err(|fault| Gap { variable: None, fault, is_slip: true }),
            _ if subject.asks_nothing(demand) => return,
            Some(Taker::Provided(value)) => {
                let plain = subject.in_plain_words(demand);
                let holds = provided::meets(family, value, &plain, subject.performance);
                let rating = bound(&plain).and_then(|stated| subject.performance?.rating(stated));
                rating
                    .into_iter()
                    .flat_map(Demand::of_suffixes)
                    .for_each(|it| self.add(&it, family, origin, translation));
                let list = holds.and_then(|holds| demand.as_condition(family, holds, words).ok());
                list.ok_or_else(|| cannot(format!("which cannot be worked out for family {}", family.name)))
            }
            None => Err(cannot(format!("which family {} does not have", family.name))),
        };
        match asked {
            Ok(list) => translation.list.append(list),
            Err(gap) => translation.gaps.push(gap),
        }
    }

    fn add_on_variable(
        self,
        demand: &Demand,
        family: &Family,
        id: VarId,
        origin: &Origin,
        translation: &mut Translation,
    ) {
        let (variable, words) = (family.variable(id), &origin.to_string());
        let mut demand = demand.clone();
        if matches!(demand.op, Op::Equal | Op::GreaterOrEqual) {
            for suffix in settle_ratings(&mut demand, variable, &mut translation.notes) {
                self.add(&suffix, family, origin, translation);
            }
        }
        let is_rating = |pattern: &Pattern| matches!(pattern, Pattern::Is(stated) if variable.rating(stated).is_some());
        let is_slip = !demand.values.iter().all(is_rating);
        let read = bound(&demand).map(|stated| family.interpret(id, stated, words));
        match (demand.on_variable(family, id, words), read) {
            (Ok(list), read) => {
                translation.list.append(list);
                translation.notes.extend(read.filter(|_| demand.op == Op::Equal).and_then(|read| read.ok()?.note));
            }
            (Err(_), Some(Err(fault))) if !is_slip => translation.gaps.push(Gap { variable: Some(id), fault, is_slip }),
            (Err(fault), _) => translation.gaps.push(Gap { variable: Some(id), fault, is_slip }),
        }
    }
}

impl Family {
    /// Whether `stated` asks for more than this one variable, as `FD30S` does.
    #[doc(hidden)]
    pub fn is_compound(&self, id: VarId, stated: &Datum) -> bool {
        let (variable, is_suffixed) = (self.variable(id), |text: &str| text.contains(['s', 'S', 'c', 'C']));
        let has_suffix = |text: &str| {
            let bound = Limit::split(text).map_or(text, |(_, bound)| bound);
            variable.rating(&Datum::text(bound)).is_some_and(Rating::has_suffix)
        };
        matches!(stated, Datum::Text(text) if is_suffixed(text) && Demand::alternatives(text).any(has_suffix))
    }
}

/// The one value of a demand, if it has just one.
fn bound(demand: &Demand) -> Option<&Datum> {
    if let [Pattern::Is(stated)] = &demand.values[..] { Some(stated) } else { None }
}

/// Replaces each rating by the variable's own value for it, and returns what that leaves of its suffixes.
fn settle_ratings(demand: &mut Demand, variable: &Variable, notes: &mut Vec<String>) -> Vec<Demand> {
    let mut suffixes = Vec::new();
    for pattern in &mut demand.values {
        let Pattern::Is(stated) = pattern else { continue };
        let own_word = variable.read(stated).ok();
        let Some(mut asked) = variable.rating(stated).filter(|it| own_word.is_none() || it.has_suffix()) else {
            continue;
        };
        let by_own_word = own_word.and_then(|value| Some((value.clone(), variable.rating(&value)?)));
        let Some((value, own)) = by_own_word.or_else(|| variable.weakest_covering(asked)) else { continue };
        if demand.op == Op::Equal {
            notes.extend(asked.step_up(stated, (&value, own)));
        }
        asked.stops_smoke &= !own.stops_smoke;
        asked.closes_itself &= !own.closes_itself;
        suffixes.extend(Demand::of_suffixes(asked));
        *stated = value;
    }
    suffixes
}

fn own_taker<'a>(name: &str, family: &Family) -> Option<Taker<'a>> {
    family
        .lookup_qualified(name)
        .ok()
        .map(Taker::Variable)
        .or_else(|| family.definition_named(name).map(Taker::Computed))
}

/// What a variable reads of the element, and the properties that are provided as its very value.
fn paths_of(family: &Family, id: VarId) -> impl Iterator<Item = String> {
    let read = family.variable(id).sources().iter();
    let read = read.filter(|source| matches!(source, Source::Property { .. } | Source::Element(_)));
    let provided = family.provides.iter().filter(move |provision| match &provision.value {
        Expr::Apply(Op::If, operands) => operands[1..] == [Expr::Variable(id)],
        value => *value == Expr::Variable(id),
    });
    read.map(Source::to_string).chain(provided.map(|provision| provision.target.to_string()))
}

fn names_in(family: &Family) -> impl Iterator<Item = String> {
    let own = family.variables.iter().map(|it| &it.name).chain(family.definitions.iter().map(|it| &it.name));
    let paths = family.variable_ids().flat_map(|id| paths_of(family, id));
    own.cloned().chain(paths).chain(family.provides.iter().map(|it| it.target.to_string()))
}

impl Subject<'_> {
    fn taker<'f>(&self, family: &'f Family) -> Option<Taker<'f>> {
        let is_meant = |path: String| self.paths.contains(&path);
        let reads = |id: &VarId| family.variable(*id).sources().iter().map(Source::to_string).any(is_meant);
        let is_alike =
            |id: &VarId| self.performance.is_some() && family.variable(*id).performance() == self.performance;
        let provided = family.provides.iter().find(|provision| match &provision.target {
            Target::Property { name, .. } if self.performance.is_some_and(|it| it.name == name) => true,
            target => is_meant(target.to_string()),
        });
        let variable = family.variable_ids().find(reads).or_else(|| family.variable_ids().find(is_alike));
        variable.map(Taker::Variable).or(provided.map(|provision| Taker::Provided(&provision.value)))
    }

    /// Whether a family that knows nothing of this meets it, as it meets `smoke = no`.
    fn asks_nothing(&self, demand: &Demand) -> bool {
        let is_nothing = |stated: &Datum| {
            let is_lowest = |own: &Variable| {
                own.read(stated)
                    .is_ok_and(|value| value == Datum::Bool(false) || own.rating(&value).is_some_and(Rating::is_none))
            };
            truth(stated) == Some(false)
                || ["none", "absent"].contains(&&*fold(&stated.to_string()))
                || self.performance.is_some_and(|it| it.asks_nothing(stated))
                || self.namesake.is_some_and(is_lowest)
        };
        matches!(demand.op, Op::Equal | Op::GreaterOrEqual)
            && demand.values.iter().any(|pattern| matches!(pattern, Pattern::Is(stated) if is_nothing(stated)))
    }

    /// The demand without what only the namesake's family knows: its unit, its aliases, and that it is a limit.
    fn in_plain_words(&self, demand: &Demand) -> Demand {
        let mut plain = demand.clone();
        for pattern in &mut plain.values {
            if let (Pattern::Is(stated), Some(namesake)) = (pattern, self.namesake)
                && namesake.rating(stated).is_none()
                && let Ok(value) = namesake.read(stated)
            {
                *stated = value;
            }
        }
        // To rule out some of one family's ratings is to ask for its others, and not for a rival's lower ones.
        if let Some(namesake) = self.namesake.filter(|it| plain.op == Op::NotEqual && it.domain.unit().is_none()) {
            let others = namesake.domain.matching(&plain.values).complement(namesake.domain.size());
            plain.values = others.iter().filter_map(|id| namesake.domain.value(id)).map(Pattern::Is).collect();
            plain.op = Op::Equal;
        }
        let side = self.namesake.and_then(Variable::limit).or_else(|| self.performance?.side());
        plain.op = match (plain.op, side, bound(&plain)) {
            (Op::Equal, Some(Limit::AtLeast), Some(Datum::Number(_))) => Op::GreaterOrEqual,
            (Op::Equal, Some(Limit::AtMost), Some(Datum::Number(_))) => Op::LessOrEqual,
            (op, ..) => op,
        };
        plain
    }

    /// The demand as `taker` should get it. A word that it knows itself stays as it is.
    fn restate(&self, demand: &Demand, taker: &Variable) -> Demand {
        let is_own_word = bound(demand).is_some_and(|it| taker.domain.unit().is_none() && taker.read(it).is_ok());
        if is_own_word && demand.op != Op::NotEqual { demand.clone() } else { self.in_plain_words(demand) }
    }
}
