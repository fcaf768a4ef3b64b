"""What an add-on does to a live model: a choice until its form is new, and applying one door."""

import argparse
import statistics
import subprocess
import sys
from pathlib import Path
from time import perf_counter

import job
from report import duration, print_heading, print_row

ROOT = Path(__file__).parents[2]
CHOICES: list[tuple[str, str | bool]] = [
    ("finish", "oak"),
    ("glazed", True),
    ("handle", "lever"),
    ("fire", "EI30"),
    ("smoke", True),
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL", help="an IFC file with doors")
    parser.add_argument("--doors", type=int, default=10, help="how many to try (default: %(default)s)")


def run(options: argparse.Namespace) -> bool:
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--force-reinstall", ROOT], check=True)
    return measure(options.model, options.doors)


def measure(model: Path, most: int) -> bool:
    import ifcopenshell

    from mortise._addon import Editor

    editor = Editor(ifcopenshell.open(model))
    editor.add_files(job.FAMILIES)
    choosing, applying, did_work = [], [], True
    for door in editor.file.by_type("IfcDoor")[:most]:
        editor.select([door.GlobalId])
        if editor.view.sheet is None or editor.view.sheet.unmet:
            continue
        for name, value in CHOICES:
            start = perf_counter()
            editor.choose(name, value)
            choosing.append(perf_counter() - start)
        start = perf_counter()
        step = editor.commit(editor.prepare_selection())
        editor.refresh()
        applying.append(perf_counter() - start)
        did_work &= door.GlobalId in step.applied.redraw
    print_heading(["work", "times", "median", "slowest"])
    for work, times in [("a choice, until the form is new", choosing), ("applying one door", applying)]:
        print_row([work, str(len(times)), duration(statistics.median(times)), duration(max(times))])
    return did_work
