"""Gives products their colours.

For an element with solids in several colours, FreeCAD 1.1 lists more colours than there are faces. It then draws the
whole object in grey, and an oak door would look like a white one.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import FreeCADGui
from nativeifc import ifc_generator, ifc_tools


def mend(objects: Iterable[Any], file: Any) -> None:
    cache = ifc_generator.get_cache(file)
    for obj in objects:
        if getattr(obj, "ShapeMode", None) != "Shape" or not obj.isDerivedFrom("Part::Feature"):
            continue
        faces = obj.Shape.countElement("Face")
        if len(obj.ViewObject.ShapeAppearance) > max(faces, 1) and len(colours := _of_faces(obj, cache)) == faces:
            window = FreeCADGui.getDocument(obj.Document.Name)
            was_modified = window.Modified
            ifc_tools.set_colors(obj, colours)
            window.Modified = was_modified


def _of_faces(obj: Any, cache: dict[str, Any]) -> list[Any]:
    """The object's shape is that of one element, or a compound of several in no fixed order."""
    drawn = [it.id() for it in ifc_generator.get_decomposition(obj) if it.id() in cache["Shape"]]
    colours = []
    for part in [obj.Shape] if len(drawn) == 1 else obj.Shape.childShapes():
        for number in drawn:
            if len(drawn) == 1 or cache["Shape"][number].isPartner(part):
                colours += cache["Color"][number][: part.countElement("Face")]
                break
    return colours
