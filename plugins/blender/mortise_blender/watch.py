# SPDX-License-Identifier: GPL-3.0-or-later
"""Notices a new model, a new selection and the user's edits, none of which Bonsai announces."""

from contextlib import suppress
from typing import Any

import bpy

from . import jobs, session
from .host import model

SECONDS_BETWEEN_LOOKS = 0.1

_was_drawn = False
_tried: object = None


def start() -> None:
    bpy.app.timers.register(look, persistent=True)
    for handlers, handler in _handlers():
        handlers.append(handler)


def stop() -> None:
    if bpy.app.timers.is_registered(look):
        bpy.app.timers.unregister(look)
    for handlers, handler in _handlers():
        handlers.remove(handler)


def note_drawing() -> None:
    """The view follows only while it is on screen, so that Mortise does not slow down other work."""
    global _was_drawn
    _was_drawn = True


def look() -> float:
    global _was_drawn, _tried
    windows = bpy.context.window_manager.windows
    if jobs.running is not None or not windows or model.file() is None:
        return SECONDS_BETWEEN_LOOKS
    was_drawn, _was_drawn = _was_drawn, False
    found = session.existing()
    if found is not None and not was_drawn:
        return SECONDS_BETWEEN_LOOKS
    # A timer has no window of its own. The operator shows its errors in the panel, and raising would end the timer.
    with bpy.context.temp_override(window=windows[0]), suppress(RuntimeError):
        if not bpy.ops.mortise.follow.poll():
            return SECONDS_BETWEEN_LOOKS
        state = (model.revision(), model.selection())
        # What has failed or was cancelled is not tried again until something changes.
        if found is None or (found.is_behind and state != _tried):
            _tried = state
            bpy.ops.mortise.follow("INVOKE_DEFAULT", True)
        elif not found.is_behind:
            _tried = None
    return SECONDS_BETWEEN_LOOKS


def _handlers() -> list[tuple[list[Any], Any]]:
    handlers = bpy.app.handlers
    return [
        (handlers.depsgraph_update_post, _after_update),
        (handlers.undo_post, _after_undo_or_redo),
        (handlers.redo_post, _after_undo_or_redo),
    ]


@bpy.app.handlers.persistent
def _after_update(scene: bpy.types.Scene, depsgraph: bpy.types.Depsgraph) -> None:
    if depsgraph.id_type_updated("OBJECT") and (found := session.existing()):
        found.may_have_unwritten_edits = True


@bpy.app.handlers.persistent
def _after_undo_or_redo(*arguments: object) -> None:
    if found := session.existing():
        found.may_have_unwritten_edits = True
