# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="valid-type"
"""The operators that change the model."""

from collections.abc import Callable
from functools import partial
from typing import Any

import bpy
from bpy.props import StringProperty

import mortise

from ..host import model, scene, transaction
from ..session import Message, Session
from .base import EditorOperator, Work


def _commit(own: Session, prepared: Any, on_undo: transaction.OnUndo) -> None:
    shown = scene.contexts_shown()
    step = own.editor.commit(prepared)
    on_undo(partial(own.editor.undone, step), partial(own.editor.redone, step))
    own.message = Message(step.message)
    try:
        scene.update(step.applied, shown)
    except Exception as error:
        advice = "Undo the step, or save the model and open it again"
        raise mortise.Error(f"The model has changed, but Bonsai could not show it. {advice}.\n{error}") from error
    for global_id in step.applied.added:
        if model.file().by_guid(global_id).is_a("IfcElement") and (inserted := model.object_of(global_id)):
            model.select_only(inserted)


class ChangingOperator(EditorOperator):
    """Its work prepares a change, which is then committed as one step of the undo history."""

    def begin(self, own: Session) -> None:
        # Blender does not tell of objects that a script has moved while they were hidden.
        own.may_have_unwritten_edits = True
        super().begin(own)

    def finisher(self, own: Session) -> Callable[[Any], None]:
        return lambda prepared: transaction.run(partial(_commit, own, prepared))


class Apply(ChangingOperator):
    """Put the products of the selected elements into the model, with all other choices that are not applied"""

    bl_idname = "mortise.apply"
    bl_label = "Apply to Selection"

    def work(self, own: Session) -> Work:
        return own.editor.prepare_selection


class ConfigureAll(ChangingOperator):
    """Give a product to each element that a family fits"""

    bl_idname = "mortise.configure_all"
    bl_label = "Configure Whole Model"

    def work(self, own: Session) -> Work:
        return own.editor.prepare_all


class Insert(ChangingOperator):
    """Cut an opening into the selected wall, and fill it with a product of this family"""

    bl_idname = "mortise.insert"
    bl_label = "Insert into Wall"

    family: StringProperty(options={"HIDDEN"})
    at: StringProperty(name="Distance", description="From the start of the wall to the near jamb, such as 600 or 1.2 m")
    width: StringProperty(name="Width", description="Such as 885 or 88.5 cm")
    height: StringProperty(name="Height", description="Such as 2010 or 2.01 m")
    sill: StringProperty(
        name="Sill",
        description="The height above the floor. If it is empty, a door has 0 and a window 900 mm",
        options={"SKIP_SAVE"},
    )
    mark: StringProperty(
        name="Mark", description="Its number in the schedule, which may be empty", options={"SKIP_SAVE"}
    )

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        return context.window_manager.invoke_props_dialog(self)

    def work(self, own: Session) -> Work:
        wall = model.selected_wall()
        if wall is None:
            raise mortise.InputError("select a wall first")
        if not self.at.strip():
            raise mortise.InputError("give the distance from the start of the wall")
        family, wall_id, at, mark = self.family, wall.GlobalId, self.at, self.mark
        sill, sizes = self.sill.strip() or None, [self.width, self.height]

        def prepare() -> Any:
            names = own.editor.view.insertable.get(family, [])
            values = {name: size for name, size in zip(names, sizes, strict=False) if size.strip()}
            return own.editor.prepare_insertion(family, wall_id, at, sill, values, mark)

        return prepare


CLASSES = [Apply, ConfigureAll, Insert]
