"""Checks that the crates depend on each other in the order of docs/architecture.md, and that no modules form a cycle.

A module and its own submodules count as one: cycles are looked for among the modules that have the same parent.
"""

import graphlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import tomllib

ROOT = Path(__file__).resolve().parents[2]
LAYERS = [
    ["step-express", "examples"],
    ["model"],
    ["configurator", "ifc-bridge"],
    ["plugins/host"],
    ["plugins/formats", "plugins/store"],
    ["plugins/suite"],
    ["plugins/web"],
    ["plugins/cli"],
    ["plugins/python"],
]
USE = re.compile(r"\buse ([^;(]*);")

Route = tuple[str, ...]


def leaves(tree: str) -> list[Route]:
    """The paths of a `use` tree, such as `a::{b, c::{d, e}}`."""
    while inner := re.search(r"([\w:]*)\{([^{}]*)\}", tree):
        tree = tree.replace(inner[0], ",".join(inner[1] + part.strip() for part in inner[2].split(",") if part.strip()))
    return [tuple(path.split(" as ")[0].strip().split("::")) for path in tree.split(",") if path.strip()]


class Crate:
    def __init__(self, source: Path) -> None:
        self.code: dict[Route, str] = {}
        for file in source.rglob("*.rs"):
            parts = file.relative_to(source).with_suffix("").parts
            module = parts[:-1] if parts[-1] in ("lib", "main", "mod") else parts
            self.code[module] = re.sub(r"//.*", "", file.read_text(encoding="utf-8").split("#[cfg(test)]")[0])
        self.named = {module: list(self.paths_in(module)) for module in self.code}

    def paths_in(self, module: Route) -> Iterator[Route]:
        """From the crate's root, each path of its own that a module names."""
        code = self.code[module]
        for tree in USE.findall(code) + re.findall(r"\b(?:crate|super)(?:::\w+)+", USE.sub("", code)):
            for path in leaves(tree):
                ups = path.count("super")
                if path[0] == "crate":
                    yield path[1:]
                elif path[0] == "self" or ups:
                    yield module[: len(module) - ups] + path[max(ups, 1) :]
                elif (*module, path[0]) in self.code:
                    yield module + path

    def home(self, path: Route) -> Route:
        """The module that defines an item, through any re-exports."""
        module = next(path[:end] for end in range(len(path), -1, -1) if path[:end] in self.code)
        item = path[: len(module) + 1]
        origins = [other for other in self.named[module] if other[-1:] == item[-1:] and item not in (module, other)]
        return self.home(origins[0]) if origins else module

    def cycle(self) -> str | None:
        imports: defaultdict[str, set[str]] = defaultdict(set)
        for module, paths in self.named.items():
            for target in map(self.home, paths):
                fork = next((at for at, (a, b) in enumerate(zip(module, target, strict=False)) if a != b), None)
                if fork is not None:
                    imports["::".join(module[: fork + 1])].add("::".join(target[: fork + 1]))
        try:
            graphlib.TopologicalSorter(imports).prepare()
        except graphlib.CycleError as error:
            return " imports ".join(reversed(error.args[1]))
        return None


def faults() -> Iterator[str]:
    rank = {folder: at for at, layer in enumerate(LAYERS) for folder in layer}
    manifests = {folder: tomllib.loads((ROOT / folder / "Cargo.toml").read_text()) for folder in rank}
    for folder, manifest in manifests.items():
        for other, used in manifests.items():
            if used["package"]["name"] in manifest.get("dependencies", {}) and rank[other] >= rank[folder]:
                yield f"{folder} may not depend on {other}"
        if cycle := Crate(ROOT / folder / "src").cycle():
            yield f"{folder}: {cycle}"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
