# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="valid-type"
"""Families, requirement files and project files."""

from pathlib import Path

import bpy
from bpy.props import CollectionProperty, StringProperty

from ..session import Session
from .base import EditorOperator, Work


class FileOperator(EditorOperator):
    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        context.window_manager.fileselect_add(self)
        return {"RUNNING_MODAL"}


class SeveralFiles:
    """Blender reads the properties of a mixin only if it is not an operator itself."""

    directory: StringProperty(subtype="DIR_PATH")
    files: CollectionProperty(type=bpy.types.OperatorFileListElement, options={"HIDDEN", "SKIP_SAVE"})

    def paths(self) -> list[Path]:
        return [Path(bpy.path.abspath(self.directory), each.name) for each in self.files if each.name]  # type: ignore[attr-defined]


class AddFamilies(FileOperator, SeveralFiles):
    """Add the families whose products are on offer"""

    bl_idname = "mortise.add_families"
    bl_label = "Add Families"

    def work(self, own: Session) -> Work:
        paths = self.paths()
        return lambda: own.editor.add_files(families=paths)


class AddRequirements(FileOperator, SeveralFiles):
    """Add requirement lists, IDS files or schedules"""

    bl_idname = "mortise.add_requirements"
    bl_label = "Add Requirements"

    def work(self, own: Session) -> Work:
        paths = self.paths()
        return lambda: own.editor.add_files(requirements=paths)


class OpenProject(FileOperator):
    """Take the families, requirements and decisions of a project file, in place of the present ones"""

    bl_idname = "mortise.open_project"
    bl_label = "Open Project"

    filepath: StringProperty(subtype="FILE_PATH")
    filter_glob: StringProperty(default="*.mortise", options={"HIDDEN"})

    def work(self, own: Session) -> Work:
        path = bpy.path.abspath(self.filepath)
        return lambda: own.editor.open_project(path)


class RemoveFile(EditorOperator):
    """Take this file out of the project. Your decisions stay"""

    bl_idname = "mortise.remove_file"
    bl_label = "Remove File"

    path: StringProperty()

    def work(self, own: Session) -> Work:
        path = self.path
        return lambda: own.editor.remove_file(path)


class Reload(EditorOperator):
    """Read the families, the requirement files and the model again"""

    bl_idname = "mortise.reload"
    bl_label = "Reload"

    def work(self, own: Session) -> Work:
        own.editor.touch()
        return own.editor.add_files


CLASSES = [AddFamilies, AddRequirements, OpenProject, RemoveFile, Reload]
