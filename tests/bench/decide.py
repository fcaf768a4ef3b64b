"""Single decisions on a building repeated to size: in the library, and through the server with a project file."""

import argparse
import json
import statistics
import subprocess
import tempfile
from pathlib import Path
from time import perf_counter
from urllib.request import Request, urlopen

import job
from report import duration, print_heading, print_row
from tiling import tile

ROOT = Path(__file__).parents[2]
REQUESTS = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL", help="an IFC file with doors or windows")
    parser.add_argument("--megabytes", type=float, default=100, help="its size (default: %(default)s)")
    parser.add_argument("--requirements", nargs="*", type=Path, default=[], metavar="FILE")


def run(options: argparse.Namespace) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        model, project = Path(folder, "large.ifc"), Path(folder, "large.mortise")
        tile(options.model, model, options.megabytes * 1e6)
        requirements = [f"--requirements={path}" for path in options.requirements]
        save: list[str | Path] = ["--dry-run", "--save", project, *requirements, "--family", *job.FAMILIES]
        job.measure([options.mortise, "configure", model, *save], statuses=(0, 1))
        print_heading(["work", "times", "median", "slowest"])
        bench = ["cargo", "bench", "--quiet", "--locked", "--package", "mortise-suite", "--bench", "decide"]
        in_library = subprocess.run([*bench, "--", project], cwd=ROOT)
        return through_server(options.mortise, project) and in_library.returncode == 0


def through_server(mortise: Path, project: Path) -> bool:
    command: list[str | Path] = [mortise, "serve", project, "--port", "0", "--no-open", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            assert server.stdout
            projects = json.loads(server.stdout.readline())["url"] + "api/projects"
            opened = json.load(urlopen(projects, b""))
            ids = [element["global_id"] for element in opened["elements"] if element["status"] == "configured"]
            times, did_work = [], True
            for global_id in ids[:: max(1, len(ids) // REQUESTS)][:REQUESTS]:
                body = json.dumps({global_id: {"finish": "oak"}}).encode()
                start = perf_counter()
                changes = json.load(urlopen(Request(f"{projects}/{opened['id']}/decisions", body, method="PATCH")))
                times.append(perf_counter() - start)
                did_work &= any(element["global_id"] == global_id for element in changes["elements"])
        finally:
            server.terminate()
    figures = [str(len(times)), duration(statistics.median(times)), duration(max(times))]
    print_row(["a request for a decision, which saves the project file", *figures])
    return did_work
