"""A client of `mortise session`, and the domains in its replies."""

import json
import random
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from decimal import Decimal
from pathlib import Path
from time import perf_counter
from typing import Any

from report import Failure

# Strings, booleans, null, numbers, and runs of numbers as {"from", "to", "step"}.
Domain = list[Any]


class Session:
    def __init__(self, program: Path, model: Path) -> None:
        command: list[str | Path] = [program.absolute(), "session", model]
        self.started = perf_counter()
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.replied = self.started

    def ask(self, **request: object) -> tuple[dict[str, Any], float]:
        """The reply, and the seconds from sending the request to having all of it."""
        assert self.process.stdin and self.process.stdout
        line = json.dumps(request, default=float)
        sent = perf_counter()
        with suppress(BrokenPipeError):
            self.process.stdin.write(f"{line}\n".encode())
            self.process.stdin.flush()
        answer = self.process.stdout.readline()
        self.replied = perf_counter()
        if not answer:
            raise Failure(f"the session ended before it answered {line}")
        reply = json.loads(answer, parse_float=Decimal)
        if not reply["ok"]:
            raise Failure(f"{line} was refused: {'; '.join(reply['reasons'])}")
        return reply, self.replied - sent

    def age(self) -> float:
        """The seconds from the start of the process to its last reply."""
        return self.replied - self.started

    def peak_memory(self) -> int | None:
        """In bytes, where /proc tells it. `getrusage` would count the memory that Python had when it forked."""
        status = Path(f"/proc/{self.process.pid}/status")
        peak = re.search(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else None
        return 1024 * int(peak[1]) if peak else None


@contextmanager
def open_session(program: Path, model: Path) -> Iterator[Session]:
    session = Session(program, model)
    with suppress(BrokenPipeError), session.process:
        try:
            yield session
        finally:
            session.process.kill()


def _size(entry: Any) -> int:
    return int((entry["to"] - entry["from"]) / entry["step"]) + 1 if isinstance(entry, dict) else 1


def _value(entry: Any, position: int) -> Any:
    return entry["from"] + position * entry["step"] if isinstance(entry, dict) else entry


def is_open(domain: Domain) -> bool:
    return sum(map(_size, domain)) > 1


def random_value(domain: Domain, chance: random.Random) -> Any:
    [entry] = chance.choices(domain, weights=[_size(entry) for entry in domain])
    return _value(entry, chance.randrange(_size(entry)))


def integers(domain: Domain) -> list[int]:
    """The values of a domain of integers or booleans, ascending."""
    return sorted(int(_value(entry, position)) for entry in domain for position in range(_size(entry)))
