"""The add-on for FreeCAD. This is a package so that its `build` differs from that of the other add-on."""
