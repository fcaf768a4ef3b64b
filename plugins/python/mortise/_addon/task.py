"""Work that runs beside a window."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from .._budget import Budget

T = TypeVar("T")


class Task(Generic[T]):
    """It starts at once. The host keeps its user from editing the model until it is done."""

    def __init__(self, work: Callable[[], T]) -> None:
        self.progress: tuple[str, int, int] = ("Working", 0, 0)
        self._budget = Budget(progress=self._note)
        self._outcome: list[T] = []
        self._error: BaseException | None = None
        self._thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        self._thread.start()

    def _note(self, work: str, done: int, total: int) -> None:
        self.progress = (work, done, total)

    def _run(self, work: Callable[[], T]) -> None:
        try:
            with self._budget:
                self._outcome.append(work())
        except BaseException as error:
            self._error = error

    def wait(self, seconds: float | None = None) -> bool:
        """Whether it is done within that time."""
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def cancel(self) -> None:
        """Its result is then `Interrupted`, unless it was all but done."""
        self._budget.cancel()

    def result(self) -> T:
        """Waits for what the work returns or raises."""
        self.wait()
        if self._error is not None:
            raise self._error
        return self._outcome[0]
