"""`mortise validate` beside IfcOpenShell's validation with rules, on real files and on copies with one fault each."""

import argparse
import json
import random
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from time import perf_counter

import ifcopenshell
import ifcopenshell.validate
from report import Failure, duration, print_heading, print_row

# What is put in place of the first match in a record of that kind.
FAULTS = [
    (r"(IFCCARTESIANPOINT\(\()", r"\g<1>0.,0.,0.,"),
    (r"(IFCDIRECTION\(\()[^)]*", r"\g<1>1."),
    (r"(IFCEXTRUDEDAREASOLID\(.*,)[^,]*\)", r"\1-1.)"),
    (r"(IFCPROPERTYSINGLEVALUE\()'[^']*'", r"\1$"),
    (r"(IFCPROPERTYSINGLEVALUE\()'[^']*'", r"\g<1>12"),
    (r"(IFCSHAPEREPRESENTATION\(.*)'SweptSolid'", r"\1'Brep'"),
    (r"(IFCSIUNIT\(.*)\.METRE\.", r"\1.GRAM."),
    (r"(IFCSIUNIT\(.*)\.METRE\.", r"\1.YARD."),
    (r"(#\d+)( ?= ?IFCAXIS2PLACEMENT3D\()#\d+", r"\1\2\1"),
    (r"(IFCPOLYLINE\(\(#\d+)[^)]*", r"\1"),
    (r"(IFCRELAGGREGATES\(.*,)(#\d+),\(", r"\1\2,(\2,"),
    (r"(IFCPROPERTYSET\(.*\()(#\d+)", r"\1\2,\2"),
    (r"(IFCLOCALPLACEMENT\([^,]*,)#\d+", r"\1#99999999"),
    (r"(IFCCOLOURRGB\([^,]*,)[^,]*", r"\g<1>2."),
    (r"(IFCPROJECT\('[^']*',[^,]*,)'[^']*'", r"\1$"),
]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL", help="IFC files")
    parser.add_argument("--schemas", nargs="+", type=Path, required=True, metavar="FILE.exp", help="of their versions")
    parser.add_argument("--faults", type=int, default=30, help="copies of the smaller models (default: %(default)s)")


def ours(mortise: Path, model: Path, schema: Path) -> tuple[set[int], float]:
    """The instances with findings, where 0 is the file as a whole, and the time."""
    start = perf_counter()
    output = subprocess.run([mortise, "validate", model, "--schema", schema, "--json"], capture_output=True)
    seconds = perf_counter() - start
    if output.returncode == 2:
        raise Failure(output.stderr.decode())
    return {finding["instance"] or 0 for finding in json.loads(output.stdout)["findings"]}, seconds


def theirs(model: Path) -> tuple[set[int], float]:
    start, log = perf_counter(), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(model), log, express_rules=True)
    named = [re.match(r"#(\d+)", str(statement.get("instance"))) for statement in log.statements]
    return {int(name[1]) if name else 0 for name in named}, perf_counter() - start


def faulty_copies(models: list[Path]) -> Iterator[tuple[Path, str, str]]:
    """A model, its text with one fault, and the faulty record."""
    chance = random.Random(1)
    for model in sorted(models, key=lambda model: model.stat().st_size):
        text = model.read_text("latin-1")
        for pattern, replacement in FAULTS:
            if found := list(re.finditer(pattern, text)):
                match = chance.choice(found)
                wrong = match.expand(replacement)
                yield model, text[: match.start()] + wrong + text[match.end() :], wrong


def run(options: argparse.Namespace) -> bool:
    def schema_of(model: Path) -> Path:
        version = ifcopenshell.open(str(model)).schema.lower()
        for schema in options.schemas:
            if re.match(f"{version}(?!x)", schema.name.lower()):
                return Path(schema)
        raise Failure(f"no schema's file name begins with {version}")

    print_heading(["model", "instances with findings", "only ours", "only theirs", "time", "IfcOpenShell", "ratio"])
    before = {}
    for model in options.models:
        (mine, my_time), (other, other_time) = ours(options.mortise, model, schema_of(model)), theirs(model)
        before[model] = (mine, other)
        differences = [" ".join(f"#{id}" for id in sorted(only)[:3]) for only in (mine - other, other - mine)]
        times = [duration(my_time), duration(other_time), f"{other_time / my_time:.0f}"]
        print_row([model.name, str(len(mine)), *differences, *times])

    agreed = missed = tried = 0
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "faulty.ifc")
        for _, (model, text, wrong) in zip(range(options.faults), faulty_copies(options.models), strict=False):
            copy.write_text(text, "latin-1")
            mine = ours(options.mortise, copy, schema_of(model))[0] - before[model][0]
            other = theirs(copy)[0] - before[model][1]
            tried, agreed, missed = tried + 1, agreed + (mine == other), missed + (bool(other) and not mine)
            if mine != other:
                print(f"\n{model.name}, {wrong[:60]}: ours {sorted(mine)[:5]}, theirs {sorted(other)[:5]}")
    print(f"\nThe same instances were named in {agreed} of {tried} faulty copies. Mortise missed {missed} faults.")
    return missed == 0
