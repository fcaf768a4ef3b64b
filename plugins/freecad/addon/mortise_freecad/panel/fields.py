"""The lines of the form. Each has a label, a control, the excluded values, and a button that withdraws a decision."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide import QtWidgets

from mortise import Value
from mortise._addon import Editor, Row, Sheet

from . import widgets

Edit = Callable[[Callable[[Editor], object]], None]


def add_family(form: Any, sheet: Sheet, edit: Edit) -> None:
    names = [name for name, _ in sheet.offers]
    choice = widgets.Choice("family", [label for _, label in sheet.offers])
    choice.setPlaceholderText(sheet.family)
    choice.setCurrentIndex(names.index(sheet.family) if sheet.family in names else -1)
    choice.activated.connect(lambda index: edit(lambda editor: editor.choose_family(names[index])))
    withdraw = _withdrawal("family_withdraw", sheet.is_family_decided, lambda: edit(lambda it: it.choose_family(None)))
    line = form.rowCount()
    form.addWidget(widgets.label("Family", is_bold=sheet.is_family_decided), line, 0)
    form.addWidget(choice, line, 1)
    form.addWidget(withdraw, line, 3)


def add_variable(form: Any, row: Row, edit: Edit) -> None:
    def choose(value: Value) -> None:
        edit(lambda editor: editor.choose(row.name, value))

    withdraw = _withdrawal(f"withdraw:{row.name}", row.is_decided, lambda: edit(lambda it: it.withdraw(row.name)))
    line = form.rowCount()
    form.addWidget(widgets.label(row.label, is_bold=row.is_decided), line, 0)
    form.addWidget(_typed(row, choose) if row.is_typed else _listed(row, choose), line, 1)
    form.addWidget(_excluded(row, choose), line, 2)
    form.addWidget(withdraw, line, 3)
    if row.is_typed and row.valid_text:
        form.addWidget(widgets.label(f"Valid: {row.valid_text}", f"valid:{row.name}"), line + 1, 1, 1, 3)


def _listed(row: Row, choose: Callable[[Value], None]) -> Any:
    choice = widgets.Choice(f"value:{row.name}", [option.label for option in row.valid])
    choice.setPlaceholderText(row.shown)
    choice.setCurrentIndex(choice.findText(row.shown))
    choice.activated.connect(lambda index: choose(row.valid[index].value))
    return choice


def _typed(row: Row, choose: Callable[[Value], None]) -> Any:
    field = QtWidgets.QLineEdit(row.shown, objectName=f"value:{row.name}")

    def finish() -> None:
        # Qt also sends this when the field only loses the focus.
        if field.isModified():
            field.setModified(False)
            choose(field.text())

    field.editingFinished.connect(finish)
    return field


def _excluded(row: Row, choose: Callable[[Value], None]) -> Any:
    button = widgets.tool_button("?", "Ask why a value is not on offer", f"excluded:{row.name}", bool(row.excluded))
    menu = QtWidgets.QMenu(button)
    for option in row.excluded:
        menu.addAction(widgets.caption(f"Why not {option.label}?"), partial(choose, option.value))
    button.setMenu(menu)
    button.setPopupMode(QtWidgets.QToolButton.InstantPopup)
    button.setStyleSheet("QToolButton::menu-indicator { image: none }")
    return button


def _withdrawal(name: str, is_decided: bool, withdraw: Callable[[], None]) -> Any:
    button = widgets.tool_button("×", "Withdraw your decision", name, is_decided)
    button.clicked.connect(lambda: withdraw())
    return button
