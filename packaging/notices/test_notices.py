"""Run `python3 -m unittest` in the packaging folder."""

import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from .crates import Crate
from .document import document
from .licences import LicenceError, choose


class Choosing(unittest.TestCase):
    def test_an_allowed_alternative_is_enough(self) -> None:
        for expression in ("GPL-2.0-only OR MIT", "GPL-2.0-only/MIT", "MIT OR Zlib AND GPL-2.0-only"):
            self.assertEqual(choose("gear", expression), ["MIT"], expression)

    def test_every_part_of_a_conjunction_is_kept(self) -> None:
        self.assertEqual(choose("gear", "(MIT OR Apache-2.0) AND ISC"), ["Apache-2.0", "ISC"])

    def test_forbidden_missing_and_malformed_licences_are_refused(self) -> None:
        forbidden = ("GPL-3.0-only", "(MIT OR Zlib) AND GPL-2.0-only", "Apache-2.0 WITH Commons-Clause")
        for expression in (*forbidden, None, "MIT OR", "(MIT", "MIT GPL-3.0-only"):
            with self.subTest(expression), self.assertRaises(LicenceError):
                choose("gear", expression)

    def test_weak_copyleft_is_accepted_crate_by_crate(self) -> None:
        self.assertEqual(choose("option-ext", "MPL-2.0"), ["MPL-2.0"])
        self.assertRaises(LicenceError, choose, "gear", "MPL-2.0")


class Writing(unittest.TestCase):
    def crate(self, name: str, licence: str, files: dict[str, str]) -> Crate:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for file, text in files.items():
            (folder / file).parent.mkdir(parents=True, exist_ok=True)
            (folder / file).write_text(text)
        return Crate(name, "1.0.0", licence, folder)

    def test_texts_that_differ_in_white_space_are_printed_once(self) -> None:
        gear = self.crate("gear", "MIT", {"LICENSE": "Shared terms"})
        belt = self.crate("belt", "MIT", {"COPYING": "Shared\n  terms\n"})
        notices = document([gear, belt])
        self.assertEqual(notices.count("Shared"), 1)
        self.assertIn("[2] LICENSE", notices)
        self.assertIn("[2] COPYING", notices)

    def test_a_bundled_licence_does_not_stand_for_the_crates_own(self) -> None:
        notices = document([self.crate("gear", "MIT", {"fonts/OFL.txt": "Font terms", "tests/LICENSE": "Test terms"})])
        self.assertIn("Font terms", notices)
        self.assertIn("Copyright (c) The gear authors", notices)
        self.assertNotIn("Test terms", notices)

    def test_every_crate_at_fault_is_named(self) -> None:
        crates = [
            self.crate("gear", "GPL-3.0-only", {"LICENSE": "Terms"}),
            self.crate("belt", "BSD-3-Clause", {}),
            self.crate("two-face", "MIT", {}),
            replace(self.crate("typst-assets", "Apache-2.0", {}), features=frozenset({"fonts"})),
        ]
        with self.assertRaises(LicenceError) as raised:
            document(crates)
        named = [line.split()[0] for line in str(raised.exception).splitlines()]
        self.assertEqual(named, ["gear", "belt", "two-face", "typst-assets"])
