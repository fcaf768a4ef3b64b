//! Chooses the compiler's branching order by greedy variable elimination, which implies a tree decomposition.
//!
//! The heuristic is weighted min-degree: the next variable to go is the one whose neighbours have the fewest
//! combinations of values. It works on a quotient graph, so fill edges are never listed. The variables that go last
//! separate the model, and branching on them first splits it into components soonest.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::meter::Meter;
use crate::Error;

/// Variables that share a scope are neighbours. Eliminating one merges its scopes, so no edge is ever listed.
struct Graph<'a> {
    scopes: Vec<Vec<usize>>,
    scopes_of: Vec<Vec<usize>>,
    weights: &'a [u64],
    /// For each variable, the number of the last visit that met it.
    met: Vec<usize>,
    visit: usize,
}

/// For each variable, its place in the elimination. `weights` are the logarithms of the domains' sizes, and the
/// variables for which `goes_first` is true are eliminated before all others.
pub(super) fn elimination_places(
    scopes: Vec<Vec<usize>>,
    weights: &[u64],
    goes_first: impl Fn(usize) -> bool,
    meter: &mut Meter,
) -> Result<Vec<usize>, Error> {
    let mut scopes_of = vec![Vec::new(); weights.len()];
    for (scope, members) in scopes.iter().enumerate() {
        for member in members {
            scopes_of[*member].push(scope);
        }
    }
    let mut graph = Graph { scopes, scopes_of, weights, met: vec![0; weights.len()], visit: 0 };
    let mut degrees: Vec<u64> = (0..weights.len()).map(|variable| graph.degree(variable)).collect();
    let entry = |variable: usize, degree: u64| Reverse((!goes_first(variable), degree, Reverse(variable)));
    let mut queue: BinaryHeap<_> =
        degrees.iter().enumerate().map(|(variable, degree)| entry(variable, *degree)).collect();
    let mut places = vec![0; weights.len()];
    let mut next = 1..;
    while let Some(Reverse((_, degree, Reverse(variable)))) = queue.pop() {
        if places[variable] != 0 || degree != degrees[variable] {
            continue;
        }
        meter.tick(0)?;
        let scope = graph.eliminate(variable);
        // A neighbour with no other scope can go at once, at no further cost.
        let is_enclosed =
            |other: &mut usize| graph.scopes_of[*other].len() == 1 && goes_first(*other) >= goes_first(variable);
        let enclosed: Vec<_> = graph.scopes[scope].extract_if(.., is_enclosed).collect();
        std::iter::once(variable).chain(enclosed).zip(&mut next).for_each(|(gone, place)| places[gone] = place);
        for neighbour in graph.scopes[scope].clone() {
            degrees[neighbour] = graph.degree(neighbour);
            queue.push(entry(neighbour, degrees[neighbour]));
        }
    }
    Ok(places)
}

impl Graph<'_> {
    /// The variables that share a scope with `variable`, each marked as met by this visit.
    fn neighbours(&mut self, variable: usize) -> impl Iterator<Item = usize> {
        self.visit += 1;
        self.met[variable] = self.visit;
        let members = self.scopes_of[variable].iter().flat_map(|scope| &self.scopes[*scope]).copied();
        members.filter(|member| std::mem::replace(&mut self.met[*member], self.visit) != self.visit)
    }

    fn degree(&mut self, variable: usize) -> u64 {
        let weights = self.weights;
        self.neighbours(variable).map(|neighbour| weights[neighbour]).sum()
    }

    /// Returns the new scope of its neighbours, which replaces all the scopes that lie inside it.
    fn eliminate(&mut self, variable: usize) -> usize {
        let members: Vec<_> = self.neighbours(variable).collect();
        let merged = self.scopes.len();
        for member in &members {
            self.scopes_of[*member]
                .retain(|scope| self.scopes[*scope].iter().any(|other| self.met[*other] != self.visit));
            self.scopes_of[*member].push(merged);
        }
        self.scopes.push(members);
        merged
    }
}
