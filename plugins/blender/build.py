# SPDX-License-Identifier: GPL-3.0-or-later
"""Packs the extension and a wheel of Mortise into one file for Blender's "Install from Disk"."""

import argparse
import re
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCE = HERE / "mortise_blender"
PLATFORMS = {
    r"(many)?linux.*_x86_64": "linux-x64",
    r"win_amd64": "windows-x64",
    r"macosx_.*_arm64": "macos-arm64",
    r"macosx_.*_x86_64": "macos-x64",
}
MANIFEST = """\
schema_version = "1.0.0"
id = "mortise"
version = "{version}"
name = "Mortise"
tagline = "Configure the doors and windows of an IFC model in Bonsai"
maintainer = "The Mortise contributors"
type = "add-on"
tags = ["3D View", "Modeling"]
blender_version_min = "4.2.0"
license = ["SPDX:GPL-3.0-or-later"]
platforms = ["{platform}"]
wheels = ["./wheels/{wheel}"]

[permissions]
files = "Read families and requirements, and save the project file"
"""


def build(wheel: Path, folder: Path) -> Path:
    """Returns the file that it has made in `folder`. Raises `ValueError` if Blender could not use the wheel."""
    parts = wheel.stem.split("-")
    if wheel.suffix != ".whl" or len(parts) != 5 or parts[3] != "abi3":
        raise ValueError(f"{wheel.name} is not an abi3 wheel")
    distribution, version, _, _, tag = parts
    platform = _platform(tag)
    # Early releases of Blender 4 overlook `abi3`, and take only a wheel that names their own Python.
    bundled = f"{distribution}-{version}-cp311-abi3-{tag}.whl"
    content = wheel.read_bytes()

    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"mortise-blender-{version}-{platform}.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr("blender_manifest.toml", MANIFEST.format(version=version, platform=platform, wheel=bundled))
        archive.write(HERE / "LICENSE", "LICENSE")
        for source in sorted(SOURCE.rglob("*.py")):
            archive.write(source, source.relative_to(SOURCE).as_posix())
        archive.writestr(f"wheels/{bundled}", content, zipfile.ZIP_STORED)
    return path


def _platform(tag: str) -> str:
    for pattern, platform in PLATFORMS.items():
        if re.fullmatch(pattern, tag):
            return platform
    raise ValueError(f"there is no Blender for the wheel's platform {tag}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    parser.add_argument("folder", type=Path)
    arguments = parser.parse_args()
    try:
        print(build(arguments.wheel, arguments.folder))
    except (OSError, ValueError) as error:
        parser.exit(2, f"error: {error}\n")


if __name__ == "__main__":
    main()
