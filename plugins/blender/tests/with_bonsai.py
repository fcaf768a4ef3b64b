# SPDX-License-Identifier: GPL-3.0-or-later
"""The whole scenario in Bonsai, through the sidebar's own buttons."""

import shutil
from pathlib import Path

import bpy
from driving import (
    add_families,
    assert_same,
    do,
    file,
    load,
    object_of,
    records,
    redo,
    row,
    save,
    scene,
    select,
    settle,
    shape,
    state,
    tool,
    undo,
    view,
)
from harness import EXTENSION, check, error_of, install, main, part
from layouts import drawn, sidebar

STUDIO = "3cUpAvDxfP2x9dxW_6Jhf7"
WC = "2oS_ocaOvNhvoIXdlnpo85"
PARTITION = "136MivYVvVBxBMGVm_s9Bg"
ops = bpy.ops.mortise


def begin(name):
    """A copy of the house, with the studio door selected."""
    shutil.copy("house.ifc", name)
    load(name)
    add_families("door.family", "window.family")
    return select(STUDIO)


def pick(variable, label, excluded=False):
    drawn(part("panels.menus").draw_values, row(variable), excluded).button("choose", value=label).press()
    return settle()


def apply():
    assert settle().button("apply").press() == {"FINISHED"}
    return settle()


def insert(family, **values):
    select(PARTITION).button("insert", family=family).press(**values)
    settle()
    return view().sheet.global_ids[0]


def decisions(path):
    import mortise

    return mortise.Project.open(path).decisions


def assert_shown_as_if_loaded(name):
    """Bonsai's own import of the saved model is the judge of what the scene should be."""
    shown = state()
    save(name)
    load(name)
    assert_same([scene()], shown[1:])
    assert records().keys() == shown[0].keys()


def shown_representation(global_id):
    return tool().Geometry.get_active_representation(object_of(global_id))


@check
def bonsai_may_be_enabled_afterwards():
    install()
    import mortise

    mortise.examples(".")
    assert "needs Bonsai" in settle().text
    assert bpy.ops.preferences.addon_enable(module="bonsai") == {"FINISHED"}
    assert "Open or create an IFC project" in settle().text
    assert "Add a family" in load("house.ifc").text


@check
def files_are_added_reloaded_and_removed():
    begin("files.ifc")
    do(ops.add_requirements, directory=str(Path.cwd()), files=[{"name": "house.requirements"}])
    assert "house.requirements" in settle().labels
    before = view()
    assert "house.ids" in error_of(ops.add_families, directory=str(Path.cwd()), files=[{"name": "house.ids"}])
    assert view() == before and "house.ids" in settle().text
    sidebar().button("reload").press()
    sidebar().button("remove_file", path=str(Path("window.family").absolute())).press()
    assert [it.name for it in view().families] == ["door.family"]


@check
def a_choice_reaches_the_model_and_undo_and_redo_are_exact():
    begin("choice.ifc")
    original, plain = state(), shape(object_of(STUDIO))
    drawing = pick("finish", "Oak veneer")
    assert "oak" in view().sheet.article and view().sheet.price in drawing.text
    assert_same(state(), original)
    assert "This is in the model." in apply().labels
    configured = state()
    assert shape(object_of(STUDIO)) != plain
    undo()
    assert_same(state(), original)
    select(STUDIO)
    assert not row("finish").is_decided and not view().sheet.is_applied
    redo()
    assert_same(state(), configured)
    assert row("finish").is_decided and view().sheet.is_applied
    assert_shown_as_if_loaded("choice.ifc")
    select(STUDIO)
    assert row("finish").is_decided and view().sheet.is_applied


@check
def an_excluded_value_is_explained_and_repaired_and_the_opening_follows():
    drawing = begin("repair.ifc")
    drawing.button("type_value", variable="width").press(value="1010")
    assert "ruled out" in settle().text and row("width").shown == "885 mm"
    sidebar().button("repair").press()
    settle().button("switch", setting="resize_opening").press()
    opening = file().by_guid(STUDIO).FillsVoids[0].RelatingOpeningElement
    wall = object_of(opening.VoidsElements[0].RelatingBuildingElement.GlobalId)
    corners = {tuple(it.co) for it in wall.data.vertices}
    apply()
    assert file().by_guid(STUDIO).OverallWidth == 1010
    assert {tuple(it.co) for it in wall.data.vertices} != corners
    assert_shown_as_if_loaded("repair.ifc")


