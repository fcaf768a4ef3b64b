# SPDX-License-Identifier: GPL-3.0-or-later
"""What Bonsai has open and what is selected in it."""

import sys
from pathlib import Path
from typing import Any

import bpy


def has_bonsai() -> bool:
    # Its modules stay imported when it is disabled, but its properties go.
    return "bonsai.tool" in sys.modules and hasattr(bpy.types.Scene, "BIMProperties")


def file() -> Any:
    """The `ifcopenshell.file`, or `None`."""
    if not has_bonsai():
        return None
    from bonsai.bim.ifc import IfcStore

    return IfcStore.file


def path() -> Path | None:
    """A new model has none until it is saved."""
    from bonsai import tool

    found = Path(tool.Ifc.get_path())
    return found if found.is_file() else None


def revision() -> str:
    """It changes with each of Bonsai's transactions, and when one is undone or redone."""
    from bonsai.bim.ifc import IfcStore

    return str(IfcStore.last_transaction)


def selection() -> list[str]:
    from bonsai import tool

    elements = map(tool.Ifc.get_entity, bpy.context.view_layer.objects.selected)
    return [element.GlobalId for element in elements if element is not None and element.is_a("IfcProduct")]


def selected_wall() -> Any:
    """The active object's element, if that is a selected wall."""
    from bonsai import tool

    active = bpy.context.view_layer.objects.active
    element = tool.Ifc.get_entity(active) if active is not None and active.select_get() else None
    return element if element is not None and element.is_a("IfcWall") else None


def object_of(global_id: str) -> bpy.types.Object | None:
    """An element that Bonsai has not loaded has none."""
    from bonsai.bim.ifc import IfcStore

    return IfcStore.get_element(global_id)


def select_only(target: bpy.types.Object) -> None:
    objects = bpy.context.view_layer.objects
    for other in list(objects.selected):
        other.select_set(False)
    target.hide_set(False)
    target.select_set(True)
    objects.active = target
