# SPDX-License-Identifier: GPL-3.0-or-later
"""Changes the model as one step of Blender's undo."""

from collections.abc import Callable
from typing import Any, TypeAlias

import bpy

OnUndo: TypeAlias = Callable[[Callable[[], None], Callable[[], None]], None]
"""Takes what is to be called when the step is undone, and when it is redone."""

_operator: type | None = None
_work: list[Callable[[OnUndo], None]] = []
_errors: list[Exception] = []


def run(work: Callable[[OnUndo], None]) -> None:
    """Raises what the work raises."""
    _work.append(work)
    try:
        # `True` lets the operator push its own undo step, so the callers need none when they change nothing.
        bpy.ops.mortise.change_model("EXEC_DEFAULT", True)
    finally:
        _work.clear()
    if _errors:
        raise _errors.pop()


def register() -> None:
    global _operator
    from bonsai import tool
    from bonsai.bim.ifc import IfcStore

    class ChangeModel(bpy.types.Operator, tool.Ifc.Operator):
        """Change the IFC model"""

        bl_idname = "mortise.change_model"
        bl_label = "Mortise"
        bl_options = {"INTERNAL", "UNDO"}

        @classmethod
        def poll(cls, context: bpy.types.Context) -> bool:
            return bool(_work)

        def _execute(self, context: bpy.types.Context) -> None:
            def on_undo(undone: Callable[[], None], redone: Callable[[], None]) -> None:
                IfcStore.add_transaction_operation(self, rollback=_without_data(undone), commit=_without_data(redone))

            try:
                _work[0](on_undo)
            except Exception as error:
                # Bonsai would show it as a crash of its own, with a traceback.
                _errors.append(error)

    bpy.utils.register_class(ChangeModel)
    _operator = ChangeModel


def unregister() -> None:
    global _operator
    if _operator is not None:
        bpy.utils.unregister_class(_operator)
        _operator = None


def _without_data(call: Callable[[], None]) -> Callable[[Any], None]:
    return lambda data: call()
