//! Finds the cheapest repair of a finished design after a change, which is a minimal perturbation problem.
//!
//! The scope starts at the change and grows breadth first through the constraint graph, one level at a time, until it
//! holds a repair. So the work depends on how far the change spreads, not on the size of the design. The repair is the
//! cheapest in that scope, and a wider one may hold a cheaper.

mod chain;
mod clash;
mod range;
mod scope;

use mortise_model::{Datum, Design, Diagnostic, Item, Map, RuleId, Surroundings};
use rustc_hash::FxHashMap;

pub use self::range::Admissible;
use self::scope::Scope;
use crate::error::refused_by_checker;
use crate::{Budget, Error};

/// A design with its map, on which a change takes a time that depends only on how far it spreads.
pub struct Redesign {
    design: Design,
    map: Map,
    costs: FxHashMap<Item, Option<u32>>,
    broken: Vec<RuleId>,
}

/// What is to change. The rules that the design already breaks are sources of the change too.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Wish {
    /// New values, with `None` for absent.
    pub values: Vec<(Item, Option<Datum>)>,
    /// How many repairs to look for beside the best.
    pub alternatives: usize,
    /// How far the scope may grow.
    pub most_levels: Option<usize>,
}

/// What a change comes to.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Proposal {
    /// It can be made.
    #[non_exhaustive]
    Repaired {
        /// The smallest scope with a repair. At 0, nothing else changes.
        level: usize,
        /// At least one, cheapest first. None changes all that an earlier one does.
        repairs: Vec<Repair>,
        /// Whether it is proved that no smaller scope has a repair, and this one no cheaper.
        optimal: bool,
    },
    /// It is proved that there is no repair.
    Impossible(Clash),
    /// None was found within the limits.
    #[non_exhaustive]
    NotFound {
        /// The last level that was searched.
        level: usize,
        /// What stood in the way there.
        clash: Clash,
    },
}

/// Values that the checker has found to break no rule.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Repair {
    /// The sum of the costs of what was not asked for.
    pub cost: u64,
    /// What was asked for, and then its effects, the nearest first.
    pub changes: Vec<Changed>,
}

/// One new value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Changed {
    /// What gets it.
    pub item: Item,
    /// The old value; `None` is absent.
    pub from: Option<Datum>,
    /// The new value.
    pub to: Option<Datum>,
    /// The rules that lead here from the source. Empty for what was asked for.
    pub chain: Vec<RuleId>,
}

/// Why there is no repair.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Clash {
    /// Rules that cannot hold together.
    pub rules: Vec<RuleId>,
    /// Those of their items that are locked.
    pub locked: Vec<Item>,
    /// The weakest soft rule without which there is a repair, or else the weakest among `rules`.
    pub give_up: Option<RuleId>,
    /// Whether giving that up is known to be enough.
    pub is_enough: bool,
}

impl Redesign {
    /// Checks the whole design once.
    ///
    /// # Errors
    /// If the budget is spent first, or the family's numbers are too large.
    pub fn new(design: Design, budget: &Budget) -> Result<Self, Error> {
        let family = design.family();
        let mut broken = design.broken_rules()?;
        if !family.process.is_empty() && !scope::has_plan(&design, budget)? {
            broken.extend((0..family.rules.len()).map(RuleId::at).filter(|id| family.rule(*id).is_timed()));
        }
        let costs = family.efforts.iter().map(|effort| Ok((family.item(&effort.name)?, effort.cost)));
        Ok(Self { costs: costs.collect::<Result<_, Diagnostic>>()?, map: Map::new(family), broken, design })
    }

    /// The design as it was given.
    pub fn design(&self) -> &Design {
        &self.design
    }

    /// The map of its family.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The rules that it breaks. If it has no plan, those are all rules on time.
    pub fn broken_rules(&self) -> &[RuleId] {
        &self.broken
    }

    /// What changing an item costs, or `None` if it is locked.
    pub fn cost(&self, item: Item) -> Option<u32> {
        self.costs.get(&item).copied().unwrap_or_else(|| self.design.family().usual_cost(item))
    }

    /// Overrules what the family says. A cost is at least 1.
    pub fn set_cost(&mut self, item: Item, cost: Option<u32>) {
        self.costs.insert(item, cost.map(|cost| cost.max(1)));
    }

    /// The design after a repair, checked as a whole.
    ///
    /// # Errors
    /// If the repair is from another design.
    pub fn repaired(&self, repair: &Repair) -> Result<Design, Diagnostic> {
        let mut design = self.design.clone();
        repair.changes.iter().try_for_each(|change| design.set(change.item, change.to.as_ref()))?;
        let broken = design.broken_rules()?.first().map(|id| self.design.family().rule(*id));
        broken.map_or(Ok(design), |rule| Err(refused_by_checker("a repair", rule)))
    }

    /// Lets the scope grow level by level until it holds a repair. Nothing is changed.
    ///
    /// # Errors
    /// If an item cannot have its new value at all, or the family's numbers are too large.
    pub fn propose(&self, wish: &Wish, budget: &Budget) -> Result<Proposal, Error> {
        let mut proposal = self.search(wish, None, budget)?;
        if let Proposal::Impossible(clash) | Proposal::NotFound { clash, .. } = &mut proposal {
            let mut soft: Vec<_> =
                clash.rules.iter().filter_map(|id| Some((self.design.family().rule(*id).strength?, *id))).collect();
            soft.sort_unstable();
            let wish = Wish { alternatives: 0, ..wish.clone() };
            let helps = soft
                .iter()
                .find(|(_, id)| matches!(self.search(&wish, Some(*id), budget), Ok(Proposal::Repaired { .. })));
            clash.give_up = helps.or(soft.first()).map(|(_, id)| *id);
            clash.is_enough = helps.is_some();
        }
        Ok(proposal)
    }

    fn search(&self, wish: &Wish, waived: Option<RuleId>, budget: &Budget) -> Result<Proposal, Error> {
        let sources: Vec<_> = wish.values.iter().map(|(item, _)| *item).collect();
        let mut around = Surroundings::of(&self.map, &sources, &self.broken);
        let mut level = 0;
        let mut clash = Clash::default();
        let mut is_proved = true;
        loop {
            budget.report("Widening the scope", level, 0);
            let mut scope = Scope::new(self, wish, &around, waived)?;
            let outcome = scope.repairs(wish.alternatives.saturating_add(1), budget).and_then(|found| {
                let obstacle = if found.is_empty() { scope.obstacle(budget)? } else { None };
                Ok((found, obstacle))
            });
            let (found, obstacle) = match outcome {
                Err(Error::Interrupted) => return Ok(Proposal::NotFound { level, clash }),
                other => other?,
            };
            is_proved &= scope.is_proved;
            if !found.is_empty() {
                let repairs = found.iter().map(|design| scope.explained(design)).collect::<Result<_, _>>()?;
                return Ok(Proposal::Repaired { level, repairs, optimal: is_proved });
            }
            let has_grown = around.grow(&self.map, |item| self.cost(item).is_some());
            clash = scope.clash(obstacle.as_ref().unwrap_or(&scope.conflicts));
            if obstacle.is_some() || !has_grown && scope.is_proved {
                return Ok(Proposal::Impossible(clash));
            } else if !has_grown || wish.most_levels == Some(level) {
                return Ok(Proposal::NotFound { level, clash });
            }
            level += 1;
        }
    }
}
