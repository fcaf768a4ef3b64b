"""What all benchmarks print."""

from collections.abc import Sequence

NO_FIGURE = "-"


class Failure(Exception):
    """Why a benchmark cannot go on."""


def print_heading(columns: Sequence[str]) -> None:
    print_row(columns)
    print("|---|" + "---:|" * (len(columns) - 1), flush=True)


def print_row(cells: Sequence[str]) -> None:
    print("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |", flush=True)


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.2f} s"
    decimals = 0 if seconds >= 0.1 else 1 if seconds >= 0.01 else 2
    return f"{1000 * seconds:.{decimals}f} ms"


def megabytes(size: int | None) -> str:
    return NO_FIGURE if size is None else f"{size / 1e6:.0f} MB"
