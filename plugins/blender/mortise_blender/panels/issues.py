# SPDX-License-Identifier: GPL-3.0-or-later
"""The unmet elements and the open issues."""

import math

import bpy

from mortise._addon import Point

from ..session import Session
from .base import SessionPanel, paragraph

# Blender lays out a whole panel at each redraw, so a long list would slow the view down.
PAGE_LENGTH = 15


class IssuesPanel(SessionPanel):
    bl_idname = "MORTISE_PT_issues"
    bl_label = "Unmet Elements and Issues"

    def draw_session(self, layout: bpy.types.UILayout, own: Session) -> None:
        points = own.editor.view.points
        if not points:
            layout.label(text="There are none.", icon="CHECKMARK")
            return
        pages = math.ceil(len(points) / PAGE_LENGTH)
        page = min(own.page, pages - 1)
        if pages > 1:
            line = layout.row()
            line.operator("mortise.turn_page", text="", icon="TRIA_LEFT").page = (page - 1) % pages
            line.label(text=f"Page {page + 1} of {pages}")
            line.operator("mortise.turn_page", text="", icon="TRIA_RIGHT").page = (page + 1) % pages
        for point in points[page * PAGE_LENGTH : (page + 1) * PAGE_LENGTH]:
            _draw_point(layout.box(), point)


def _draw_point(layout: bpy.types.UILayout, point: Point) -> None:
    text = f"{point.label} ({point.kind})"
    if point.global_id is None:
        layout.label(text=text, icon="INFO", translate=False)
    else:
        icon = "ERROR" if point.kind == "unmet" else "VIEWZOOM"
        layout.operator("mortise.go_to", text=text, icon=icon, translate=False).global_id = point.global_id
    paragraph(layout, point.message)
