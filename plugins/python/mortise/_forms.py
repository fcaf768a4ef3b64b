"""What can be chosen for some elements of a project."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from . import _native, _results
from ._family import Family
from ._results import Element
from ._values import Given, Value, Values, Variable, exact


@dataclass(frozen=True)
class Field:
    """How one variable stands.

    With a `valid` value every element meets all that is asked of it, and the other values are `excluded`. `values` are
    those of the elements' products, and `decided` those that you have chosen. Each has several if the elements differ.
    """

    variable: Variable
    valid: Values
    excluded: Values
    values: list[Value]
    decided: list[Value]


@dataclass(frozen=True)
class Repair:
    """Values to decide and decisions to withdraw, with which all the elements get a product. See `Project.repair`."""

    values: dict[str, Value]
    withdrawn: list[str]


@dataclass(frozen=True)
class Exclusion:
    """The requirements, decisions and rules that together rule out a value, and the ways to have it all the same.

    A repair may overrule the model or a schedule. There is none if an IDS or a binding list stands against the value.
    """

    reasons: list[str]
    repairs: list[Repair]


class Form:
    """The values of one family for some elements, as the project stood when `Project.form` made it.

    `form["finish"]` is a `Field`. If some of the `elements` are unmet, each of `repairs` gives them all a product.
    """

    def __init__(self, project: _native.Project, family: Family, data: dict[str, Any]) -> None:
        self._project = project
        self.family = family
        self.elements: list[Element] = [_results.element(each) for each in data["elements"]]
        self.repairs: list[Repair] = [Repair(dict(values), []) for values in data["repairs"]]
        self.fields: dict[str, Field] = {
            variable.name: Field(variable, Values(it["valid"]), Values(it["excluded"]), it["values"], it["decided"])
            for variable, it in zip(family.variables.values(), data["fields"], strict=True)
        }

    def __getitem__(self, name: str) -> Field:
        return self.fields[name]

    def why_not(self, name: str, value: Given) -> Exclusion | None:
        """Why a value is excluded, or `None` if it is valid."""
        global_ids = [element.global_id for element in self.elements]
        found = self._project.exclusion(global_ids, self.family.name, (name, exact(value)))
        if found is None:
            return None
        return Exclusion(found[0], [Repair(dict(values), withdrawn) for values, withdrawn in found[1]])

    def __repr__(self) -> str:
        return f"<Form of {self.family.name} for {len(self.elements)} elements>"
