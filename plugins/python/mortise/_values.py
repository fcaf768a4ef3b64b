"""Values, sets of values and variables."""

from __future__ import annotations

import math
import numbers
import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, TypeAlias

Value: TypeAlias = None | bool | str | int | Fraction
"""What a variable has. `None` is an absent module, and a number is in the variable's unit. A date is ISO text."""

Given: TypeAlias = Value | float | Decimal | date
"""What you may give for one. Text may carry a unit, as in `"91 cm"`."""

File: TypeAlias = str | os.PathLike[str]


def exact(value: object) -> Value:
    """A float means the decimal that it prints as."""
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, date):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if not isinstance(value, numbers.Real | Decimal):
        raise TypeError(f"a value is a number, a text, True, False or None, and not {value!r}")
    if not math.isfinite(value):
        raise ValueError(f"{value} is no number that a product can have")
    return Fraction(value if isinstance(value, Decimal) else repr(float(value)))


def pairs(values: Mapping[str, Given] | None, more: Mapping[str, Given]) -> list[tuple[str, Value]]:
    return [(name, exact(value)) for name, value in {**(values or {}), **more}.items()]


def spelt(value: Given) -> str:
    """As people type it. A number that no decimal can hold stays a fraction."""
    value = exact(value)
    if value is None or isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return value
    decimal = Decimal(value.numerator) / value.denominator
    return f"{decimal:f}" if decimal == value else str(value)


def spelt_pairs(values: Mapping[str, Given] | None) -> list[tuple[str, str]]:
    return [(name, spelt(value)) for name, value in (values or {}).items()]


def paths(files: File | Iterable[File]) -> list[Path]:
    """They are absolute, so that a later change of the working folder does no harm."""
    return [Path(file).absolute() for file in ([files] if isinstance(files, str | os.PathLike) else files)]


class Values(Collection[Value]):
    """Some values of a variable, in their order. It may hold millions of numbers, and prints as `600..1380 mm`."""

    def __init__(self, data: dict[str, Any]) -> None:
        self._listed: list[Value] = data["listed"]
        self._runs: list[tuple[int | Fraction, int | Fraction, int]] = data["runs"]
        self._text: str = data["text"]

    def __len__(self) -> int:
        return len(self._listed) + sum(count for _, _, count in self._runs)

    def __iter__(self) -> Iterator[Value]:
        yield from self._listed
        for first, step, count in self._runs:
            for position in range(count):
                number = first + step * position
                yield number.numerator if number.denominator == 1 else number

    def __contains__(self, value: object) -> bool:
        value = exact(value)
        if not isinstance(value, Fraction):
            return value in self._listed
        positions = (((value - first) / (step or 1), count) for first, step, count in self._runs)
        return any(position.denominator == 1 and 0 <= position < count for position, count in positions)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Values) and (self._listed, self._runs) == (other._listed, other._runs)

    def __hash__(self) -> int:
        return hash((*self._listed, *self._runs))

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"<Values {self._text}>"


@dataclass(frozen=True)
class Variable:
    """Something that can be asked or chosen. `titles` has the descriptions of those values that have one.

    The `role` is `requirement`, `attribute`, `module` or `part`. The `purpose` is `product`, `order` for what only sets
    the price, or `helper` for what no form should show.
    """

    name: str
    title: str | None
    role: str
    purpose: str
    unit: str | None
    values: Values
    titles: dict[str, str]


def variable(data: dict[str, Any]) -> Variable:
    return Variable(**{**data, "values": Values(data["values"]), "titles": dict(data["titles"])})


def options(data: list[tuple[str, dict[str, Any]]]) -> dict[str, Values]:
    return {name: Values(values) for name, values in data}
