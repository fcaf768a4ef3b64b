# SPDX-License-Identifier: GPL-3.0-or-later
"""Drives Bonsai as a user would, and reads its model and its scene."""

from pathlib import Path

import bpy
from harness import part
from layouts import sidebar


def tool():
    import bonsai.tool

    return bonsai.tool


def file():
    return tool().Ifc.get()


def view():
    return part("session").current().editor.view


def row(name):
    return next(it for it in view().sheet.rows if it.name == name)


def object_of(global_id):
    return tool().Ifc.get_object(file().by_guid(global_id))


def do(operator, **properties):
    """As a click does it, which unlike a script makes an undo step."""
    assert operator("EXEC_DEFAULT", True, **properties) == {"FINISHED"}


def settle():
    """What Blender does between two clicks: it draws the sidebar and runs the timers."""
    bpy.context.view_layer.update()
    sidebar()
    part("watch").look()
    return sidebar()


def load(path):
    bpy.ops.bim.load_project(filepath=str(Path(path).absolute()))
    # Without a window, Blender keeps no history until it is asked to.
    bpy.ops.ed.undo_push(message="Load")
    return settle()


def save(path):
    do(bpy.ops.bim.save_project, filepath=str(Path(path).absolute()))


def add_families(*names):
    do(bpy.ops.mortise.add_families, directory=str(Path.cwd()), files=[{"name": name} for name in names])


def select(*global_ids):
    for each in list(bpy.context.view_layer.objects.selected):
        each.select_set(False)
    for each in map(object_of, global_ids):
        each.select_set(True)
        bpy.context.view_layer.objects.active = each
    return settle()


def undo():
    bpy.ops.ed.undo()
    return settle()


def redo():
    bpy.ops.ed.redo()
    return settle()


def records():
    return {it.id(): it.to_string() for it in file()}


def shape(target):
    """Its area, its bounds in millimetres, and its styles. Bonsai joins triangles on loading, so faces vary."""
    if target.type != "MESH" or not target.data.vertices:
        return None
    points = [target.matrix_world @ it.co for it in target.data.vertices]
    bounds = [round(1000 * end(it[axis] for it in points)) for end in (min, max) for axis in range(3)]
    styles = sorted(it.BIMStyleProperties.ifc_definition_id for it in target.data.materials if it)
    return round(sum(it.area for it in target.data.polygons), 2), bounds, styles


def scene():
    """What Blender shows for each record. One that is gone has the key `None`."""
    bpy.context.view_layer.update()
    found = {}
    for each in bpy.data.objects:
        if each.BIMObjectProperties.ifc_definition_id:
            element = tool().Ifc.get_entity(each)
            found[element and element.id()] = (shape(each), sorted(it.name for it in each.users_collection))
    for each in bpy.data.materials:
        if each.BIMStyleProperties.ifc_definition_id:
            style = tool().Ifc.get_entity(each)
            found[style and style.id()] = [round(it, 3) for it in each.diffuse_color]
    return found


def state():
    return records(), scene()


def assert_same(found, wanted):
    for one, other in zip(found, wanted, strict=True):
        differing = [key for key in one.keys() | other.keys() if one.get(key) != other.get(key)]
        assert not differing, (len(differing), [(key, one.get(key), other.get(key)) for key in differing[:5]])
