# SPDX-License-Identifier: GPL-3.0-or-later
"""New doors and windows."""

import bpy

from ..host import model
from ..session import Session
from .base import SessionPanel, paragraph


class InsertionPanel(SessionPanel):
    bl_idname = "MORTISE_PT_insertion"
    bl_label = "Insert"

    def draw_session(self, layout: bpy.types.UILayout, own: Session) -> None:
        families, wall = own.editor.view.insertable, model.selected_wall()
        if not families:
            paragraph(layout, "None of the families is a door or a window.", "INFO")
        elif wall is None:
            paragraph(layout, "Select a wall to insert a door or a window into it.", "INFO")
        else:
            paragraph(layout, f"Into {wall.Name or 'the selected wall'}")
            for family in families:
                layout.operator("mortise.insert", text=family, icon="ADD", translate=False).family = family
