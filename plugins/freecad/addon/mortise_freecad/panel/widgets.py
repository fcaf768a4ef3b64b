"""Widgets that show text as it is. Qt would take a name such as `<b>` for markup, and `&` for a shortcut."""

from __future__ import annotations

import html
import textwrap
from collections.abc import Callable, Iterable
from typing import Any

from PySide import QtCore, QtGui, QtWidgets

BUTTON_LETTERS = 44


def label(text: str = "", name: str = "", is_bold: bool = False) -> Any:
    widget = QtWidgets.QLabel(objectName=name, wordWrap=True, textFormat=QtCore.Qt.PlainText)
    widget.setText(text)
    widget.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    # A long word, such as a path, must not widen the panel.
    widget.setMinimumWidth(40)
    if is_bold:
        widget.setStyleSheet("font-weight: bold")
    return widget


def tooltip(text: str) -> str:
    """A tooltip has no plain format, so the text is escaped."""
    return f"<p style='white-space: pre-wrap'>{html.escape(text)}</p>"


def caption(text: str) -> str:
    """For a button or a menu."""
    return text.replace("&", "&&")


def button(text: str, action: Callable[[], object], name: str = "") -> Any:
    widget = QtWidgets.QPushButton(caption(textwrap.fill(text, BUTTON_LETTERS)), objectName=name)
    widget.clicked.connect(lambda: action())
    return widget


def tool_button(text: str, tip: str, name: str, is_shown: bool) -> Any:
    """It keeps its place while it is hidden, so that the rows line up."""
    widget = QtWidgets.QToolButton(objectName=name, text=text, toolTip=tooltip(tip), accessibleName=tip)
    policy = widget.sizePolicy()
    policy.setRetainSizeWhenHidden(True)
    widget.setSizePolicy(policy)
    if not is_shown:
        widget.hide()
    return widget


class Choice(QtWidgets.QComboBox):
    def __init__(self, name: str, labels: Iterable[str] = ()) -> None:
        super().__init__(objectName=name)
        self.addItems(list(labels))
        self.setFocusPolicy(QtCore.Qt.StrongFocus)
        self.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(8)
        self.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Fixed)

    def wheelEvent(self, event: QtGui.QWheelEvent) -> None:
        """Scrolling through the form must decide nothing."""
        event.ignore()


def column(*items: Any, margin: int = 0) -> Any:
    return _fill(QtWidgets.QVBoxLayout(), items, margin)


def row(*items: Any) -> Any:
    return _fill(QtWidgets.QHBoxLayout(), items, 0)


def _fill(layout: Any, items: Iterable[Any], margin: int) -> Any:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4)
    for item in items:
        (layout.addLayout if isinstance(item, QtWidgets.QLayout) else layout.addWidget)(item)
    return layout
