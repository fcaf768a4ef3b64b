"""The examples of the Python pages."""

import subprocess
import sys
from pathlib import Path

RUNNER = Path(__file__).parents[3] / "tests/python/run_docs.py"


def test_the_examples_do_what_the_pages_say():
    program = Path(sys.executable).with_name("mortise")
    pages = ["docs/python.md", "docs/tutorial-python.md"]
    done = subprocess.run([sys.executable, RUNNER, program, *pages], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
