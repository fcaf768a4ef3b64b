"""The exceptions."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._values import Value


@dataclass(frozen=True)
class Diagnostic:
    """One fault, with its place as far as that is known. Lines and columns count from 1."""

    message: str
    file: str | None = None
    line: int | None = None
    column: int | None = None
    hint: str | None = None


class Error(Exception):
    """The base of all that Mortise raises."""


class InputError(Error):
    """A file or a value is at fault, or an output cannot be written. `diagnostics` has each fault."""

    def __init__(self, text: str, diagnostics: Sequence[Diagnostic] = ()) -> None:
        super().__init__(text)
        self.diagnostics: list[Diagnostic] = list(diagnostics) or [Diagnostic(text)]


class NoVariant(Error):
    """It is proved that no variant has these choices.

    `reasons` are sentences, `choices` are those that clash, and each of `repairs` is a set of choices whose withdrawal
    would be enough.
    """

    def __init__(
        self,
        reasons: Sequence[str],
        choices: dict[str, Value] | None = None,
        repairs: Sequence[dict[str, Value]] = (),
    ) -> None:
        super().__init__(reasons)
        self.reasons = list(reasons)
        self.choices = choices or {}
        self.repairs = list(repairs)

    def __str__(self) -> str:
        return "\n  ".join(["No variant has these choices:", *self.reasons])


class Interrupted(Error):
    """The `Budget` was cancelled or spent before there was an answer. It never means "no". Nothing has changed."""


class LiveModelError(Error):
    """IfcOpenShell has refused a change. The model is as it was."""


class InternalError(Error):
    """Mortise itself is at fault. Your program and your model are unharmed."""


def input_error(text: str, errors: str) -> InputError:
    """For the extension module, which sends the JSON of the command line."""
    each = json.loads(errors)["errors"]
    return InputError(
        text, [Diagnostic(it["message"], it["file"], it["line"], it["column"], it["hint"]) for it in each]
    )
