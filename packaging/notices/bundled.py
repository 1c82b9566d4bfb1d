"""Fonts, data and C code inside crates, which a crate's licence expression does not always tell of."""

import struct
import zlib
from io import BytesIO

from .crates import Crate
from .licences import LicenceError
from .texts import Text, read, standard_text

NOTES = {
    "blake3": "Holds the C and assembly code of BLAKE3.",
    "damascene-fonts-inter": "Holds the font Inter (OFL-1.1).",
    "egui-phosphor": "Holds the font Phosphor Icons (MIT).",
    "epaint_default_fonts": (
        "Holds the fonts Hack (MIT and Bitstream Vera), Noto Emoji (OFL-1.1, Copyright 2013 Google Inc.), Ubuntu Light "
        "(Ubuntu-font-1.0, Copyright 2011 Canonical Ltd.) and emoji-icon-font (MIT)."
    ),
    "hayagriva": "Holds styles and locales of the Citation Style Language project (CC-BY-SA-3.0).",
    "hypher": (
        "Holds hyphenation patterns, each under its own licence, among them the LPPL, MPL, MIT and BSD-3-Clause. "
        "The patterns and their terms are in the folder `patterns` of its repository."
    ),
    "libmimalloc-sys": "Holds the C code of mimalloc (MIT).",
    "libsqlite3-sys": "Holds the C code of SQLite, whose author disclaims copyright.",
    "option-ext": "Used unchanged. Its source is available under MPL-2.0 from its repository.",
    "ring": "Holds C and assembly code from BoringSSL and fiat-crypto.",
    "two-face": "Holds syntax definitions and colour themes, each under its own licence.",
    "typst-assets": (
        "Holds the Foxit fonts for PDF, colour profiles and data. Its NOTICE also covers Libertinus, New Computer "
        "Modern and DejaVu, which are not in Hazmark."
    ),
}


def bundled_texts(crate: Crate) -> list[Text]:
    """The texts that no search by file name finds."""
    try:
        match crate.name:
            case "egui-phosphor":
                # As the font's own name table gives them.
                mit = standard_text("MIT", "Phosphor Icons (Tobias Fried & Helena Zhang)")
                return [Text("Phosphor Icons", mit.body)]
            case "epaint_default_fonts":
                return [Text("Hack", read(crate.folder / "fonts/Hack-Regular.txt"))]
            case "libsqlite3-sys":
                header = read(crate.folder / "sqlite3/sqlite3.h")
                return [Text("SQLite", header[header.index("** The author disclaims") : header.index("*****")])]
            case "two-face":
                return _acknowledgements((crate.folder / "generated/acknowledgements_full.bin").read_bytes())
            case "typst-assets" if "fonts" in crate.features:
                raise LicenceError("its feature `fonts` embeds a font under the GPL")
            case _:
                return []
    except (FileNotFoundError, ValueError, struct.error, zlib.error) as error:
        raise LicenceError("the notices of its bundled work are not where bundled.py expects them") from error


def _acknowledgements(packed: bytes) -> list[Text]:
    """Reads two-face's compressed bincode: a list for syntaxes and one for themes, of (kind, text, path)."""
    stream = BytesIO(zlib.decompress(packed))

    def number(layout: str) -> int:
        return int(struct.unpack(layout, stream.read(struct.calcsize(layout)))[0])

    def string() -> str:
        return stream.read(number("<Q")).decode()

    texts = []
    for _ in ("syntaxes", "themes"):
        for _ in range(number("<Q")):
            _kind, body, path = number("<I"), string(), string()
            texts.append(Text(path, body))
    if stream.read():
        raise ValueError("bytes are left over")
    return texts
