"""Reads points from IFC records, in FreeCAD's millimetres."""

from __future__ import annotations

from typing import Any

import FreeCAD
import ifcopenshell.geom
import ifcopenshell.util.placement
from nativeifc import ifc_tools


def placement(element: Any) -> Any:
    matrix = ifcopenshell.util.placement.get_local_placement(element.ObjectPlacement).copy()
    matrix[:3, 3] /= ifc_tools.get_scale(element.file)
    return FreeCAD.Placement(FreeCAD.Matrix(*matrix.flatten()))


def representations(element: Any) -> list[Any]:
    return list(element.Representation.Representations) if element.Representation else []


def edges(representation: Any) -> list[Any]:
    """Both ends of each edge, in the element's coordinates. It is empty if IfcOpenShell cannot draw it."""
    settings = ifcopenshell.geom.settings()
    settings.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)
    try:
        mesh: Any = ifcopenshell.geom.create_shape(settings, representation)
    except RuntimeError:
        return []
    coordinates = mesh.verts
    return [FreeCAD.Vector(coordinates[3 * index : 3 * index + 3]) * ifc_tools.SCALE for index in mesh.edges]
