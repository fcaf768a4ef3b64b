//! The tree to a family's contents: names are looked up, types checked, and each construct lowered onto the model.

mod aggregates;
mod amounts;
mod change;
mod declare;
mod definitions;
mod expr;
mod functions;
mod instances;
mod lookup;
mod materials;
mod mesh;
mod presence;
mod private;
mod process;
mod real;
mod rules;
mod shape;
mod sheets;
mod table;
mod test_cases;
mod validity;
mod wordings;

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use step_express::{Diagnostic, Diagnostics};

use super::ast::{self, Span, Tree};
use super::sources::Sources;
use super::{Files, MOST_FAULTS, SPARE_TERMS, too_many_terms};
use crate::typing::types::{Scope, Typed};
use crate::{Expr, FamilyData, Place, VarId};

/// The fault is already recorded, so whatever depends on this gives no second one.
#[derive(Clone, Copy)]
struct Failed;

type Resolving<T> = Result<T, Failed>;

/// An expression with its type and the variables behind it.
#[derive(Clone)]
struct Term {
    expr: Expr,
    typed: Typed,
    uses: Uses,
}

#[derive(Clone, Default)]
struct Uses {
    all: BTreeSet<VarId>,
    /// Things that can be absent, whose values it needs.
    needed: BTreeSet<VarId>,
    /// Things whose presence it tests.
    tested: BTreeSet<VarId>,
}

#[derive(Clone)]
enum Meaning {
    Variable(VarId),
    Parameter(crate::ParameterId),
    /// The options of an `any of`.
    Options(Vec<VarId>),
    /// A position in [`Resolver::pending`].
    Computed(usize),
}

/// What the resolver knows of a variable beyond what the model keeps.
struct Declared<'a> {
    span: Span,
    parent: Option<VarId>,
    when: Option<&'a ast::Expr>,
    default: Option<&'a ast::Expr>,
    amount: Option<&'a ast::Amount>,
    /// Whether it is there only on a condition. A part is then absent when it has no pieces.
    conditional: bool,
    /// Whether it is a part that may have no pieces although its condition is true.
    may_be_none: bool,
    /// For a secondary module, the conditions that include it.
    causes: Option<Vec<Term>>,
}

struct Resolver<'a> {
    source: &'a str,
    sources: &'a Sources,
    line_starts: Vec<usize>,
    files: Files<'a>,
    faults: Vec<Diagnostic>,
    data: FamilyData,
    declared: Vec<Declared<'a>>,
    names: FxHashMap<String, Meaning>,
    /// Every word that is a value somewhere.
    symbols: FxHashSet<Arc<str>>,
    /// Names from statements with errors.
    spoiled: FxHashSet<String>,
    pending: Vec<definitions::Pending<'a>>,
    definition_types: Vec<Typed>,
    /// The names that a shape's `let` and `for` bind, innermost last.
    locals: Vec<(String, Option<Term>)>,
    /// How deeply `term` has recursed, through definitions too.
    depth: usize,
    /// How many more terms may be made.
    terms_left: usize,
    /// Those of `data.process` as they are written.
    activities: Vec<&'a ast::Activity>,
    /// The activities whose conditions are being resolved.
    underway: Vec<crate::ActivityId>,
    /// The pieces that the current copy of a rule is about, and that they are there.
    about: Vec<String>,
    given: Vec<Term>,
    /// That of the current rule, if it is soft.
    strength: Option<u32>,
    /// Where they are named. A component's table is read again for each piece.
    tables_read: FxHashSet<usize>,
    /// The x and y of each point of each curve.
    curves: FxHashMap<String, Option<Vec<crate::Quantity>>>,
    /// The quantities that are resolved. Those that are underway have no term yet.
    amounts: FxHashMap<VarId, Option<Resolving<Term>>>,
    /// The position of each translation, by its original and its language.
    wordings: FxHashMap<(String, String), usize>,
    /// By their text, and the unit that they are read in.
    meshes: FxHashMap<(String, Option<crate::Unit>), Resolving<Arc<crate::Mesh>>>,
}

