"""The main job on a building repeated to size, beside IfcOpenShell, which only opens and saves it."""

import argparse
import sys
import tempfile
from pathlib import Path

import job
from report import NO_FIGURE, duration, megabytes, print_heading, print_row
from tiling import tile

COLUMNS = ["file", "configured", "time", "peak memory", "IfcOpenShell", "ratio"]
OPEN_AND_SAVE = "import ifcopenshell, sys; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL", help="an IFC file with doors or windows")
    parser.add_argument("--megabytes", nargs="+", type=float, default=[100], help="sizes (default: 100)")
    parser.add_argument("--peer-up-to", type=float, default=200, metavar="MEGABYTES", help="(default: %(default)s)")


def run(options: argparse.Namespace) -> bool:
    print_heading(COLUMNS)
    did_work = True
    for size in options.megabytes:
        with tempfile.TemporaryDirectory() as folder:
            model = Path(folder, "large.ifc")
            tile(options.model, model, size * 1e6)
            cost, configured, elements = job.configure(options.mortise, model)
            cells = [megabytes(model.stat().st_size), f"{configured} of {elements}", duration(cost.seconds)]
            beside = [NO_FIGURE, NO_FIGURE]
            if size <= options.peer_up_to:
                peer = job.measure([sys.executable, "-c", OPEN_AND_SAVE, model, Path(folder, "saved.ifc")])
                beside = [duration(peer.seconds), f"{peer.seconds / cost.seconds:.1f}"]
            print_row([*cells, megabytes(cost.peak_bytes), *beside])
            did_work &= configured > 0
    return did_work
