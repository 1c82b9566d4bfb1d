"""The crates that go into the binary, as Cargo resolves them."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Crate:
    name: str
    version: str
    licence: str | None
    folder: Path
    authors: tuple[str, ...] = ()
    repository: str | None = None
    features: frozenset[str] = frozenset()

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


def shipped_crates() -> list[Crate]:
    """The normal dependencies of `hazmark` on this platform, without the workspace's own crates."""
    # The graph of `cargo metadata` also follows the features that only tests turn on, so `cargo tree` picks the crates.
    tree = _cargo("tree", "--package=hazmark", "--edges=normal", "--prefix=none", "--format={p} [{f}]")
    features: dict[tuple[str, str], set[str]] = {}
    for name, version, enabled in re.findall(r"^(\S+) v(\S+) .*\[(.*)\]", tree, re.MULTILINE):
        features.setdefault((name, version), set()).update(enabled.split(","))

    metadata = json.loads(_cargo("metadata", "--format-version=1", "--filter-platform=host-tuple"))
    packages = {(package["name"], package["version"]): package for package in metadata["packages"]}
    return [
        Crate(
            name=package["name"],
            version=package["version"],
            licence=package["license"],
            folder=Path(package["manifest_path"]).parent,
            authors=tuple(re.sub(r"\s*<.*", "", author) for author in package["authors"]),
            repository=package["repository"],
            features=frozenset(features[key]),
        )
        for key in sorted(features)
        if (package := packages[key])["id"] not in metadata["workspace_members"]
    ]


def _cargo(*arguments: str) -> str:
    command = ["cargo", *arguments, "--locked", "--color=never"]
    result = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, encoding="utf-8", check=False)
    if result.returncode:
        sys.exit(f"`cargo {arguments[0]}` failed.")
    return result.stdout