pub(super) fn resolve(
    tree: &Tree,
    faults: Vec<Diagnostic>,
    sources: &Sources,
    files: Files,
) -> Result<FamilyData, Diagnostics> {
    let source = sources.text.as_str();
    let mut resolver = Resolver {
        source,
        sources,
        line_starts: std::iter::once(0).chain(source.match_indices('\n').map(|(at, _)| at + 1)).collect(),
        files,
        faults,
        data: FamilyData {
            name: tree.name.clone(),
            title: tree.title.clone(),
            version: tree.version.clone(),
            ..FamilyData::default()
        },
        declared: Vec::new(),
        names: FxHashMap::default(),
        symbols: FxHashSet::default(),
        spoiled: tree.spoiled.iter().cloned().collect(),
        pending: Vec::new(),
        definition_types: Vec::new(),
        locals: Vec::new(),
        depth: 0,
        terms_left: source.len() + SPARE_TERMS,
        activities: Vec::new(),
        underway: Vec::new(),
        about: Vec::new(),
        given: Vec::new(),
        strength: None,
        tables_read: FxHashSet::default(),
        curves: FxHashMap::default(),
        amounts: FxHashMap::default(),
        wordings: FxHashMap::default(),
        meshes: FxHashMap::default(),
    };
    resolver.add_wordings(tree);
    resolver.declare_all(&tree.items);
    resolver.declare_activities(&tree.items, None);
    resolver.define_all();
    resolver.add_amounts();
    resolver.define_process(&tree.items);
    resolver.set_defaults();
    resolver.add_rules(&tree.items, None);
    resolver.add_validity_rules();
    resolver.add_resource_rules();
    resolver.add_presence_rules();
    resolver.mark_private(&tree.items);
    resolver.set_efforts(&tree.items);
    resolver.set_number_property(&tree.items);
    resolver.add_tests(&tree.items);
    resolver.data.wordings.sort_by(|a, b| a.language.cmp(&b.language));
    let mut faults = resolver.faults;
    faults.sort_by_key(|fault| (fault.file().map(str::to_owned), fault.line(), fault.message().to_owned()));
    Diagnostics::check(faults).map(|()| resolver.data)
}

impl Resolver<'_> {
    fn scope(&self) -> Scope<'_> {
        Scope {
            variables: &self.data.variables,
            parameters: &self.data.parameters,
            definitions: &self.definition_types,
        }
    }

    fn place(&self, span: &Span) -> Place {
        self.sources.place(self.line_starts.partition_point(|start| *start <= span.start))
    }

    /// The source of `span` on one line, without comments.
    fn words(&self, span: &Span) -> String {
        let tokens = super::lex::lex(self.source, span.clone());
        let spaced =
            tokens.windows(2).map(|pair| (pair[0].text, if pair[0].span().end < pair[1].start { " " } else { "" }));
        spaced.flat_map(|(text, space)| [text, space]).collect()
    }

    fn record(&mut self, fault: Diagnostic) -> Failed {
        // The body of a shape's loop is resolved once for each turn.
        if !self.has_given_up() && !self.faults.contains(&fault) {
            self.faults.push(fault);
        }
        Failed
    }

    fn has_given_up(&self) -> bool {
        self.faults.len() >= MOST_FAULTS || self.terms_left == 0
    }

    /// Pays for terms that are about to be made.
    fn spend(&mut self, terms: usize, span: &Span) -> Resolving<()> {
        if self.has_given_up() {
            return Err(Failed);
        }
        let paid = if terms < self.terms_left { Ok(()) } else { Err(self.fail(span, too_many_terms())) };
        self.terms_left = self.terms_left.saturating_sub(terms);
        paid
    }

    fn spend_on_copies(&mut self, terms: &[Term], copies: usize, span: &Span) -> Resolving<()> {
        self.spend(terms.iter().map(|term| term.expr.size()).sum::<usize>() * copies, span)
    }

    fn fail(&mut self, span: &Span, fault: Diagnostic) -> Failed {
        self.record(fault.at(self.source.as_bytes(), span.clone()))
    }

    fn reject(&mut self, span: &Span, message: impl Into<String>, hint: impl Into<String>) -> Failed {
        self.fail(span, Diagnostic::new(message).with_hint(hint))
    }

    fn placed<T>(&mut self, span: &Span, result: Result<T, Diagnostic>) -> Resolving<T> {
        result.map_err(|fault| self.fail(span, fault))
    }
}

/// All the results. Unlike `collect`, it goes on after a failure, so that every fault is recorded.
fn all<T>(results: impl IntoIterator<Item = Resolving<T>>) -> Resolving<Vec<T>> {
    results.into_iter().collect::<Vec<_>>().into_iter().collect()
}
