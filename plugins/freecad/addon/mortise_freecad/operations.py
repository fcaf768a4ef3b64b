"""Tells whether two lists of IfcOpenShell's recorded operations depend on each other."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

Operations = list[dict[str, Any]]


class Reach:
    """The records that some operations concern. An edit of a plain value cannot break a reference, and is left out."""

    def __init__(self, operations: Operations) -> None:
        self._made_or_removed: set[int] = set()
        self._mentioned: set[int] = set()
        self._edited: set[tuple[int, int]] = set()
        for operation in operations:
            references = set(_references(operation))
            if operation["action"] in ("create", "delete"):
                self._made_or_removed.add(operation["value"]["id"])
            elif operation["action"] == "edit" and references != {operation["id"]}:
                self._edited.add((operation["id"], operation["index"]))
            elif operation["action"] == "edit":
                continue
            self._mentioned |= references
            for number, attributes in operation.get("inverses", {}).items():
                self._mentioned.add(number)
                self._edited.update((number, index) for index, _ in attributes)

    def meets(self, other: Reach) -> bool:
        return bool(
            self._edited & other._edited
            or self._made_or_removed & other._mentioned
            or other._made_or_removed & self._mentioned
        )


def _references(value: Any) -> Iterator[int]:
    if isinstance(value, dict):
        if "id" in value:
            yield value["id"]
        value = list(value.values())
    if isinstance(value, list | tuple):
        for item in value:
            yield from _references(item)
