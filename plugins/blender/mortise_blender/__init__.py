# SPDX-License-Identifier: GPL-3.0-or-later
"""Mortise in Blender: a view of `mortise._addon.Editor`, on the model that Bonsai has open.

`panels` draw the editor's view, `operators` call its methods as `jobs`, and `host` is all that knows Bonsai.
"""

import bpy

from . import jobs, operators, panels, session, watch

CLASSES = [jobs.Wait, *operators.CLASSES, *panels.CLASSES]


def register() -> None:
    for each in CLASSES:
        bpy.utils.register_class(each)
    watch.start()


def unregister() -> None:
    watch.stop()
    jobs.abandon()
    session.close()
    for each in reversed(CLASSES):
        bpy.utils.unregister_class(each)
