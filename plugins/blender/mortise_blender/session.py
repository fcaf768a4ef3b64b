# SPDX-License-Identifier: GPL-3.0-or-later
"""The editor of the model that Bonsai has open, and what the panels remember about it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import bpy

import mortise
from mortise._addon import Editor

from .host import model, saving, transaction


@dataclass(frozen=True)
class Message:
    text: str
    is_error: bool = False


class Session:
    def __init__(self) -> None:
        self.editor = Editor(model.file())
        self.message: Message | None = None
        # The variable that the view's explanation is about.
        self.asked = ""
        # The page of the list of issues.
        self.page = 0
        # Looking for edits that Bonsai has not written takes long in a large model.
        self.may_have_unwritten_edits = True
        self._unopened = model.path()
        self._selection: list[str] = []
        self._revision = model.revision()

    @property
    def is_behind(self) -> bool:
        """Whether the view is older than the model or the selection."""
        has_changed = self._revision != model.revision() or self._selection != model.selection()
        return has_changed or self.editor.is_stale or self._unopened is not None

    def catch_up(self) -> Callable[[], None]:
        """Reads Blender now, and returns the work that tells the editor. That may run on another thread."""
        if self._revision != model.revision():
            self._revision = model.revision()
            self.editor.touch()
        selection, unopened = model.selection(), self._unopened

        def work() -> None:
            if unopened is not None:
                self._open_beside(unopened)
            if selection != self._selection:
                self.editor.select(selection)
                self._selection = selection
            elif self.editor.is_stale:
                self.editor.refresh()

        return work

    def _open_beside(self, path: Path) -> None:
        """After Esc it is tried again. A faulty file is reported once, so that it does not block all other work."""
        try:
            self.editor.open_beside(path)
        except mortise.Interrupted:
            raise
        except Exception as error:
            self.message = Message(f"The project file beside the model could not be opened.\n{error}", is_error=True)
        self._unopened = None


_session: Session | None = None


def existing() -> Session | None:
    """For drawing, which must not change anything."""
    if _session is not None and _session.editor.file is model.file():
        return _session
    return None


def current() -> Session:
    """That of the open model. Another model gets a new one."""
    global _session
    found = existing()
    if found is None:
        close()
        found = _session = Session()
        transaction.register()
        saving.watch(_save)
        # Bonsai writes a new name into the model without a transaction.
        bpy.msgbus.subscribe_rna(key=(bpy.types.Object, "name"), owner=found, args=(found.editor,), notify=Editor.touch)
    return found


def close() -> None:
    global _session
    if _session is not None:
        bpy.msgbus.clear_by_owner(_session)
    _session = None
    saving.unwatch()
    transaction.unregister()


def _save(saved: saving.Saved) -> str | None:
    """Returns what has gone wrong, if anything has."""
    own = _session
    if own is None or own.editor.file is not saved.file:
        return None
    message = None
    try:
        own.editor.touch()
        own.catch_up()()
        if path := own.editor.save(saved.path):
            message = Message(f"Saved the decisions in {path.name}.")
    except Exception as error:
        message = Message(f"The model is saved, but Mortise's project file is not.\n{error}", is_error=True)
    # After "Save As", Bonsai has opened the new file, and so there is a new session.
    following = current()
    if message is None:
        return None
    if following is not own and own.editor.view.pending:
        message = replace(message, text=f"{message.text}\nThe choices that were not applied are dropped.")
    following.message = message
    return message.text if message.is_error else None
