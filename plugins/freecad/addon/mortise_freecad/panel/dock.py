"""The frame of the panel: the summary, the tabs, the message and the buttons that change the model."""

from __future__ import annotations

from typing import TYPE_CHECKING

import FreeCAD
import FreeCADGui
from PySide import QtCore, QtWidgets

from mortise._addon import Editor, View
from mortise._addon.view import counted

from . import widgets
from .files import FilesTab
from .insert import InsertTab
from .issues import IssuesTab
from .product import ProductTab

if TYPE_CHECKING:
    from ..controller import Controller
    from ..model import Model
    from ..picking import Pick

WIDTH = 430
MOST_LINES = 10
ERROR_STYLE = "border: 1px solid #c0392b; border-left-width: 5px; padding: 4px"


class Panel(QtWidgets.QDockWidget):
    def __init__(self, controller: Controller) -> None:
        window = FreeCADGui.getMainWindow()
        super().__init__("Mortise", window, objectName="Mortise")
        self._model: Model | None = None
        self._selected: list[str] = []
        self._summary = widgets.label(name="summary")
        self._message = widgets.label(name="message")
        self._message.hide()
        self._storey = widgets.Choice("storey")
        self._storey.activated.connect(lambda index: controller.look_at(self._storey.itemData(index)))
        self._product = ProductTab(controller)
        self._insert = InsertTab(controller)
        self._issues = IssuesTab(controller)
        self._files = FilesTab(controller)
        self._tabs = QtWidgets.QTabWidget(objectName="tabs")
        self._tabs.addTab(self._product, "Product")
        self._tabs.addTab(self._insert, "Insert")
        self._tabs.addTab(self._issues, "Issues")
        self._tabs.addTab(self._files, "Files")
        self._apply = widgets.button(
            "Apply to selection", lambda: controller.apply("Apply", Editor.prepare_selection), "apply"
        )
        self._discard = widgets.button("Discard", lambda: controller.edit(Editor.discard), "discard")
        self._all = widgets.button(
            "Configure whole model", lambda: controller.apply("Configure whole model", Editor.prepare_all), "all"
        )
        body = QtWidgets.QWidget()
        buttons = widgets.row(self._apply, self._discard, self._all)
        body.setLayout(widgets.column(self._summary, self._storey, self._tabs, self._message, buttons, margin=6))
        self.setWidget(body)
        window.addDockWidget(QtCore.Qt.RightDockWidgetArea, self)
        self.hide()

    def present(self) -> None:
        """FreeCAD's task panel is on the same side, and sharing the height with it would leave no room for the form."""
        window = FreeCADGui.getMainWindow()
        if self.isHidden() and not self.isFloating() and not window.tabifiedDockWidgets(self):
            for other in window.findChildren(QtWidgets.QDockWidget):
                if other.isVisible() and window.dockWidgetArea(other) == window.dockWidgetArea(self):
                    window.tabifyDockWidget(other, self)
            self.show()
            window.resizeDocks([self], [WIDTH], QtCore.Qt.Horizontal)
        self.show()
        self.raise_()

    def say(self, text: str, is_error: bool = False) -> None:
        lines = [_as_sentence(line) for line in text.splitlines()]
        if len(lines) > MOST_LINES:
            FreeCAD.Console.PrintMessage(f"{text}\n")
            lines[MOST_LINES:] = ["The report view has the rest."]
        self._message.setText("\n".join(lines))
        self._message.setStyleSheet(ERROR_STYLE if is_error else "")
        self._message.setVisible(bool(text))
        if is_error and not self.isVisible():
            self.present()

    def warn(self, text: str) -> None:
        """For what the user must not miss."""
        box = QtWidgets.QMessageBox(QtWidgets.QMessageBox.Warning, "Mortise", "", parent=FreeCADGui.getMainWindow())
        box.setTextFormat(QtCore.Qt.PlainText)
        box.setText(text)
        box.exec()

    def show_product(self) -> None:
        self._tabs.setCurrentWidget(self._product)

    def display(self, model: Model | None, picks: list[Pick]) -> None:
        view = model.editor.view if model else None
        has_families = bool(view and view.families)
        self._turn_to_tab(model)
        self._tabs.setEnabled(model is not None)
        self._storey.setVisible(has_families)
        self._apply.setEnabled(bool(view and (view.sheet or view.pending)))
        self._discard.setEnabled(bool(view and view.pending))
        self._all.setEnabled(has_families)
        view = view or View(summary="Open an IFC file, or make a document with an IFC project active.")
        waiting = f" {counted(view.pending, 'element')} with choices to apply." if view.pending else ""
        self._summary.setText(view.summary + waiting)
        self._tabs.setTabText(self._tabs.indexOf(self._issues), f"Issues ({len(view.points)})")
        self._product.display(view)
        self._insert.display(view, picks)
        self._issues.display(view.points)
        self._files.display(view, model.project.IfcFilePath if model else "")
        if model and has_families:
            self._list_storeys(model)

    def _turn_to_tab(self, model: Model | None) -> None:
        """Work begins with the files, and goes on with the product once something is selected."""
        view = model.editor.view if model else View()
        selected = view.sheet.global_ids if view.sheet else []
        is_newly_selected = bool(selected) and selected != self._selected
        if model is not self._model:
            self._tabs.setCurrentWidget(self._product if view.families else self._files)
        elif is_newly_selected and self._tabs.currentWidget() is self._files:
            self.show_product()
        self._model = model
        self._selected = selected

    def _list_storeys(self, model: Model) -> None:
        self._storey.clear()
        self._storey.addItem("View: the whole model")
        for global_id, name in model.plan.storeys():
            self._storey.addItem(f"View: plan of {name}", global_id)
        self._storey.setCurrentIndex(max(0, self._storey.findData(model.plan.storey)))


def _as_sentence(line: str) -> str:
    """The name of a file keeps its case."""
    return line[:1].upper() + line[1:] if line.split(" ")[0].isalpha() else line
