"""The database of configured products."""

from __future__ import annotations

import builtins
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, cast

from . import _native
from ._family import Family
from ._results import from_json
from ._values import File, Given, spelt

Rows: TypeAlias = list[dict[str, Any]]


@dataclass(frozen=True)
class Exported:
    """How many variants an export has, its files beside the manifest, and what you should know."""

    products: int
    files: list[str]
    notes: list[str]


def _rows(text: str) -> Rows:
    return cast(Rows, from_json(text))


class Store:
    """An SQLite file or a `postgres://` address, in which `Project.write` and `Family.solve_orders` record runs.

    Each answer is a list of rows, as in the JSON of `mortise store`. The store is opened for each call.
    """

    def __init__(self, location: File) -> None:
        self._native = _native.Store(location)

    def add(self, *families: Family) -> Rows:
        """Records families without a run."""
        return _rows(self._native.add([family._native for family in families]))

    def list(self, what: str, project: str | None = None) -> Rows:
        """The `families`, `projects`, `runs` or `variants`."""
        return _rows(self._native.list(what, project))

    def show(self, what: str, key: str | int) -> dict[str, Rows]:
        """All about one `family`, `run` or `variant`."""
        return cast(dict[str, Rows], from_json(self._native.show(what, str(key))))

    def release(self, *numbers: str, run: int | None = None) -> Rows:
        """Releases the variants with these part numbers, or those of a run. Nothing about them changes afterwards."""
        return _rows(self._native.advance(builtins.list(numbers), run, "released"))

    def obsolete(self, *numbers: str, run: int | None = None) -> Rows:
        """Marks variants as no longer to be ordered."""
        return _rows(self._native.advance(builtins.list(numbers), run, "obsolete"))

    def compare(self, old: int, new: int) -> Rows:
        """What differs between two runs."""
        return _rows(self._native.compare(old, new))

    def where_used(self, value: Given, name: str | None = None, *, history: bool = False) -> Rows:
        """Where a part, or the value of the variable `name`, is used. With `history`, older runs count too."""
        return _rows(self._native.where_used(name, spelt(value), history))

    def impact(self, family: Family) -> Rows:
        """The stored variants that a new version of their family changes or rules out."""
        return _rows(self._native.impact(family._native))

    def export(
        self,
        to: str,
        folder: File,
        *,
        project: str | None = None,
        state: str | None = None,
        changed: bool = False,
        options: Mapping[str, str] | None = None,
    ) -> Exported:
        """Writes parts and bills of materials in a format such as `csv` or `ap242-xml`, as `mortise export` does."""
        return Exported(*self._native.export(to, folder, (project, state, changed), dict(options or {})))
