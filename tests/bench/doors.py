"""The main job on doors that all differ in size, so that each must be solved on its own."""

import argparse
import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

import job
from report import duration, megabytes, print_heading, print_row

START = """ISO-10303-21;
HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));ENDSEC;
DATA;
#1=IFCPROJECT('0000000000000000000001',$,'Doors',$,$,$,$,(#2),#3);
#2=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-5,#5,$);
#3=IFCUNITASSIGNMENT((#4));
#4=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#5=IFCAXIS2PLACEMENT3D(#6,$,$);
#6=IFCCARTESIANPOINT((0.,0.,0.));
"""
RATINGS = ["", "", "EI30", "EI60"]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--count", type=int, default=1000, help="of doors (default: %(default)s)")


def records(count: int) -> Iterator[str]:
    chance = random.Random(1)
    for door, size in enumerate(chance.sample(range(1300 * 500), count), start=1):
        n, width, height = 10 * door, 700 + size % 1300, 1900 + size // 1300
        yield f"#{n}=IFCDOOR('{n:022}',$,'D{door}',$,$,#{n + 1},$,$,{height}.,{width}.,$,$,$);"
        yield f"#{n + 1}=IFCLOCALPLACEMENT($,#5);"
        yield f"#{n + 2}=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('{chance.choice(RATINGS)}'),$);"
        yield f"#{n + 3}=IFCPROPERTYSET('{n + 3:022}',$,'Pset_DoorCommon',$,(#{n + 2}));"
        yield f"#{n + 4}=IFCRELDEFINESBYPROPERTIES('{n + 4:022}',$,$,$,(#{n}),#{n + 3});"


def run(options: argparse.Namespace) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        model = Path(folder, "doors.ifc")
        model.write_text(START + "\n".join(records(options.count)) + "\nENDSEC;\nEND-ISO-10303-21;\n")
        cost, configured, elements = job.configure(options.mortise, model)
    print_heading(["configured", "time", "peak memory"])
    print_row([f"{configured} of {elements}", duration(cost.seconds), megabytes(cost.peak_bytes)])
    return configured == options.count
