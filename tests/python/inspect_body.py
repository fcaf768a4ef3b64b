"""Print, as JSON, IfcOpenShell's findings in an IFC file, and what the body of its only door is made of."""

import json
import sys

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy


def main(path):
    model, log = ifcopenshell.open(path), ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(model, log, express_rules=True)
    (door,) = model.by_type("IfcDoor")
    body = door.Representation.Representations[0].Items[0].MappingSource.MappedRepresentation
    shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), door)
    points = numpy.array(shape.geometry.verts).reshape(-1, 3) * 1000
    triangles = points[numpy.array(shape.geometry.faces).reshape(-1, 3)]
    found = {
        "findings": [f"{finding.get('attribute')}: {finding['message']}" for finding in log.statements],
        "type": body.RepresentationType,
        "items": [item.is_a() for item in body.Items],
        # Negative if the faces point inwards.
        "volume": round(numpy.linalg.det(triangles).sum() / 6),
        "size": [round(side) for side in points.max(axis=0) - points.min(axis=0)],
    }
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
