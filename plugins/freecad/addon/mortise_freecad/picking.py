"""Turns FreeCAD's selection into IFC elements, and back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import FreeCAD
import FreeCADGui
import Part
from nativeifc import ifc_generator, ifc_tools

from . import geometry

# A picked point lies on a mesh, which may be this many millimetres off the true surface.
NEAR = 2.0
# An element that fills the view does not show where it is.
SURROUNDINGS = 3.0
SMALLEST = 1000.0


@dataclass(frozen=True)
class Pick:
    """A pick in the tree has no point."""

    project: Any
    element: Any
    point: Any = None


def selected(document: Any, clicks: dict[tuple[str, str], Any]) -> list[Pick]:
    """`clicks` has the last point by document and object, since FreeCAD keeps none for an object without a shape."""
    picks = []
    for selection in FreeCADGui.Selection.getSelectionEx(document.Name):
        obj = selection.Object
        project = ifc_tools.get_project(obj) if hasattr(obj, "StepId") else None
        element = None if project is None else ifc_tools.get_ifc_element(obj)
        if element is not None and element.is_a("IfcRoot"):
            reported = selection.PickedPoints or [clicks.get((document.Name, obj.Name), FreeCAD.Vector())]
            # FreeCAD reports the origin for a pick that had no point.
            points = [point for point in reported if point.Length]
            picks += [Pick(project, _element_at(obj, it) or element, it) for it in points] or [Pick(project, element)]
    return picks


def _element_at(obj: Any, point: Any) -> Any:
    """One object draws a wall with its doors, or a whole storey that is not expanded. The smallest hit wins."""
    cache = ifc_generator.get_cache(ifc_tools.get_ifcfile(obj))
    hits = []
    for element in ifc_generator.get_decomposition(obj):
        number = element.id()
        if obj.ShapeMode == "Shape" and number in cache["Shape"]:
            shape = cache["Shape"][number]
            box = shape.BoundBox
            box.enlarge(NEAR)
            if box.isInside(point) and shape.distToShape(Part.Vertex(point))[0] < NEAR:
                hits.append((box.DiagonalLength, element))
        elif number in cache["Coin"]:
            box = _box(cache["Coin"][number][1])
            box.enlarge(NEAR)
            if box.isInside(cache["Placement"][number].inverse().multVec(point)):
                hits.append((box.DiagonalLength, element))
    return min(hits, key=lambda hit: hit[0])[1] if hits else None


def _box(points: list[Any]) -> Any:
    box = FreeCAD.BoundBox()
    for point in points:
        box.add(*point)
    return box


def distance_along(wall: Any, point: Any) -> float | None:
    """From where Mortise measures: the start of the axis, or else of a body that runs along the wall's x."""
    drawn = {it.RepresentationIdentifier: it for it in geometry.representations(wall)}
    local = geometry.placement(wall).inverse().multVec(point)
    if "Axis" in drawn:
        ends = geometry.edges(drawn["Axis"])
        return (local - ends[0]).dot((ends[-1] - ends[0]).normalize()) if len(ends) == 2 else None
    corners = geometry.edges(drawn["Body"]) if "Body" in drawn else []
    box = _box(corners)
    is_square_to_x = all(min(it.y - box.YMin, box.YMax - it.y) < NEAR for it in corners)
    return local.x - box.XMin if corners and is_square_to_x and box.XLength > box.YLength else None


def select(obj: Any) -> None:
    """With `None`, nothing is selected."""
    FreeCADGui.Selection.clearSelection()
    if obj is not None:
        FreeCADGui.Selection.addSelection(obj)


def zoom_to(element: Any) -> None:
    view = FreeCADGui.ActiveDocument.ActiveView
    placement = geometry.placement(element)
    points = [placement.multVec(point) for it in geometry.representations(element) for point in geometry.edges(it)]
    if not hasattr(view, "getCameraNode"):
        return
    box = _box(points or [placement.Base])
    size = SURROUNDINGS * max(box.DiagonalLength, SMALLEST)
    camera = view.getCameraNode()
    if view.getCameraType() == "Orthographic":
        camera.height = size
    else:
        camera.focalDistance = size
    camera.position.setValue(*(box.Center - view.getViewDirection() * camera.focalDistance.getValue()))
