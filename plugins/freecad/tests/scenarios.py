"""What an architect does with the add-on. Each test begins in a fresh folder of the examples, with no document."""

from pathlib import Path

import FreeCAD
import FreeCADGui
import house
import ifcopenshell
import window
from house import PARTITION, STUDIO, WC, assert_records, object_of, records
from mortise_freecad import progress
from PySide6.QtWidgets import QLabel, QMessageBox, QProgressBar, QPushButton

import mortise

# The east face of the partition, 600 mm from its start.
ON_PARTITION = (4060, 6160, 1000)


def choose_oak():
    window.select(object_of(STUDIO))
    window.choose("value:finish", "Oak")


def insert_door():
    window.enter("insert_width", "885")
    window.enter("insert_height", "2.01 m")
    window.enter("insert_mark", "D99")
    window.click("insert")
    (door,) = [it for it in house.file().by_type("IfcDoor") if it.Name == "Door in Partition 2"]
    return door.GlobalId


def undo_and_redo(states):
    """Goes back through all states, and forwards again."""
    for state in reversed(states[:-1]):
        window.run("Std_Undo")
        assert_records(state)
    for state in states[1:]:
        window.run("Std_Redo")
        assert_records(state)


def test_configuring_saving_and_reopening_a_locked_document():
    window.open_model()
    original = records()
    window.add_families()
    choose_oak()
    assert "oak" in window.text("article") and "EUR" in window.text("price")
    assert window.options("value:hand") == ["right"]
    window.ask_why_not("hand", "left")
    assert "element.hand" in window.text("reason")
    window.enter("value:width", "1010")
    assert "element.width" in window.text("reason") and window.text("value:width") == "885 mm"
    window.picture("excluded")
    window.click("repair")
    window.click("resize")
    assert window.text("value:width") == "1010 mm" and not window.find_all("reason")
    assert_records(original)

    window.click("apply")
    configured = records()
    assert house.file().by_guid(STUDIO).OverallWidth == object_of(STUDIO).OverallWidth.Value == 1010
    assert round(object_of(STUDIO).Shape.BoundBox.XLength) == 1010 and house.solids(STUDIO) > 1
    assert house.shows_its_colours(STUDIO) and house.symbol_points() > 0
    window.choose("storey", "First floor")
    window.look("viewIsometric")
    window.picture("applied")

    window.run("Std_Undo")
    assert_records(original)
    assert round(object_of(STUDIO).Shape.BoundBox.XLength) == object_of(STUDIO).OverallWidth.Value == 885
    assert house.symbol_points() == 0 and "oak" not in window.text("article")
    window.run("Std_Redo")
    assert_records(configured)
    assert house.solids(STUDIO) > 1 and house.shows_its_colours(STUDIO) and house.symbol_points() > 0

    window.click("withdraw:finish")
    assert "oak" not in window.text("article")
    window.click("discard")
    assert "oak" in window.text("article")

    window.run("IFC_Save")
    assert_records(configured, ifcopenshell.open("house.ifc"))
    with window.choosing_files("copy.ifc"):
        window.run("IFC_SaveAs")
    for name in ("house.mortise", "copy.mortise"):
        assert mortise.Project.open(name).decisions[STUDIO].values["finish"] == "oak"

    window.close_all()
    window.open_model("copy.ifc")
    window.select(object_of(STUDIO))
    assert "oak" in window.text("article") and "In the model" in window.text("price")
    assert house.solids(STUDIO) > 1 and house.shows_its_colours(STUDIO) and house.symbol_points() > 0


def test_inserting_between_the_users_own_edits():
    document = window.open_model()
    window.add_families("door.family")
    states = [records()]
    window.choose("storey", "Ground floor")
    window.look("viewIsometric")
    window.click_in_3d(ON_PARTITION)
    assert abs(int(window.text("insert_at").split()[0]) - 600) <= 50
    window.enter("insert_at", "90 m")
    window.enter("insert_width", "885")
    window.enter("insert_height", "2010")
    window.click("insert")
    assert "cannot be inserted" in window.text("message") and document.UndoCount == 0
    window.picture("refused")
    window.enter("insert_at", "600")
    door = insert_door()
    states.append(records())
    assert round(object_of(door).Shape.BoundBox.YMin) == ON_PARTITION[1] and "D99" in window.text("heading")
    assert not house.has_wall_at(PARTITION, (4000, 6600, 1000))
    window.picture("inserted")

    with house.transaction("Rename and move"):
        object_of(door).Label = "<b>Pantry</b> & store"
        object_of(door).Placement.Base += FreeCAD.Vector(0, 10, 0)
    window.settle()
    states.append(records())
    assert "<b>Pantry</b> & store" in window.text("heading")
    window.picture("renamed")
    window.choose("value:finish", "Oak")
    window.click("apply")
    states.append(records())
    window.click_item("issues", 0)
    assert FreeCADGui.Selection.getSelection() == [object_of(WC)]
    window.run("Std_Delete")
    states.append(records())
    assert not object_of(WC) and "0 unmet" in window.text("summary")

    undo_and_redo(states)
    assert "oak" in house.type_name(door) and house.solids(door) > 1
    for _ in states[1:]:
        document.undo()
    window.settle()
    assert_records(states[0])
    assert object_of(door) is None and house.has_wall_at(PARTITION, (4000, 6600, 1000))


