"""Runs each test in a folder of the examples, and ends FreeCAD with the result. It reports on file descriptor 3."""

import os
import sys
import tempfile
import time
import traceback
from pathlib import Path


def say(text):
    os.write(3, f"{text}\n".encode())


def main():
    status = 1
    try:
        status = run_all()
    except BaseException:
        say(traceback.format_exc())
    finally:
        # FreeCAD's own way out asks about unsaved documents.
        os._exit(status)


def run_all():
    import scenarios
    import window

    import mortise

    only = os.environ.get("MORTISE_ONLY", "")
    tests = [test for name, test in vars(scenarios).items() if name.startswith("test_") and only in name]
    # Qt hands an exception in a slot to this hook, and goes on.
    unhandled = []
    sys.excepthook = lambda *error: unhandled.append("".join(traceback.format_exception(*error)))
    window.start()
    failed = 0
    for test in tests:
        os.chdir(tempfile.mkdtemp())
        mortise.examples(Path.cwd())
        start = time.monotonic()
        try:
            test()
            window.close_all()
            assert not unhandled, unhandled[0]
            say(f"ok      {test.__name__} ({time.monotonic() - start:.0f} s)")
        except Exception:
            failed += 1
            say(f"FAILED  {test.__name__}\n{traceback.format_exc()}The panel says: {window.text('message')}")
            window.picture(f"failed-{test.__name__}")
            window.close_all()
        unhandled.clear()
    Path(os.environ["MORTISE_RESULTS"]).write_text(f"{len(tests) - failed} passed, {failed} failed\n")
    return 1 if failed or not tests else 0
