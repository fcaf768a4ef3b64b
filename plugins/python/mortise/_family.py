"""Product families, and the questions that they answer on their own."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from . import _native, _results
from ._errors import Diagnostic, InputError
from ._results import Batch
from ._session import Session, answer, whole
from ._values import File, Given, Values, Variable, options, pairs, spelt_pairs, variable
from ._variant import Variant


class Family:
    """All the products that a manufacturer offers under one description. `load` and `parse` make one.

    Choices are keywords, or a mapping where a name is none that Python allows, such as `"rack[1].width"`.
    """

    def __init__(self, native: _native.Family, path: Path | None = None) -> None:
        self._native = native
        self._path = path

    @property
    def name(self) -> str:
        """The name by which projects and stores know it."""
        return self._native.name

    @property
    def title(self) -> str | None:
        """Its description."""
        return self._native.title

    @property
    def version(self) -> str | None:
        """As the manufacturer calls it."""
        return self._native.version

    @property
    def manufacturer(self) -> str | None:
        """Who makes it."""
        return self._native.manufacturer

    @property
    def fits(self) -> list[str]:
        """The IFC classes of the elements that it can supply."""
        return self._native.fits

    @cached_property
    def variables(self) -> dict[str, Variable]:
        """By their names, in the author's order."""
        return {data["name"]: variable(data) for data in self._native.variables()}

    def count(self, choices: Mapping[str, Given] | None = None, /, **more: Given) -> int:
        """The exact number of variants that have these choices."""
        return whole(answer(self._native.count(pairs(choices, more))))

    def options(self, choices: Mapping[str, Given] | None = None, /, **more: Given) -> dict[str, Values]:
        """For each variable, the values that still lead to a variant. Raises `NoVariant` if the choices clash."""
        return options(answer(self._native.options(pairs(choices, more))))

    def solve(self, choices: Mapping[str, Given] | None = None, /, **more: Given) -> Variant:
        """The best variant that has these choices. Raises `NoVariant`, with the reasons, if there is none."""
        return self.best(1, choices, **more)[0]

    def best(self, most: int, choices: Mapping[str, Given] | None = None, /, **more: Given) -> list[Variant]:
        """Up to `most` variants, the best first. Otherwise it is like `solve`."""
        if most < 1:
            raise ValueError("ask for at least one variant")
        return [Variant(native) for native in answer(self._native.best(pairs(choices, more), most))]

    def plan(self, choices: Mapping[str, Given] | None = None, /, **more: Given) -> dict[str, Any]:
        """The best plan of the family's process, as in the JSON of `mortise plan`."""
        plan: dict[str, Any] = _results.from_json(answer(self._native.plan(pairs(choices, more))))
        return plan

    def session(self) -> Session:
        """A session with no choice yet."""
        return Session(self._native)

    def check(self) -> list[Diagnostic]:
        """What the author should look at, such as an option that no variant has."""
        return [Diagnostic(message, file or None, line or None) for message, file, line in self._native.check()]

    def publish(self, path: File, format: str | None = None) -> list[str]:
        """Writes it without what is private, and returns what else the format does not carry.

        The formats are those of `mortise publish`, and the default is STEP.
        """
        return self._native.publish(path, format)

    def solve_orders(
        self,
        orders: File,
        *,
        settings: Mapping[str, Given] | None = None,
        output: File | None = None,
        assemblies: File | None = None,
        assembly_style: str = "cad",
        store: File | None = None,
        project: str | None = None,
    ) -> Batch:
        """Configures each row of an order list, as `mortise solve --batch` does. An order that is unmet is no error.

        `settings` fill what a row leaves open, and `output` is a CSV or XLSX file for the results.
        """
        given = {
            "settings": spelt_pairs(settings),
            "output": output,
            "assemblies": assemblies,
            "assembly_style": assembly_style,
            "store": store,
            "project": project,
        }
        return _results.batch(self._native.solve_orders(orders, given))

    def __repr__(self) -> str:
        return f"<Family {self.name}>"


def load(path: File, name: str | None = None) -> Family:
    """The family in a file of any format that Mortise reads. Give its `name` if the file has several."""
    return Family(_native.load(path, True, name)[0], Path(path).absolute())


def load_all(path: File) -> list[Family]:
    """All families in a file."""
    return [Family(native, Path(path).absolute()) for native in _native.load(path, False, None)]


def parse(source: str | bytes, file_name: File = "text.family") -> Family:
    """The one family in a text. Messages call it `file_name`, and its tables are looked for beside that."""
    found = _native.parse(file_name, source.encode() if isinstance(source, str) else source)
    if len(found) != 1:
        raise InputError(f"{file_name}: this text has {len(found)} families, and one was expected")
    return Family(found[0])


def examples(folder: File) -> list[Path]:
    """Writes the example families and the example house into a folder, and returns their paths."""
    return _native.examples(folder)
