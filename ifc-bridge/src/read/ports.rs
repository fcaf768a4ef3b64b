//! The points at which a pump, a valve or a damper meets its pipes or ducts.

use glam::DVec3;
use mortise_model::Flow;

use crate::file::entity::Entity;
use crate::file::relations::Links;
use crate::geometry::Bounds;
use crate::read::model::Model;

/// In the element's coordinates, in metres.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ports {
    pub(crate) each: Vec<(DVec3, Option<Flow>)>,
    /// The middle of the old body, which shows to which side its motor stands out.
    pub(crate) bulk: Option<DVec3>,
}

impl Ports {
    /// Those for power and signals are left out, since a cable bends.
    pub(crate) fn of(model: &Model, element: &Entity<'_>, body: &[DVec3]) -> Self {
        let is_connected = element.is_a("IfcDistributionElement");
        let Some(world) = is_connected.then(|| model.geometry.world_frame(element)).flatten() else {
            return Self::default();
        };
        let links = model.ports.get_or_init(|| {
            [
                Links::in_turn(&model.ifc, "IfcRelNests", "RelatingObject", "RelatedObjects"),
                Links::in_turn(&model.ifc, "IfcRelConnectsPortToElement", "RelatedElement", "RelatingPort"),
            ]
        });
        let mut ids: Vec<_> = links.iter().flat_map(|links| links.of(element.id())).map(|link| link.to).collect();
        ids.sort_unstable();
        ids.dedup();
        let ports = ids.into_iter().filter_map(|id| model.ifc.get(id)).filter(|it| it.is_a("IfcPort"));
        let each = ports.filter(|port| !port.says("PredefinedType", &["CABLE", "WIRELESS"])).filter_map(|port| {
            let flow =
                [("SINK", Flow::In), ("SOURCE", Flow::Out)].into_iter().find(|it| port.says("FlowDirection", &[it.0]));
            Some((
                world.inverse().transform_point3(model.geometry.world_frame(&port)?.translation),
                flow.map(|it| it.1),
            ))
        });
        Self { each: each.collect(), bulk: Bounds::around(body.iter().copied()).map(Bounds::centre) }
    }

    /// The distance between two ports.
    pub(crate) fn span(&self) -> Option<f64> {
        if let [first, second] = self.each[..] { Some(first.0.distance(second.0)) } else { None }
    }
}