def test_a_project_object_that_is_not_expanded():
    document = window.open_model(locked=False, expanded=False, shapes=False)
    states = [records()]
    window.add_families()
    window.choose("storey", "Ground floor")
    window.look("viewIsometric")
    window.click_in_3d(house.centre(WC))
    assert window.text("heading") == "WC door" and len(document.Objects) == 1
    window.click("all")
    states.append(records())
    assert "1 without a product" in window.text("message")
    window.picture("whole")
    window.click_in_3d(ON_PARTITION)
    door = insert_door()
    states.append(records())
    undo_and_redo(states)
    assert house.is_drawn(door, by=document.Objects[0]) and len(document.Objects) == 1

    window.click_item("issues", 0)
    assert window.text("heading") == "WC door" and "accessible" in window.text("reason")
    assert window.is_centred(house.centre(WC))
    window.picture("issue")
    window.click("repair")
    window.click("apply")
    assert house.type_name(WC) and "0 unmet" in window.text("summary")
    configured = records()

    with window.choosing_files("house.FCStd"):
        window.run("Std_Save")
    window.wait_until(Path("house.mortise").exists)
    window.close_all()
    FreeCAD.openDocument("house.FCStd")
    window.pause(0.3)
    window.settle()
    assert_records(configured)
    assert "23 in the model, 0 unmet" in window.text("summary")


def cancelling(is_the_moment=lambda dialog: True):
    def answer(dialog):
        if dialog.objectName() != "mortise_progress" or not is_the_moment(dialog):
            return False
        dialog.findChild(QPushButton, "cancel").click()
        return True

    return window.answering(answer)


def test_cancelling_a_search_and_a_change():
    document = window.open_model(expanded=False, locked=False, shapes=False)
    original = records()
    # No solver finds in a lifetime that 15 pigeons have no room in 14 holes.
    lines = [f"attribute p{a} : 1..14" for a in range(15)]
    lines += [f'rule "{a} {b}": p{a} != p{b}' for a in range(15) for b in range(a)]
    Path("slow.family").write_text("\n".join(["family Pigeons {", "fits IfcDoor", *lines, "}"]))
    with cancelling():
        window.add_families("slow.family")
    assert "cancelled" in window.text("message") and window.find("files").topLevelItemCount() == 0

    def is_half_way(dialog):
        return "Changing" in dialog.findChild(QLabel).text() and dialog.findChild(QProgressBar).value() > 0

    window.add_families()
    # The dialog then appears however fast the machine is.
    usual, progress.QUIET_SECONDS = progress.QUIET_SECONDS, 0
    try:
        with cancelling(is_half_way):
            window.click("all")
    finally:
        progress.QUIET_SECONDS = usual
    assert_records(original)
    assert "cancelled" in window.text("message") and document.UndoCount == 0


def test_files_and_their_faults_in_two_documents():
    Path("other.ifc").write_bytes(Path("house.ifc").read_bytes())
    first = window.open_model(locked=False, shapes=False)
    Path("bad.family").write_text("family <b>")
    window.add_families("bad.family")
    assert "bad.family" in window.text("message") and "Traceback" not in window.text("message")
    window.picture("fault")
    window.add_families("door.family", "stock-door.family")
    with window.choosing_files("house.ids"):
        window.click("add_requirements")
    window.click_item("files", 2)
    window.click("remove_file")
    window.click("reload")
    assert window.find("files").topLevelItemCount() == 2
    window.select(object_of(STUDIO))
    window.choose("family", "StockDoor")
    window.click("reverse")
    window.click("apply")
    configured = records()
    window.click("exclude")
    window.click("apply")
    project = first.Objects[0].ViewObject.Proxy
    project.save()
    decision = mortise.Project.open("house.mortise").decisions[STUDIO]
    assert (decision.family, decision.reversed, decision.excluded) == ("StockDoor", True, True)

    Path("house.mortise").write_text(Path("house.mortise").read_text() + "# somebody else's edit\n")
    warnings = []

    def read(dialog):
        if isinstance(dialog, QMessageBox):
            warnings.append(dialog.text())
            dialog.accept()
        return warnings

    with window.answering(read):
        project.save()
    assert "project file was not" in warnings[0]

    second = window.open_model("other.ifc", locked=False, expanded=False, shapes=False)
    assert window.find("files").topLevelItemCount() == 0
    with window.choosing_files("house.mortise"):
        window.click("open_project")
    assert window.find("files").topLevelItemCount() == 2
    FreeCAD.closeDocument(second.Name)
    window.select(object_of(STUDIO))
    assert window.find("exclude").isChecked()
    window.run("Std_Undo")
    assert_records(configured)
    assert not window.find("exclude").isChecked()


def test_edits_outside_the_undo_history_are_never_lost():
    document = window.open_model(shapes=False)
    with house.transaction("Rename"):
        object_of(STUDIO).Label = "Atelier"
    window.add_families("door.family")
    choose_oak()
    window.click("apply")
    object_of(WC).Label = "Toilet"
    window.run("Std_Undo")
    window.run("Std_Undo")
    assert [house.file().by_guid(it).Name for it in (STUDIO, WC)] == ["Studio door", "Toilet"]
    assert not house.type_name(STUDIO)
    window.run("Std_Redo")
    window.run("Std_Redo")
    assert "oak" in house.type_name(STUDIO) and house.file().by_guid(STUDIO).Name == "Atelier"

    window.select(object_of(PARTITION))
    window.enter("insert_at", "600")
    door = insert_door()
    assert house.is_drawn(door, by=object_of(door)) and house.is_drawn(door, by=object_of(PARTITION))
    object_of(door).Placement.Base += FreeCAD.Vector(0, 10, 0)
    moved = records()
    window.run("Std_Undo")
    assert_records(moved)
    assert "could not be undone" in window.text("message") and object_of(door) and document.UndoCount == 0
