"""Receives FreeCAD's signals about documents and the selection. FreeCAD finds the methods by their names."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import FreeCAD

from .history import History
from .model import Model


class Observer:
    """`wake` asks for an update once FreeCAD is idle. Only the histories must follow at once."""

    def __init__(self, models: list[Model], wake: Callable[[], None]) -> None:
        self.clicks: dict[tuple[str, str], Any] = {}
        # An element without an object, which counts as selected until FreeCAD's selection changes.
        self.stand_in: str | None = None
        self._models = models
        self._wake = wake

    def _models_of(self, document: Any) -> list[Model]:
        return [model for model in self._models if model.document is document]

    def _histories(self, document: Any) -> list[History]:
        return [model.history for model in self._models_of(document) if model.history is not None]

    def slotOpenTransaction(self, document: Any, name: str) -> None:
        for history in self._histories(document):
            history.opened()

    def slotCommitTransaction(self, document: Any) -> None:
        for history in self._histories(document):
            history.committed()

    def slotAbortTransaction(self, document: Any) -> None:
        for history in self._histories(document):
            history.aborted()

    def slotUndoDocument(self, document: Any) -> None:
        for model in self._models_of(document):
            model.undone()
        self._wake()

    def slotRedoDocument(self, document: Any) -> None:
        for model in self._models_of(document):
            model.redone()
        self._wake()

    def slotDeletedDocument(self, document: Any) -> None:
        for model in self._models_of(document):
            model.file.transaction = None
            self._models.remove(model)
        self._wake()

    def slotChangedObject(self, obj: Any, name: str) -> None:
        if name == "Visibility":
            self._wake()

    def slotRecomputedObject(self, obj: Any) -> None:
        for model in self._models_of(obj.Document):
            model.recomputed.add(obj.Name)

    def addSelection(self, document: str, obj: str, part: str, point: tuple[float, float, float]) -> None:
        self.clicks[document, obj] = FreeCAD.Vector(point)
        self.stand_in = None
        self._wake()

    def clearSelection(self, document: str) -> None:
        self.clicks.clear()
        self.stand_in = None
        self._wake()

    def _on_any(self, *arguments: object) -> None:
        self._wake()

    slotActivateDocument = slotRecomputedDocument = slotFinishRestoreDocument = slotDeletedObject = _on_any
    removeSelection = setSelection = _on_any
