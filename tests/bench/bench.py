"""Benchmarks of Mortise beside its peers. Each prints a Markdown table.

Exit status: 0 done, 1 an answer was wrong, 2 the benchmark could not run.
"""

import argparse
import sys
from pathlib import Path

import decide
import doors
import live
import page
import pieces
import psplib
import scale
import steps
import store
import validate
from report import Failure

# A benchmark is a module with a docstring, `add_arguments(parser)`, and `run(options)` that says if all was right.
BENCHMARKS = [steps, scale, decide, live, doors, validate, store, psplib, pieces, page]


def main() -> int:
    parser = argparse.ArgumentParser(prog="tests/bench/run", description=__doc__)
    parser.add_argument("--mortise", type=Path, required=True, help="another program to measure than the one built")
    commands = parser.add_subparsers(required=True, metavar="BENCHMARK")
    for benchmark in BENCHMARKS:
        command = commands.add_parser(benchmark.__name__, help=benchmark.__doc__, description=benchmark.__doc__)
        benchmark.add_arguments(command)
        command.set_defaults(run=benchmark.run)
    options = parser.parse_args()
    try:
        return 0 if options.run(options) else 1
    except (Failure, OSError) as failure:
        print(f"error: {failure}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
