//! A model and the models that it imports, as one family.

use std::path::Path;

use mortise_model::{Diagnostics, FamilyData, Rule, VarId, decode_text};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{Feature, Import, Model, Source};
use super::catalog::Catalog;
use super::constraint::Scope;
use super::imports::Imports;
use super::{outline, structure};
use crate::faults::Faults;

pub(super) fn read(path: &Path, bytes: &[u8]) -> Result<FamilyData, Diagnostics> {
    let source = Source { file: path.to_string_lossy().into(), text: decode_text(bytes)? };
    let mut faults = Faults::default();
    let model = outline::parse(&source, &mut faults);
    let name = model.namespace.as_ref().or(model.features.first().map(|root| &root.name));
    let name = name.map(|name| name.text.to_string()).unwrap_or_default();
    let mut composer = Composer { catalog: Catalog::default(), rules: Vec::new(), imports: Imports::new(path), faults };
    if let Some(root) = composer.model(File { source: &source, prefix: "" }, model, None) {
        composer.rules.insert(0, structure::root(&composer.catalog, root));
    }
    composer.faults.check()?;
    let mut data = FamilyData::default();
    (data.name, data.rules) = (name, composer.rules);
    data.variables = composer.catalog.variables;
    Ok(data)
}

/// Each method that gives `None` has reported why.
struct Composer {
    catalog: Catalog,
    rules: Vec<Rule>,
    imports: Imports,
    faults: Faults,
}

#[derive(Clone, Copy)]
struct File<'a> {
    source: &'a Source,
    /// What stands before its names in the family.
    prefix: &'a str,
}

/// The imports of a file by alias, each with whether its root has been placed in the tree.
type Aliases<'a> = FxHashMap<&'a str, (&'a Import<'a>, bool)>;

impl Composer {
    /// Adds a model below `parent`, and gives its root.
    fn model(&mut self, file: File, model: Model, parent: Option<VarId>) -> Option<VarId> {
        let mut aliases = self.aliases(file, &model.imports);
        let root = self.tree(file, &model, parent, &mut aliases);
        // An import that is not placed is no part of the model, but a missing or faulty file is still a fault.
        for import in model.imports.iter().filter(|import| !aliases[&*import.alias.text].1) {
            self.with_import(file, import, |_, _, _| Some(()));
        }
        let (File { source, prefix }, root) = (file, root?);
        let mut scope = Scope { source, prefix, root, catalog: &self.catalog, faults: &mut self.faults };
        self.rules.extend(model.constraints.into_iter().filter_map(|constraint| scope.rule(constraint)));
        Some(root)
    }

    fn aliases<'a>(&mut self, file: File, imports: &'a [Import]) -> Aliases<'a> {
        let mut aliases = Aliases::default();
        for import @ Import { alias, .. } in imports {
            if aliases.insert(&alias.text, (import, false)).is_some() {
                self.faults.add(|| file.source.fault(&alias.span, format!("two imports are named `{}`", alias.text)));
            }
        }
        aliases
    }

    fn tree(&mut self, file: File, model: &Model, top: Option<VarId>, aliases: &mut Aliases) -> Option<VarId> {
        let (mut ids, mut members) = (Vec::<Option<VarId>>::new(), vec![Vec::new(); model.groups.len()]);
        for feature in &model.features {
            let parent = feature.group.map_or(top, |group| ids[model.groups[group].parent]);
            let id = self.feature(file, feature, parent, aliases);
            if let (Some(group), Some(parent), Some(id)) = (feature.group, parent, id) {
                let (kind, place) = (model.groups[group].kind, file.source.place(feature.line));
                self.rules.extend(structure::child(&self.catalog, kind, parent, id, &place));
                members[group].push(id);
            }
            ids.push(id);
        }
        for (group, children) in model.groups.iter().zip(members) {
            let (Some(parent), place) = (ids[group.parent], file.source.place(group.line)) else { continue };
            self.rules.extend(structure::group(&self.catalog, group.kind, parent, &children, &place));
        }
        *ids.first()?
    }

    fn feature(
        &mut self,
        file: File,
        feature: &Feature,
        parent: Option<VarId>,
        aliases: &mut Aliases,
    ) -> Option<VarId> {
        let id = match feature.name.text.contains('.') {
            true => self.imported(file, feature, parent, aliases)?,
            false => self.declare(file, feature, parent),
        };
        self.catalog.typed.extend(feature.typed.then_some(id));
        let mut keys = FxHashSet::default();
        for (key, value) in &feature.attributes {
            self.catalog.set(id, &key.text, *value);
            if !keys.insert(&key.text) {
                self.faults
                    .add(|| file.source.fault(&key.span, format!("the attribute `{}` is given twice", key.text)));
            }
        }
        Some(id)
    }

    fn declare(&mut self, File { source, prefix }: File, feature: &Feature, parent: Option<VarId>) -> VarId {
        let name = &feature.name;
        let (id, earlier) = self.catalog.declare(format!("{prefix}{}", name.text), parent, source.place(feature.line));
        if let Some(earlier) = earlier {
            let hint = format!("it is also at {}", self.catalog.variables[earlier.index()].place);
            let message = format!("the feature `{}` is declared twice", name.text);
            self.faults.add(|| source.fault(&name.span, message).with_hint(hint));
        }
        id
    }

    /// Adds the model whose root `feature` names as `alias.Root`.
    fn imported(
        &mut self,
        file: File,
        feature: &Feature,
        parent: Option<VarId>,
        aliases: &mut Aliases,
    ) -> Option<VarId> {
        let name = &feature.name;
        let mut splits = name.text.rmatch_indices('.').map(|(dot, _)| &name.text[..dot]);
        let alias = splits.find(|alias| aliases.contains_key(alias));
        let message = match alias.and_then(|alias| aliases.get_mut(alias)) {
            None => format!("`{}` has a dot, but does not begin with the name of an import", name.text),
            Some((import, true)) => format!("the import `{}` is placed in the tree twice", import.alias.text),
            Some((import, placed)) => {
                *placed = true;
                let prefix = format!("{}{}.", file.prefix, import.alias.text);
                let root = self.with_import(file, import, |composer, source, model| {
                    composer.model(File { source, prefix: &prefix }, model, parent)
                })?;
                match &self.catalog.name(root)[file.prefix.len()..] {
                    actual if actual == name.text => return Some(root),
                    actual => format!("only the root of an import can be placed: `{actual}`, not `{}`", name.text),
                }
            }
        };
        self.faults.add(|| file.source.fault(&name.span, message));
        None
    }

    fn with_import<T>(
        &mut self,
        file: File,
        Import { path, .. }: &Import,
        work: impl FnOnce(&mut Self, &Source, Model) -> Option<T>,
    ) -> Option<T> {
        let entered = self.imports.enter(&path.text).map_err(|cause| {
            self.faults.add(|| file.source.fault(&path.span, format!("cannot import `{}`: {cause}", path.text)));
        });
        let source = entered.ok()?;
        let model = outline::parse(&source, &mut self.faults);
        let result = work(self, &source, model);
        self.imports.leave();
        result
    }
}