@check
def choices_are_withdrawn_and_discarded():
    begin("withdrawn.ifc")
    pick("finish", "Oak veneer").button("withdraw", variable="finish").press()
    assert not row("finish").is_decided
    settle().button("switch", setting="exclude").press()
    assert view().sheet.is_excluded
    settle().button("discard").press()
    assert not view().sheet.is_excluded and not view().pending
    add_families("stock-door.family")
    rival = drawn(part("panels.menus").draw_families, view().sheet).buttons[-1]
    rival.press()
    assert view().sheet.family == rival.properties["family"] and view().sheet.is_family_decided
    assert "has no" in error_of(ops.choose, variable="colour of the sky", value="blue")


@check
def what_a_second_product_replaces_goes_and_several_steps_are_undone_at_once():
    begin("second.ifc")
    original = state()
    pick("finish", "Oak veneer")
    apply()
    first, old_type = state(), file().by_guid(STUDIO).IsTypedBy[0].RelatingType.id()
    settle().button("withdraw", variable="finish").press()
    settle().button("switch", setting="reverse").press()
    apply()
    second = state()
    assert old_type in first[1] and old_type not in second[1] and None not in second[1]
    undo()
    assert_same(state(), first)
    redo()
    bpy.ops.ed.undo_history(item=0)
    assert_same(state(), original)
    while bpy.ops.ed.redo.poll():
        redo()
    assert_same(state(), second)
    assert_shown_as_if_loaded("second.ifc")


@check
def a_door_is_inserted_with_its_opening():
    begin("insert.ifc")
    assert "Select a wall" in error_of(ops.insert, family="Door", at="600")
    original, wall = state(), shape(object_of(PARTITION))
    select(PARTITION)
    assert "wall" in error_of(ops.insert, family="Door", at="90 m", width="885", height="2010")
    assert_same(state(), original)
    door = insert("Door", at="600", width="885", height="2010", mark="D99")
    inserted = state()
    assert "D99" in view().sheet.heading and shape(object_of(door)) and shape(object_of(PARTITION))[0] < wall[0]
    undo()
    assert_same(state(), original)
    redo()
    assert_same(state(), inserted)
    assert_shown_as_if_loaded("insert.ifc")
    assert door in decisions("insert.mortise")


@check
def a_wall_keeps_its_body_if_its_axis_is_in_the_same_context():
    from ifcopenshell.api.geometry import add_axis_representation

    begin("axis.ifc")
    own = file().by_guid(PARTITION).Representation
    axis = add_axis_representation(file(), own.Representations[0].ContextOfItems, [(0.0, 0.0, 0.0), (3.29, 0.0, 0.0)])
    axis.RepresentationIdentifier = "Axis"
    own.Representations = [axis, *own.Representations]
    insert("Door", at="600", width="885", height="2010")
    assert shown_representation(PARTITION).RepresentationIdentifier == "Body"


@check
def the_whole_model_is_configured_and_each_issue_leads_to_its_element():
    begin("whole.ifc").button("configure_all").press()
    assert "1 without a product" in settle().text
    area = next(it for it in bpy.context.screen.areas if it.type == "VIEW_3D")
    centre = area.spaces.active.region_3d.view_location.copy()
    with bpy.context.temp_override(area=area):
        sidebar().button("go_to", global_id=WC).press()
    assert area.spaces.active.region_3d.view_location != centre
    assert "There is no product" in settle().text and view().sheet.global_ids == [WC]
    sidebar().button("repair", of_unmet=True).press()
    apply()
    assert view().sheet.is_applied
    assert_shown_as_if_loaded("whole.ifc")


@check
def a_door_that_shows_its_plan_gets_the_new_plan():
    begin("plan.ifc")
    apply()
    own = file().by_guid(STUDIO).Representation.Representations
    plan = next(it for it in own if it.RepresentationIdentifier != "Body")
    context = plan.ContextOfItems
    do(bpy.ops.bim.switch_representation, obj=object_of(STUDIO).name, ifc_definition_id=plan.id())
    before = shape(object_of(STUDIO))
    settle().button("switch", setting="reverse").press()
    apply()
    assert shown_representation(STUDIO).ContextOfItems == context
    assert shape(object_of(STUDIO))[0] == 0 and shape(object_of(STUDIO)) != before


