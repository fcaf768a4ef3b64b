"""Runs of a whole command, and the main job among them."""

import json
import os
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

from report import Failure

EXAMPLES = Path(__file__).parents[2] / "examples"
FAMILIES = [EXAMPLES / "door/door.family", EXAMPLES / "window/window.family"]
RUNS = 3


@dataclass(frozen=True, order=True)
class Cost:
    seconds: float
    peak_bytes: int


def measure(command: Sequence[str | Path], statuses: Sequence[int] = (0,)) -> Cost:
    start = perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, stdout=subprocess.DEVNULL).pid, 0)
    seconds = perf_counter() - start
    if os.waitstatus_to_exitcode(status) not in statuses:
        raise Failure(f"{command[0]} ended with status {os.waitstatus_to_exitcode(status)}")
    return Cost(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def configure(mortise: Path, model: Path) -> tuple[Cost, int, int]:
    """The median run with the example families, how many elements it configures, and how many there are."""
    output = model.with_name("configured.ifc")
    command: list[str | Path] = [mortise.absolute(), "configure", model, "-o", output, "--family", *FAMILIES]
    cost = sorted(measure(command, statuses=(0, 1)) for _ in range(RUNS))[RUNS // 2]
    elements = json.loads(subprocess.run([*command, "--json"], stdout=subprocess.PIPE).stdout)["elements"]
    return cost, sum(element["status"] == "configured" for element in elements), len(elements)
