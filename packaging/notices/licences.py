"""Which licences the binary may hold, and the choice among those of an SPDX expression."""

import re

# In order of preference. Apache-2.0 leads because its text is complete without a copyright line, which many crates
# do not supply.
PERMISSIVE = (
    "Apache-2.0",
    "MIT",
    "MIT-0",
    "0BSD",
    "CC0-1.0",
    "Unlicense",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "ISC",
    "Zlib",
    "BSL-1.0",
    "Unicode-3.0",
    "Apache-2.0 WITH LLVM-exception",
)

# These bind changed copies of the work itself, so each is accepted crate by crate. THIRD-PARTY.md lists them.
ACCEPTED_FOR = {
    "damascene-fonts-inter": ("OFL-1.1",),
    "epaint_default_fonts": ("OFL-1.1", "Ubuntu-font-1.0"),
    "option-ext": ("MPL-2.0",),
}


class LicenceError(Exception):
    """Something cannot be shipped, or not with the notice that it asks for."""


def choose(crate_name: str, expression: str | None) -> list[str]:
    """The allowed licences that together satisfy the expression."""
    if not expression:
        raise LicenceError("it has no licence expression")
    allowed = PERMISSIVE + ACCEPTED_FOR.get(crate_name, ())
    choices = [choice for choice in _Parser(expression).choices() if all(licence in allowed for licence in choice)]
    if not choices:
        raise LicenceError(f"the allowed licences do not satisfy `{expression}`")
    return min(choices, key=lambda choice: sorted(map(allowed.index, choice), reverse=True))


class _Parser:
    """Expands an expression to its alternatives. WITH binds tighter than AND, and AND tighter than OR."""

    def __init__(self, expression: str) -> None:
        self.malformed = LicenceError(f"`{expression}` is not a licence expression")
        # Older crates write a slash for OR.
        self.tokens: list[str] = re.findall(r"[()]|[^\s()]+", expression.replace("/", " OR "))

    def choices(self) -> list[list[str]]:
        choices = self._any_of()
        if self.tokens:
            raise self.malformed
        return choices

    def _any_of(self) -> list[list[str]]:
        choices = self._all_of()
        while self._take("OR"):
            choices += self._all_of()
        return choices

    def _all_of(self) -> list[list[str]]:
        choices = self._term()
        while self._take("AND"):
            others = self._term()
            choices = [choice + other for choice in choices for other in others]
        return choices

    def _term(self) -> list[list[str]]:
        if self._take("("):
            choices = self._any_of()
            if not self._take(")"):
                raise self.malformed
            return choices
        licence = self._name()
        return [[f"{licence} WITH {self._name()}" if self._take("WITH") else licence]]

    def _name(self) -> str:
        if not self.tokens or self.tokens[0] in ("(", ")", "AND", "OR", "WITH"):
            raise self.malformed
        return self.tokens.pop(0)

    def _take(self, token: str) -> bool:
        found = self.tokens[:1] == [token]
        if found:
            del self.tokens[0]
        return found
