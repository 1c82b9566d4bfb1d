"""Products, their shape representations, and the occurrences that place one in another."""

from collections.abc import Sequence
from dataclasses import dataclass

from .geometry import Geometry
from .part21 import File, Raw, Ref, Schema, record
from .space import WORLD, Frame
from .units import MM, Units

BREP = "ADVANCED_BREP_SHAPE_REPRESENTATION"
SURFACES = "MANIFOLD_SURFACE_SHAPE_REPRESENTATION"
GENERAL = "SHAPE_REPRESENTATION"

PROTOCOLS = {
    Schema.AP203: (
        "configuration controlled 3d designs of mechanical parts and assemblies",
        "config_control_design",
        1994,
    ),
    Schema.AP214: ("core data for automotive mechanical design processes", "automotive_design", 2000),
    Schema.AP242: ("managed model based 3d engineering", "ap242_managed_model_based_3d_engineering", 2014),
}


@dataclass(frozen=True)
class Product:
    definition: Ref
    representation: Ref
    context: Ref
    datum: Ref
    """The placement in `representation` by which a parent holds it."""


@dataclass(frozen=True)
class Occurrence:
    shape: Ref
    relationship: Ref
    placement: Ref


@dataclass(frozen=True)
class Assembly:
    product: Product
    occurrences: list[Occurrence]


def define(file: File, name: str | Raw) -> Ref:
    """The PRODUCT_DEFINITION of a new product."""
    description, protocol, year = PROTOCOLS[file.schema]
    application = file.add("APPLICATION_CONTEXT", description)
    file.add("APPLICATION_PROTOCOL_DEFINITION", "international standard", protocol, year, application)
    ap203 = file.schema is Schema.AP203
    context = file.add("MECHANICAL_CONTEXT" if ap203 else "PRODUCT_CONTEXT", "", application, "mechanical")
    item = file.add("PRODUCT", name, name, "", [context])
    file.add("PRODUCT_RELATED_PRODUCT_CATEGORY", "detail" if ap203 else "part", None, [item])
    if ap203:
        formation = file.add("PRODUCT_DEFINITION_FORMATION_WITH_SPECIFIED_SOURCE", "", "", item, Raw(".NOT_KNOWN."))
        stage = file.add("DESIGN_CONTEXT", "", application, "design")
    else:
        formation = file.add("PRODUCT_DEFINITION_FORMATION", "", "", item)
        stage = file.add("PRODUCT_DEFINITION_CONTEXT", "part definition", application, "design")
    return file.add("PRODUCT_DEFINITION", "design", "", formation, stage)


def product(
    geometry: Geometry, name: str | Raw, items: Sequence[Ref], keyword: str = BREP, datum: Frame = WORLD
) -> Product:
    file = geometry.file
    placement, context = geometry.placement(datum), geometry.units.context(file)
    representation = file.add(keyword, "", [placement, *items], context)
    definition = define(file, name)
    shape = file.add("PRODUCT_DEFINITION_SHAPE", "", "", definition)
    file.add("SHAPE_DEFINITION_REPRESENTATION", shape, representation)
    return Product(definition, representation, context, placement)


def attach(file: File, owner: Product, keyword: str, items: Sequence[Ref], owner_first: bool = True) -> None:
    """Gives a product a further representation in the same coordinates."""
    pair = [owner.representation, file.add(keyword, "", items, owner.context)]
    file.add("SHAPE_REPRESENTATION_RELATIONSHIP", "", "", *(pair if owner_first else pair[::-1]))


def usage_shape(file: File, parent: Product, child: Product, number: int) -> Ref:
    label = f"{parent.definition.id}.{number}"
    usage = file.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE", label, "", "", parent.definition, child.definition, None)
    return file.add("PRODUCT_DEFINITION_SHAPE", "", "", usage)


def assembly(
    file: File,
    name: str,
    children: Sequence[tuple[Product, Frame]],
    units: Units = MM,
    swap_representations: bool = False,
    swap_placements: bool = False,
) -> Assembly:
    """Puts each child's datum on its frame. Unswapped, the child comes first, as the recommended practice asks."""
    geometry = Geometry(file, units)
    targets = [geometry.placement(frame) for _, frame in children]
    parent = product(geometry, name, targets, GENERAL)
    occurrences = []
    for number, ((child, _), target) in enumerate(zip(children, targets, strict=True), 1):
        placements = [child.datum, target][:: -1 if swap_placements else 1]
        representations = [child.representation, parent.representation][:: -1 if swap_representations else 1]
        transformation = file.add("ITEM_DEFINED_TRANSFORMATION", "", "", *placements)
        relationship = file.add_complex(
            record("REPRESENTATION_RELATIONSHIP", "", "", *representations),
            record("REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION", transformation),
            record("SHAPE_REPRESENTATION_RELATIONSHIP"),
        )
        shape = usage_shape(file, parent, child, number)
        file.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION", relationship, shape)
        occurrences.append(Occurrence(shape, relationship, target))
    return Assembly(parent, occurrences)
