"""Finds FreeCAD's native IFC projects, and hooks into the two places where it sends no signal.

A project is either a locked document or an object in an ordinary one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import FreeCADGui
from nativeifc import ifc_tools


def projects(document: Any) -> list[Any]:
    if hasattr(document, "IfcFilePath"):
        return [document]
    return [it for it in document.Objects if hasattr(it, "IfcFilePath")]


def document_of(project: Any) -> Any:
    return getattr(project, "Document", project)


def file_of(project: Any) -> Any:
    """A document that was restored reads its IFC file only now. There is none if that has gone."""
    if hasattr(getattr(project, "Proxy", None), "ifcfile") or Path(project.IfcFilePath).is_file():
        return ifc_tools.get_ifcfile(project)
    return None


def mark_modified(project: Any) -> None:
    """FreeCAD's Save passes over an IFC file without this mark."""
    if not project.Modified:
        project.Modified = True
        if hasattr(project, "Document"):
            project.purgeTouched()
    FreeCADGui.getDocument(document_of(project).Name).Modified = True


def after_saving(listener: Callable[[Any, Path], None]) -> None:
    """Tells the listener the project and the path. All of FreeCAD's ways to save an IFC file end in `save_ifc`."""
    save = ifc_tools.save_ifc

    def save_and_tell(obj: Any, filepath: str | None = None) -> None:
        save(obj, filepath)
        if path := filepath or getattr(obj, "IfcFilePath", None):
            listener(obj, Path(path))

    ifc_tools.save_ifc = save_and_tell


@contextmanager
def read_only() -> Iterator[None]:
    """FreeCAD writes each change of an object back to the IFC file, rounded and with new records. This stops it."""
    run = ifc_tools.api_run
    ifc_tools.api_run = lambda *arguments, **keywords: None
    try:
        yield
    finally:
        ifc_tools.api_run = run
