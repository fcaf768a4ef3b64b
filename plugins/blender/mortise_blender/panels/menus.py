# SPDX-License-Identifier: GPL-3.0-or-later
"""What pops up from the form."""

import bpy

from mortise._addon import Row, Sheet

from .base import paragraph

# That of `invoke_props_dialog`.
DIALOG_WIDTH = 300


def draw_values(layout: bpy.types.UILayout, row: Row, excluded: bool) -> None:
    # A menu would only execute its entries, which blocks the window.
    layout.operator_context = "INVOKE_DEFAULT"
    options = row.excluded if excluded else row.valid
    for option in options:
        icon = "CHECKMARK" if option.label == row.shown else "BLANK1"
        entry = layout.operator("mortise.choose", text=option.label, icon=icon, translate=False)
        entry.variable = row.name
        entry.value = option.label
    if not options:
        layout.label(text="No value is valid.")


def draw_families(layout: bpy.types.UILayout, sheet: Sheet) -> None:
    layout.operator_context = "INVOKE_DEFAULT"
    layout.operator("mortise.choose_family", text="Best offer").family = ""
    for name, label in sheet.offers:
        layout.operator("mortise.choose_family", text=label, translate=False).family = name


def draw_typed_value(layout: bpy.types.UILayout, operator: bpy.types.Operator, row: Row) -> None:
    layout.prop(operator, "value", text=row.label, translate=False)
    paragraph(layout, f"Valid: {row.valid_text or 'none'}", width=DIALOG_WIDTH)
    paragraph(layout, "Type another value to see why it is ruled out.", width=DIALOG_WIDTH)
