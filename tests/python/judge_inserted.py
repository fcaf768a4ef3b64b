"""Compare a model before and after a run: new findings, ports, and where each inserted element stands. Prints JSON."""

import json
import sys
from collections import Counter
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.placement
import ifcopenshell.util.system
import ifcopenshell.validate
import numpy
import shapely

SETTINGS = ifcopenshell.geom.settings()
SETTINGS.set("use-world-coords", True)


class Body:
    def __init__(self, product: Any) -> None:
        shape = ifcopenshell.geom.create_shape(SETTINGS, product)
        points = numpy.array(shape.geometry.verts).reshape(-1, 3)
        self.points, self.triangles = points, points[numpy.array(shape.geometry.faces).reshape(-1, 3)]
        triangles = shapely.polygons(self.triangles[:, :, :2])
        self.plan = shapely.union_all([triangle for triangle in triangles if triangle.area > 1e-9], grid_size=1e-5)
        self.low, self.high = points[:, 2].min(), points[:, 2].max()

    def reaches_above(self, point: Any) -> bool:
        for a, b, c in self.triangles:
            normal = numpy.cross(b - a, c - a)
            is_over = abs(normal[2]) > 1e-9 and shapely.Polygon([a, b, c]).distance(shapely.Point(point)) < 0.001
            if is_over and normal @ (a - point) / normal[2] > 0:
                return True
        return False

    def is_level_with(self, other: "Body") -> bool:
        return bool(self.low < other.high - 0.01 and other.low < self.high - 0.01)


def bodies(model: Any, name: str) -> list[Body]:
    return [Body(product) for product in model.by_type(name) if product.Representation]


def findings(model: Any) -> Counter[str]:
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log, express_rules=True)
    return Counter(f"{it.get('attribute')} {str(it['message'])[:60]}" for it in log.statements)


def inserted(model: Any) -> list[tuple[Any, Any]]:
    """Each inserted element with its space."""
    marks = [(it, ifcopenshell.util.element.get_pset(it, "Mortise_Insertion")) for it in model.by_type("IfcElement")]
    return [(element, model.by_guid(mark["Space"])) for element, mark in marks if mark]


def describe(element: Any, space: Any, around: dict[str, list[Body]]) -> dict[str, Any]:
    body, room = Body(element), Body(space)
    level = {name: [it for it in others if it.is_level_with(body)] for name, others in around.items()}
    over = [it for it in around["IfcWindow"] if body.high <= it.low < room.high]
    return {
        "name": element.Name,
        "class": element.is_a(),
        "type": ifcopenshell.util.element.get_type(element).is_a(),
        "inside": room.plan.buffer(0.001).contains(body.plan) and bool(room.low - 0.001 < body.low),
        "under_ceiling": all(room.reaches_above(point) for point in body.points if point[2] > body.high - 0.01),
        "on_storey": ifcopenshell.util.element.get_container(element) == ifcopenshell.util.element.get_aggregate(space),
        "to_wall": min(body.plan.distance(wall.plan) for wall in level["IfcWall"]),
        "in_wall": max(body.plan.intersection(wall.plan).area for wall in level["IfcWall"]) > 1e-3,
        "in_the_way": any(body.plan.distance(it.plan) < 0.02 for it in level["IfcDoor"] + level["IfcWindow"]),
        "under_window": any(body.plan.distance(window.plan) < 0.4 for window in over),
    }


def ports(model: Any) -> set[tuple[str, ...]]:
    """Each port of an element, where it is, and what it is connected to."""
    system, place = ifcopenshell.util.system, ifcopenshell.util.placement.get_local_placement
    return {
        (element.GlobalId, port.GlobalId, str(place(port.ObjectPlacement)), str(system.get_connected_port(port)))
        for element in model.by_type("IfcDistributionElement")
        for port in system.get_ports(element)
    }


def main(before: str, after: str) -> None:
    old, new = ifcopenshell.open(before), ifcopenshell.open(after)
    around = {name: bodies(new, name) for name in ["IfcWall", "IfcDoor", "IfcWindow"]}
    result = {
        "new_findings": list(findings(new) - findings(old)),
        "elements": [describe(element, space, around) for element, space in inserted(new)],
        "changed_ports": len(ports(old) ^ ports(new)),
        "connected": sorted({element for element, *_, other in ports(new) if other != "None"}),
    }
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2])
