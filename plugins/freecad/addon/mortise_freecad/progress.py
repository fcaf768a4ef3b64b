"""Long work behind a modal dialog, which keeps the user from editing the model while the window goes on painting."""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TypeVar

import FreeCADGui
from PySide import QtCore, QtWidgets

import mortise
from mortise._addon import Task

from .panel import widgets

T = TypeVar("T")

QUIET_SECONDS = 0.1
FRAME_SECONDS = 0.02


class Dialog(QtWidgets.QDialog):
    """Unlike a `QProgressDialog` it stays after Cancel, until the work has really stopped."""

    def __init__(self, cancel: Callable[[], None]) -> None:
        super().__init__(FreeCADGui.getMainWindow())
        self.setObjectName("mortise_progress")
        self.setWindowTitle("Mortise")
        self.setModal(True)
        self.setMinimumWidth(340)
        self._cancel = cancel
        self._work = widgets.label()
        self._bar = QtWidgets.QProgressBar()
        self._button = widgets.button("Cancel", self.reject, "cancel")
        # A key that was meant for the form must not cancel.
        self._button.setFocusPolicy(QtCore.Qt.NoFocus)
        self._button.setAutoDefault(False)
        self.setLayout(widgets.column(self._work, self._bar, self._button, margin=12))

    def reject(self) -> None:
        self._button.setEnabled(False)
        self._cancel()

    def report(self, work: str, done: int, total: int) -> None:
        self._work.setText(f"{work[:1].upper()}{work[1:]}…")
        self._bar.setMaximum(total)
        self._bar.setValue(done)
        self.show()
        QtWidgets.QApplication.processEvents()

    def finish(self) -> None:
        self.hide()
        self.deleteLater()


def in_background(work: Callable[[], T]) -> T:
    """Returns what the work returns, or raises `Interrupted`."""
    task = Task(work)
    if not task.wait(QUIET_SECONDS):
        dialog = Dialog(task.cancel)
        try:
            while not task.wait(FRAME_SECONDS):
                dialog.report(*task.progress)
        finally:
            dialog.finish()
    return task.result()


def in_foreground(work: Callable[[], T]) -> T:
    """The same for work that changes the model, and so belongs on the window's thread."""
    start = time.monotonic()

    def report(name: str, done: int, total: int) -> None:
        if time.monotonic() - start > QUIET_SECONDS:
            dialog.report(name, done, total)

    budget = mortise.Budget(progress=report)
    dialog = Dialog(budget.cancel)
    try:
        with budget:
            return work()
    finally:
        dialog.finish()
