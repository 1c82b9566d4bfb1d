"""Write a part tree as a gzipped AP214 STEP file that carries no date and no path.

CadQuery's own exporter names a product after its first instance, leaves the instances of sub-assemblies unnamed and
does not share repeated sub-assemblies, so the document is built with Open CASCADE directly.
"""

import gzip
from pathlib import Path
from tempfile import TemporaryDirectory

from cadquery import Color, Compound
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorType, XCAFDoc_DocumentTool

from .assembly import Assembly, Part
from .style_order import sort_styles

HEADER = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('{title}'),'2;1');
FILE_NAME('{file_name}','2000-01-01T00:00:00',('Hazmark'),(''),'Open CASCADE','CadQuery','');
FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));
"""


def write_step(machine: Assembly, path: Path) -> None:
    text = sort_styles(_step_text(_document(machine)))
    text = HEADER.format(title=machine.name, file_name=path.stem) + text[text.index("ENDSEC;") :]
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(gzip.compress(text.encode("ascii"), mtime=0))


def _document(machine: Assembly) -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("XCAF"))
    shapes = XCAFDoc_DocumentTool.ShapeTool_s(document.Main())
    colours = XCAFDoc_DocumentTool.ColorTool_s(document.Main())
    labels: dict[Part | Assembly, TDF_Label] = {}

    def label_of(product: Part | Assembly) -> TDF_Label:
        if product in labels:
            return labels[product]
        label = labels[product] = shapes.NewShape()
        if isinstance(product, Part):
            shapes.SetShape(label, Compound.makeCompound(product.body.findSolid().Solids()).wrapped)
            colours.SetColor(label, Color(*product.colour.value).wrapped, XCAFDoc_ColorType.XCAFDoc_ColorSurf)
        else:
            for instance in product.instances():
                component = shapes.AddComponent(label, label_of(instance.product), instance.location.wrapped)
                TDataStd_Name.Set_s(component, TCollection_ExtendedString(instance.name))
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(product.name))
        return label

    label_of(machine)
    shapes.UpdateAssemblies()
    return document


def _step_text(document: TDocStd_Document) -> str:
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Warning)
    writer = STEPCAFControl_Writer()
    Interface_Static.SetCVal_s("write.step.schema", "AP214IS")
    Interface_Static.SetCVal_s("write.step.unit", "MM")
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "machine.step"
        if not writer.Transfer(document) or writer.Write(str(path)) != IFSelect_ReturnStatus.IFSelect_RetDone:
            raise RuntimeError("Open CASCADE could not write the STEP file")
        return path.read_text(encoding="ascii")
