"""All that an add-on shows, in words. None of it changes once it is made, so a window may draw it at any time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice
from pathlib import Path

from .._forms import Exclusion, Field, Form, Repair
from .._project import Decision
from .._results import Element, Issue
from .._values import Value, Variable, spelt
from .._variant import Price, Variant

# A variable with more numbers than this is typed, not picked.
MOST_LISTED = 40
GROUPS = {"requirement": "Requirements", "attribute": "Options", "module": "Components", "part": "Components"}


@dataclass(frozen=True)
class Option:
    value: Value
    label: str


@dataclass(frozen=True)
class Row:
    """One variable. `shown` is its value in words, and is empty if there is no product."""

    name: str
    label: str
    group: str
    shown: str
    is_decided: bool
    is_typed: bool
    valid_text: str
    valid: list[Option]
    excluded: list[Option]


@dataclass(frozen=True)
class Explanation:
    """Why a value is excluded, or why an element is unmet. Each repair comes with the text of its button."""

    heading: str
    reasons: list[str]
    repairs: list[tuple[str, Repair]]


@dataclass(frozen=True)
class Sheet:
    """The form of the selected elements. `offers` has the name and a label of each family that fits them."""

    global_ids: list[str]
    heading: str
    family: str
    is_family_decided: bool
    offers: list[tuple[str, str]]
    article: str
    price: str
    is_applied: bool
    is_excluded: bool
    is_reversed: bool
    resizes_opening: bool
    remarks: list[str]
    unmet: Explanation | None
    rows: list[Row]


@dataclass(frozen=True)
class Point:
    """An unmet element or an open issue. One of the run as a whole has no GlobalId."""

    global_id: str | None
    label: str
    kind: str
    message: str


@dataclass(frozen=True)
class View:
    """`insertable` has the families that can be put into a wall, each with the names of its width and height."""

    project_file: Path | None = None
    families: list[Path] = field(default_factory=list)
    requirements: list[Path] = field(default_factory=list)
    insertable: dict[str, list[str]] = field(default_factory=dict)
    summary: str = "Add a family or open a project to begin."
    pending: int = 0
    sheet: Sheet | None = None
    explanation: Explanation | None = None
    points: list[Point] = field(default_factory=list)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def label_of(variable: Variable) -> str:
    words = "".join(f" {letter.lower()}" if letter.isupper() else letter for letter in variable.name).strip()
    return variable.title or words[:1].upper() + words[1:]


def words_for(variable: Variable, value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return variable.titles.get(value, value)
    return f"{spelt(value)} {variable.unit}" if variable.unit and value is not None else spelt(value)


def total(elements: Iterable[Element | Variant]) -> str:
    sums: dict[str, Decimal] = {}
    for price in filter(None, (element.price for element in elements)):
        sums[price.currency] = sums.get(price.currency, Decimal()) + price.amount
    return " + ".join(str(Price(amount, currency)) for currency, amount in sorted(sums.items()))


def summary(elements: list[Element]) -> str:
    counts = Counter(element.status for element in elements)
    applied = sum(element.is_in_model for element in elements)
    price = total(elements)
    return (
        f"{counts['configured']} of {counted(len(elements), 'element')} can be supplied{price and f' for {price}'}. "
        f"{applied} in the model, {counts['unmet']} unmet."
    )


def points(elements: list[Element], issues: list[Issue], notes: list[str]) -> list[Point]:
    unmet = [
        Point(it.global_id, it.label, it.status, "\n".join(it.reasons))
        for it in elements
        if it.variant is None and not it.is_left_out
    ]
    own = [Point(it.global_id, it.label, issue.kind, issue.message) for it in elements for issue in it.issues]
    general = [Point(None, "Project", issue.kind, issue.message) for issue in issues]
    said = {issue.message for issue in issues}
    return unmet + general + own + [Point(None, "Project", "note", note) for note in notes if note not in said]


def sheet(form: Form, decisions: list[Decision | None], left_out: int) -> Sheet:
    elements, first = form.elements, form.elements[0]
    articles = {element.article for element in elements}
    reasons = _distinct(elements, lambda it: it.reasons)
    remarks = _distinct(elements, lambda it: [*it.clashes, *it.notes])
    if left_out:
        remarks.insert(0, f"{counted(left_out, 'selected element')} of another kind will stay as before.")
    shown = [field for field in form.fields.values() if field.variable.purpose != "helper"]
    return Sheet(
        global_ids=list(dict.fromkeys(element.global_id for element in elements)),
        heading=" ".join(filter(None, [first.mark, first.name])) or first.global_id
        if len(elements) == 1
        else counted(len(elements), "element"),
        family=form.family.name,
        is_family_decided=all(it and it.family for it in decisions),
        offers=[(offer.family, _offer(offer.family, elements)) for offer in first.offers],
        article=(first.article or "no product") if len(articles) == 1 else f"{len(articles)} different",
        price=total(elements),
        is_applied=all(element.is_in_model for element in elements),
        is_excluded=all(it and it.excluded for it in decisions),
        is_reversed=all(it and it.reversed for it in decisions),
        resizes_opening=all(it and it.resizes_opening for it in decisions),
        remarks=remarks,
        unmet=Explanation("There is no product", reasons, _buttons(form, form.repairs)) if reasons else None,
        rows=sorted(map(_row, shown), key=lambda row: list(GROUPS.values()).index(row.group)),
    )


def explanation(form: Form, name: str, value: Value, exclusion: Exclusion) -> Explanation:
    variable = form[name].variable
    is_bare_number = isinstance(value, str) and variable.unit and value.strip()[-1:].isdigit()
    words = f"{value} {variable.unit}" if is_bare_number else words_for(variable, value)
    heading = f"{label_of(variable)}: {words} is ruled out by"
    return Explanation(heading, exclusion.reasons, _buttons(form, exclusion.repairs))


def _distinct(elements: list[Element], lines: Callable[[Element], list[str]]) -> list[str]:
    """A line that only some of the elements have names them."""
    owners: dict[str, list[str]] = {}
    for element in elements:
        for line in dict.fromkeys(lines(element)):
            owners.setdefault(line[:1].upper() + line[1:], []).append(element.label)
    return [
        line if len(own) == len(elements) else f"{own[0] if len(own) == 1 else counted(len(own), 'element')}: {line}"
        for line, own in owners.items()
    ]


def _offer(family: str, elements: list[Element]) -> str:
    variants = [offer.variant for element in elements for offer in element.offers if offer.family == family]
    if None in variants:
        return f"{family} (no offer)"
    price = total(variant for variant in variants if variant is not None)
    return f"{family} ({price})" if price else family


def _row(field: Field) -> Row:
    variable = field.variable
    is_typed = len(variable.values) > MOST_LISTED and not isinstance(list(islice(variable.values, 2))[-1], str)
    valid, excluded = (
        [] if is_typed else [Option(value, words_for(variable, value)) for value in values]
        for values in (field.valid, field.excluded)
    )
    values = field.values or field.decided
    return Row(
        name=variable.name,
        label=label_of(variable),
        group=GROUPS.get(variable.role, "Options"),
        shown="(differs)" if len(values) > 1 else "".join(words_for(variable, value) for value in values),
        is_decided=bool(field.decided),
        is_typed=is_typed,
        valid_text=str(field.valid),
        valid=valid,
        excluded=excluded,
    )


def _buttons(form: Form, repairs: list[Repair]) -> list[tuple[str, Repair]]:
    def text(repair: Repair) -> str:
        chosen = [(form[name].variable, value) for name, value in repair.values.items()]
        settings = " and ".join(f"{label_of(it).lower()} to {words_for(it, value)}" for it, value in chosen)
        withdrawn = " and ".join(label_of(form[name].variable).lower() for name in repair.withdrawn)
        return f"Set {settings}{withdrawn and f', and withdraw your {withdrawn}'}"

    return [(text(repair), repair) for repair in repairs]
