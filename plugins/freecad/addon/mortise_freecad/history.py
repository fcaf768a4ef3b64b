"""Makes an IFC file follow FreeCAD's undo and redo, record for record.

FreeCAD undoes only its own objects. These then write their old values to the IFC file as new edits, which are called
the echo here. The echo gives a placement new records and does not bring back a deleted element, so an earlier change
of Mortise would no longer find the records that it knew. Therefore all operations on the file are recorded, with one
entry for each of FreeCAD's transactions. Undo and redo take back the echo, and then the entry.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ifcopenshell.file import Transaction

from mortise._addon import Step

from .operations import Operations, Reach


@dataclass
class Entry:
    """Rolling back `operations` crosses one transaction, whichever way. Only those of Mortise have a `step`.

    An entry is pinned if an edit outside FreeCAD's history has built on it, so that it cannot be rolled back.
    """

    operations: Operations
    step: Step | None = None
    is_pinned: bool = False


class Log(Operations):
    """The operations since the last of FreeCAD's signals. No signal says that an undo begins, so it notes that."""

    def __init__(self, document: Any, on_edit: Callable[[], None]) -> None:
        super().__init__()
        self.echo_start: int | None = None
        self._document = document
        self._on_edit = on_edit

    def append(self, operation: dict[str, Any]) -> None:
        if self.echo_start is None and self._document.Transacting:
            self.echo_start = len(self)
        super().append(operation)
        self._on_edit()


class History:
    """Its two stacks line up with the tops of the document's, which may reach further back."""

    def __init__(self, file: Any, document: Any, on_edit: Callable[[], None]) -> None:
        self._file = file
        self._document = document
        self._on_edit = on_edit
        self._undo: list[Entry] = []
        self._redo: list[Entry] = []
        self._next: Entry | None = None
        self._record()

    def make_step(self, commit: Callable[[], Step]) -> Entry:
        """Records a change of Mortise, for `adopt`."""
        self._pin(self._take())
        step = commit()
        return Entry(self._take(), step)

    def adopt(self, entry: Entry) -> None:
        """Makes this the entry of the next transaction that is committed."""
        self._next = entry

    def opened(self) -> None:
        self._redo.clear()
        self._pin(self._take())

    def committed(self) -> None:
        entry, self._next = self._next or Entry([]), None
        entry.operations += self._take()
        self._undo.append(entry)
        del self._undo[: -self._document.UndoCount]

    def aborted(self) -> None:
        self._roll_back(self._take())

    def undone(self) -> Entry:
        return self._cross(self._undo, self._redo)

    def redone(self) -> Entry:
        return self._cross(self._redo, self._undo)

    def _cross(self, source: list[Entry], target: list[Entry]) -> Entry:
        start = len(self._log) if self._log.echo_start is None else self._log.echo_start
        operations = self._take()
        echo = operations[start:]
        self._pin(operations[:start])
        entry = source.pop() if source else None
        if entry is None:
            # The transaction is older than this history, so the echo is all there is.
            crossed = Entry(echo)
        elif entry.is_pinned:
            if entry.step is None:
                self._pin(echo)
            else:
                self._roll_back(echo)
            self._pin(entry.operations)
            crossed = Entry([], entry.step, is_pinned=True)
        else:
            self._roll_back(echo)
            crossed = Entry(self._roll_back(entry.operations), entry.step)
        target.append(crossed)
        return crossed

    def _pin(self, lasting: Operations) -> None:
        """For operations that no undo will take back."""
        if lasting:
            reach = Reach(lasting)
            for entry in [*self._undo, *self._redo]:
                entry.is_pinned = entry.is_pinned or reach.meets(Reach(entry.operations))

    def _roll_back(self, operations: Operations) -> Operations:
        """Returns the operations that this took."""
        transaction: Any = Transaction(self._file)
        transaction.operations = operations
        transaction.rollback()
        return self._take()

    def _take(self) -> Operations:
        operations = list(self._log)
        self._record()
        return operations

    def _record(self) -> None:
        self._log = Log(self._document, self._on_edit)
        self._file.transaction = Transaction(self._file)
        self._file.transaction.operations = self._log
