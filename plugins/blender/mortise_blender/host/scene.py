# SPDX-License-Identifier: GPL-3.0-or-later
"""Brings Blender's objects and materials into line with a model that Mortise has changed."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import bpy

from mortise import Applied

from . import model


def contexts_shown() -> dict[int, Any]:
    """The context that each element is shown in. Ask before the change, which may remove the representations."""
    from bonsai import tool

    shown = {}
    for each in bpy.data.objects:
        element = None if each.library else tool.Ifc.get_entity(each)
        if element is not None and each.type == "MESH":
            representation = tool.Ifc.get_entity_by_id(each.data.BIMMeshProperties.ifc_definition_id)
            if representation is not None and representation.is_a("IfcRepresentation"):
                shown[element.id()] = representation.ContextOfItems
    return shown


def update(applied: Applied, shown: dict[int, Any]) -> None:
    from bonsai import tool

    file = model.file()
    _remove(applied)
    importer = _importer()
    _add(importer, [file.by_id(number) for number in applied.added_records])

    # A new door is shown as the others are, which matters while a plan is open.
    fillings = (*file.by_type("IfcDoor"), *file.by_type("IfcWindow"))
    usual = Counter(shown[it.id()] for it in fillings if it.id() in shown).most_common(1)
    elements = [it for it in map(file.by_guid, applied.redraw) if tool.Ifc.get_object(it) is not None]
    _reshape({it: _representation(it, shown.get(it.id(), usual[0][0] if usual else None)) for it in elements})
    for element in elements:
        target = tool.Ifc.get_object(element)
        matrix = tool.Loader.apply_blender_offset_to_matrix_world(target, importer.get_element_matrix(element))
        importer.set_matrix_world(target, matrix)
        _stop_parametric_editing(target)


def _stop_parametric_editing(target: bpy.types.Object) -> None:
    """A product has none of Bonsai's parameters. Finishing an edit of them would bring the old shape back."""
    for parameters in (target.BIMDoorProperties, target.BIMWindowProperties):
        if parameters.is_editing:
            parameters.is_editing = False


@dataclass(frozen=True)
class _Removed:
    """Stands for a record that is gone, since Bonsai unlinks an object by its record."""

    number: int
    GlobalId: str | None

    def id(self) -> int:
        return self.number


def _remove(applied: Applied) -> None:
    from bonsai import tool
    from bonsai.bim.ifc import IfcStore

    global_ids = {model.object_of(global_id): global_id for global_id in applied.removed}
    for number in applied.removed_records:
        block = IfcStore.get_element(number)
        if block is None:
            continue
        tool.Ifc.unlink(element=_Removed(number, global_ids.get(block)))
        if isinstance(block, bpy.types.Material):
            bpy.data.materials.remove(block)
            continue
        data = block.data
        bpy.data.objects.remove(block)
        if data is not None and not data.users:
            tool.Geometry.delete_data(data)


def _importer() -> Any:
    from bonsai.bim.import_ifc import IfcImporter, IfcImportSettings

    settings = IfcImportSettings.factory(bpy.context)
    # The cache knows shapes by GlobalId, and may have one from before an undo.
    settings.should_cache = False
    importer = IfcImporter(settings)
    importer.file = model.file()
    importer.calculate_unit_scale()
    importer.process_context_filter()
    importer.material_creator.load_existing_materials()
    return importer


def _add(importer: Any, records: list[Any]) -> None:
    for style in (it for it in records if it.is_a("IfcSurfaceStyle")):
        importer.create_style(style)
    for product_type in (it for it in records if it.is_a("IfcTypeProduct")):
        importer.create_element_type(product_type)
    # Bonsai has objects for openings only while the user edits them.
    importer.create_generic_elements(
        {it for it in records if it.is_a("IfcElement") and not it.is_a("IfcFeatureElement")}
    )
    importer.place_objects_in_collections()


def _representation(element: Any, context: Any) -> Any:
    """The one in that context, or else a plan for a plan, or else the body."""
    from ifcopenshell.util.representation import get_representation

    own = element.Representation.Representations if element.Representation else ()
    bodies = [it for it in own if it.RepresentationIdentifier == "Body"]
    # Older exports keep a wall's axis in the same context as its body.
    same = [it for it in (*bodies, *own) if it.ContextOfItems == context]
    plans = [it for it in own if _is_plan(context) and _is_plan(it.ContextOfItems)]
    body = get_representation(element, "Model", "Body", "MODEL_VIEW")
    return next(filter(None, [*same, *plans, body, *bodies]), None)


def _is_plan(context: Any) -> bool:
    return getattr(context, "TargetView", None) == "PLAN_VIEW"


def _reshape(representations: dict[Any, Any]) -> None:
    from bonsai import tool
    from bonsai.core.geometry import switch_representation
    from ifcopenshell.util.representation import resolve_representation

    # Bonsai switches all elements of a type together, so one of them is enough.
    distinct = {}
    for element, representation in representations.items():
        if representation is None:
            continue
        target = tool.Ifc.get_object(element)
        if target.data is None:
            target = tool.Geometry.recreate_object_with_data(target, bpy.data.meshes.new(target.name))
        distinct[resolve_representation(representation)] = (target, representation)
    # Plans come last, so that an element which showed one still does.
    for target, representation in sorted(distinct.values(), key=lambda it: _is_plan(it[1].ContextOfItems)):
        switch_representation(tool.Ifc, tool.Geometry, obj=target, representation=representation)
