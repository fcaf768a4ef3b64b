//! Reads the process, and the facts about its plans.

use mortise_model::{Activity, ActivityId, Effect, Process, Resource, ResourceId, Timing};

use super::Read;
use super::node::{Field, Node};
use super::reader::Reader;
use crate::step::entity::Entity;

impl Reader<'_, '_> {
    pub(super) fn process(&mut self, general_variant: Node) -> Read<Process> {
        let Some(node) = general_variant.optional_link(Entity::ProductionProcess)? else {
            return Ok(Process::default());
        };
        let mut time = |field: Field| self.values.quantity(field.a(Entity::NumericalValue)?, "value_component");
        let (step, until) = (time(node.get("time_step"))?, node.get("latest_start").optional(time)?);
        let resources = self.members(node.get("resources"), Entity::ProcessResource)?;
        let activities = self.members(node.get("activities"), Entity::Activity)?;
        let mut process = Process::default();
        (process.step, process.until) = (step, until);
        process.resources = resources.into_iter().map(|it| self.resource(it)).collect::<Read<_>>()?;
        process.activities = activities.into_iter().map(|it| self.activity(it)).collect::<Read<_>>()?;
        process.objectives = node.get("objectives").each(|it| self.objective(it.a(Entity::PlanObjective)?))?;
        Ok(process)
    }

    fn members<'n>(&mut self, list: Field<'n>, entity: Entity) -> Read<Vec<Node<'n>>> {
        let nodes = list.each(|item| item.a(entity))?;
        self.positions.extend(nodes.iter().map(|node| node.id()).zip(0..));
        Ok(nodes)
    }

    fn position(&self, field: Field, entity: Entity) -> Read<usize> {
        let node = field.a(entity)?;
        self.positions
            .get(&node.id())
            .copied()
            .ok_or_else(|| field.misdirected("a part of this family's process", node))
    }

    fn activity_id(&self, field: Field) -> Read<ActivityId> {
        self.position(field, Entity::Activity).map(ActivityId::at)
    }

    fn resource_id(&self, field: Field) -> Read<ResourceId> {
        self.position(field, Entity::ProcessResource).map(ResourceId::at)
    }

    fn resource(&mut self, node: Node) -> Read<Resource> {
        let mut resource =
            Resource::new(node.get("id").text()?, self.expression(node.get("initial_level"))?, node.place());
        resource.title = node.get("name").optional(Field::text)?;
        resource.most = self.optional(node.get("highest_level"))?;
        Ok(resource)
    }

    fn activity(&mut self, node: Node) -> Read<Activity> {
        let mut activity = Activity::new(node.get("id").text()?, node.place());
        activity.title = node.get("name").optional(Field::text)?;
        activity.parent = node.get("parent").optional(|parent| self.activity_id(parent))?;
        activity.when = self.optional(node.get("condition"))?;
        activity.duration = self.optional(node.get("duration"))?;
        activity.effects = node.get("effects").each(|effect| self.effect(effect.a(Entity::ResourceEffect)?))?;
        Ok(activity)
    }

    fn effect(&mut self, node: Node) -> Read<Effect> {
        Ok(Effect::new(
            self.resource_id(node.get("affected"))?,
            node.get("produces").truth()?,
            self.expression(node.get("amount"))?,
            node.get("extent").word()?,
        ))
    }

    pub(super) fn timing(&self, node: Node) -> Read<Timing> {
        let activity = |attribute| self.activity_id(node.get(attribute));
        Ok(match node.entity() {
            Entity::ActivityTime if node.get("is_end").truth()? => Timing::End(activity("subject")?),
            Entity::ActivityTime => Timing::Start(activity("subject")?),
            Entity::TemporalRelation => {
                Timing::Relation(node.get("relation").word()?, activity("relating")?, activity("related")?)
            }
            Entity::ResourceSufficiency => Timing::Suffices(self.resource_id(node.get("subject"))?),
            _ => Timing::Makespan,
        })
    }
}
