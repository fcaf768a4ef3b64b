# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs each file of checks in a Blender of its own, with a throwaway user folder, and adds up the results."""

import os
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
SECONDS = 1800

sys.path.insert(0, str(HERE.parent))
from build import build  # noqa: E402


def run_stage(python, script, archive):
    """Blender prints much, so the results come through a file, and its output is shown only after a failure."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        results = folder / "results"
        results.touch()
        (folder / "user").mkdir()
        environment = {**os.environ, "BLENDER_USER_RESOURCES": str(folder / "user"), "TMPDIR": name}
        environment.pop("PYTHONPATH", None)
        command = [python, HERE / script, archive, results]
        try:
            done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, timeout=SECONDS)
            output = (done.stdout + done.stderr).decode(errors="replace")
        except (OSError, subprocess.TimeoutExpired) as error:
            output = str(error)
        lines = results.read_text().splitlines()
    lines = lines[:-1] if lines[-1:] == ["end"] else [*lines, f"failed {script} ended early"]
    # Blender only prints what a handler or a timer raises.
    if "Traceback" in output and not any(line.startswith("failed") for line in lines):
        lines.append(f"failed {script} printed a traceback")
    if any(line.startswith("failed") for line in lines):
        print(output)
    return lines


def main():
    counts = Counter()
    bonsai = os.environ.get("MORTISE_BONSAI_PYTHON")
    stages = [(sys.executable, "without_bonsai.py"), (bonsai, "with_bonsai.py")]
    with tempfile.TemporaryDirectory() as folder:
        archive = build(Path(sys.argv[1]), Path(folder))
        for python, script in stages:
            skipped = [f"skipped {script}, because MORTISE_BONSAI_PYTHON is not set"]
            for line in run_stage(python, script, archive) if python else skipped:
                print(line, flush=True)
                counts[line.split()[0]] += 1
    skips = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"{counts['passed']} passed, {counts['failed']} failed{skips}")
    return 1 if counts["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
