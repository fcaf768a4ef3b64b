"""`Project.apply` on models that IfcOpenShell holds."""

import signal

import ifcopenshell
import ifcopenshell.util.element
import pytest
from house import FAMILIES, PARTITION, STUDIO, assert_same, records

import mortise
from mortise import _models

BUILDINGS = [
    "archicad20-fzk-haus.ifc",
    "revit2011-duplex.ifc",
    "revit2020-duplex-ifc4.ifc",
    "vectorworks2013-jp-unicode.ifc",
    "archicad14-small.ifc",
    "revit2026-door-4x3-feet.ifc",
]


def run_beside_the_command(file, project, command):
    file.write("saved.ifc")
    command("configure", "saved.ifc", "--family", FAMILIES[0], "--family", FAMILIES[1], "-o", "wanted.ifc")
    before, steps = records(file), len(file.history)
    assert project.apply().has_changes
    after = records(file)
    assert_same(after, records(ifcopenshell.open("wanted.ifc")))
    assert len(file.history) == steps + 1
    file.undo()
    assert_same(records(file), before)
    file.redo()
    assert_same(records(file), after)


def check_two_runs(path, command):
    file = ifcopenshell.open(path)
    original = records(file)
    project = mortise.Project(file, FAMILIES)
    run_beside_the_command(file, project, command)
    assert not project.apply().has_changes

    element = file.by_guid(next(it.global_id for it in project.configure() if it.variant))
    file.begin_transaction()
    element.OverallHeight = (element.OverallHeight or 2) * 1.03
    file.end_transaction()
    run_beside_the_command(file, project, command)
    for _ in range(3):
        file.undo()
    assert_same(records(file), original)


def test_applying_equals_the_command_and_can_be_undone(command):
    check_two_runs("house.ifc", command)


@pytest.mark.parametrize("name", BUILDINGS)
def test_so_it_is_on_real_buildings(name, command, corpus):
    check_two_runs(corpus / "ifc" / name, command)


def test_a_large_model_is_read_in_slices_with_the_same_result(command, monkeypatch):
    monkeypatch.setattr(_models, "MOST_RECORDS_AT_ONCE", 0)
    file = ifcopenshell.open("house.ifc")
    file.by_guid(STUDIO).Name = "Tür 'α' \\ 𝄞"
    file.header.file_name.author = ("Zoë O'Neil",)
    project = mortise.Project(file, FAMILIES)
    assert project.element(STUDIO).name == "Tür 'α' \\ 𝄞"
    run_beside_the_command(file, project, command)
    project.write("written.ifc")
    written = ifcopenshell.open("written.ifc")
    assert written.header.file_name.author == ("Zoë O'Neil",)
    assert_same(records(written), records(file))


def test_an_edit_outside_a_transaction_is_noticed():
    file = ifcopenshell.open("house.ifc")
    project = mortise.Project(file, FAMILIES)
    file.by_guid(STUDIO).OverallHeight *= 2100 / 2010
    applied = project.apply(STUDIO)
    assert applied.redraw == [STUDIO]
    assert "x2100" in ifcopenshell.util.element.get_type(file.by_guid(STUDIO)).Name
    assert [element.global_id for element in project.configure() if element.is_in_model] == [STUDIO]


def test_an_insertion_equals_the_command_and_redraws_its_wall(command):
    file = ifcopenshell.open("house.ifc")
    project = mortise.Project(file, "door.family")
    door = project.insert("Door", into=file.by_guid(PARTITION), at=600, width=885, height=2010)
    applied = project.apply(door)
    size = ["width=885", "height=2010"]
    command(
        "insert", "house.ifc", "--family", "door.family", "--into", PARTITION, "--at", "600", *size, "-o", "out.ifc"
    )
    assert_same(records(file), records(ifcopenshell.open("out.ifc")))
    assert {door.global_id, PARTITION} <= set(applied.redraw) and door.global_id in applied.added

    file.undo()
    project.apply()
    assert door.global_id not in [it.GlobalId for it in file.by_type("IfcDoor")]


def test_a_wider_opening_redraws_its_wall():
    file = ifcopenshell.open("house.ifc")
    project = mortise.Project(file, FAMILIES)
    project.decide(STUDIO, width=1010)
    project.resize_opening(STUDIO)
    wall = file.by_guid(STUDIO).FillsVoids[0].RelatingOpeningElement.VoidsElements[0].RelatingBuildingElement
    assert wall.GlobalId in project.apply(STUDIO).redraw


def refuse(*_):
    raise RuntimeError("the host has refused")


def press_control_c(*_):
    signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize("history_size", [0, 64])
@pytest.mark.parametrize("fault, error", [(refuse, mortise.LiveModelError), (press_control_c, KeyboardInterrupt)])
def test_a_failure_halfway_leaves_model_and_project_as_they_were(fault, error, history_size):
    file = ifcopenshell.open("house.ifc")
    file.set_history_size(history_size)
    original, project = records(file), mortise.Project(file, FAMILIES)

    def progress(work, done, _):
        if work == "Changing the model" and done >= 400:
            fault()

    with pytest.raises(error), mortise.Budget(progress=progress):
        project.apply()
    assert_same(records(file), original)
    assert (file.history, file.transaction) == ([], None)
    assert not project.element(STUDIO).is_in_model
    assert project.apply().has_changes


def test_it_joins_the_transaction_of_its_host_and_fails_without_it():
    file = ifcopenshell.open("house.ifc")
    original, project = records(file), mortise.Project(file, FAMILIES)
    file.begin_transaction()
    file.by_guid(STUDIO).Name = "Renamed"
    renamed = records(file)
    with pytest.raises(mortise.LiveModelError):
        with mortise.Budget(progress=lambda work, done, _: work == "Changing the model" and done and refuse()):
            project.apply()
    assert_same(records(file), renamed)
    project.apply()
    file.end_transaction()
    assert len(file.history) == 1
    file.undo()
    assert_same(records(file), original)


def test_a_live_project_is_saved_for_the_command_line(command):
    file = ifcopenshell.open("house.ifc")
    project = mortise.Project(file, FAMILIES)
    project.decide(STUDIO, finish="oak")
    project.apply()
    with pytest.raises(mortise.InputError, match="only in memory"):
        project.save("live.mortise")
    file.write("live.ifc")
    project.save("live.mortise", model="live.ifc")
    elements = command("configure", "live.mortise")["elements"]
    assert next(it for it in elements if it["global_id"] == STUDIO)["origins"]["finish"] == "your choice"
    assert_same(records(ifcopenshell.open("live.ifc")), records(file))


def test_a_project_on_a_path_cannot_be_applied():
    with pytest.raises(mortise.InputError, match="ifcopenshell.file"):
        mortise.Project("house.ifc", FAMILIES).apply()
