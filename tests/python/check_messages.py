"""Checks that no message of a library names a command-line flag, which its other users do not have."""

import re
import sys
from collections.abc import Iterator

from check_imports import LAYERS, ROOT

TEXT_OR_COMMENT = re.compile(r'//.*|\'\\?"\'|"(?:[^"\\]|\\.|\\\n)*"')
FLAG = re.compile(r"[\"`( ](--[a-z][a-z-]+|-o OUT)")


def faults() -> Iterator[str]:
    libraries = [folder for layer in LAYERS for folder in layer if folder != "plugins/cli"]
    for file in sorted(file for folder in libraries for file in (ROOT / folder / "src").rglob("*.rs")):
        for text in TEXT_OR_COMMENT.findall(file.read_text(encoding="utf-8")):
            if text.startswith('"') and (flag := FLAG.search(text)):
                yield f"{file.relative_to(ROOT)} names {flag[1]}; use Diagnostic::about_options"


if __name__ == "__main__":
    sys.exit("\n".join(faults()) or None)
