# SPDX-License-Identifier: GPL-3.0-or-later
"""What the operators that call the editor have in common."""

from collections.abc import Callable
from typing import Any, TypeAlias

import bpy

from mortise._addon import Task

from .. import jobs, session
from ..host import model, unwritten
from ..session import Session

Work: TypeAlias = Callable[[], Any]


class ModelOperator(bpy.types.Operator):
    bl_options = {"INTERNAL"}

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        if model.file() is None:
            cls.poll_message_set("Open an IFC model in Bonsai first")
        elif jobs.running is not None:
            cls.poll_message_set("Mortise is still working")
        elif context.mode != "OBJECT":
            cls.poll_message_set("Go back to Object Mode first")
        else:
            return True
        return False


class EditorOperator(ModelOperator):
    """Brings the editor up to date, and then runs the `work` of a subclass."""

    def work(self, own: Session) -> Work:
        """What it returns runs on another thread, so that must not use Blender, nor this operator's properties."""
        raise NotImplementedError

    def finisher(self, own: Session) -> Callable[[Any], None] | None:
        """What it returns gets the work's result on the main thread, when this operator may be gone."""
        return None

    def begin(self, own: Session) -> None:
        own.message = None
        if own.may_have_unwritten_edits:
            unwritten.write()
            own.may_have_unwritten_edits = False

    def execute(self, context: bpy.types.Context) -> set[str]:
        own = session.current()
        try:
            self.begin(own)
            work, catch_up = self.work(own), own.catch_up()
        except Exception as error:
            return jobs.fail(own, self, error)

        def both() -> Any:
            catch_up()
            return work()

        job = jobs.Job(own, Task(both), self.finisher(own))
        return jobs.run(job, self, can_go_on_later=self.options.is_invoke and not bpy.app.background)
