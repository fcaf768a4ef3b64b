"""The tab with the product of the selected elements. It is built anew for each view."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide import QtCore, QtWidgets

from mortise._addon import Editor, Explanation, Sheet, View

from . import fields, widgets

if TYPE_CHECKING:
    from ..controller import Controller


class ProductTab(QtWidgets.QScrollArea):
    def __init__(self, controller: Controller) -> None:
        super().__init__(objectName="product_tab", widgetResizable=True)
        self.setFrameShape(QtWidgets.QFrame.NoFrame)
        self.setHorizontalScrollBarPolicy(QtCore.Qt.ScrollBarAlwaysOff)
        self._edit = controller.edit
        self._view: View | None = None

    def display(self, view: View) -> None:
        if view is self._view:
            return
        self._view = view
        position = self.verticalScrollBar().value()
        focused = ""
        if old := self.takeWidget():
            focused = old.focusWidget().objectName() if old.focusWidget() else ""
            # One of its children may be sending the signal that has led here.
            old.deleteLater()
        page = QtWidgets.QWidget()
        page.setLayout(widgets.column(*self._parts(view), margin=6))
        page.layout().addStretch()
        self.setWidget(page)
        self.verticalScrollBar().setValue(position if view.sheet and not view.explanation else 0)
        if focused and (successor := page.findChild(QtWidgets.QWidget, focused)):
            successor.setFocus()

    def _parts(self, view: View) -> list[Any]:
        sheet = view.sheet
        if sheet is None:
            return [widgets.label("Select doors or windows in the 3D view or in the tree.")]
        state = "In the model" if sheet.is_applied else "Not in the model yet"
        parts = [
            widgets.label(sheet.heading, "heading", is_bold=True),
            widgets.label(f"Article: {sheet.article}", "article"),
            widgets.label(" · ".join(filter(None, [sheet.price, state])), "price"),
        ]
        parts += [self._explanation(it) for it in (view.explanation, sheet.unmet) if it is not None]
        parts += [widgets.label(remark, "remark") for remark in sheet.remarks]
        switches = widgets.row(
            self._switch("Reverse", "reverse", sheet.is_reversed, Editor.reverse),
            self._switch("Resize opening", "resize", sheet.resizes_opening, Editor.resize_opening),
            self._switch("Exclude", "exclude", sheet.is_excluded, Editor.exclude),
        )
        return [*parts, switches, self._form(sheet)]

    def _explanation(self, explanation: Explanation) -> Any:
        frame = QtWidgets.QFrame(objectName="explanation")
        frame.setStyleSheet("#explanation { border: 1px solid #e0a458; border-left-width: 5px }")
        heading = widgets.label(explanation.heading, "explanation_heading", is_bold=True)
        reasons = [widgets.label(reason, "reason") for reason in explanation.reasons if reason]
        repairs = [
            widgets.button(text, partial(self._edit, partial(Editor.repair, repair=repair)), "repair")
            for text, repair in explanation.repairs
        ]
        frame.setLayout(widgets.column(heading, *reasons, *repairs, margin=6))
        return frame

    def _switch(self, text: str, name: str, is_on: bool, decide: Callable[[Editor, bool], None]) -> Any:
        box = QtWidgets.QCheckBox(text, objectName=name, checked=is_on)
        box.clicked.connect(lambda: self._edit(lambda editor: decide(editor, not is_on)))
        return box

    def _form(self, sheet: Sheet) -> Any:
        form = QtWidgets.QGridLayout()
        form.setVerticalSpacing(2)
        form.setColumnStretch(0, 2)
        form.setColumnStretch(1, 3)
        fields.add_family(form, sheet, self._edit)
        group = None
        for row in sheet.rows:
            if row.group != group:
                group = row.group
                form.addWidget(widgets.label(group, is_bold=True), form.rowCount(), 0, 1, -1)
            fields.add_variable(form, row, self._edit)
        return form
