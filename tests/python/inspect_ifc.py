"""Print, as JSON, what IfcOpenShell makes of an IFC file: its findings, and each door and window with its mesh."""

import json
import sys

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.validate
import numpy

SETTINGS = ifcopenshell.geom.settings()
SETTINGS.set("use-world-coords", True)


def mesh(product):
    shape = ifcopenshell.geom.create_shape(SETTINGS, product)
    points = numpy.array(shape.geometry.verts).reshape(-1, 3)
    colours = len(shape.geometry.materials)
    return {"low": points.min(axis=0).tolist(), "high": points.max(axis=0).tolist(), "colours": colours}


def describe(element):
    return {
        "global_id": element.GlobalId,
        "properties": ifcopenshell.util.element.get_psets(element),
        "body": mesh(element),
        "opening": next((mesh(filling.RelatingOpeningElement) for filling in element.FillsVoids), None),
    }


def main(path):
    model, log = ifcopenshell.open(path), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log, express_rules=True)
    findings = [f"{finding.get('attribute')}: {finding['message']}" for finding in log.statements]
    elements = [describe(element) for element in model.by_type("IfcDoor") + model.by_type("IfcWindow")]
    json.dump({"findings": findings, "elements": elements}, sys.stdout, default=str)


if __name__ == "__main__":
    main(sys.argv[1])
