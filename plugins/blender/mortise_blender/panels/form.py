# SPDX-License-Identifier: GPL-3.0-or-later
"""The form of the selected doors or windows."""

from itertools import groupby

import bpy

from mortise._addon import Explanation, Row, Sheet

from ..session import Session
from .base import LETTERS_OF_ICON, SessionPanel, letters_in_line, paragraph

LABEL_SHARE = 0.45


class FormPanel(SessionPanel):
    bl_idname = "MORTISE_PT_form"
    bl_label = "Selection"

    def draw_session(self, layout: bpy.types.UILayout, own: Session) -> None:
        view = own.editor.view
        # The form of another selection must not be mistaken for this one's.
        is_behind = own.is_behind
        form = layout.column()
        form.enabled = not is_behind
        if view.sheet is None:
            paragraph(form, "Select doors or windows that one of the families fits.", "INFO")
        else:
            _draw_product(form, view.sheet)
        _draw_buttons(form, view.sheet, view.pending)
        if view.sheet is not None:
            _draw_choices(form, view.sheet, own.asked, view.explanation)
        if is_behind:
            layout.operator("mortise.follow", icon="FILE_REFRESH")


def _draw_product(layout: bpy.types.UILayout, sheet: Sheet) -> None:
    paragraph(layout, sheet.heading, "RESTRICT_SELECT_OFF")
    family = _labelled(layout, "Family", sheet.family)
    family.operator("mortise.list_families", text=sheet.family, icon="DOWNARROW_HLT", translate=False)
    if sheet.is_family_decided:
        family.operator("mortise.choose_family", text="", icon="X").family = ""
    if sheet.price:
        layout.label(text=f"Price: {sheet.price}", translate=False)
    paragraph(layout, f"Article: {sheet.article}")
    if sheet.is_applied:
        layout.label(text="This is in the model.", icon="CHECKMARK")
    if sheet.unmet is not None:
        _draw_explanation(layout, sheet.unmet, of_unmet=True)


def _draw_buttons(layout: bpy.types.UILayout, sheet: Sheet | None, pending: int) -> None:
    if sheet is None and not pending:
        return
    layout.operator("mortise.apply", icon="CHECKMARK")
    # It is there even when it has no use, so that the form does not jump with the first choice.
    line = layout.row()
    line.enabled = bool(pending)
    line.operator("mortise.discard", text=f"Discard ({pending} not applied)" if pending else "Discard", icon="TRASH")


def _draw_choices(layout: bpy.types.UILayout, sheet: Sheet, asked: str, explanation: Explanation | None) -> None:
    for group, rows in groupby(sheet.rows, key=lambda row: row.group):
        box = layout.box().column()
        box.label(text=group)
        for row in rows:
            _draw_row(box, row)
            if explanation is not None and row.name == asked:
                _draw_explanation(box, explanation, of_unmet=False)
    switches = layout.column(align=True)
    _draw_switch(switches, "reverse", "Reverse", sheet.is_reversed)
    _draw_switch(switches, "resize_opening", "Resize opening", sheet.resizes_opening)
    _draw_switch(switches, "exclude", "Exclude", sheet.is_excluded)
    for remark in sheet.remarks:
        paragraph(layout, remark, "INFO")


def _labelled(layout: bpy.types.UILayout, label: str, value: str) -> bpy.types.UILayout:
    """The place for the value, which is under its label if the two do not fit side by side."""
    room = letters_in_line()
    if len(label) > room * LABEL_SHARE or len(value) + 2 * LETTERS_OF_ICON > room * (1 - LABEL_SHARE):
        column = layout.column(align=True)
        paragraph(column, label)
        return column.row(align=True)
    split = layout.split(factor=LABEL_SHARE)
    split.label(text=label, translate=False)
    return split.row(align=True)


def _draw_row(layout: bpy.types.UILayout, row: Row) -> None:
    text = row.shown or "Choose"
    line = _labelled(layout, row.label, text)
    if row.is_typed:
        typed = line.operator("mortise.type_value", text=text, icon="GREASEPENCIL", translate=False)
        typed.variable = row.name
        typed.value = "" if row.shown == "(differs)" else row.shown
    else:
        line.operator("mortise.list_values", text=text, icon="DOWNARROW_HLT", translate=False).variable = row.name
    if row.excluded:
        excluded = line.operator("mortise.list_values", text="", icon="QUESTION")
        excluded.variable = row.name
        excluded.excluded = True
    if row.is_decided:
        line.operator("mortise.withdraw", text="", icon="X").variable = row.name


def _draw_switch(layout: bpy.types.UILayout, setting: str, label: str, is_on: bool) -> None:
    line = layout.row()
    line.alignment = "LEFT"
    button = line.operator(
        "mortise.switch", text=label, icon="CHECKBOX_HLT" if is_on else "CHECKBOX_DEHLT", emboss=False
    )
    button.setting = setting
    button.is_on = not is_on


def _draw_explanation(layout: bpy.types.UILayout, explanation: Explanation, of_unmet: bool) -> None:
    box = layout.box()
    paragraph(box, explanation.heading, "ERROR")
    for reason in explanation.reasons:
        paragraph(box, reason, "DOT")
    for index, (text, _) in enumerate(explanation.repairs):
        # A button has only one line, so a longer text stands above it.
        is_long = len(text) + LETTERS_OF_ICON > letters_in_line()
        if is_long:
            paragraph(box, text)
        button = box.operator("mortise.repair", text="Do this" if is_long else text, icon="MODIFIER", translate=False)
        button.index = index
        button.of_unmet = of_unmet
        button.text = text
