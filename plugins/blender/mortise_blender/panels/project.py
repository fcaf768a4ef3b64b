# SPDX-License-Identifier: GPL-3.0-or-later
"""The project's files, and how the whole model stands."""

from pathlib import Path

import bpy

from .. import jobs, session, watch
from ..host import model
from ..session import Message
from .base import SidebarPanel, paragraph


class ProjectPanel(SidebarPanel):
    bl_idname = "MORTISE_PT_project"
    bl_label = "Project"

    def draw(self, context: bpy.types.Context) -> None:
        layout, own = self.layout, session.existing()
        watch.note_drawing()
        if not model.has_bonsai():
            paragraph(layout, "Mortise needs Bonsai. Install and enable it in the preferences.", "INFO")
        elif model.file() is None:
            paragraph(layout, "Open or create an IFC project in Bonsai first.", "INFO")
        elif own is None:
            paragraph(layout, "Opening the model.", "TIME")
        else:
            _draw_status(layout, own.message)
            view = own.editor.view
            _draw_files(layout, "Families", view.families, "mortise.add_families")
            _draw_files(layout, "Requirements", view.requirements, "mortise.add_requirements")
            buttons = layout.column(align=True)
            buttons.operator("mortise.open_project", icon="FILE_FOLDER")
            buttons.operator("mortise.reload", icon="FILE_REFRESH")
            if view.project_file is not None:
                layout.label(text=view.project_file.name, icon="FILE", translate=False)
            paragraph(layout, view.summary)
            if view.families:
                layout.operator("mortise.configure_all", icon="HOME")


def _draw_status(layout: bpy.types.UILayout, message: Message | None) -> None:
    if jobs.running is not None:
        text, share = jobs.running.progress
        layout.progress(text=text, factor=share)
        layout.label(text="Press Esc to cancel.")
    elif message is not None:
        box = layout.box()
        box.alert = message.is_error
        paragraph(box, message.text, "ERROR" if message.is_error else "INFO")


def _draw_files(layout: bpy.types.UILayout, title: str, paths: list[Path], adding_operator: str) -> None:
    column = layout.box().column(align=True)
    heading = column.row()
    heading.label(text=title)
    heading.operator(adding_operator, text="", icon="ADD")
    for path in paths:
        line = column.row()
        line.label(text=path.name, icon="FILE_TEXT", translate=False)
        line.operator("mortise.remove_file", text="", icon="X", emboss=False).path = str(path)
