"""Does in FreeCAD's window what a user does."""

import os
import time
from contextlib import contextmanager
from pathlib import Path

import FreeCAD
import FreeCADGui
from mortise_freecad import command
from nativeifc import ifc_import
from PySide6.QtCore import QEvent, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QToolBar, QWidget

MAIN = FreeCADGui.getMainWindow()


def start():
    QApplication.setAttribute(Qt.AA_DontUseNativeDialogs)
    MAIN.showNormal()
    MAIN.setGeometry(MAIN.screen().geometry())
    FreeCADGui.activateWorkbench("BIMWorkbench")
    pause(0.3)
    toolbar = MAIN.findChild(QToolBar, "Mortise")
    assert toolbar.isVisible()
    toolbar.actions()[0].trigger()
    settle()


def pause(seconds):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        QApplication.processEvents()
        QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
        time.sleep(0.005)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "it did not happen"
        pause(0.01)


def settle():
    pause(0.03)
    wait_until(lambda: command.controller().is_idle)


def picture(name):
    if folder := os.environ.get("MORTISE_PICTURES"):
        pause(0.4)
        MAIN.screen().grabWindow(0).save(f"{folder}/{name}.png")


def open_model(path="house.ifc", locked=True, expanded=True, shapes=True):
    document = FreeCAD.newDocument(Path(path).stem)
    strategy = 2 if expanded else 0
    ifc_import.insert(str(Path(path).absolute()), document.Name, strategy, 0 if shapes else 1, singledoc=locked)
    # The import finishes on timers.
    pause(0.3)
    settle()
    look("viewIsometric")
    return document


def look(direction):
    view = FreeCADGui.ActiveDocument.ActiveView
    getattr(view, direction)()
    view.fitAll()


def close_all():
    for name in FreeCAD.listDocuments():
        FreeCAD.closeDocument(name)
    settle()


def find_all(name):
    return command.controller().panel.findChildren(QWidget, name)


def find(name):
    """Opens the tab that the widget is on."""
    widget, tabs = find_all(name)[0], find_all("tabs")[0]
    for index in range(tabs.count()):
        if tabs.widget(index).isAncestorOf(widget):
            tabs.setCurrentIndex(index)
    return widget


def text(name):
    return "\n".join(it.currentText() if hasattr(it, "currentText") else it.text() for it in find_all(name))


def options(name):
    return [find(name).itemText(index) for index in range(find(name).count())]


def click(name):
    widget = find(name)
    assert widget.isEnabled() and widget.isVisible(), f"{name} cannot be clicked"
    QTest.mouseClick(widget, Qt.LeftButton, pos=QPoint(8, widget.height() // 2))
    settle()


def click_item(name, index):
    widget = find(name)
    pause(0.05)
    QTest.mouseClick(widget.viewport(), Qt.LeftButton, pos=widget.visualRect(widget.model().index(index, 0)).center())
    settle()


def choose(name, label):
    widget = find(name)
    index = next(index for index, it in enumerate(options(name)) if label in it)
    widget.showPopup()
    widget.view().setCurrentIndex(widget.model().index(index, 0))
    QTest.keyClick(widget.view(), Qt.Key_Return)
    settle()


def ask_why_not(variable, label):
    next(it for it in find(f"excluded:{variable}").menu().actions() if label in it.text()).trigger()
    settle()


def enter(name, value):
    widget = find(name)
    widget.selectAll()
    QTest.keyClicks(widget, value)
    QTest.keyClick(widget, Qt.Key_Return)
    settle()


def run(name):
    FreeCADGui.runCommand(name)
    settle()


def select(*objects):
    FreeCADGui.Selection.clearSelection()
    for obj in objects:
        FreeCADGui.Selection.addSelection(obj)
    settle()


def click_in_3d(point):
    FreeCADGui.Selection.clearSelection()
    view = FreeCADGui.ActiveDocument.ActiveView
    pause(0.1)
    x, y = view.getPointOnViewport(FreeCAD.Vector(point))
    # The wrapper of the canvas lives only as long as that of its owner.
    viewer = view.graphicsView()
    canvas = viewer.viewport()
    position = QPoint(x, canvas.height() - 1 - y)
    QTest.mouseMove(canvas, position)
    QTest.mouseClick(canvas, Qt.LeftButton, pos=position)
    settle()


def is_centred(point):
    view = FreeCADGui.ActiveDocument.ActiveView
    shown = view.getPointOnViewport(point)
    return all(abs(position - length / 2) < 10 for position, length in zip(shown, view.getSize(), strict=True))


@contextmanager
def answering(answer):
    """Shows `answer` each modal dialog of the block, until it returns true."""
    timer = QTimer(interval=0)
    answered = []

    def look_for_dialog():
        dialog = QApplication.activeModalWidget()
        if dialog is not None and not answered and answer(dialog):
            answered.append(True)
            timer.stop()

    timer.timeout.connect(look_for_dialog)
    timer.start()
    try:
        yield
    finally:
        timer.stop()
    assert answered, "the dialog did not appear"


def choosing_files(*names):
    def answer(dialog):
        if not isinstance(dialog, QFileDialog):
            return False
        dialog.setDirectory(str(Path.cwd()))
        typed = names[0] if len(names) == 1 else " ".join(f'"{name}"' for name in names)
        dialog.findChild(QLineEdit, "fileNameEdit").setText(typed)
        dialog.accept()
        return True

    return answering(answer)


def add_families(*names):
    with choosing_files(*(names or ["door.family", "window.family"])):
        click("add_families")
