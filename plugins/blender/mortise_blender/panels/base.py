# SPDX-License-Identifier: GPL-3.0-or-later
"""What the panels have in common."""

import textwrap

import bpy

from .. import session, watch
from ..session import Session

# Blender cuts a label that is too long, and does not say how much fits. These are pixels at a scale of 1.
LETTER_WIDTH = 6.0
MARGINS = 70
FEWEST_LETTERS = 16
LETTERS_OF_ICON = 3


class SidebarPanel(bpy.types.Panel):
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "Mortise"


class SessionPanel(SidebarPanel):
    """A panel that is there once the project has a family."""

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        own = session.existing()
        return own is not None and bool(own.editor.view.families)

    def draw(self, context: bpy.types.Context) -> None:
        watch.note_drawing()
        if own := session.existing():
            self.draw_session(self.layout, own)

    def draw_session(self, layout: bpy.types.UILayout, own: Session) -> None:
        raise NotImplementedError


def letters_in_line(width: float | None = None) -> int:
    """The width is that of the sidebar unless it is given."""
    if width is None:
        region = bpy.context.region
        width = region.width / (bpy.context.preferences.system.ui_scale or 1) if region else 0
    return max(FEWEST_LETTERS, int((width - MARGINS) / LETTER_WIDTH))


def paragraph(layout: bpy.types.UILayout, text: str, icon: str = "NONE", width: float | None = None) -> None:
    column = layout.column(align=True)
    column.scale_y = 0.8
    letters = letters_in_line(width) - (0 if icon == "NONE" else LETTERS_OF_ICON)
    lines = [line for part in text.splitlines() for line in textwrap.wrap(part, letters)]
    for number, line in enumerate(lines):
        column.label(text=line, icon="BLANK1" if number and icon != "NONE" else icon, translate=False)
