"""Times clicks and buildings in Chromium, and many visitors of one server."""

import argparse
import os
import subprocess
from pathlib import Path

BROWSER = Path(__file__).parent.parent / "browser"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("models", nargs="*", type=Path, metavar="MODEL", help="buildings to open")


def run(options: argparse.Namespace) -> bool:
    subprocess.run([BROWSER / "install"], check=True)
    environment = os.environ | {"MORTISE": str(options.mortise.resolve())}
    return subprocess.run(["node", BROWSER / "bench.js", *options.models], env=environment).returncode == 0
