"""Time limits, progress and cancelling."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextvars import ContextVar

from ._errors import Interrupted

_entered: ContextVar[tuple[Budget, ...]] = ContextVar("budgets", default=())


class Budget:
    """Bounds and watches all that Mortise does on this thread within a `with` block.

    `seconds` counts from when the budget is made. A search that reaches it gives the best variant so far, which is not
    `optimal`, or raises `Interrupted`. `progress` is called on the working thread about 40 times a second, with what is
    being done, how many steps are done, and how many there are (0 if that is unknown). If it raises, the work stops.
    """

    def __init__(self, seconds: float | None = None, progress: Callable[[str, int, int], object] | None = None) -> None:
        if seconds is not None and not seconds >= 0:
            raise ValueError(f"a budget cannot last {seconds} seconds")
        self._deadline = None if seconds is None else time.monotonic() + seconds
        self._progress = progress
        self._is_cancelled = False

    def cancel(self) -> None:
        """Makes the work raise `Interrupted`. Any thread may call it."""
        self._is_cancelled = True

    def __enter__(self) -> Budget:
        _entered.set((*_entered.get(), self))
        return self

    def __exit__(self, *exception: object) -> None:
        _entered.set(_entered.get()[:-1])


def remaining() -> float | None:
    """The seconds that work which begins now may take."""
    _check_cancelled()
    deadlines = [budget._deadline for budget in _entered.get() if budget._deadline is not None]
    return max(0.0, min(deadlines) - time.monotonic()) if deadlines else None


def report(work: str, done: int, total: int) -> None:
    """For searches, which watch the time themselves."""
    for budget in _entered.get():
        if budget._progress:
            budget._progress(work or "Working", done, total)
    _check_cancelled()


def check(work: str, done: int, total: int) -> None:
    """For loops in Python."""
    report(work, done, total)
    if remaining() == 0:
        raise Interrupted("the time limit was reached")


def _check_cancelled() -> None:
    if any(budget._is_cancelled for budget in _entered.get()):
        raise Interrupted("the work was cancelled")
