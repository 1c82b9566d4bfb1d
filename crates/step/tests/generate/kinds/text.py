"""Names in every encoding, and text that trips a lexer."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from ..case import Case, new_body, new_file, solid_case
from ..measure import of_box, total
from ..part21 import Raw
from ..product import assembly
from ..shapes import BLOCK, box, box_part
from ..space import Frame, X

CHINESE = ["安全防护罩", "电机安装底座", "紧急停止按钮", "传送带主动滚筒"]
# In Shift-JIS the second byte of 表, ソ and 能 is a backslash; the last stands just before the closing quote.
JAPANESE = ["表示パネル", "ソレノイドバルブ", "非常停止ボタンの取付板", "安全機能"]
RUSSIAN = ["Защитный кожух", "Корпус подшипника", "Кнопка аварийной остановки", "Приводной вал"]
WESTERN = ["Schutztür für Förderband", "Gehäuse groß", "Arrêt d'urgence côté opérateur", "Welle Ø20 geändert"]


def named(stem: str, about: str, written: Mapping[str, str]) -> Case:
    """`written` maps each name to what stands between its quotes."""
    file, frames = new_file(stem), [Frame(X * (50 * index)) for index in range(len(written))]
    parts = [box_part(file, Raw(f"'{text}'")) for text in written.values()]
    assembly(file, "machine", list(zip(parts, frames, strict=True)))
    measure = total(of_box(BLOCK).placed(frame) for frame in frames)
    return Case(file.name, file.to_bytes(), about, measure, list(written), len(written))


def raw(encoding: str, names: list[str]) -> Case:
    written = {name: name.replace("'", "''").encode(encoding).decode("latin-1") for name in names}
    return named(f"names-{encoding.lower()}", f"Names as raw {encoding} bytes.", written)


def x2(text: str) -> str:
    return "\\X2\\" + text.encode("utf-16-be").hex().upper() + "\\X0\\"


def x4(text: str) -> str:
    return "\\X4\\" + text.encode("utf-32-be").hex().upper() + "\\X0\\"


def upper_half(text: str, encoding: str) -> str:
    return "".join(chr(byte) if byte < 128 else "\\S\\" + chr(byte - 128) for byte in text.encode(encoding))


def escapes() -> Iterator[Case]:
    written = {CHINESE[0]: x2(CHINESE[0]), "Tür links": f"T{x2('ü')}r links", "Вал 20°": f"{x2('Вал')} 20{x2('°')}"}
    yield named("names-x2", "Names with \\X2\\ escapes.", written)
    yield named(
        "names-x4", "Names with \\X4\\ escapes.", {"𠮷田 guard": x4("𠮷田") + " guard", "Key 🔑": "Key " + x4("🔑")}
    )
    written = {"Gehäuse": r"Geh\X\E4use", "Ø20 ±0.1": r"\X\D820 \X\B10.1"}
    yield named("names-x", "Names with \\X\\ escapes, some followed by digits.", written)
    written = {name: upper_half(name, "latin-1") for name in ("Gehäuse groß", "Überwurf")}
    written["Кожух"] = "\\PE\\" + upper_half("Кожух", "iso8859-5")
    yield named("names-s", "Names with \\S\\ escapes: one of a backslash, and one after a change of page.", written)


def awkward_strings() -> Iterator[Case]:
    strays = (r"C:\parts\new\guard", r"M8\20 bolt", r"left\X-axis", "guards\\")
    written = {name: name for name in strays} | {r"in\out": r"in\\out"}
    yield named("names-stray-backslashes", "Backslashes that begin no escape stay; a doubled one is one.", written)
    written = {
        "Conveyor guard": "Conveyor gu\nard",
        "Drive side cover": "Drive \r\nside cover",
        "安全": "\\X2\\5B\n895168\\X\n0\\",
    }
    yield named("names-line-breaks", "Line breaks inside strings and escapes, which are not part of them.", written)
    written = {name: name.replace("'", "''") for name in ("a; b", "/* no comment */", "#1=(it's);", "ENDSEC;", "5'")}
    yield named("names-like-syntax", "Names that hold semicolons, quotes, comment marks and keywords.", written)


def comments() -> Case:
    body = new_body("comments")
    case = solid_case(body, box(body), "Comments that hold ; and ' between and inside entities.", of_box(BLOCK))
    for old, new in (
        (b"HEADER;", b"HEADER; /* the author's note; ENDSEC; */"),
        (b"DATA;", b"DATA;\n/* it's gone;\n#1=CARTESIAN_POINT('',(999.,0.,0.)); **/"),
        (b"=ADVANCED_FACE(", b" /* ; */ = ADVANCED_FACE /**/ ( /* face's name; */ "),
        (b"(40.,", b"(40. /* 4 cm; don't change (ever */ ,\r\n\t"),
    ):
        case = replace(case, data=case.data.replace(old, new))
    return case


def garbled(stem: str, about: str, text: str) -> Case:
    """The entity that follows the garbled one is needed, so skipping too far loses faces."""
    body = new_body(stem)
    body.file.add_text(text)
    return solid_case(body, box(body), about, of_box(BLOCK))


def cases() -> Iterator[Case]:
    yield from escapes()
    yield raw("UTF-8", [CHINESE[0], JAPANESE[0], RUSSIAN[0], WESTERN[0]])
    yield raw("GBK", CHINESE)
    yield raw("Shift-JIS", JAPANESE)
    yield raw("CP1251", RUSSIAN)
    yield raw("Latin-1", WESTERN)
    yield from awkward_strings()
    yield comments()
    yield garbled("garbled-entity", "One entity that nothing needs is garbled.", "CARTESIAN_POINT('',(1.,,@?! 2.;")
    yield garbled("garbled-open-string", "One entity that nothing needs leaves a string open.", "PERSON('lost,$,$);")
