"""Checking a model against IDS files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from . import _models
from ._models import Model
from ._results import from_json
from ._values import File, paths


@dataclass(frozen=True)
class Failing:
    """An object that fails a specification. `instance` is the number of its record."""

    instance: int
    global_id: str | None
    ifc_class: str
    name: str | None
    reasons: list[str]


@dataclass(frozen=True)
class Specification:
    """How the model does on one specification. `reason` says why it fails as a whole, if it does."""

    file: str
    name: str
    passed: bool
    applicable: int
    reason: str | None
    note: str | None
    failing: list[Failing]


@dataclass(frozen=True)
class Audit:
    """How a model does on some IDS files."""

    passed: bool
    specifications: list[Specification]
    notes: list[str]


def audit(model: Model, requirements: File | Iterable[File]) -> Audit:
    """Checks a path, bytes or an `ifcopenshell.file` against IDS files, as `mortise audit` does."""
    data = from_json(_models.read(model).audit(paths(requirements)))
    specifications = []
    for each in data["specifications"]:
        failing = [Failing(ifc_class=it.pop("class"), **it) for it in each.pop("failing")]
        specifications.append(Specification(failing=failing, **each))
    return Audit(data["passed"], specifications, data["notes"])
