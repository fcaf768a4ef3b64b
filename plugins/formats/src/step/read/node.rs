//! Instances and their attributes, read by name and with their types checked.

use mortise_model::{Diagnostic, Place};
use step_express::part21::{Id, Value};

use super::Read;
use super::graph::{Entry, Graph};
use crate::step::entity::Entity;
use crate::step::words::Word;

/// An instance.
#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    graph: &'a Graph<'a>,
    entry: &'a Entry<'a>,
}

impl<'a> Node<'a> {
    /// The instance at `position`, which counts as used from now on.
    pub(super) fn new(graph: &'a Graph<'a>, position: usize) -> Self {
        let entry = &graph.entries[position];
        entry.used.set(true);
        Self { graph, entry }
    }

    pub(super) fn id(self) -> Id {
        self.entry.instance.id()
    }

    pub(super) fn entity(self) -> Entity {
        self.entry.entity
    }

    pub(super) fn place(self) -> Place {
        Place::new(&self.graph.name, self.entry.line)
    }

    pub(super) fn fault(self, message: impl Into<String>) -> Diagnostic {
        self.entry.instance.fault(message)
    }

    pub(super) fn get(self, attribute: &'static str) -> Field<'a> {
        Field { owner: self, attribute, value: &self.entry.values[self.entity().position(attribute)] }
    }

    /// The instances of `entity` that are attached to this one.
    pub(super) fn links(self, entity: Entity) -> impl Iterator<Item = Self> {
        let positions = self.graph.links.get(&(entity, self.id()));
        positions.into_iter().flatten().map(|position| Self::new(self.graph, *position))
    }

    pub(super) fn optional_link(self, entity: Entity) -> Read<Option<Self>> {
        let mut links = self.links(entity);
        match (links.next(), links.next()) {
            (_, Some(second)) => Err(second.fault(format!("{} can have only one {}", self.id(), entity.name()))),
            (first, None) => Ok(first),
        }
    }

    pub(super) fn link(self, entity: Entity) -> Read<Self> {
        self.optional_link(entity)?.ok_or_else(|| self.fault(format!("{} lacks its {}", self.id(), entity.name())))
    }
}

/// An attribute of an instance, or an item in one.
#[derive(Clone, Copy)]
pub(super) struct Field<'a> {
    owner: Node<'a>,
    attribute: &'static str,
    value: &'a Value<'a>,
}

impl<'a> Field<'a> {
    /// `problem` continues the sentence "`name` of #12 ...".
    pub(super) fn fault(self, problem: impl std::fmt::Display) -> Diagnostic {
        self.owner.fault(format!("`{}` of {} {problem}", self.attribute, self.owner.id()))
    }

    /// The fault of referring to `target`.
    pub(super) fn misdirected(self, wanted: &str, target: Node) -> Diagnostic {
        self.fault(format!("must be {wanted}, but refers to the {} {}", target.entity().name(), target.id()))
    }

    /// Counts work, so that a few instances that each use the one before twice cannot fill the memory.
    pub(super) fn spend(self, work: usize) -> Read {
        let allowance = &self.owner.graph.allowance;
        let exhausted = || {
            self.fault("is used so often that the family would be far larger than its file")
                .with_hint("make a COMPUTED_PROPERTY of an expression that is used many times")
        };
        allowance.get().checked_sub(work).map(|left| allowance.set(left)).ok_or_else(exhausted)
    }

    /// `read` applied to the attribute, unless it is `$`.
    pub(super) fn optional<T>(self, read: impl FnOnce(Self) -> Read<T>) -> Read<Option<T>> {
        (*self.value != Value::Unset).then(|| read(self)).transpose()
    }

    pub(super) fn str(self) -> Read<&'a str> {
        let text = self.value.as_text().ok_or_else(|| self.fault("must be text"))?;
        self.spend(text.len()).map(|()| text)
    }

    pub(super) fn text(self) -> Read<String> {
        self.str().map(str::to_owned)
    }

    pub(super) fn truth(self) -> Read<bool> {
        self.value.as_bool().ok_or_else(|| self.fault("must be .T. or .F."))
    }

    pub(super) fn byte(self, most: u8) -> Read<u8> {
        let byte = self.value.as_integer().and_then(|integer| u8::try_from(integer).ok()).filter(|byte| *byte <= most);
        byte.ok_or_else(|| self.fault(format!("must be a whole number from 0 to {most}")))
    }

    pub(super) fn whole(self) -> Read<u32> {
        let whole = self.value.as_integer().and_then(|integer| u32::try_from(integer).ok());
        whole.ok_or_else(|| self.fault("must be a whole number from 0"))
    }

    pub(super) fn weight(self) -> Read<u32> {
        let weight =
            self.value.as_integer().and_then(|integer| u32::try_from(integer).ok()).filter(|weight| *weight > 0);
        weight.ok_or_else(|| self.fault("must be a whole number from 1"))
    }

    pub(super) fn word<W: Word>(self) -> Read<W> {
        self.value.as_enumeration().and_then(W::from_item).ok_or_else(|| {
            let items: Vec<_> = W::ALL.iter().map(|word| word.item().to_string()).collect();
            self.fault(format!("must be one of {}", items.join(" ")))
        })
    }

    pub(super) fn expect_word<W: Word + PartialEq>(self, wanted: W) -> Read {
        if self.word::<W>()? == wanted { Ok(()) } else { Err(self.fault(format!("must be {}", wanted.item()))) }
    }

    pub(super) fn expect_true(self) -> Read {
        if self.truth()? { Ok(()) } else { Err(self.fault("must be .T.")) }
    }

    pub(super) fn node(self) -> Read<Node<'a>> {
        let target = self.value.as_reference().and_then(|id| self.owner.graph.file.get(id));
        let target = target.ok_or_else(|| self.fault("must be a reference"))?;
        self.spend(1).map(|()| Node::new(self.owner.graph, target.position()))
    }

    /// The instance that it refers to, which must be of `entity`.
    pub(super) fn a(self, entity: Entity) -> Read<Node<'a>> {
        let target = self.node()?;
        if target.entity() == entity {
            Ok(target)
        } else {
            Err(self.misdirected(&format!("a {}", entity.name()), target))
        }
    }

    /// `read` applied to each item of a list.
    pub(super) fn each<T>(self, mut read: impl FnMut(Self) -> Read<T>) -> Read<Vec<T>> {
        let items = self.value.as_list().ok_or_else(|| self.fault("must be a list"))?;
        self.spend(items.len())?;
        let mut results = Vec::with_capacity(items.len());
        for value in items {
            results.push(read(Self { value, ..self })?);
        }
        Ok(results)
    }

    pub(super) fn array<T, const N: usize>(self, read: impl FnMut(Self) -> Read<T>) -> Read<[T; N]> {
        self.each(read)?.try_into().map_err(|_| self.fault(format!("must be a list of {N}")))
    }
}
