"""Stores distinct doors in SQLite and exports them, then does the same with a tenth of them."""

import argparse
import random
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import job
from report import Failure, duration, print_heading, print_row

FORMATS = ["csv", "ap214"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--count", type=int, default=10_000, help="of variants (default: %(default)s)")


def times(mortise: Path, count: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        orders, store = Path(folder, "orders.csv"), Path(folder, "products.db")
        sizes = random.Random(1).sample(range(1300 * 500), count)
        orders.write_text("width,height\n" + "".join(f"{700 + size % 1300},{1900 + size // 1300}\n" for size in sizes))
        solve: list[str | Path] = [mortise, "solve", job.FAMILIES[0], "--batch", orders]
        seconds = {"solve": job.measure(solve).seconds}
        seconds["solve and store"] = job.measure([*solve, "--store", store]).seconds
        with closing(sqlite3.connect(store)) as database:
            if database.execute("SELECT COUNT(*) FROM variants").fetchone() != (count,):
                raise Failure("the store does not hold a variant for each order")
        for name in FORMATS:
            export: list[str | Path] = [mortise, "export", "--store", store, "--to", name, "-o", Path(folder, name)]
            seconds[f"export to {name}"] = job.measure(export).seconds
        return seconds


def run(options: argparse.Namespace) -> bool:
    few, many = (times(options.mortise.absolute(), count) for count in (options.count // 10, options.count))
    print_heading(["job", f"{options.count // 10:,} variants", f"{options.count:,} variants", "growth"])
    for name, seconds in many.items():
        print_row([name, duration(few[name]), duration(seconds), f"{seconds / few[name]:.1f}"])
    return True
