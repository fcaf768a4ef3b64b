"""Draws plan symbols, such as the swings of doors, and cuts the 3D view to a plan.

FreeCAD draws only the bodies of native IFC elements. The symbols go straight into the 3D views, because an object in
a locked document would become a part of the IFC file.
"""

from __future__ import annotations

from typing import Any

import FreeCAD
import FreeCADGui
from pivy import coin

from . import geometry, native, objects

# In millimetres. A symbol is lifted so that the floor does not hide it.
LIFT = 30.0
CUT_HEIGHT = 1200.0
COLOUR = (0.8, 0.25, 0.1)


class Plan:
    def __init__(self, project: Any, file: Any) -> None:
        self.storey: str | None = None
        self._project = project
        self._file = file
        self._edges: dict[int, list[Any]] = {}
        self._symbols: list[tuple[set[int], list[tuple[float, ...]]]] = []
        self._cut = coin.SoClipPlane()
        self._cut.on = False
        self._points = coin.SoCoordinate3()
        self._lines = coin.SoLineSet()
        self._lines.numVertices.setNum(0)
        self._node = _line_style()
        self._node.addChild(self._points)
        self._node.addChild(self._lines)

    def storeys(self) -> list[tuple[str, str]]:
        """The GlobalId and the name of each, from the lowest."""
        storeys = sorted(self._file.by_type("IfcBuildingStorey"), key=lambda it: geometry.placement(it).Base.z)
        return [(it.GlobalId, it.Name or it.GlobalId) for it in storeys]

    def look_at(self, storey: str | None) -> None:
        """Shows this storey from above, or else the whole model."""
        self.storey = storey
        self._cut.on = storey is not None
        view = FreeCADGui.ActiveDocument.ActiveView
        if storey is not None:
            height = geometry.placement(self._file.by_guid(storey)).Base.z + CUT_HEIGHT
            self._cut.plane = coin.SbPlane(coin.SbVec3f(0, 0, -1), coin.SbVec3f(0, 0, height))
        if hasattr(view, "viewTop"):
            # An animation would go on moving the camera after a zoom to an element.
            was_animated = view.isAnimationEnabled()
            view.setAnimationEnabled(False)
            (view.viewIsometric if storey is None else view.viewTop)()
            view.setAnimationEnabled(was_animated)

    def follow(self, element: Any) -> None:
        """If a plan is shown, it becomes that of the element's storey."""
        storeys = [it.GlobalId for it in objects.lineage(element) if it.is_a("IfcBuildingStorey")]
        if self.storey is not None and storeys and storeys[0] != self.storey:
            self.look_at(storeys[0])

    def forget_shapes(self) -> None:
        self._edges.clear()

    def read(self) -> None:
        """Takes the symbols from the file."""
        self._symbols = []
        for element in [*self._file.by_type("IfcDoor"), *self._file.by_type("IfcWindow")]:
            for symbol in [it for it in geometry.representations(element) if _is_plan(it)][:1]:
                if symbol.id() not in self._edges:
                    self._edges[symbol.id()] = geometry.edges(symbol)
                placement = geometry.placement(element)
                placement.move(FreeCAD.Vector(0, 0, LIFT))
                points = [tuple(placement.multVec(point)) for point in self._edges[symbol.id()]]
                self._symbols.append(({it.id() for it in objects.lineage(element)[:2]}, points))

    def draw(self) -> None:
        """A symbol is hidden with its element or its storey."""
        hidden = {number for number, obj in objects.of(self._project).items() if not obj.Visibility}
        points = [point for owners, own in self._symbols if not owners & hidden for point in own]
        self._lines.numVertices.setNum(0)
        self._points.point.setValues(0, len(points), points)
        self._lines.numVertices.setValues(0, len(points) // 2, [2] * (len(points) // 2))
        for scene in _scenes(native.document_of(self._project)):
            if scene.findChild(self._node) < 0:
                scene.insertChild(self._cut, 0)
                scene.addChild(self._node)

    def remove(self, document: Any) -> None:
        for scene in _scenes(document):
            if scene.findChild(self._node) >= 0:
                scene.removeChild(self._cut)
                scene.removeChild(self._node)


def _is_plan(representation: Any) -> bool:
    is_named = representation.RepresentationIdentifier in ("FootPrint", "Plan")
    return is_named or getattr(representation.ContextOfItems, "TargetView", None) == "PLAN_VIEW"


def _scenes(document: Any) -> list[Any]:
    views = FreeCADGui.getDocument(document.Name).mdiViewsOfType("Gui::View3DInventor")
    return [view.getSceneGraph() for view in views]


def _line_style() -> Any:
    picking = coin.SoPickStyle()
    picking.style = coin.SoPickStyle.UNPICKABLE
    lighting = coin.SoLightModel()
    lighting.model = coin.SoLightModel.BASE_COLOR
    colour = coin.SoBaseColor()
    colour.rgb = COLOUR
    stroke = coin.SoDrawStyle()
    stroke.lineWidth = 2
    node = coin.SoSeparator()
    node.setName("MortisePlanSymbols")
    for child in (picking, lighting, colour, stroke):
        node.addChild(child)
    return node
