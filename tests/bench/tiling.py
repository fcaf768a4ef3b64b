"""A large IFC file made of copies of a small one, which share its project, units and contexts."""

import hashlib
import re
from pathlib import Path

TEXT = rb"'(?:[^']|'')*'"
RECORD = re.compile(rb"#(\d+)\s*=\s*(\w+)\s*\((?:[^';]++|" + TEXT + rb")*;")
REFERENCE = re.compile(TEXT + rb"|#(\d+)")
GLOBAL_ID = re.compile(rb"^(#\d+\s*=\s*(?!IFCPROPERTY\w+VALUE|IFCQUANTITY)\w+\s*\(\s*')([0-3][\w$]{21})(?=')")
DIGITS = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
SHARED = re.compile(rb"IFC(PROJECT|APPLICATION|GEOMETRICREPRESENTATION(SUB)?CONTEXT|MAPCONVERSION)", re.IGNORECASE)


def shared_instances(records: dict[int, re.Match[bytes]]) -> set[int]:
    shared, waiting = set(), [number for number, record in records.items() if SHARED.fullmatch(record[2])]
    while waiting:
        if (number := waiting.pop()) not in shared and number in records:
            shared.add(number)
            waiting += [int(other) for other in REFERENCE.findall(records[number][0]) if other]
    return shared


def copied(record: bytes, shift: int, shared: set[int]) -> bytes:
    def renumbered(match: re.Match[bytes]) -> bytes:
        return b"#%d" % (int(match[1]) + shift) if match[1] and int(match[1]) not in shared else match[0]

    def renamed(match: re.Match[bytes]) -> bytes:
        bits = int.from_bytes(hashlib.sha256(b"%d %s" % (shift, match[2])).digest()[:16])
        return match[1] + bytes(DIGITS[bits >> 6 * place & 63] for place in reversed(range(22)))

    return GLOBAL_ID.sub(renamed, REFERENCE.sub(renumbered, record))


def tile(source: Path, target: Path, size: float) -> None:
    data = source.read_bytes()
    end = data.rindex(b"ENDSEC;")
    records = {int(record[1]): record for record in RECORD.finditer(data, data.index(b"DATA;"), end)}
    shared, shift = shared_instances(records), 0
    own = [record[0] for number, record in records.items() if number not in shared]
    with target.open("wb") as out:
        out.write(data[:end])
        while out.tell() < size:
            shift += max(records)
            out.writelines(copied(record, shift, shared) + b"\n" for record in own)
        out.write(data[end:])
