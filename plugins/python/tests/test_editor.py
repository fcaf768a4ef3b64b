"""What the add-ons share."""

from pathlib import Path

import ifcopenshell
import pytest
from house import FAMILIES, PARTITION, STUDIO, WC, assert_same, records

import mortise
from mortise._addon import Editor, Task


@pytest.fixture
def editor():
    editor = Editor(ifcopenshell.open("house.ifc"))
    editor.add_files(FAMILIES)
    editor.select([PARTITION, STUDIO])
    return editor


def row(editor, name):
    return next(row for row in editor.view.sheet.rows if row.name == name)


def apply(editor, prepared=None):
    step = editor.commit(prepared or Task(editor.prepare_selection).result())
    editor.refresh()
    return step


def test_a_choice_shows_at_once_and_reaches_the_model_when_it_is_applied(editor):
    original, price = records(editor.file), editor.view.sheet.price
    editor.choose("finish", "oak")
    assert (row(editor, "finish").shown, row(editor, "finish").is_decided) == ("Oak veneer", True)
    assert "oak" in editor.view.sheet.article and editor.view.sheet.price != price and editor.view.pending == 1
    assert_same(records(editor.file), original)
    assert apply(editor).applied.redraw == [STUDIO]
    assert editor.view.sheet.is_applied and editor.view.pending == 0


def test_the_price_falls_when_a_demand_is_withdrawn(editor):
    plain = editor.view.sheet.article
    editor.choose("fire", "EI60")
    apply(editor)
    editor.withdraw("fire")
    assert editor.view.sheet.article == plain


def test_an_excluded_value_is_explained_and_repaired(editor):
    editor.choose("width", "5 m")
    assert "cannot be" in editor.view.explanation.heading and editor.view.pending == 0
    editor.choose("width", "1010")
    assert "element.width" in editor.view.explanation.reasons[0] and row(editor, "width").shown == "885 mm"
    editor.repair(editor.view.explanation.repairs[0][1])
    assert row(editor, "width").shown == "1010 mm" and editor.view.explanation is None
    assert (STUDIO, "opening") in [(point.global_id, point.kind) for point in editor.view.points]
    editor.resize_opening(True)
    assert (STUDIO, "opening") not in [(point.global_id, point.kind) for point in editor.view.points]
    editor.discard()
    assert row(editor, "width").shown == "885 mm" and editor.view.pending == 0


def test_decisions_follow_undo_and_redo_and_only_applied_ones_are_saved(editor):
    editor.choose("finish", "oak")
    step = apply(editor)
    editor.file.undo()
    editor.undone(step)
    editor.refresh()
    assert not row(editor, "finish").is_decided and not editor.view.sheet.is_applied
    editor.file.redo()
    editor.redone(step)
    editor.choose("glazed", True)
    editor.file.write("saved.ifc")
    assert editor.save("saved.ifc") == Path("saved.mortise").absolute()
    assert editor.view.pending == 1 and row(editor, "glazed").is_decided
    assert mortise.Project.open("saved.mortise").decisions[STUDIO].values == {"finish": "oak"}

    again = Editor(ifcopenshell.open("saved.ifc"))
    assert again.open_beside("saved.ifc")
    again.select([STUDIO])
    assert again.view.sheet.is_applied and row(again, "finish").is_decided


def test_decisions_are_not_lost_when_their_project_file_is_somebody_elses(editor):
    editor.choose("finish", "oak")
    apply(editor)
    editor.file.write("taken.ifc")
    Path("taken.mortise").write_text("theirs")
    with pytest.raises(mortise.InputError, match=r"Your decisions are in taken-2\.mortise"):
        editor.save("taken.ifc")
    assert Path("taken.mortise").read_text() == "theirs"
    assert mortise.Project.open("taken-2.mortise").decisions[STUDIO].values == {"finish": "oak"}


def test_what_a_run_of_the_command_has_chosen_stays(command):
    command("configure", "house.ifc", "--family", "door.family", "--set", "finish=oak", "-o", "oak.ifc")
    editor = Editor(ifcopenshell.open("oak.ifc"))
    editor.add_files(requirements=["house.requirements"])
    editor.add_files(FAMILIES)
    editor.select([STUDIO])
    editor.choose("glazed", True)
    assert "oak" in editor.view.sheet.article and len(editor.view.requirements) == 1


def test_a_bad_file_changes_nothing(editor):
    view = editor.view
    with pytest.raises(mortise.InputError):
        editor.add_files(["house.ifc"])
    assert editor.view == view


def test_inserting_and_configuring_everything(editor):
    assert editor.view.insertable["Door"] == ["width", "height"]
    size = {"width": "885", "height": "2010"}
    with pytest.raises(mortise.InputError, match="wall"):
        editor.prepare_insertion("Door", PARTITION, "90 m", None, size)
    step = apply(editor, editor.prepare_insertion("Door", PARTITION, "600", None, size))
    assert PARTITION in step.applied.redraw and STUDIO not in step.applied.redraw
    assert "1 without a product" in apply(editor, editor.prepare_all()).message
    assert [point.global_id for point in editor.view.points if point.kind == "unmet"] == [WC]


def test_another_maker_drops_the_values_that_it_does_not_have(editor):
    editor.add_files(["stock-door.family"])
    editor.choose_family("Door")
    editor.choose("leaf", row(editor, "leaf").valid[-1].value)
    rival = editor.view.sheet.offers[1][0]
    editor.choose_family(rival)
    assert (editor.view.sheet.family, editor.view.sheet.unmet) == (rival, None)
