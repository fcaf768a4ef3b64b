# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="valid-type"
"""Following the selection, and going to the elements that need attention."""

import bpy
from bpy.props import IntProperty, StringProperty

from .. import session
from ..host import model
from ..session import Session
from .base import EditorOperator, ModelOperator, Work


class Follow(EditorOperator):
    """Bring the panels up to date with the model and the selection"""

    bl_idname = "mortise.follow"
    bl_label = "Refresh"

    def begin(self, own: Session) -> None:
        """It runs unasked, so it writes no edits: a new undo step would take away the user's redo."""

    def work(self, own: Session) -> Work:
        return lambda: None


class GoTo(ModelOperator):
    """Select this element, and frame it in the view"""

    bl_idname = "mortise.go_to"
    bl_label = "Go to Element"

    global_id: StringProperty()

    def execute(self, context: bpy.types.Context) -> set[str]:
        target = model.object_of(self.global_id)
        if target is None or target.name not in context.view_layer.objects:
            self.report({"ERROR"}, "That element is not loaded, or its collection is excluded from the view layer.")
            return {"CANCELLED"}
        model.select_only(target)
        if not target.visible_get():
            self.report({"WARNING"}, "That element is hidden. Show its collection in the Outliner.")
        elif context.area is not None and context.area.type == "VIEW_3D":
            region = next(it for it in context.area.regions if it.type == "WINDOW")
            with context.temp_override(region=region):
                bpy.ops.view3d.view_selected()
        return {"FINISHED"}


class TurnPage(ModelOperator):
    """Show another part of the list"""

    bl_idname = "mortise.turn_page"
    bl_label = "Turn Page"

    page: IntProperty(min=0)

    def execute(self, context: bpy.types.Context) -> set[str]:
        session.current().page = self.page
        return {"FINISHED"}


CLASSES = [Follow, GoTo, TurnPage]
