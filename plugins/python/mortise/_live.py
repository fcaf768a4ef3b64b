"""Changes an `ifcopenshell.file` in place, record by record and within one transaction."""

from __future__ import annotations

import signal
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from graphlib import TopologicalSorter
from typing import Any

from . import _budget
from ._errors import Error, LiveModelError
from ._results import Run

RECORDS_BETWEEN_CHECKS = 200


@dataclass(frozen=True)
class Applied:
    """What `Project.apply` has done.

    `redraw` has the GlobalIds of the products that look different now, which include walls whose openings have changed.
    `added` and `removed` are those of the objects and types that are new or gone. The other three have the numbers of
    all records that were touched. If there are none, the model has no new transaction either.
    """

    run: Run = field(repr=False)
    redraw: list[str]
    added: list[str]
    removed: list[str]
    added_records: list[int] = field(repr=False)
    changed_records: list[int] = field(repr=False)
    removed_records: list[int] = field(repr=False)

    @property
    def has_changes(self) -> bool:
        """Whether the model is different now."""
        return bool(self.added_records or self.changed_records or self.removed_records)


def apply(file: Any, changes: dict[str, Any], run: Run, finish: Callable[[], None]) -> Applied:
    """`finish` is called once the changes are in, before Ctrl-C can strike again."""
    added = {number: (entity, attributes) for number, entity, attributes in changes["added"]}
    changed = {number: attributes for number, _, attributes in changes["changed"]}
    removed: list[int] = changes["removed"]
    with _deferred_interrupt() as check_interrupt:
        gone = _objects(file, removed)
        if added or changed or removed:
            with _transaction(file):
                total = len(added) + len(changed) + len(removed)
                for done, _ in enumerate(_edit(file, added, changed, removed)):
                    check_interrupt()
                    if done % RECORDS_BETWEEN_CHECKS == 0:
                        _budget.check("Changing the model", done, total)
        finish()
    new = _objects(file, added)
    refitted = [it.global_id for it in run.elements if it.variant is not None and not it.is_in_model]
    redraw = dict.fromkeys([*refitted, *_showing(file, [*changed, *(it for it in added if _is_product(file, it))])])
    return Applied(run, list(redraw), new, gone, list(added), list(changed), removed)


def _edit(file: Any, added: dict[int, Any], changed: dict[int, Any], removed: list[int]) -> Iterator[None]:
    """Yields after each record. In this order no record refers to a missing one, not even on undo or redo."""
    needs = {number: [it for it in _references(record[1]) if it in added] for number, record in added.items()}
    for number in TopologicalSorter(needs).static_order():
        entity, attributes = added[number]
        instance = file.create_entity(entity, id=number)
        for position, value in enumerate(attributes):
            if value is not None and value is not ...:
                instance[position] = _live(file, value)
        yield
    for number, attributes in changed.items():
        instance = file.by_id(number)
        for position, value in enumerate(attributes):
            if value is not ... and value != _plain(instance[position]):
                instance[position] = _live(file, value)
        yield
    going = set(removed)
    needs = {number: [it for it in _references(_plain(tuple(file.by_id(number)))) if it in going] for number in removed}
    for number in reversed(list(TopologicalSorter(needs).static_order())):
        file.remove(file.by_id(number))
        yield


def _live(file: Any, value: Any) -> Any:
    if isinstance(value, tuple):
        return tuple(_live(file, item) for item in value)
    if isinstance(value, dict):
        return (
            file.by_id(value["id"]) if "id" in value else file.create_entity(value["type"], _live(file, value["value"]))
        )
    return value


def _plain(value: Any) -> Any:
    """The inverse of `_live`."""
    if isinstance(value, tuple):
        return tuple(map(_plain, value))
    if hasattr(value, "is_a"):
        return {"id": value.id()} if value.id() else {"type": value.is_a().upper(), "value": _plain(value[0])}
    return value


def _references(value: Any) -> Iterator[int]:
    if isinstance(value, tuple | list):
        for item in value:
            yield from _references(item)
    elif isinstance(value, dict):
        yield from [value["id"]] if "id" in value else _references(value["value"])


@contextmanager
def _transaction(file: Any) -> Iterator[None]:
    """It joins a transaction that the host has begun, but can fail without taking that one with it."""
    outer, size = file.transaction, file.history_size
    # A file that keeps no history would record nothing to roll back.
    file.history_size = size or 1
    file.begin_transaction()
    own, file.history_size = file.transaction, size
    try:
        yield
    except BaseException as error:
        file.transaction = None
        own.rollback()
        file.transaction = outer
        if isinstance(error, Exception) and not isinstance(error, Error):
            raise LiveModelError(f"the model could not be changed, and is as it was: {error}") from error
        raise
    if outer is None:
        file.end_transaction()
    else:
        outer.operations += own.operations
        file.transaction = outer


@contextmanager
def _deferred_interrupt() -> Iterator[Callable[[], None]]:
    """Ctrl-C must not strike between a change and its entry in the transaction, nor during the rollback."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield lambda: None
        return
    caught: list[Any] = []

    def check() -> None:
        if caught:
            handler(*caught.pop())

    signal.signal(signal.SIGINT, lambda *arguments: caught.append(arguments))
    try:
        yield check
    finally:
        signal.signal(signal.SIGINT, handler)
    check()


def _is_product(file: Any, number: int) -> bool:
    return bool(file.by_id(number).is_a("IfcProduct"))


def _objects(file: Any, numbers: Iterable[int]) -> list[str]:
    return [it.GlobalId for it in map(file.by_id, numbers) if it.is_a("IfcObjectDefinition")]


def _showing(file: Any, numbers: list[int]) -> Iterator[str]:
    """The products whose shape or placement includes one of these records. An opening shows in its wall."""
    shapes = ("IfcRepresentationItem", "IfcProfileDef", "IfcRepresentation", "IfcRepresentationMap")
    seen, waiting = set(numbers), [file.by_id(number) for number in numbers]
    while waiting:
        instance, users = waiting.pop(), []
        if instance.is_a("IfcProduct"):
            yield instance.GlobalId
            users = [relation.RelatingBuildingElement for relation in getattr(instance, "VoidsElements", ())]
        elif any(map(instance.is_a, (*shapes, "IfcProductRepresentation", "IfcObjectPlacement"))):
            users = list(file.get_inverse(instance))
        waiting += [user for user in users if user is not None and user.id() not in seen]
        seen.update(user.id() for user in users if user is not None)
