"""Keeps a `Model` for each open IFC file, shows the active one in the panel, and runs what the panel asks for."""

from __future__ import annotations

import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import FreeCAD
import FreeCADGui
from PySide import QtCore

import mortise
from mortise._addon import Editor

from . import native, objects, picking, progress
from .model import Model
from .observer import Observer
from .panel import Panel

# Signals come in bursts, which one update answers.
SETTLE_MILLISECONDS = 20


class Controller:
    def __init__(self) -> None:
        self.models: list[Model] = []
        self.model: Model | None = None
        self._is_working = False
        self._picks: list[picking.Pick] = []
        self._timer = QtCore.QTimer()
        self._timer.setSingleShot(True)
        self._timer.setInterval(SETTLE_MILLISECONDS)
        self._timer.timeout.connect(self._update)
        self.panel = Panel(self)
        self.panel.visibilityChanged.connect(lambda is_visible: self.wake())
        self._observer = Observer(self.models, self.wake)
        FreeCAD.addDocumentObserver(self._observer)
        FreeCADGui.Selection.addObserver(self._observer)
        native.after_saving(self._save)
        self.wake()

    @property
    def is_idle(self) -> bool:
        return not self._is_working and not self._timer.isActive()

    def wake(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def edit(self, change: Callable[[Editor], object]) -> None:
        """For all that leaves the model as it is."""
        self._act(lambda model: progress.in_background(lambda: change(model.editor)))

    def edit_files(self, change: Callable[[Editor], object]) -> None:
        def action(model: Model) -> None:
            progress.in_background(lambda: change(model.editor))
            # The project file is saved with the IFC file.
            native.mark_modified(model.project)

        self._act(action)

    def apply(self, name: str, prepare: Callable[[Editor], Any]) -> None:
        def action(model: Model) -> None:
            step = model.apply(name, lambda: prepare(model.editor))
            self.panel.say(step.message)
            for element in objects.elements(model.file, step.applied.added):
                if element.is_a("IfcDoor") or element.is_a("IfcWindow"):
                    self._select(model, element)
                    self.panel.show_product()

        self._act(action)

    def go_to(self, global_id: str) -> None:
        def action(model: Model) -> None:
            for element in objects.elements(model.file, [global_id]):
                self._select(model, element)
                model.plan.follow(element)
                picking.zoom_to(element)

        self._act(action)

    def _select(self, model: Model, element: Any) -> None:
        obj = objects.of(model.project).get(element.id())
        picking.select(obj)
        if obj is None:
            self._observer.stand_in = element.GlobalId

    def look_at(self, storey: str | None) -> None:
        self._act(lambda model: model.plan.look_at(storey))

    def _act(self, action: Callable[[Model], object]) -> None:
        if self.model in self.models and not self._is_working:
            assert self.model is not None
            self.panel.say("")
            with self._working():
                action(self.model)
            self.wake()

    def _save(self, project: Any, path: Path) -> None:
        for model in (it for it in self.models if it.project is project):
            try:
                with self._busy():
                    saved = progress.in_background(partial(model.editor.save, path))
            except Exception as error:
                self.panel.warn(f"The IFC file was saved, but Mortise's project file was not.\n\n{_words(error)}")
            else:
                self.panel.say(f"Saved the project in {saved.name}." if saved else "")
        self.wake()

    def _update(self) -> None:
        # FreeCAD and the progress dialog both handle events in the middle of their work.
        documents = FreeCAD.listDocuments().values()
        if self._is_working or any(it.Recomputing or it.Restoring or it.Transacting for it in documents):
            self.wake()
            return
        with self._working():
            self._find_models()
        for model in list(self.models):
            if model.has_undone_or_redone:
                self.panel.say("")
            with self._working():
                model.catch_up()
        with self._working():
            self._follow_selection()
        self.panel.display(self.model, self._picks)

    def _find_models(self) -> None:
        """Locking, unlocking or migrating a document gives it another file, and so another model."""
        for model in list(self.models):
            is_there = any(it is model.project for it in native.projects(model.document))
            if not is_there or native.file_of(model.project) is not model.file:
                model.plan.remove(model.document)
                self.models.remove(model)
        for document in FreeCAD.listDocuments().values():
            for project in native.projects(document):
                if not any(it.project is project for it in self.models) and (file := native.file_of(project)):
                    self._open(project, file)

    def _open(self, project: Any, file: Any) -> None:
        model = Model(project, file, self.wake)
        self.models.append(model)
        if path := project.IfcFilePath:
            progress.in_background(lambda: model.editor.open_beside(path))

    def _follow_selection(self) -> None:
        """Of several models in one document, the one that was last selected in is shown."""
        previous, self._picks = self.model, []
        own = [it for it in self.models if it.document is FreeCAD.ActiveDocument]
        self.model = previous if previous in own else next(iter(own), None)
        if self.model is None or not self.panel.isVisible():
            return
        picks = picking.selected(self.model.document, self._observer.clicks)
        model = self.model = next((it for it in own if picks and it.project is picks[-1].project), self.model)
        self._picks = [pick for pick in picks if pick.project is model.project]
        if stand_in := self._observer.stand_in:
            self._picks = [picking.Pick(model.project, it) for it in objects.elements(model.file, [stand_in])]
        selection = [pick.element.GlobalId for pick in self._picks]
        if selection != model.selection or model.editor.is_stale:
            progress.in_background(lambda: model.editor.select(selection))
            model.selection = selection

    @contextmanager
    def _busy(self) -> Iterator[None]:
        was_working, self._is_working = self._is_working, True
        try:
            yield
        finally:
            self._is_working = was_working

    @contextmanager
    def _working(self) -> Iterator[None]:
        """Any error ends the block, and becomes a message."""
        try:
            with self._busy():
                yield
        except mortise.Interrupted:
            self.panel.say("The work was cancelled.")
        except Exception as error:
            self.panel.say(_words(error), is_error=True)


def _words(error: Exception) -> str:
    if isinstance(error, mortise.Error | OSError):
        return str(error)
    FreeCAD.Console.PrintLog(traceback.format_exc())
    return f"Mortise has failed: {error}"
