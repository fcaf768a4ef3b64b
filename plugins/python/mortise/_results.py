"""What becomes of elements, orders and whole runs."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from ._variant import Price, Variant, variant


@dataclass(frozen=True)
class Issue:
    """Something to look at, although nothing has failed. Programs may rely on its `kind`, such as `opening`."""

    kind: str
    message: str


@dataclass(frozen=True)
class Offer:
    """One family's best product for an element, or its reasons for having none."""

    family: str
    variant: Variant | None
    reasons: list[str]


@dataclass(frozen=True)
class Element:
    """What becomes of a door, a window or an appliance.

    Its `status` is `configured`, `unmet` or `skipped`. Unless it has a `variant`, `reasons` says why. `is_in_model`
    says whether the model already has that very product, and `is_left_out` whether it is skipped because you have
    excluded it or not selected it. Only the elements of a `Run` have a `type_mark`.
    """

    global_id: str
    ifc_class: str
    name: str | None
    mark: str | None
    type_mark: str | None = field(repr=False)
    storey: str | None = field(repr=False)
    status: str
    family: str = field(repr=False)
    variant: Variant | None
    offers: list[Offer] = field(repr=False)
    reasons: list[str] = field(repr=False)
    issues: list[Issue] = field(repr=False)
    clashes: list[str] = field(repr=False)
    notes: list[str] = field(repr=False)
    is_in_model: bool = field(repr=False)
    is_left_out: bool = field(repr=False)

    @property
    def label(self) -> str:
        """Its mark, or else its name or its GlobalId."""
        return self.mark or self.name or self.global_id

    @property
    def article(self) -> str | None:
        """That of its variant."""
        return None if self.variant is None else self.variant.article

    @property
    def price(self) -> Price | None:
        """That of its variant."""
        return None if self.variant is None else self.variant.price


@dataclass(frozen=True)
class Finding:
    """What an IDS still finds wrong with the configured model. A `regression` is a fault that is new."""

    origin: str
    global_id: str | None
    name: str | None
    message: str
    regression: bool


@dataclass(frozen=True)
class Total:
    """What one maker, or the best mix if `maker` is `None`, would supply. There is one price for each currency."""

    maker: str | None
    asked: int
    offered: int
    unpriced: int
    prices: list[Price]


@dataclass(frozen=True)
class Run:
    """What was written or applied.

    `issues` and `notes` are about no one element. `revision` is what differs from the last run, as in the JSON of
    `mortise configure`, and `stored_as` is the run's number in the store.
    """

    elements: list[Element] = field(repr=False)
    issues: list[Issue]
    notes: list[str]
    findings: list[Finding]
    totals: list[Total]
    revision: dict[str, Any] | None = field(repr=False)
    stored_as: int | None


@dataclass(frozen=True)
class Order:
    """What becomes of one row of an order list. Its `status` is as for an `Element`."""

    id: str
    name: str | None
    quantity: int
    status: str
    variant: Variant | None
    reasons: list[str]
    notes: list[str]


@dataclass(frozen=True)
class Batch:
    """The results of an order list. `stored_as` is the run's number in the store."""

    orders: list[Order] = field(repr=False)
    notes: list[str]
    stored_as: int | None


def from_json(text: str) -> Any:
    """Decimals keep the digits that were written."""
    return json.loads(text, parse_float=Decimal)


def element(data: dict[str, Any]) -> Element:
    offers = [Offer(family, variant(native), reasons) for family, native, reasons in data["offers"]]
    issues = [Issue(*issue) for issue in data["issues"]]
    return Element(**{**data, "variant": variant(data["variant"]), "offers": offers, "issues": issues})


def run(data: dict[str, Any]) -> Run:
    summary = from_json(data["summary"])
    totals = [
        Total(**{**total, "prices": [Price(Decimal(amount), code) for code, amount in total["prices"].items()]})
        for total in summary["totals"]
    ]
    return Run(
        elements=[element(each) for each in data["elements"]],
        issues=[Issue(**issue) for issue in summary["issues"]],
        notes=summary["notes"],
        findings=[Finding(**finding) for finding in summary["findings"]],
        totals=totals,
        revision=summary["revision"],
        stored_as=summary["run"],
    )


def batch(data: dict[str, Any]) -> Batch:
    orders = [Order(**{**order, "variant": variant(order["variant"])}) for order in data["orders"]]
    return Batch(**{**data, "orders": orders})
