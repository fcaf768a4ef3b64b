# SPDX-License-Identifier: GPL-3.0-or-later
# mypy: disable-error-code="valid-type"
"""The form's choices. None of them changes the model."""

import bpy
from bpy.props import BoolProperty, EnumProperty, IntProperty, StringProperty

import mortise
from mortise._addon import Row, Sheet

from .. import session
from ..panels import menus
from ..session import Session
from .base import EditorOperator, ModelOperator, Work


def _sheet() -> Sheet | None:
    return session.current().editor.view.sheet


def _row(variable: str) -> Row | None:
    sheet = _sheet()
    return next((row for row in sheet.rows if row.name == variable), None) if sheet else None


class Choose(EditorOperator):
    """Give the selected elements this value, or see why it is ruled out"""

    bl_idname = "mortise.choose"
    bl_label = "Choose"

    variable: StringProperty(options={"HIDDEN"})
    value: StringProperty(name="Value", description="The label of an option, or a value such as 910 or 91 cm")

    def work(self, own: Session) -> Work:
        variable, text = self.variable, self.value
        own.asked = variable

        def choose() -> None:
            sheet = own.editor.view.sheet
            rows = [row for row in sheet.rows if row.name == variable] if sheet else []
            if sheet and not rows:
                raise mortise.InputError(f"{sheet.family} has no {variable}")
            options = {option.label: option.value for row in rows for option in (*row.excluded, *row.valid)}
            own.editor.choose(variable, options.get(text, text))

        return choose


class TypeValue(ModelOperator):
    """Type a value, with or without its unit"""

    bl_idname = "mortise.type_value"
    bl_label = "Type a Value"
    bl_property = "value"

    variable: StringProperty(options={"HIDDEN"})
    value: StringProperty(name="Value")

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        return context.window_manager.invoke_props_dialog(self)

    def draw(self, context: bpy.types.Context) -> None:
        if row := _row(self.variable):
            menus.draw_typed_value(self.layout, self, row)

    def execute(self, context: bpy.types.Context) -> set[str]:
        try:
            return bpy.ops.mortise.choose("INVOKE_DEFAULT", True, variable=self.variable, value=self.value)
        except RuntimeError as error:
            # Blender turns the error that an inner operator reports into an exception.
            self.report({"ERROR"}, str(error).removeprefix("Error: ").strip())
            return {"CANCELLED"}


class ListValues(ModelOperator):
    bl_idname = "mortise.list_values"
    bl_label = "Values"

    variable: StringProperty()
    excluded: BoolProperty(options={"SKIP_SAVE"})

    @classmethod
    def description(cls, context: bpy.types.Context, properties: bpy.types.OperatorProperties) -> str:
        return "List the values that are ruled out, to see why" if properties.excluded else "Pick a valid value"

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        row, excluded = _row(self.variable), self.excluded
        if row is not None:
            context.window_manager.popup_menu(
                lambda menu, context: menus.draw_values(menu.layout, row, excluded),
                title="Ruled out; pick one to see why" if excluded else row.label,
            )
        return {"FINISHED"}


class ListFamilies(ModelOperator):
    """Pick the family that supplies the selected elements"""

    bl_idname = "mortise.list_families"
    bl_label = "Families"

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> set[str]:
        sheet = _sheet()
        if sheet is not None:
            context.window_manager.popup_menu(lambda menu, context: menus.draw_families(menu.layout, sheet))
        return {"FINISHED"}


class Withdraw(EditorOperator):
    """Take back your decision on this value"""

    bl_idname = "mortise.withdraw"
    bl_label = "Withdraw"

    variable: StringProperty()

    def work(self, own: Session) -> Work:
        variable = self.variable
        return lambda: own.editor.withdraw(variable)


class Repair(EditorOperator):
    bl_idname = "mortise.repair"
    bl_label = "Repair"

    index: IntProperty(min=0)
    of_unmet: BoolProperty(options={"SKIP_SAVE"})
    text: StringProperty(options={"SKIP_SAVE"})

    @classmethod
    def description(cls, context: bpy.types.Context, properties: bpy.types.OperatorProperties) -> str:
        return str(properties.text)

    def work(self, own: Session) -> Work:
        view = own.editor.view
        explanation = view.sheet.unmet if self.of_unmet and view.sheet else view.explanation
        if explanation is None or self.index >= len(explanation.repairs):
            raise mortise.InputError("that repair is no longer on offer")
        _, repair = explanation.repairs[self.index]
        return lambda: own.editor.repair(repair)


class ChooseFamily(EditorOperator):
    """Say which family supplies the selected elements"""

    bl_idname = "mortise.choose_family"
    bl_label = "Choose Family"

    family: StringProperty(description="If it is empty, the best offer wins", options={"SKIP_SAVE"})

    def work(self, own: Session) -> Work:
        family = self.family or None
        return lambda: own.editor.choose_family(family)


SWITCHES = {
    "reverse": ("Reverse", "Turn the product to the other side of the wall"),
    "resize_opening": ("Resize opening", "Let the opening follow the size of the product"),
    "exclude": ("Exclude", "Leave these elements as they are"),
}


class Switch(EditorOperator):
    bl_idname = "mortise.switch"
    bl_label = "Switch"

    setting: EnumProperty(items=[(name, label, description) for name, (label, description) in SWITCHES.items()])
    is_on: BoolProperty()

    @classmethod
    def description(cls, context: bpy.types.Context, properties: bpy.types.OperatorProperties) -> str:
        return SWITCHES[properties.setting][1]

    def work(self, own: Session) -> Work:
        method, is_on = getattr(own.editor, self.setting), self.is_on
        return lambda: method(is_on)


class Discard(EditorOperator):
    """Drop the choices that are not applied"""

    bl_idname = "mortise.discard"
    bl_label = "Discard"

    def work(self, own: Session) -> Work:
        return own.editor.discard


CLASSES = [Choose, TypeValue, ListValues, ListFamilies, Withdraw, Repair, ChooseFamily, Switch, Discard]
