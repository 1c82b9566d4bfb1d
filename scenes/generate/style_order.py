"""Put a STEP file's colour entities in a fixed order, so that an unchanged model gives the same bytes.

Open CASCADE writes them last, one group per part, in the order of the parts' memory addresses.
"""

import re

GROUP = "MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION"
ENTITY = re.compile(r"#(\d+) =\s*([^;]*);")
REFERENCE = re.compile(r"#(\d+)")


def sort_styles(text: str) -> str:
    start, end = text.rindex(";", 0, text.index(GROUP)) + 2, text.rindex("ENDSEC;")
    entities = {int(number): re.sub(r"\n\s*", "", body) for number, body in ENTITY.findall(text[start:end])}
    first = min(entities)
    renumbered: dict[int, int] = {}

    def references(number: int) -> list[int]:
        return [int(reference) for reference in REFERENCE.findall(entities[number])]

    def visit(number: int) -> None:
        if number in entities and number not in renumbered:
            renumbered[number] = first + len(renumbered)
            for reference in references(number):
                visit(reference)

    def rewrite(reference: re.Match[str]) -> str:
        return f"#{renumbered.get(int(reference[1]), reference[1])}"

    # A group's last reference is its part's geometric context, whose number is the same in every run.
    groups = [number for number, body in entities.items() if body.startswith(GROUP)]
    for group in sorted(groups, key=lambda number: references(number)[-1]):
        visit(group)
    if len(renumbered) != len(entities):
        raise RuntimeError("The STEP file does not end with its colour entities")
    lines = [f"#{new} = {REFERENCE.sub(rewrite, entities[old])};\n" for old, new in renumbered.items()]
    return text[:start] + "".join(lines) + text[end:]
