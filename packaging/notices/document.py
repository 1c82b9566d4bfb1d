"""The notices as plain text: the crates, and then each distinct text once."""

import textwrap

from .bundled import NOTES, bundled_texts
from .crates import Crate
from .licences import LicenceError, choose
from .texts import Text, licence_texts, standard_text

_HEADING = """\
THIRD-PARTY NOTICES FOR HAZMARK

Hazmark is built from the work below. A number in brackets refers to a text in
the second part. Where a crate offers a choice, "Used under" gives Hazmark's.
Where a crate's source has no licence file, the standard text stands in."""


class _Texts:
    """Numbers the texts, and folds those that differ only in white space."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self.sections: list[str] = []

    def cite(self, text: Text) -> str:
        key = " ".join(text.body.split())
        if key not in self._numbers:
            self._numbers[key] = number = len(self._numbers) + 1
            body = "\n".join(line.rstrip() for line in text.body.splitlines()).strip("\n")
            self.sections.append(f"{f' [{number}] ':=^80}\n\n{body}")
        return f"[{self._numbers[key]}] {text.title}"


def document(crates: list[Crate]) -> str:
    """Raises one `LicenceError` that names every crate at fault."""
    texts = _Texts()
    apache = texts.cite(standard_text("Apache-2.0", "The Rust Project Developers"))
    entries = [_entry("The Rust standard library", ["Licence: MIT OR Apache-2.0", "Used under: Apache-2.0", apache])]
    faults = []
    for crate in crates:
        try:
            entries.append(_entry(str(crate), _facts(crate, texts)))
        except LicenceError as error:
            faults.append(f"{crate}: {error}")
    if faults:
        raise LicenceError("\n".join(faults))
    return "\n\n".join([_HEADING, "1. THE WORK", *entries, "2. THE TEXTS", *texts.sections]) + "\n"


def _facts(crate: Crate, texts: _Texts) -> list[str]:
    chosen = choose(crate.name, crate.licence)
    facts = [f"Licence: {crate.licence}"]
    if (used := " AND ".join(chosen)) != crate.licence:
        facts.append(f"Used under: {used}")
    if crate.authors:
        facts.append(f"Authors: {', '.join(crate.authors)}")
    # Some crates give their documentation's address instead.
    if crate.repository and "//docs." not in crate.repository:
        facts.append(f"Repository: {crate.repository}")
    if crate.name in NOTES:
        facts.append(NOTES[crate.name])
    return facts + [texts.cite(text) for text in licence_texts(crate, chosen) + bundled_texts(crate)]


def _entry(title: str, facts: list[str]) -> str:
    wrapper = textwrap.TextWrapper(80, "    ", "      ", break_long_words=False, break_on_hyphens=False)
    return "\n".join([title, *map(wrapper.fill, facts)])
