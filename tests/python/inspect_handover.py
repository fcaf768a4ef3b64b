"""Print, as JSON, what bcf-client makes of a BCF file, or what ifcfm lists of a model for COBie."""

import json
import sys

import bcf.bcfxml
import ifcfm
import ifcopenshell


def topics(path):
    def describe(handler):
        view = next(iter(handler.viewpoints.values()), None)
        camera = view and view.visualization_info.perspective_camera
        return {
            "title": handler.topic.title,
            "description": handler.topic.description,
            "selected": view and view.get_selected_guids(),
            "eye": camera and [getattr(camera.camera_view_point, axis) for axis in "xyz"],
            "direction": camera and [getattr(camera.camera_direction, axis) for axis in "xyz"],
        }

    archive = bcf.bcfxml.load(path)
    return {guid: describe(handler) for guid, handler in archive.topics.items()}


def cobie(path):
    model, parser = ifcopenshell.open(path), ifcfm.Parser(preset="cobie24")
    parser.config["categories"] = {name: parser.config["categories"][name] for name in ["Type", "Component"]}
    parser.parse(model)
    spaces = {
        door.Name: sorted(
            {it.RelatingStructure.Name for it in door.ReferencedInStructures}
            | {it.RelatingSpace.Name for it in door.ProvidesBoundaries}
        )
        for door in model.by_type("IfcDoor")
    }
    lists = {name: list(parser.categories[name].values()) for name in ["Type", "Component"]}
    return lists | {"spaces": spaces, "tags": {it.Name: it.Tag for it in model.by_type("IfcTypeProduct")}}


if __name__ == "__main__":
    json.dump((topics if sys.argv[1].endswith(".bcf") else cobie)(sys.argv[1]), sys.stdout, default=str)
