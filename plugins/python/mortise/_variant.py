"""Products that can be ordered."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from . import _native
from ._values import File, Value


@dataclass(frozen=True)
class Price:
    """An amount of money, rounded to hundredths."""

    amount: Decimal
    currency: str

    def __str__(self) -> str:
        return f"{self.amount:.2f} {self.currency}"


@dataclass(frozen=True)
class BillLine:
    """One line of a bill of materials: the `item` that fills the module or part `name`, within the module `parent`."""

    name: str
    parent: str | None
    item: str
    title: str | None
    quantity: int
    properties: dict[str, Value]


class Variant:
    """A product that the checker has verified. `variant["width"]` gives a chosen or a computed value."""

    def __init__(self, native: _native.Variant) -> None:
        self._native = native

    @property
    def family(self) -> str:
        """The name of its family."""
        return self._native.family

    @property
    def article(self) -> str:
        """The number by which it is ordered."""
        return self._native.article

    @property
    def part_number(self) -> str:
        """A number that no other variant has."""
        return self._native.part_number

    @property
    def optimal(self) -> bool:
        """Whether it is proved to be the best. It is not if time ran out first."""
        return self._native.optimal

    @property
    def price(self) -> Price | None:
        """`None` if its family has no prices."""
        price = self._native.price
        return None if price is None else Price(Decimal(f"{price[0]}e-2"), price[1])

    @property
    def values(self) -> dict[str, Value]:
        """The value of each variable."""
        return dict(self._native.values())

    @property
    def computed(self) -> dict[str, Value]:
        """The family's `let` values and totals, without rounding."""
        return dict(self._native.computed())

    @property
    def units(self) -> dict[str, str]:
        """The units of those values that have one."""
        return dict(self._native.units())

    @property
    def bill(self) -> list[BillLine]:
        """The bill of materials, each line after its parent."""
        return [BillLine(**{**line, "properties": dict(line["properties"])}) for line in self._native.bill()]

    def write_assembly(self, path: File, style: str = "cad") -> None:
        """Writes it as a STEP AP214 assembly, in the style `cad` or `pdm`."""
        self._native.write_assembly(path, style)

    def __getitem__(self, name: str) -> Value:
        return {**self.computed, **self.values}[name]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Variant) and (self.part_number, self.price) == (other.part_number, other.price)

    def __hash__(self) -> int:
        return hash(self.part_number)

    def __repr__(self) -> str:
        return f"<Variant {self.article}>"


def variant(native: _native.Variant | None) -> Variant | None:
    return None if native is None else Variant(native)
