# SPDX-License-Identifier: GPL-3.0-or-later
"""Tells when Bonsai has saved the model. It has no hook for that, so its operator is wrapped."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import bpy

from . import model

# Bonsai writes these as copies, and goes on with the file that it had.
COPIES = {".ifczip", ".ifcjson"}


@dataclass(frozen=True)
class Saved:
    file: Any
    path: Path


_wrapped: tuple[Any, Any] | None = None


def watch(listener: Callable[[Saved], str | None]) -> None:
    """What the listener returns is reported as an error of the save."""
    global _wrapped
    operator_class = bpy.types.Operator.bl_rna_get_subclass_py("BIM_OT_save_project")
    original = operator_class._execute

    def save(operator: bpy.types.Operator, context: bpy.types.Context) -> Any:
        file = model.file()
        result = original(operator, context)
        written, path = Path(operator.filepath).absolute(), model.path()
        if path is not None and (written.suffix not in COPIES or written == path):
            if fault := listener(Saved(file, path)):
                operator.report({"ERROR"}, fault)
        return result

    operator_class._execute = save
    _wrapped = (operator_class, original)


def unwatch() -> None:
    global _wrapped
    if _wrapped is not None:
        operator_class, original = _wrapped
        operator_class._execute = original
        _wrapped = None
