"""Print, as JSON, what OpenCASCADE makes of a STEP assembly: each placed solid or loose shell, with its colour."""

import json
import sys

from OCP.Bnd import Bnd_Box
from OCP.BRepBndLib import BRepBndLib
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.Quantity import Quantity_ColorRGBA
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_SHAPE, TopAbs_SHELL, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool
from OCP.XCAFPrs import XCAFPrs_DocumentExplorer, XCAFPrs_DocumentExplorerFlags_OnlyLeafNodes


def pieces(shape):
    for kind, outside in ((TopAbs_SOLID, TopAbs_SHAPE), (TopAbs_SHELL, TopAbs_SOLID)):
        explorer = TopExp_Explorer(shape, kind, outside)
        while explorer.More():
            yield explorer.Current()
            explorer.Next()


def measure(shape):
    volume, surface, box = GProp_GProps(), GProp_GProps(), Bnd_Box()
    BRepGProp.VolumeProperties_s(shape, volume)
    BRepGProp.SurfaceProperties_s(shape, surface)
    BRepBndLib.AddOptimal_s(shape, box, False, False)
    return {
        "valid": BRepCheck_Analyzer(shape).IsValid(),
        "volume": volume.Mass() if shape.ShapeType() == TopAbs_SOLID else None,
        "area": surface.Mass(),
        "low": box.CornerMin().Coord(),
        "high": box.CornerMax().Coord(),
    }


def appearance(colours, shapes):
    """That of the first shape that has one."""
    colour = Quantity_ColorRGBA()
    if not any(colours.GetColor(shape, XCAFDoc_ColorSurf, colour) for shape in shapes):
        return {"colour": None, "opacity": None}
    written = colour.GetRGB().ColorToHex_s(colour.GetRGB()).ToCString().lower()
    return {"colour": written, "opacity": round(100 * colour.Alpha())}


def main(path):
    document, reader = TDocStd_Document(TCollection_ExtendedString("step")), STEPCAFControl_Reader()
    reader.ReadFile(path)
    reader.Transfer(document)
    colours, found = XCAFDoc_DocumentTool.ColorTool_s(document.Main()), []
    parts = XCAFPrs_DocumentExplorer(document, XCAFPrs_DocumentExplorerFlags_OnlyLeafNodes)
    while parts.More():
        node, name = parts.Current(), TDataStd_Name()
        node.RefLabel.FindAttribute(TDataStd_Name.GetID_s(), name)
        whole = XCAFDoc_ShapeTool.GetShape_s(node.RefLabel)
        for piece in pieces(whole):
            placed = measure(piece.Moved(node.Location))
            found.append({"part": name.Get().ToExtString(), **placed, **appearance(colours, [piece, whole])})
        parts.Next()
    json.dump(found, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])
