"""The tab with the families, the requirement files and the project file."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from PySide import QtCore, QtWidgets

from mortise._addon import Editor, View

from . import widgets

if TYPE_CHECKING:
    from ..controller import Controller

FAMILIES = "Families (*.family);;All files (*)"
REQUIREMENTS = "Requirements (*.requirements *.ids *.csv *.xlsx);;All files (*)"
PROJECTS = "Mortise projects (*.mortise)"


class FilesTab(QtWidgets.QWidget):
    def __init__(self, controller: Controller) -> None:
        super().__init__(objectName="files_tab")
        self._controller = controller
        self._folder = ""
        self._shown: tuple[list[Path], list[Path]] = ([], [])
        self._project = widgets.label(name="project_file")
        self._list = QtWidgets.QTreeWidget(objectName="files", rootIsDecorated=False)
        self._list.setHeaderLabels(["File", "Kind"])
        self._list.setColumnWidth(0, 240)
        self._remove = widgets.button("Remove", self._remove_selected, "remove_file")
        self._remove.setEnabled(False)
        self._list.itemSelectionChanged.connect(lambda: self._remove.setEnabled(bool(self._list.selectedItems())))
        self._reload = widgets.button("Reload", lambda: controller.edit(Editor.add_files), "reload")
        adding = widgets.row(
            widgets.button("Add families…", self._add_families, "add_families"),
            widgets.button("Add requirements…", self._add_requirements, "add_requirements"),
        )
        opening = widgets.button("Open project…", self._open_project, "open_project")
        changing = widgets.row(self._remove, self._reload)
        self.setLayout(widgets.column(adding, self._list, changing, self._project, opening, margin=6))

    def display(self, view: View, model_path: str) -> None:
        self._folder = str(Path(model_path).parent) if model_path else ""
        self._reload.setEnabled(bool(view.families))
        self._project.setText(
            f"The project file is {view.project_file}."
            if view.project_file
            else "A project file will be saved beside the IFC file."
        )
        if (view.families, view.requirements) == self._shown:
            return
        self._shown = (view.families, view.requirements)
        self._list.clear()
        for kind, paths in (("Family", view.families), ("Requirements", view.requirements)):
            for path in paths:
                item = QtWidgets.QTreeWidgetItem(self._list, [path.name, kind])
                item.setData(0, QtCore.Qt.UserRole, str(path))
                item.setToolTip(0, widgets.tooltip(str(path)))

    def _add_families(self) -> None:
        if paths := QtWidgets.QFileDialog.getOpenFileNames(self, "Add families", self._folder, FAMILIES)[0]:
            self._controller.edit_files(lambda editor: editor.add_files(families=paths))

    def _add_requirements(self) -> None:
        if paths := QtWidgets.QFileDialog.getOpenFileNames(self, "Add requirements", self._folder, REQUIREMENTS)[0]:
            self._controller.edit_files(lambda editor: editor.add_files(requirements=paths))

    def _open_project(self) -> None:
        if path := QtWidgets.QFileDialog.getOpenFileName(self, "Open project", self._folder, PROJECTS)[0]:
            self._controller.edit_files(lambda editor: editor.open_project(path))

    def _remove_selected(self) -> None:
        path = self._list.selectedItems()[0].data(0, QtCore.Qt.UserRole)
        self._controller.edit_files(lambda editor: editor.remove_file(path))
