import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import mortise


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    """Each test works in a folder of the examples."""
    mortise.examples(tmp_path)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    """Runs the package's own `mortise`, and returns its JSON."""

    def run(*arguments, statuses=(0, 1)):
        done = subprocess.run([sys.executable, "-m", "mortise", *map(str, arguments), "--json"], capture_output=True)
        assert done.returncode in statuses, done.stderr.decode()
        return json.loads(done.stdout)

    return run


@pytest.fixture
def corpus():
    if "MORTISE_CORPUS" not in os.environ:
        pytest.skip("MORTISE_CORPUS is not set")
    return Path(os.environ["MORTISE_CORPUS"])
