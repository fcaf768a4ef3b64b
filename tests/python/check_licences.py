"""Checks that each crate which Mortise depends on, on any system, can be used under a licence that is allowed here."""

import json
import re
import subprocess
import sys

PERMISSIVE = {"0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "ISC", "MIT", "NCSA", "Unicode-3.0", "Zlib"}
# This exception only grants more than the licence does.
PERMISSIVE.add("Apache-2.0 WITH LLVM-exception")
# The MPL binds only the files of the crate itself, but asks for a notice, which docs/install.md gives for these.
EXCEPTIONS = {"ifc-lite-core": "MPL-2.0", "ifc-lite-geometry": "MPL-2.0"}


def is_satisfied(expression: str, allowed: set[str]) -> bool:
    """Evaluates an SPDX expression from its innermost brackets outwards. Old manifests write `/` for `OR`."""

    def flat(text: str) -> bool:
        choices = re.split(r"\bOR\b|/", text)
        return any(all(name.strip() in allowed | {"yes"} for name in choice.split(" AND ")) for choice in choices)

    while inner := re.search(r"\(([^()]*)\)", expression):
        expression = expression.replace(inner[0], "yes" if flat(inner[1]) else "no")
    return flat(expression)


def main() -> int:
    assert is_satisfied("GPL-3.0 OR MIT", PERMISSIVE) and not is_satisfied("(MIT OR ISC) AND GPL-3.0", PERMISSIVE)
    metadata = subprocess.check_output(["cargo", "metadata", "--locked", "--all-features", "--format-version=1"])
    packages = json.loads(metadata)["packages"]
    refused = [
        f"{package['name']} {package['version']} has the licence {package['license']}"
        for package in packages
        if not is_satisfied(package["license"] or "none", PERMISSIVE | {EXCEPTIONS.get(package["name"], "MIT")})
    ]
    print("\n".join(refused) or f"The licences of {len(packages)} crates are allowed.")
    return 1 if refused else 0


if __name__ == "__main__":
    sys.exit(main())
