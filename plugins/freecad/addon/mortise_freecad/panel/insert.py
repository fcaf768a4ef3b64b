"""The tab that puts a new door or window into the selected wall."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide import QtWidgets

from mortise._addon import View

from .. import picking
from . import widgets

if TYPE_CHECKING:
    from ..controller import Controller


class InsertTab(QtWidgets.QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__(objectName="insert_tab")
        self._controller = controller
        self._sizes: dict[str, list[str]] = {}
        self._wall: str | None = None
        self._point: object = None
        self._heading = widgets.label(name="wall", is_bold=True)
        self._family = widgets.Choice("insert_family")
        self._at = QtWidgets.QLineEdit(objectName="insert_at", placeholderText="from the wall's start to the near jamb")
        self._sill = QtWidgets.QLineEdit(objectName="insert_sill", placeholderText="0 for a door, 900 for a window")
        self._width = QtWidgets.QLineEdit(objectName="insert_width")
        self._height = QtWidgets.QLineEdit(objectName="insert_height")
        self._mark = QtWidgets.QLineEdit(objectName="insert_mark", placeholderText="optional, such as D13")
        self._button = widgets.button("Insert", self._insert, "insert")
        form = QtWidgets.QFormLayout()
        form.addRow("Family", self._family)
        form.addRow("Distance", self._at)
        form.addRow("Sill", self._sill)
        form.addRow("Width", self._width)
        form.addRow("Height", self._height)
        form.addRow("Mark", self._mark)
        for field in (self._at, self._width, self._height):
            field.textChanged.connect(lambda text: self._enable())
        hint = widgets.label("Lengths are in millimetres, unless you type a unit, as in 1.2 m.")
        self.setLayout(widgets.column(self._heading, form, hint, self._button, margin=6))
        self.layout().addStretch()

    def display(self, view: View, picks: list[picking.Pick]) -> None:
        if view.insertable != self._sizes:
            self._sizes = view.insertable
            self._family.clear()
            self._family.addItems(list(view.insertable))
        pick = next((it for it in reversed(picks) if it.element.is_a("IfcWall")), None)
        self._wall = pick.element.GlobalId if pick else None
        self._heading.setText(
            f"Into {pick.element.Name or self._wall}" if pick else "Click on a wall, where the opening is to begin."
        )
        point = pick.point if pick else None
        if pick and point is not None and point != self._point:
            distance = picking.distance_along(pick.element, point)
            self._at.setText("" if distance is None else f"{max(0, round(distance, -1)):.0f} mm")
        self._point = point
        self._enable()

    def _enable(self) -> None:
        is_filled = all(field.text().strip() for field in (self._at, self._width, self._height))
        self._button.setEnabled(bool(self._wall and self._sizes and is_filled))

    def _insert(self) -> None:
        assert self._wall is not None
        wall = self._wall
        family = self._family.currentText()
        at = self._at.text()
        sill = self._sill.text().strip() or None
        size = dict(zip(self._sizes[family], (self._width.text(), self._height.text()), strict=False))
        mark = self._mark.text().strip()
        self._controller.apply("Insert", lambda editor: editor.prepare_insertion(family, wall, at, sill, size, mark))
