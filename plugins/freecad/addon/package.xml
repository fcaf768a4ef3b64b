<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Mortise</name>
  <description>Configures the doors and windows of a native IFC model in the BIM workbench.</description>
  <version>@VERSION@</version>
  <license file="LICENSE-MIT">MIT</license>
  <license file="LICENSE-APACHE">Apache-2.0</license>
  <icon>mortise_freecad/icon.svg</icon>
  <freecadmin>1.1.0</freecadmin>
  <pythonmin>3.10</pythonmin>
  <content>
    <workbench>
      <name>Mortise</name>
      <subdirectory>./</subdirectory>
    </workbench>
  </content>
</package>
