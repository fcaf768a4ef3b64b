# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the editor's work beside the window, one job at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import bpy

import mortise
from mortise._addon import Task

from .session import Message, Session

# Work that ends within this time shows no progress.
PATIENCE = 0.1
SECONDS_BETWEEN_LOOKS = 0.05


@dataclass(frozen=True)
class Job:
    """`finish` gets the task's result on the main thread."""

    session: Session
    task: Task[Any]
    finish: Callable[[Any], None] | None

    @property
    def progress(self) -> tuple[str, float]:
        work, done, total = self.task.progress
        return (f"{work} ({done} of {total})", done / total) if total else (work, 0.0)


running: Job | None = None


def run(job: Job, operator: bpy.types.Operator, can_go_on_later: bool) -> set[str]:
    global running
    if can_go_on_later and not job.task.wait(PATIENCE):
        running = job
        bpy.ops.mortise.wait("INVOKE_DEFAULT")
        return {"FINISHED"}
    return _conclude(job, operator)


def abandon() -> None:
    """Stops the running job, and drops its result."""
    global running
    if running is not None:
        running.task.cancel()
        running.task.wait()
        running = None


def fail(session: Session, operator: bpy.types.Operator, error: Exception) -> set[str]:
    text = str(error) if isinstance(error, mortise.Error | OSError) else f"Something unexpected has failed: {error}"
    session.message = Message(text[:1].upper() + text[1:], is_error=True)
    operator.report({"ERROR"}, session.message.text)
    repaint()
    return {"CANCELLED"}


def repaint() -> None:
    for window in bpy.context.window_manager.windows:
        for area in window.screen.areas:
            area.tag_redraw()


def _conclude(job: Job, operator: bpy.types.Operator) -> set[str]:
    try:
        result = job.task.result()
        if job.finish is not None:
            job.finish(result)
    except mortise.Interrupted:
        job.session.message = Message("Cancelled.")
        return {"CANCELLED"}
    except Exception as error:
        return fail(job.session, operator, error)
    finally:
        repaint()
    return {"FINISHED"}


class Wait(bpy.types.Operator):
    """Show the progress of Mortise's work until it is done"""

    bl_idname = "mortise.wait"
    bl_label = "Wait for Mortise"
    bl_options = {"INTERNAL"}

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        self._timer = context.window_manager.event_timer_add(SECONDS_BETWEEN_LOOKS, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        global running
        job = running
        if job is None or job.task.wait(0):
            running = None
            self._end(context)
            return {"CANCELLED"} if job is None else _conclude(job, self)
        if event.type == "ESC":
            job.task.cancel()
        if event.type == "TIMER":
            context.workspace.status_text_set(f"Mortise: {job.progress[0]}. Press Esc to cancel.")
            repaint()
        # No event goes further, because the model must not change while the task reads it.
        return {"RUNNING_MODAL"}

    def cancel(self, context: bpy.types.Context) -> None:
        """Blender calls it when the window closes or another file is loaded."""
        abandon()
        self._end(context)

    def _end(self, context: bpy.types.Context) -> None:
        context.window_manager.event_timer_remove(self._timer)
        if context.workspace is not None:
            context.workspace.status_text_set(None)
