"""The button and the menu entry. Nothing heavy is loaded until the BIM workbench is used."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import FreeCAD
import FreeCADGui
from PySide import QtCore

if TYPE_CHECKING:
    from .controller import Controller

NAME = "Mortise_Panel"
WORKBENCH = "BIMWorkbench"


class ShowPanel:
    def GetResources(self) -> dict[str, str]:
        return {
            "Pixmap": str(Path(__file__).with_name("icon.svg")),
            "MenuText": "Doors and Windows",
            "ToolTip": "Configures the doors and windows of the IFC model with Mortise",
            "CmdType": "NoTransaction",
        }

    def Activated(self) -> None:
        if running := controller():
            running.panel.present()
        else:
            FreeCAD.Console.PrintError("Mortise has not started. The report view says why.\n")


def install() -> None:
    FreeCADGui.addCommand(NAME, ShowPanel())
    FreeCADGui.getMainWindow().workbenchActivated.connect(_on_workbench)


def _on_workbench(name: str) -> None:
    if name == WORKBENCH:
        # The workbench is still building its toolbars.
        QtCore.QTimer.singleShot(0, _extend_workbench)


def _extend_workbench() -> None:
    workbench = FreeCADGui.activeWorkbench()
    if workbench.name() == WORKBENCH and "Mortise" not in workbench.listToolbars():
        workbench.appendToolbar("Mortise", [NAME])
        workbench.appendMenu("Mortise", [NAME])
        workbench.reloadActive()
    controller()


@cache
def controller() -> Controller | None:
    """There is none without IfcOpenShell, or if the add-on was built for another system."""
    try:
        from .controller import Controller
    except ImportError as error:
        FreeCAD.Console.PrintError(
            f"Mortise needs IfcOpenShell and the add-on that was built for this system: {error}\n"
        )
        return None
    return Controller()