@check
def the_users_edits_in_between_are_taken_in():
    from ifcopenshell.util.placement import get_local_placement

    def position(global_id):
        return get_local_placement(file().by_guid(global_id).ObjectPlacement)[:3, 3]

    begin("edited.ifc")
    original = state()
    apply()
    target = object_of(STUDIO)
    do(bpy.ops.bim.enable_editing_attributes, obj=target.name)
    target.BIMAttributeProperties.attributes["Name"].string_value = "Atelier door"
    do(bpy.ops.bim.edit_attributes, obj=target.name)
    assert "Atelier door" in settle().text

    height, unmoved = position(PARTITION)[2], records()
    object_of(PARTITION).location.z += 0.05
    bpy.ops.ed.undo_push(message="Move")
    settle()
    assert records() == unmoved
    pick("finish", "Oak veneer")
    assert round(position(PARTITION)[2] - height) == 50
    before = state()
    apply()
    after = state()
    assert file().by_guid(STUDIO).Name == "Atelier door"
    undo()
    assert_same(state(), before)
    while bpy.ops.ed.undo.poll():
        undo()
    assert_same(state(), original)
    while bpy.ops.ed.redo.poll():
        redo()
    assert_same(state(), after)
    assert_shown_as_if_loaded("edited.ifc")


@check
def only_applied_decisions_are_saved_also_under_a_new_name():
    begin("saved.ifc")
    pick("finish", "Oak veneer")
    apply()
    pick("glazed", "yes")
    save("saved.ifc")
    assert decisions("saved.mortise")[STUDIO].values == {"finish": "oak"} and view().pending == 1
    undo()
    undo()
    save("saved.ifc")
    assert not decisions("saved.mortise")
    select(STUDIO)
    pick("glazed", "yes")
    apply()
    pick("finish", "Oak veneer")
    save("renamed.ifc")
    assert decisions("renamed.mortise")[STUDIO].values == {"glazed": True} and not decisions("saved.mortise")
    assert "renamed.mortise" in settle().labels and row("glazed").is_decided
    assert "not applied are dropped" in sidebar().text
    save("copy.ifczip")
    assert Path("copy.ifczip").exists() and not Path("copy.mortise").exists()


@check
def a_project_file_that_cannot_be_saved_is_reported():
    begin("clash.ifc")
    save("clash.ifc")
    pick("finish", "Oak veneer")
    apply()
    theirs = Path("clash.mortise").read_text() + "# edited by a colleague\n"
    Path("clash.mortise").write_text(theirs)
    assert "project file is not" in error_of(bpy.ops.bim.save_project, filepath=str(Path("clash.ifc").absolute()))
    assert "project file is not" in settle().text and Path("clash.mortise").read_text() == theirs
    save("rescued.ifc")
    assert decisions("rescued.mortise")[STUDIO].values == {"finish": "oak"}


@check
def another_model_starts_afresh_and_may_open_a_project():
    Path("faulty.mortise").write_text("version = ")
    shutil.copy("house.ifc", "faulty.ifc")
    assert "could not be opened" in load("faulty.ifc").text
    assert "Add a family" in load("house.ifc").text and not view().families
    sidebar().button("open_project").press(filepath="choice.mortise")
    select(STUDIO)
    assert row("finish").is_decided and not view().sheet.is_applied


@check
def bonsais_own_door_loses_its_parameters_with_its_shape():
    from ifcopenshell.util.element import get_pset

    begin("parametric.ifc")
    select()
    bpy.context.view_layer.objects.active = None
    do(bpy.ops.mesh.add_door)
    door = tool().Ifc.get_entity(bpy.context.active_object).GlobalId
    select(door)
    assert get_pset(file().by_guid(door), "BBIM_Door")
    do(bpy.ops.bim.enable_editing_door)
    original = state()
    apply()
    assert not object_of(door).BIMDoorProperties.is_editing
    assert view().sheet.is_applied and not get_pset(file().by_guid(door), "BBIM_Door")
    undo()
    assert_same(state(), original)
    redo()
    assert_shown_as_if_loaded("parametric.ifc")


@check
def bonsai_may_be_enabled_first_and_is_left_as_it_was():
    begin("again.ifc")
    bpy.ops.preferences.addon_disable(module=EXTENSION)
    assert not [name for name in dir(bpy.types) if name.startswith("MORTISE_")]
    save("again.ifc")
    assert not Path("again.mortise").exists()
    bpy.ops.preferences.addon_enable(module=EXTENSION)
    add_families("door.family")
    apply()
    assert view().sheet.is_applied


main()
