"""The tab with the unmet elements and the open issues."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from PySide import QtCore, QtWidgets

from mortise._addon import Point

from . import widgets

if TYPE_CHECKING:
    from ..controller import Controller


class IssuesTab(QtWidgets.QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__(objectName="issues_tab")
        self._controller = controller
        self._points: list[Point] = []
        self._list = QtWidgets.QListWidget(objectName="issues", wordWrap=True, spacing=4)
        self._list.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self._list.setVerticalScrollMode(QtWidgets.QAbstractItemView.ScrollPerPixel)
        self._list.setResizeMode(QtWidgets.QListView.Adjust)
        self._list.setTextElideMode(QtCore.Qt.ElideNone)
        self._list.itemClicked.connect(self._go_to)
        self._list.itemActivated.connect(self._go_to)
        self._hint = widgets.label()
        self.setLayout(widgets.column(self._hint, self._list, margin=6))

    def display(self, points: list[Point]) -> None:
        self._hint.setText("Click on an entry to go to its element." if points else "Nothing needs your attention.")
        if points != self._points:
            self._points = points
            self._list.clear()
            self._list.addItems([f"{point.label} ({point.kind})\n{point.message}" for point in points])

    def _go_to(self, item: Any) -> None:
        if global_id := self._points[self._list.row(item)].global_id:
            self._controller.go_to(global_id)
