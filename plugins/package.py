"""Builds the wheel of the Python package, and from it the add-ons for FreeCAD and Blender."""

import argparse
import importlib.util
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HOSTS = ["freecad", "blender"]


def build_wheel(folder: Path) -> Path:
    if importlib.util.find_spec("maturin") is None:
        sys.exit("error: building the wheel needs maturin; run `pip install maturin`, or name a wheel with --wheel")
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([sys.executable, "-m", "maturin", "build", "--release", "--out", scratch], cwd=ROOT, check=True)
        (wheel,) = Path(scratch).glob("*.whl")
        return Path(shutil.copy(wheel, folder))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wheel", type=Path, help="a wheel that is built already")
    parser.add_argument("--out", type=Path, default=ROOT / "dist", help="the folder for the results (default: dist)")
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    try:
        wheel = arguments.wheel or build_wheel(arguments.out)
        print(wheel, flush=True)
        for host in HOSTS:
            subprocess.run([sys.executable, ROOT / "plugins" / host / "build.py", wheel, arguments.out], check=True)
    except subprocess.CalledProcessError as failure:
        sys.exit(failure.returncode)


if __name__ == "__main__":
    main()
