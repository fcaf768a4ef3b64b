"""Packs the FreeCAD add-on with the package of a wheel."""

import argparse
import zipfile
from pathlib import Path, PurePosixPath

SOURCE = Path(__file__).resolve().parent / "addon"
# FreeCAD puts `Mod` itself on Python's path. Where case does not count, a folder `Mortise` could pass for the package.
FOLDER = "MortiseBIM"


def build(wheel: Path, folder: Path) -> Path:
    """Writes the archive into `folder`, and returns its path. Users unpack it into FreeCAD's `Mod` folder."""
    _, version, *_, platforms = wheel.stem.split("-")
    folder.mkdir(parents=True, exist_ok=True)
    archive = folder / f"mortise-freecad-{version}-{platforms.split('.')[0]}.zip"
    files = {**_own_files(), **_files_of(wheel)}
    files["package.xml"] = files["package.xml"].replace(b"@VERSION@", version.encode())
    with zipfile.ZipFile(archive, "w") as packed:
        for name, content in sorted(files.items()):
            # An entry without a date makes the archive reproducible.
            entry = zipfile.ZipInfo(f"{FOLDER}/{name}")
            entry.external_attr = 0o100644 << 16
            packed.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return archive


def _own_files() -> dict[str, bytes]:
    paths = [path for path in SOURCE.rglob("*") if path.suffix in (".py", ".svg", ".xml")]
    return {path.relative_to(SOURCE).as_posix(): path.read_bytes() for path in paths}


def _files_of(wheel: Path) -> dict[str, bytes]:
    """The package, and the licences without their folders."""
    files = {}
    with zipfile.ZipFile(wheel) as packed:
        for name in (name for name in packed.namelist() if not name.endswith("/")):
            if ".dist-info/licenses/" in name:
                files[PurePosixPath(name).name] = packed.read(name)
            elif name.startswith(("mortise/", "mortise_bim.libs/")):
                files[name] = packed.read(name)
    return files


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path, help="a wheel of mortise-bim")
    parser.add_argument("folder", type=Path, help="where the archive goes")
    arguments = parser.parse_args()
    print(build(arguments.wheel, arguments.folder))
