"""Brings FreeCAD's objects up to date with the IFC file. An element without an object is drawn by one above it."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import FreeCAD
import ifcopenshell.util.element
from nativeifc import ifc_generator, ifc_objects, ifc_psets, ifc_tools, ifc_types

from mortise import Applied

from . import native


def of(project: Any) -> dict[int, Any]:
    """The project's objects, by the number of their record."""
    candidates = [project, *project.OutListRecursive] if hasattr(project, "Document") else project.Objects
    return {it.StepId: it for it in candidates if hasattr(it, "StepId")}


def elements(file: Any, global_ids: Iterable[str]) -> list[Any]:
    """Those that the file has."""
    found = []
    for global_id in global_ids:
        with suppress(RuntimeError):
            found.append(file.by_guid(global_id))
    return found


def lineage(element: Any) -> list[Any]:
    """The element and all that contains it in FreeCAD's tree, from the inside out."""
    line = []
    while element is not None and element not in line:
        line.append(element)
        containers = [it.RelatingStructure for it in getattr(element, "ContainedInStructure", ())]
        element = ifcopenshell.util.element.get_aggregate(element) or next(iter(containers or _hosts(element)), None)
    return line


def _hosts(element: Any) -> list[Any]:
    """The opening of a door, or the wall of an opening."""
    openings = [it.RelatingOpeningElement for it in getattr(element, "FillsVoids", ())]
    return openings + [it.RelatingBuildingElement for it in getattr(element, "VoidsElements", ())]


def open_transaction(project: Any, name: str) -> None:
    """FreeCAD keeps a transaction only if an object changes in it, so one is given the value that it has."""
    native.document_of(project).openTransaction(name)
    for obj in list(of(project).values())[:1]:
        obj.StepId = obj.StepId


def follow(project: Any, file: Any, applied: Applied) -> None:
    """Removes, adds and changes objects. It belongs in a transaction, so that FreeCAD can undo it."""
    with native.read_only():
        known = of(project)
        with_type = {number for number, obj in known.items() if getattr(obj, "Type", None)}
        for number in known.keys() & {*applied.removed_records, *applied.added_records}:
            if ifc_tools.get_ifc_element(known[number], file) is None:
                native.document_of(project).removeObject(known.pop(number).Name)
        for element in elements(file, applied.added):
            if element.is_a("IfcElement") and not element.is_a("IfcOpeningElement"):
                _create(project, file, element, known)
        for element in elements(file, [*applied.redraw, *(it.global_id for it in applied.run.elements)]):
            if element.id() in known:
                _copy_attributes(known[element.id()], element, file)
                _copy_property_sets(known[element.id()], element)
                if element.id() in with_type:
                    ifc_types.show_type(known[element.id()])


def _create(project: Any, file: Any, element: Any, known: dict[int, Any]) -> None:
    """In a tree that is not expanded as far as the element's storey, an object further up draws it."""
    parent = next((known.get(it.id()) for it in lineage(element)[1:2]), None)
    if parent is not None and element.id() not in known:
        obj = ifc_tools.create_object(element, native.document_of(project), file, parent.ShapeMode)
        parent.Proxy.addObject(parent, obj)


def redraw(project: Any, file: Any, global_ids: Iterable[str]) -> None:
    """A wall also draws the doors in it, so it is redrawn with them."""
    changed = elements(file, global_ids)
    for cache in ifc_generator.get_cache(file).values():
        for element in changed:
            cache.pop(element.id(), None)
    walls = [wall for element in changed for opening in _hosts(element) for wall in _hosts(opening)]
    known = of(project)
    with native.read_only():
        for number in known.keys() & {it.id() for element in [*changed, *walls] for it in lineage(element)}:
            obj = known[number]
            obj.Proxy.cached = False
            obj.touch()
            if _is_joined_mesh(obj):
                # Such a mesh is in world coordinates, but FreeCAD keeps the placement of a wall that was alone.
                obj.Placement = FreeCAD.Placement()
        native.document_of(project).recompute()


def _is_joined_mesh(obj: Any) -> bool:
    if obj.ShapeMode != "Coin" or not obj.isDerivedFrom("Part::Feature"):
        return False
    return sum(map(ifc_tools.has_representation, ifc_generator.get_decomposition(obj))) > 1


def _copy_attributes(obj: Any, element: Any, file: Any) -> None:
    for name, value in element.get_info(include_identifier=False).items():
        if name not in obj.PropertiesList or obj.getGroupOfProperty(name) != "IFC":
            continue
        kind = obj.getTypeIdOfProperty(name)
        if kind == "App::PropertyDistance":
            setattr(obj, name, (value or 0) / ifc_tools.get_scale(file))
        elif kind == "App::PropertyString":
            setattr(obj, name, "" if value is None else str(value))
        elif kind == "App::PropertyEnumeration" and (value or "NOTDEFINED") in obj.getEnumerationsOfProperty(name):
            setattr(obj, name, value or "NOTDEFINED")


def _copy_property_sets(obj: Any, element: Any) -> None:
    """Only if the user has expanded them. FreeCAD notes `IfcType:Name` on each property that it has taken from one."""
    shown = {
        name: obj.getDocumentationOfProperty(name)
        for name in obj.PropertiesList
        if obj.getGroupOfProperty(name) not in ifc_objects.NON_PSETS
        and obj.getDocumentationOfProperty(name).startswith("Ifc")
    }
    if not shown:
        return
    sets = ifc_psets.get_psets(element)
    for name, note in shown.items():
        if note.partition(":")[2] not in sets.get(obj.getGroupOfProperty(name), {}):
            obj.setPropertyStatus(name, "-LockDynamic")
            obj.removeProperty(name)
    ifc_psets.show_psets(obj)
