//! Compiles top-down to decision-DNNF, by exhaustive DPLL-style search with component caching.
//!
//! The search branches on a variable, propagates, splits what is left into independent components, and compiles each
//! distinct component once. Its trace is the circuit. The cost is exponential in the width of the elimination order at
//! worst. A component that has only large ranges is conjoined bottom-up as one decision diagram instead, if that stays
//! small.

use mortise_model::{ValueSet, VarId};
use rustc_hash::FxHashMap;

use super::apply::{Applier, Connective};
use super::graph::{Gate, Graph};
use super::meter::Meter;
use super::network::Network;
use super::order::elimination_places;
use super::residue::Residue;
use crate::Error;
use crate::formula::{NodeId, segments};

/// How many steps it may take to join all constraints of a component of ranges, before it is branched on instead.
const ROOM_FOR_RANGES: usize = 50_000;

#[derive(Default)]
struct Component {
    variables: Vec<VarId>,
    constraints: Vec<usize>,
}

/// `None` is a component with no solution.
type Compiled<T = Gate> = Result<Option<T>, Error>;

struct Compiler<'a> {
    residue: Residue,
    applier: Applier,
    meter: Meter<'a>,
    graph: Graph,
    places: Vec<usize>,
    /// By the diagrams of a component and the domains of its variables.
    known: FxHashMap<Box<[u32]>, Option<Gate>>,
    known_bytes: usize,
    converted: FxHashMap<(NodeId, Vec<VarId>), Gate>,
    /// Scratch for finding components: each variable's parent in a union-find forest, and its root's component.
    leaders: Vec<(usize, Option<usize>)>,
}

/// The graph of all solutions and its root, with the diagrams that hold its sets.
pub(super) fn compile(network: Network) -> Result<(Graph, Option<Gate>, crate::formula::Diagrams), Error> {
    let Network { formula, constraints, applier, meter, .. } = network;
    let residue = Residue::new(formula.diagrams, constraints);
    let count = residue.domains.len();
    let whole = Component {
        variables: (0..count).map(VarId::at).collect(),
        constraints: (0..residue.constraints.len()).collect(),
    };
    let mut compiler = Compiler {
        residue,
        applier,
        meter,
        graph: Graph::default(),
        places: Vec::new(),
        known: FxHashMap::default(),
        known_bytes: 0,
        converted: FxHashMap::default(),
        leaders: vec![(0, None); count],
    };
    let mut root = None;
    if compiler.residue.propagate() {
        compiler.choose_order()?;
        root = compiler.parts(&whole)?.map(|parts| compiler.graph.any([parts]));
    }
    Ok((compiler.graph, root, compiler.residue.diagrams))
}

