"""Ids that stay with a face from one revision to the next."""

from collections.abc import Iterator
from dataclasses import replace
from uuid import NAMESPACE_OID, UUID, uuid5

from ..case import Case, part_case
from ..measure import of_box
from ..part21 import File, Schema
from ..shapes import BLOCK, box
from ..topology import Brep


def identified(stem: str, about: str, version: int, anchors: bool = False) -> Case:
    """The solid has an id too, which is no face's; the last face has none."""
    body = Brep(File(f"{stem}.step", Schema.AP242))
    faces = box(body)
    solid = body.solid(faces)
    ids = {
        item: str(UUID(bytes=uuid5(NAMESPACE_OID, f"{stem} {index}").bytes, version=version))
        for index, item in enumerate([solid, *faces[:-1]])
    }
    for item, uuid in ids.items():
        if anchors:
            body.file.anchors[uuid] = item
        else:
            body.add(f"V{version}_UUID_ATTRIBUTE", uuid, [[item]])
    return replace(part_case(body, [solid], about, of_box(BLOCK)), lasting_ids={face: ids[face] for face in faces[:-1]})


def cases() -> Iterator[Case]:
    yield identified("ids-v5", "Five of six faces have a V5_UUID_ATTRIBUTE.", 5)
    yield identified("ids-v4", "Five of six faces have a V4_UUID_ATTRIBUTE.", 4)
    yield identified("ids-anchor", "Five of six faces are named in an ANCHOR section.", 4, anchors=True)
