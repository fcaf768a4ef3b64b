"""One open IFC file, with its editor, its history and its plan."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCAD

import mortise
from mortise._addon import Editor, Step

from . import colours, native, objects, progress
from .history import Entry, History
from .plan import Plan

PINNED = (
    "Mortise's change could not be undone or redone, because an edit that FreeCAD cannot undo depends on it. "
    "The model is as it was, and the undo history has been cleared."
)


class Model:
    """`on_edit` is called whenever the file changes, once Mortise has a project for it."""

    def __init__(self, project: Any, file: Any, on_edit: Callable[[], None]) -> None:
        self.project = project
        self.document = native.document_of(project)
        self.file = file
        self.editor = Editor(file)
        self.plan = Plan(project, file)
        self.history: History | None = None
        self.selection: list[str] = []
        # The names of the objects whose colours have not been checked.
        self.recomputed = {it.Name for it in self.document.Objects}
        self._on_edit = on_edit
        self._is_plan_stale = True
        self._crossed: list[Entry] = []

    @property
    def has_undone_or_redone(self) -> bool:
        """Since the last `catch_up`."""
        return bool(self._crossed)

    def _edited(self) -> None:
        self.editor.touch()
        self._is_plan_stale = True
        self._on_edit()

    def apply(self, name: str, prepare: Callable[[], Any]) -> Step:
        """Changes the model as one step of FreeCAD's history."""
        had_choices = self.editor.view.pending > 0
        prepared = progress.in_background(prepare)
        assert self.history is not None
        # FreeCAD's property editor leaves its transaction open.
        FreeCAD.closeActiveTransaction()
        entry = self.history.make_step(lambda: progress.in_foreground(lambda: self.editor.commit(prepared)))
        assert entry.step is not None
        self.editor.touch()
        if entry.step.applied.has_changes or had_choices:
            objects.open_transaction(self.project, f"Mortise: {name}")
            self.history.adopt(entry)
            try:
                objects.follow(self.project, self.file, entry.step.applied)
                self._redraw(entry.step)
            finally:
                self.document.commitTransaction()
        return entry.step

    def undone(self) -> None:
        if self.history is not None:
            self._note(self.history.undone(), self.editor.undone)

    def redone(self) -> None:
        if self.history is not None:
            self._note(self.history.redone(), self.editor.redone)

    def _note(self, entry: Entry, tell_editor: Callable[[Step], None]) -> None:
        if entry.step is not None and not entry.is_pinned:
            tell_editor(entry.step)
        self._crossed.append(entry)

    def catch_up(self) -> None:
        """Draws what has changed. FreeCAD cannot recompute within its undo, so that is left until now."""
        if not self.editor.view.families:
            return
        if self.history is None:
            FreeCAD.closeActiveTransaction()
            self.history = History(self.file, self.document, self._edited)
            # Edits were not watched until now.
            self.editor.touch()
        crossed, self._crossed = self._crossed, []
        if any(entry.operations for entry in crossed):
            native.mark_modified(self.project)
        steps = [entry.step for entry in crossed if entry.step is not None]
        pinned = [entry.step for entry in crossed if entry.step is not None and entry.is_pinned]
        if pinned:
            self.document.clearUndos()
        for step in pinned:
            objects.follow(self.project, self.file, step.applied)
        if steps:
            self._redraw(*steps)
        if self._is_plan_stale:
            self.plan.read()
            self._is_plan_stale = False
        self.plan.draw()
        if not steps:
            # FreeCAD sets its colours on a timer, so what was just redrawn waits for the next update.
            recomputed, self.recomputed = self.recomputed, set()
            colours.mend([it for it in objects.of(self.project).values() if it.Name in recomputed], self.file)
        if pinned:
            raise mortise.Error(PINNED)

    def _redraw(self, *steps: Step) -> None:
        native.mark_modified(self.project)
        objects.redraw(self.project, self.file, {it for step in steps for it in step.applied.redraw})
        self.plan.forget_shapes()
        self._is_plan_stale = True
