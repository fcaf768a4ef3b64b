# SPDX-License-Identifier: GPL-3.0-or-later
"""Blender draws no panel without a window. This stands in for its layout, and checks each call against its RNA."""

from dataclasses import dataclass, field
from unittest.mock import patch

import bpy
from harness import part

RNA = bpy.types.UILayout.bl_rna
TYPES = {"STRING": str, "ENUM": str, "BOOLEAN": bool, "INT": int, "FLOAT": int | float}


def check_value(definition, value):
    assert isinstance(value, TYPES.get(definition.type, object)), (definition.identifier, value)
    if definition.type == "ENUM":
        assert value in definition.enum_items.keys(), (definition.identifier, value)


def operator_named(idname):
    group, name = idname.split(".")
    return getattr(getattr(bpy.ops, group), name)


class Button:
    def __init__(self, idname, text, icon):
        definition = operator_named(idname).get_rna_type()
        vars(self).update(idname=idname, caption=text, icon=icon, definition=definition, properties={})

    def __setattr__(self, name, value):
        check_value(self.definition.properties[name], value)
        self.properties[name] = value

    def press(self, **more):
        return operator_named(self.idname)("EXEC_DEFAULT", True, **{**self.properties, **more})


@dataclass
class Drawing:
    labels: list = field(default_factory=list)
    buttons: list = field(default_factory=list)

    @property
    def text(self):
        return " ".join(self.labels)

    def all(self, name, **properties):
        named = [it for it in self.buttons if it.idname == f"mortise.{name}"]
        return [it for it in named if properties.items() <= it.properties.items()]

    def button(self, name, **properties):
        return self.all(name, **properties)[0]


class Layout:
    def __init__(self, drawing):
        vars(self)["drawing"] = drawing

    def __setattr__(self, name, value):
        check_value(RNA.properties[name], value)

    def __getattr__(self, name):
        parameters = RNA.functions[name].parameters
        required = [it.identifier for it in parameters if it.is_required and not it.is_output]

        def call(*positional, **named):
            named.update(zip(required, positional, strict=True))
            for key, value in named.items():
                check_value(parameters[key], value)
            if name == "operator":
                self.drawing.buttons.append(Button(named["operator"], named.get("text"), named.get("icon")))
                return self.drawing.buttons[-1]
            if name == "prop":
                assert named["property"] in named["data"].properties.keys()
            if "text" in named:
                self.drawing.labels.append(named["text"])
            return Layout(self.drawing) if name in ("row", "column", "box", "split") else None

        return call


def stand_in(blender_class, **attributes):
    """An object with the methods of a class that only Blender itself can instantiate."""
    own = [it for it in reversed(blender_class.__mro__) if it.__module__.startswith("bl_ext.")]
    methods = {name: it for each in own for name, it in vars(each).items() if type(it) is type(stand_in)}
    instance = type(blender_class.__name__, (), methods)()
    vars(instance).update(attributes)
    return instance


def drawn(draw, *arguments):
    drawing = Drawing()
    draw(Layout(drawing), *arguments)
    return drawing


def sidebar(letters=200):
    """By default it is so wide that no word is broken."""
    drawing = Drawing()
    with patch.object(part("panels.base"), "FEWEST_LETTERS", letters):
        for panel in part("panels").CLASSES:
            if not hasattr(panel, "poll") or panel.poll(bpy.context):
                stand_in(panel, layout=Layout(drawing)).draw(bpy.context)
    return drawing
