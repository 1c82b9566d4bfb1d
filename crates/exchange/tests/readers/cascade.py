"""Writes what Open CASCADE finds in a STEP file as JSON, in millimetres: cascade.py MODEL REPORT."""

import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.collections import Sequence_TDF_Label
from OCP.GProp import GProp_GProps
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Quantity import Quantity_Color, Quantity_TypeOfColor
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.StepRepr import StepRepr_DescriptiveRepresentationItem
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_ShapeEnum
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Shape
from OCP.XCAFDoc import XCAFDoc_ColorTool, XCAFDoc_ColorType, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

Report = dict[str, Any]


def name_of(label: TDF_Label) -> str:
    name = TDataStd_Name()
    return name.Get().ToExtString() if label.FindAttribute(TDataStd_Name.GetID_s(), name) else ""


def labels(fill: Callable[..., object], *arguments: TDF_Label) -> list[TDF_Label]:
    found = Sequence_TDF_Label()
    fill(*arguments, found)
    return list(found)


def within(shape: TopoDS_Shape, kind: TopAbs_ShapeEnum) -> Iterator[TopoDS_Shape]:
    explorer = TopExp_Explorer(shape, kind)
    while explorer.More():
        yield explorer.Current()
        explorer.Next()


def measured(measure: Callable[..., object], shape: TopoDS_Shape) -> Report:
    properties = GProp_GProps()
    measure(shape, properties, 1e-7)
    return {"size": properties.Mass(), "centre": properties.CentreOfMass().Coord()}


def colour_of(label: TDF_Label) -> list[int] | None:
    colour = Quantity_Color()
    if not XCAFDoc_ColorTool.GetColor_s(label, XCAFDoc_ColorType.XCAFDoc_ColorSurf, colour):
        return None
    return [round(255 * share) for share in colour.Values(Quantity_TypeOfColor.Quantity_TOC_sRGB)]


def part(label: TDF_Label, place: TopLoc_Location) -> Report:
    """A part's solids, and those of its faces that lie on a layer or have a colour."""
    layer_tool, faces = XCAFDoc_DocumentTool.LayerTool_s(label), {}
    owners = [label, *labels(XCAFDoc_ShapeTool.GetSubShapes_s, label)]
    for owner in sorted(owners, key=lambda owner: XCAFDoc_ShapeTool.GetShape_s(owner).ShapeType().value):
        colour, layers = colour_of(owner), [name_of(layer) for layer in labels(layer_tool.GetLayers, owner)]
        if not colour and not layers:
            continue
        for face in within(XCAFDoc_ShapeTool.GetShape_s(owner), TopAbs_ShapeEnum.TopAbs_FACE):
            found = faces.setdefault(hash(face), {"face": face.Moved(place), "colour": None, "layers": []})
            found.update(colour=colour or found["colour"], layers=found["layers"] + layers)
    shape = XCAFDoc_ShapeTool.GetShape_s(label).Moved(place)
    return {
        "name": name_of(label),
        "faces": [measured(BRepGProp.SurfaceProperties_s, face.pop("face")) | face for face in faces.values()],
        "edges": len(list(within(shape, TopAbs_ShapeEnum.TopAbs_EDGE))),
        "solids": [
            measured(BRepGProp.VolumeProperties_s, solid) | {"valid": BRepCheck_Analyzer(solid).IsValid()}
            for solid in within(shape, TopAbs_ShapeEnum.TopAbs_SOLID)
        ],
    }


def parts(label: TDF_Label, place: TopLoc_Location) -> Iterator[Report]:
    if not XCAFDoc_ShapeTool.IsAssembly_s(label):
        yield part(label, place)
    for component in labels(XCAFDoc_ShapeTool.GetComponents_s, label):
        used = TDF_Label()
        XCAFDoc_ShapeTool.GetReferredShape_s(component, used)
        yield from parts(used, place.Multiplied(XCAFDoc_ShapeTool.GetLocation_s(component)))


def read(path: str) -> Report:
    reader, document = STEPCAFControl_Reader(), TDocStd_Document(TCollection_ExtendedString("XCAF"))
    reader.SetMetaMode(True)
    if reader.ReadFile(path) != IFSelect_ReturnStatus.IFSelect_RetDone or not reader.Transfer(document):
        sys.exit(f"Open CASCADE cannot read {path}")
    shape_tool, model = XCAFDoc_DocumentTool.ShapeTool_s(document.Main()), reader.Reader().StepModel()
    roots = labels(shape_tool.GetFreeShapes)
    entities = [model.Value(at + 1) for at in range(model.NbEntities())]
    names = [one.Name().ToCString() for one in entities if isinstance(one, StepRepr_DescriptiveRepresentationItem)]
    properties = {}
    for held in filter(None, map(shape_tool.GetNamedProperties, roots)):
        for name in names:
            # Open CASCADE 8 hands an attribute on as UTF-8, with one byte in each character.
            if held.HasString(key := TCollection_ExtendedString(name, False)):
                properties[name] = held.GetString(key).ToExtString().encode("latin-1").decode()
    return {
        "roots": [name_of(root) for root in roots],
        "parts": [found for root in roots for found in parts(root, TopLoc_Location())],
        "properties": properties,
        "faults": sum(model.Check(at + 1, True).NbFails() for at in range(model.NbEntities())),
    }


Path(sys.argv[2]).write_text(json.dumps(read(sys.argv[1])))
