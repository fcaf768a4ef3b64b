"""Steps through a storage system of 500 pieces in a session, choosing values at random."""

import argparse
import random
import statistics
import tempfile
from pathlib import Path

from report import duration, print_heading, print_row
from session import is_open, open_session, random_value

FAMILY = """family Storage {
  requirement duty : ordered { light, medium, heavy }
  attribute finish : one of { white, grey, zinc }
  part racks : Rack[1..RACKS]

  component Rack {
    attribute width  : one of { 600, 900, 1200, 1500 } mm
    attribute height : 1800..3000 mm step 200 mm
    attribute braced : bool
    part shelves : Shelf[2..9]
    rule "A shelf needs 300 mm": count(shelves) * 300 mm <= height
    rule "A rack carries 900 kg": sum(shelves.load) <= 900 kg
    rule "Heavy shelves need bracing": any(shelves.load >= 200 kg) => braced
    rule "Labels tell shelves apart": different(shelves.label)
  }
  component Shelf {
    attribute board : one of { chipboard, steel, mesh }
    attribute load  : one of { 50, 100, 200, 300 } kg
    attribute label : 1..12
    rule "Chipboard sags": board == chipboard and parent.width > 900 mm => load <= 100 kg
    rule "Mesh comes in zinc": board == mesh => finish == zinc
    rule "Heavy duty": duty == heavy => load >= 100 kg
  }
  rule "At most 300 shelves are of steel": count(racks.shelves.board == steel) <= 300
  rule "No rack is higher than the first": racks.height <= racks[1].height
}"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--racks", type=int, default=50, help="each with 9 shelves (default: %(default)s)")
    parser.add_argument("--steps", type=int, default=200, help="choices to make (default: %(default)s)")


def run(options: argparse.Namespace) -> bool:
    chance = random.Random(1)
    seconds: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "storage.family")
        source.write_text(FAMILY.replace("RACKS", str(options.racks)))
        with open_session(options.mortise, source) as session:
            domains, first = session.ask(op="options")[0]["domains"], session.age()
            # All pieces are there, which leaves the most to decide.
            shelves = [(f"racks[{n + 1}].shelves", 9) for n in range(options.racks)]
            for name, value in [("racks", options.racks), *shelves]:
                domains |= session.ask(op="set", name=name, value=value)[0]["changed"]
            pieces = sum(domain in (["Rack"], ["Shelf"]) for domain in domains.values())
            while len(seconds) < options.steps and (names := [name for name in domains if is_open(domains[name])]):
                name = chance.choice(names)
                reply, taken = session.ask(op="set", name=name, value=random_value(domains[name], chance))
                domains |= reply["changed"]
                seconds.append(taken)
    print_heading(["pieces", "variables", "first answer", "median step", "slowest step"])
    print_row([str(pieces), str(len(domains)), *map(duration, [first, statistics.median(seconds), max(seconds)])])
    return bool(pieces == 10 * options.racks)
