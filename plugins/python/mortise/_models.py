"""Reads a model from a path, from bytes, or from an `ifcopenshell.file`, without importing IfcOpenShell."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from . import _budget, _native
from ._values import File

# IfcOpenShell holds the GIL while it writes, so a larger model is written in slices that let a window breathe.
MOST_RECORDS_AT_ONCE = 100_000
SLICE = 2_000
NAME = "model.ifc"


class LiveFile(Protocol):
    """An `ifcopenshell.file`."""

    def to_string(self) -> str: ...


Model: TypeAlias = File | bytes | LiveFile


def is_live(model: Model) -> bool:
    if isinstance(model, str | os.PathLike | bytes | bytearray | memoryview):
        return False
    if not hasattr(model, "begin_transaction"):
        raise TypeError(f"a model is a path, bytes or an ifcopenshell.file, and not {type(model).__name__}")
    return True


def read(model: Model, name: File = NAME) -> _native.Model:
    if isinstance(model, str | os.PathLike):
        return _native.Model(Path(model).absolute(), None)
    return _native.Model(name, text_of(model) if is_live(model) else bytes(model))  # type: ignore[arg-type]


def text_of(file: Any) -> bytes:
    _budget.check("Reading the model", 0, 0)
    numbers = getattr(file, "wrapped_data", file).entity_names()
    if len(numbers) <= MOST_RECORDS_AT_ONCE:
        return str(file.to_string()).encode(errors="surrogateescape")
    numbers = sorted(numbers)
    slices = [_head(file)]
    for start in range(0, len(numbers), SLICE):
        _budget.check("Reading the model", start, len(numbers))
        slices.append("".join(f"{file.by_id(number).to_string()};\n" for number in numbers[start : start + SLICE]))
    return "".join([*slices, "ENDSEC;\nEND-ISO-10303-21;\n"]).encode(errors="surrogateescape")


def _head(file: Any) -> str:
    description, name = file.header.file_description, file.header.file_name
    origin = (name.preprocessor_version, name.originating_system, name.authorization)
    return (
        "ISO-10303-21;\nHEADER;\n"
        f"FILE_DESCRIPTION{_parameter((description.description, description.implementation_level))};\n"
        f"FILE_NAME{_parameter((name.name, name.time_stamp, name.author, name.organization, *origin))};\n"
        f"FILE_SCHEMA(({_parameter(file.schema_identifier)}));\nENDSEC;\nDATA;\n"
    )


def _parameter(value: object) -> str:
    if isinstance(value, tuple | list):
        return f"({','.join(map(_parameter, value))})"
    plain = str(value or "").replace("\\", "\\\\").replace("'", "''")
    return "'" + "".join(it if " " <= it <= "~" else f"\\X4\\{ord(it):08X}\\X0\\" for it in plain) + "'"
