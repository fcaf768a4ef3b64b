# SPDX-License-Identifier: GPL-3.0-or-later
"""Bonsai writes a moved or reshaped object into the model only when it must. Mortise reads the model, so it must."""

import bpy

from . import transaction


def write() -> None:
    """It is an undo step of its own, if there is anything to write."""
    from bonsai import tool
    from bonsai.core.geometry import edit_object_placement

    placed = [it for it in bpy.data.objects if not it.library and hasattr(tool.Ifc.get_entity(it), "ObjectPlacement")]
    reshaped = [it for it in placed if it.data is not None and tool.Ifc.is_edited(it)]
    moved = [it for it in placed if tool.Ifc.is_moved(it)]

    def work(on_undo: transaction.OnUndo) -> None:
        for each in reshaped:
            bpy.ops.bim.update_representation(obj=each.name)
        for each in moved:
            edit_object_placement(tool.Ifc, tool.Geometry, tool.Surveyor, obj=each)

    if reshaped or moved:
        transaction.run(work)
