"""The example house, as the active document has it."""

from contextlib import contextmanager

import FreeCAD
import FreeCADGui
from mortise_freecad import geometry, native
from pivy import coin

STUDIO = "3cUpAvDxfP2x9dxW_6Jhf7"
WC = "2oS_ocaOvNhvoIXdlnpo85"
PARTITION = "136MivYVvVBxBMGVm_s9Bg"


def file():
    return native.file_of(native.projects(FreeCAD.ActiveDocument)[0])


def records(model=None):
    return {instance.id(): instance.to_string() for instance in model or file()}


def assert_records(wanted, model=None):
    found = records(model)
    numbers = [number for number in sorted(found.keys() | wanted.keys()) if found.get(number) != wanted.get(number)]
    assert not numbers, (len(numbers), [(found.get(number), wanted.get(number)) for number in numbers[:5]])


def object_of(global_id):
    return next((it for it in FreeCAD.ActiveDocument.Objects if getattr(it, "GlobalId", None) == global_id), None)


def type_name(global_id):
    return "".join(it.RelatingType.Name for it in file().by_guid(global_id).IsTypedBy)


def solids(global_id):
    return len(object_of(global_id).Shape.Solids)


def shows_its_colours(global_id):
    """FreeCAD ignores the colours unless there is one for each face."""
    obj = object_of(global_id)
    return len(obj.ViewObject.ShapeAppearance) == len(obj.Shape.Faces)


def symbol_points():
    """Those of the plan symbols in the 3D view."""
    scene = FreeCADGui.ActiveDocument.ActiveView.getSceneGraph()
    (node,) = [it for it in scene.getChildren() if it.getName() == "MortisePlanSymbols"]
    (lines,) = [it for it in node.getChildren() if isinstance(it, coin.SoLineSet)]
    return 2 * lines.numVertices.getNum()


def has_wall_at(global_id, point):
    """The shape of a wall may include its doors, so only the largest solid counts."""
    wall = max(object_of(global_id).Shape.Solids, key=lambda solid: solid.Volume)
    return wall.isInside(FreeCAD.Vector(point), 0.1, True)


def centre(global_id):
    element = file().by_guid(global_id)
    corners = geometry.edges(element.Representation.Representations[0])
    return geometry.placement(element).multVec(sum(corners, FreeCAD.Vector()) / len(corners))


def is_drawn(global_id, by):
    """Whether the mesh of that object has the corners of this element's body."""
    element = file().by_guid(global_id)
    corners = [geometry.placement(element).multVec(it) for it in geometry.edges(geometry.representations(element)[0])]
    (mesh,) = [it for it in by.ViewObject.RootNode.getChildren() if isinstance(it, coin.SoCoordinate3)]
    drawn = [by.Placement.multVec(FreeCAD.Vector(it.getValue())) for it in mesh.point.getValues()]
    return all(any(corner.isEqual(it, 1) for it in drawn) for corner in corners[:8])


@contextmanager
def transaction(name):
    """An edit as FreeCAD's property editor makes it."""
    FreeCAD.ActiveDocument.openTransaction(name)
    yield
    FreeCAD.ActiveDocument.recompute()
    FreeCAD.ActiveDocument.commitTransaction()
