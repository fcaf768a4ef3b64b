# SPDX-License-Identifier: GPL-3.0-or-later
"""Runs the checks of one stage in order, within Blender."""

import importlib
import os
import sys
import traceback
from pathlib import Path

import bpy

ARCHIVE = Path(sys.argv[1])
EXTENSION = "bl_ext.user_default.mortise"

_checks = []


def check(function):
    _checks.append(function)
    return function


def install():
    done = bpy.ops.extensions.package_install_files(filepath=str(ARCHIVE), repo="user_default", enable_on_install=True)
    assert done == {"FINISHED"} and EXTENSION in bpy.context.preferences.addons


def part(name):
    """A module of the installed extension."""
    return importlib.import_module(f"{EXTENSION}.{name}")


def error_of(operator, **properties):
    """What an operator reports, which Blender raises for a script."""
    try:
        operator(**properties)
    except RuntimeError as error:
        assert "Traceback" not in str(error), error
        return str(error)
    raise AssertionError("no error was reported")


def main():
    with open(sys.argv[2], "w", buffering=1) as results:
        for function in _checks:
            outcome = "passed"
            try:
                function()
            except Exception:
                traceback.print_exc()
                outcome = "failed"
            print(outcome, function.__name__.replace("_", " "), file=results)
        print("end", file=results)
    sys.stdout.flush()
    sys.stderr.flush()
    # With Bonsai loaded, Blender crashes when Python shuts down.
    os._exit(0)