impl Compiler<'_> {
    fn choose_order(&mut self) -> Result<(), Error> {
        let indices = 0..self.residue.constraints.len();
        let scopes = indices
            .map(|index| self.residue.profile(index).variables.iter().map(|variable| variable.index()).collect())
            .collect();
        let diagrams = &self.residue.diagrams;
        let weight = |slots: &_| (f64::from(diagrams.sets.get(*slots).len()).log2() * 16.0) as u64;
        let weights: Vec<_> = self.residue.domains.iter().map(weight).collect();
        self.places =
            elimination_places(scopes, &weights, |index| diagrams.is_range(VarId::at(index)), &mut self.meter)?;
        Ok(())
    }

    /// The gates whose conjunction is what propagation has left of `component`.
    fn parts(&mut self, component: &Component) -> Compiled<Vec<Gate>> {
        let (free, mut components) = self.split(component);
        let mut parts: Vec<_> = free
            .into_iter()
            .map(|variable| self.graph.leaf(variable, self.residue.domains[variable.index()]))
            .collect();
        // A small component is the quickest to show that there is no solution.
        components.sort_by_key(|component| component.variables.len());
        for component in &components {
            let Some(gate) = self.component(component)? else { return Ok(None) };
            parts.push(gate);
        }
        Ok(Some(parts))
    }

    fn leader(&mut self, variable: VarId) -> usize {
        let mut at = variable.index();
        while self.leaders[at].0 != at {
            self.leaders[at].0 = self.leaders[self.leaders[at].0].0;
            at = self.leaders[at].0;
        }
        at
    }

    /// The variables that no constraint is left on, and the components of the others.
    fn split(&mut self, whole: &Component) -> (Vec<VarId>, Vec<Component>) {
        whole.variables.iter().for_each(|variable| self.leaders[variable.index()] = (variable.index(), None));
        let mut active = Vec::new();
        for &index in &whole.constraints {
            if self.residue.constraints[index] != NodeId::TRUE {
                let profile = self.residue.profile(index);
                let first = self.leader(profile.variables[0]);
                for variable in &profile.variables[1..] {
                    let other = self.leader(*variable);
                    self.leaders[other].0 = first;
                }
                active.push((index, profile.variables[0]));
            }
        }
        let mut free = Vec::new();
        let mut components = Vec::<Component>::new();
        for (index, variable) in active {
            let leader = self.leader(variable);
            let position = *self.leaders[leader].1.get_or_insert(components.len());
            components.resize_with(components.len().max(position + 1), Component::default);
            components[position].constraints.push(index);
        }
        for &variable in &whole.variables {
            let leader = self.leader(variable);
            match self.leaders[leader].1 {
                Some(position) => components[position].variables.push(variable),
                None => free.push(variable),
            }
        }
        (free, components)
    }

    fn component(&mut self, component: &Component) -> Compiled {
        self.meter.tick(self.residue.memory() + self.applier.memory() + self.graph.memory() + self.known_bytes)?;
        let mut roots: Vec<_> = component.constraints.iter().map(|index| self.residue.constraints[*index]).collect();
        roots.sort_unstable();
        roots.dedup();
        let domains = &self.residue.domains;
        let within = &self.residue.diagrams.within;
        let narrowed =
            component.variables.iter().filter(|variable| domains[variable.index()] != within[variable.index()]);
        // No constraint is false, so that id can end the list.
        let key = roots.iter().chain([&NodeId::FALSE]).map(|root| root.0);
        let key: Box<[u32]> =
            key.chain(narrowed.flat_map(|variable| [variable.0, domains[variable.index()].0])).collect();
        if let Some(known) = self.known.get(&key) {
            return Ok(*known);
        }
        let gate = match self.joined_ranges(component, roots) {
            Some(NodeId::FALSE) => None,
            Some(root) => {
                let mut variables = component.variables.clone();
                variables.sort_unstable_by_key(|variable| self.residue.diagrams.rank(*variable));
                Some(self.convert(root, &variables))
            }
            None => self.branch(component)?,
        };
        self.known_bytes += 60 + 4 * key.len();
        self.known.insert(key, gate);
        Ok(gate)
    }

    fn branch(&mut self, component: &Component) -> Compiled {
        let Some(&variable) = component.variables.iter().max_by_key(|variable| self.places[variable.index()]) else {
            return Ok(None);
        };
        let narrowed_ranges = self.residue.narrows_ranges;
        self.residue.narrows_ranges |= self.residue.diagrams.is_range(variable);
        let mut branches = Vec::new();
        for run in self.alternatives(component, variable) {
            let mark = self.residue.mark();
            let slots = self.residue.diagrams.sets.id(ValueSet::run(run));
            self.residue.narrow(variable, slots);
            if self.residue.propagate() {
                branches.extend(self.parts(component)?);
            }
            self.residue.undo_to(mark);
        }
        self.residue.narrows_ranges = narrowed_ranges;
        Ok((!branches.is_empty()).then(|| self.graph.any(branches)))
    }

    /// The runs of a variable's open slots that the component tells apart.
    fn alternatives(&mut self, component: &Component, variable: VarId) -> Vec<std::ops::Range<u32>> {
        let open = self.residue.diagrams.sets.get(self.residue.domains[variable.index()]).clone();
        if open.len() <= 2 {
            return open.iter().map(|slot| slot.0..slot.0 + 1).collect();
        }
        let mut tests = Vec::new();
        for profile in component.constraints.iter().map(|index| self.residue.profile(*index)) {
            for (tested, own_tests) in profile.variables.iter().zip(&profile.tests) {
                if *tested == variable {
                    tests.extend(own_tests);
                }
            }
        }
        segments(&open, tests.into_iter().map(|test| self.residue.diagrams.sets.get(test)))
    }

    /// One diagram for a component of ranges alone. Branching on each millimetre would cost far more.
    fn joined_ranges(&mut self, component: &Component, mut parts: Vec<NodeId>) -> Option<NodeId> {
        let Residue { diagrams, domains, narrows_ranges, .. } = &mut self.residue;
        // Diagrams that were cut down to a range's domain are wrong outside it, but those parts are cut off again here.
        if !component.variables.iter().all(|variable| diagrams.is_range(*variable))
            || *narrows_ranges && parts.len() > 1
        {
            return None;
        }
        parts = vec![self.applier.join(diagrams, Connective::And, &parts, ROOM_FOR_RANGES)?];
        for variable in &component.variables {
            let open = diagrams.sets.get(domains[variable.index()]).clone();
            parts.push(diagrams.test(*variable, &open));
        }
        self.applier.join(diagrams, Connective::And, &parts, ROOM_FOR_RANGES)
    }

    /// The gate for a diagram that is not false, over exactly these variables, which are in the order of their ranks.
    fn convert(&mut self, node: NodeId, variables: &[VarId]) -> Gate {
        let (first, later) = (variables[0], &variables[1..]);
        let diagrams = &self.residue.diagrams;
        let edges = if diagrams.variable(node) == first {
            diagrams.edge_ids(node).clone()
        } else {
            [(diagrams.within[first.index()], node)].into()
        };
        if later.is_empty() {
            return self.graph.leaf(first, edges[0].0);
        }
        if let Some(known) = self.converted.get(&(node, variables.to_vec())) {
            return *known;
        }
        let branches: Vec<_> = edges
            .iter()
            .map(|(slots, child)| vec![self.graph.leaf(first, *slots), self.convert(*child, later)])
            .collect();
        let gate = self.graph.any(branches);
        self.converted.insert((node, variables.to_vec()), gate);
        gate
    }
}
