"""Licence texts: those in a crate's source, and the standard ones for a crate that has none."""

import re
from dataclasses import dataclass
from pathlib import Path

from .crates import ROOT, Crate
from .licences import LicenceError

_NOTICE_NAME = re.compile(r"licen[cs]e|^copying|^copyright|^notice|^[ou]fl\b", re.IGNORECASE)
_OWN_LICENCE_NAME = re.compile(r"(un)?licen[cs]e|copying", re.IGNORECASE)
_NOT_TEXT = {".rs", ".py", ".sh", ".toml", ".json", ".yml", ".license"}
_NOT_COMPILED = {"tests", "examples", "benches", "scripts", ".github"}
_ASKS_FOR_NO_NOTICE = {"0BSD", "CC0-1.0", "MIT-0", "Unlicense"}


@dataclass(frozen=True)
class Text:
    title: str
    body: str


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8-sig", errors="replace")


def licence_texts(crate: Crate, chosen: list[str]) -> list[Text]:
    """Every licence and notice in the source, at any depth, since bundled code and fonts keep theirs beside them."""
    found = (path.relative_to(crate.folder) for path in crate.folder.rglob("*") if path.is_file())
    files = sorted(filter(_is_notice, found))
    texts = [Text(file.as_posix(), read(crate.folder / file)) for file in files]
    if any(_OWN_LICENCE_NAME.match(file.parts[0]) for file in files):
        return texts

    # Many crates leave their licence at the root of a workspace, which is not published. The first licence of an
    # expression is the code's; further ones are those of bundled work, whose files must then have been found.
    needed = [licence for licence in (chosen[:1] if files else chosen) if licence not in _ASKS_FOR_NO_NOTICE]
    holder = ", ".join(crate.authors) or f"The {crate.name} authors"
    return [standard_text(licence, holder) for licence in needed] + texts


def standard_text(licence: str, holder: str) -> Text:
    match licence:
        case "Apache-2.0":
            body = read(ROOT / "LICENSE-APACHE")
        case "MIT":
            body = read(ROOT / "LICENSE-MIT").replace("The Hazmark authors", holder)
        case _:
            raise LicenceError(f"its source lacks the text of {licence}")
    return Text(f"standard text of {licence}", body)


def _is_notice(file: Path) -> bool:
    named = _NOTICE_NAME.search(file.name) or file.parts[0].lower() == "licenses"
    return bool(named) and file.suffix not in _NOT_TEXT and _NOT_COMPILED.isdisjoint(file.parts)
