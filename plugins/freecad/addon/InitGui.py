"""FreeCAD runs this file when its window starts."""

from mortise_freecad import command

command.install()
