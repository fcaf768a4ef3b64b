"""Configuring one product step by step."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeVar

from . import _native
from ._errors import NoVariant
from ._values import Given, Value, Values, exact, options, pairs
from ._variant import Variant

T = TypeVar("T")


def answer(reply: tuple[T | None, dict[str, Any] | None]) -> T:
    found, refusal = reply
    if refusal is not None:
        raise NoVariant(refusal["reasons"], dict(refusal["choices"]), [dict(repair) for repair in refusal["repairs"]])
    assert found is not None
    return found


def whole(digits: str) -> int:
    """`int` refuses text of more than 4,300 digits, which a count may have."""
    return int(Decimal(digits))


@dataclass(frozen=True)
class Standing:
    """Whether a value is `open`, `excluded` or `forced`, and the choices and rules that make it so."""

    kind: str
    reasons: list[str]


class Session:
    """Choices in any order, after each of which exactly those values are on offer that still lead to a variant.

    `Family.session` makes one. A step that raises leaves it as it was.
    """

    def __init__(self, family: _native.Family) -> None:
        self._family = family
        self._native = family.session()

    @property
    def choices(self) -> dict[str, Value]:
        """Those that are made, the oldest first."""
        return dict(self._native.choices())

    def options(self) -> dict[str, Values]:
        """The valid values of each variable."""
        return options(self._native.options())

    def choose(self, choices: Mapping[str, Given] | None = None, /, **more: Given) -> dict[str, Values]:
        """Takes all of these choices or none, and returns the new options of the variables that have changed.

        Raises `NoVariant` if they clash with the earlier ones. Any of its `repairs` can be given to `revise`.
        """
        return options(answer(self._native.choose(pairs(choices, more), [])))

    def revise(self, choices: Mapping[str, Given], withdrawn: Iterable[str]) -> dict[str, Values]:
        """Like `choose`, and withdraws the choices of other variables in the same step."""
        return options(answer(self._native.choose(pairs(choices, {}), list(withdrawn))))

    def withdraw(self, *names: str) -> dict[str, Values]:
        """Withdraws the choices of these variables."""
        return self.revise({}, names)

    def reset(self) -> dict[str, Values]:
        """Withdraws all choices."""
        return self.revise({}, self.choices)

    def add_piece(self, part: str) -> dict[str, Values]:
        """Gives a part one more piece."""
        return options(answer(self._native.add_piece(part)))

    def remove_piece(self, part: str, piece: int | None = None) -> dict[str, Values]:
        """Removes the last piece of a part, or the one with this number from 1. Later pieces keep their choices."""
        return options(answer(self._native.remove_piece(part, piece)))

    def why(self, name: str, value: Given) -> Standing:
        """Where a value stands under the choices."""
        return Standing(*self._native.why(name, exact(value)))

    def count(self) -> int:
        """The exact number of variants under the choices."""
        return whole(self._native.count())

    def solve(self) -> Variant:
        """The best variant under the choices."""
        return Variant(answer(self._family.best(self._native.choices(), 1))[0])
