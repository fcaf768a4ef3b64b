"""Mortise in FreeCAD's BIM workbench: a view of `mortise._addon.Editor`.

`command` adds the button, and starts the `controller`, which joins FreeCAD's events to the `panel`. A `model` is one
open IFC file with its editor. Its `history` ties the file to FreeCAD's undo, and `objects`, `colours` and `plan`
draw it.
"""
