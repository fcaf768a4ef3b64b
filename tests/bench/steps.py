"""Random choices through `mortise session`: exactness against python-sat, and speed beside clingo."""

import argparse
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

import cnf_uvl
import cnf_xcsp
from cnf import Cnf
from peers import Choices, Clingo, Domains, Oracle
from report import NO_FIGURE, Failure, duration, megabytes, print_heading, print_row
from session import Domain, Session, integers, is_open, open_session, random_value

READERS = {".uvl": cnf_uvl.read, ".xml": cnf_xcsp.read, ".xcsp": cnf_xcsp.read}
COLUMNS = ["model", "first answer", "circuit ready", "median step", "slowest step", "clingo's median", "ratio"]
COLUMNS += ["peak memory", "exact"]

# A variable, the value chosen for it, and the valid domains after that.
Move = tuple[str, int, Domains]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL", help="UVL or XCSP; a family is timed alone")
    parser.add_argument("--seed", type=int, default=1, help="of the first session (default: %(default)s)")
    parser.add_argument("--sessions", type=int, default=2, help="for each model (default: %(default)s)")
    parser.add_argument("--steps", type=int, default=15, help="the most in a session (default: %(default)s)")
    parser.add_argument("--wait", type=float, default=10, help="seconds for the circuit (default: %(default)s)")
    parser.add_argument("--keep-open", nargs="+", default=[], metavar="NAME", help="variables that are never chosen")


def run(options: argparse.Namespace) -> bool:
    print_heading(COLUMNS)
    all_exact, unknown = True, set(options.keep_open)
    for model in options.models:
        read = READERS.get(model.suffix.lower())
        figures = race(model, read(model), options) if read else time_alone(model, options)
        print_row([model.name, *figures.cells(options.wait)])
        all_exact &= not figures.wrong
        unknown -= figures.start.keys()
    if unknown:
        raise Failure(f"--keep-open names {', '.join(sorted(unknown))}, which no model has")
    return all_exact


@dataclass
class Figures:
    start: dict[str, Domain]
    # Both are counted from the start of the process.
    first_answer: float
    circuit_ready: float | None
    ours: list[float] = field(default_factory=list)
    clingo: list[float] = field(default_factory=list)
    peak_memory: int | None = None
    # None if nothing was compared.
    wrong: bool | None = None

    def compare(self, shown: dict[str, Domain], expected: Domains, choices: Choices) -> None:
        found = {name: integers(domain) for name, domain in shown.items()}
        if found != expected and not self.wrong:
            name = min(name for name in found | expected if found.get(name) != expected.get(name))
            print(f"after {choices}, {name} has {found.get(name)} and not {expected.get(name)}", file=sys.stderr)
        self.wrong = self.wrong or found != expected

    def cells(self, wait: float) -> list[str]:
        return [
            duration(self.first_answer),
            f"not in {wait:g} s" if self.circuit_ready is None else duration(self.circuit_ready),
            duration(median(self.ours)) if self.ours else NO_FIGURE,
            duration(max(self.ours)) if self.ours else NO_FIGURE,
            duration(median(self.clingo)) if self.clingo else NO_FIGURE,
            f"{median(self.clingo) / median(self.ours):.1f}" if self.clingo else NO_FIGURE,
            megabytes(self.peak_memory),
            {None: NO_FIGURE, False: "yes", True: "NO"}[self.wrong],
        ]


def race(model: Path, cnf: Cnf, options: argparse.Namespace) -> Figures:
    """The peers do all that they can before Mortise starts, so that they do not slow its first answers."""
    oracle, clingo = Oracle(cnf), Clingo(cnf)
    start = oracle.valid_domains({})
    games = [list(moves(oracle, start, chance, options)) for chance in chances(options)]
    as_value = bool if model.suffix.lower() == ".uvl" else int
    with open_session(options.mortise, model) as session:
        figures = warm_up(session, options.wait)
        figures.compare(figures.start, start, {})
        for game in games:
            domains = reset(session, figures)
            choices: Choices = {}
            for name, value, expected in game:
                choices[name] = value
                domains |= choose(session, figures, name, as_value(value))
                figures.compare(domains, expected, choices)
                figures.clingo.append(clingo.step(choices))
        figures.peak_memory = session.peak_memory()
    return figures


def time_alone(model: Path, options: argparse.Namespace) -> Figures:
    with open_session(options.mortise, model) as session:
        figures = warm_up(session, options.wait)
        for chance in chances(options):
            domains = reset(session, figures)
            for _ in range(options.steps):
                if (name := open_variable(domains, chance, options.keep_open)) is None:
                    break
                domains |= choose(session, figures, name, random_value(domains[name], chance))
        figures.peak_memory = session.peak_memory()
    return figures


def warm_up(session: Session, wait: float) -> Figures:
    """A count needs the circuit, so its reply tells when that is ready."""
    start = session.ask(op="options")[0]["domains"]
    first_answer = session.age()
    count = session.ask(op="count", seconds=wait)[0]["count"]
    return Figures(start, first_answer, None if count is None else session.age())


def reset(session: Session, figures: Figures) -> dict[str, Domain]:
    session.ask(op="reset")
    return dict(figures.start)


def choose(session: Session, figures: Figures, name: str, value: object) -> dict[str, Domain]:
    reply, seconds = session.ask(op="set", name=name, value=value)
    figures.ours.append(seconds)
    return reply["changed"]


def chances(options: argparse.Namespace) -> list[random.Random]:
    return [random.Random(options.seed + number) for number in range(options.sessions)]


def open_variable(domains: dict[str, Domain], chance: random.Random, keep_open: list[str]) -> str | None:
    names = sorted(name for name, domain in domains.items() if is_open(domain) and name not in keep_open)
    return chance.choice(names) if names else None


def moves(oracle: Oracle, domains: Domains, chance: random.Random, options: argparse.Namespace) -> Iterator[Move]:
    choices: Choices = {}
    for _ in range(options.steps):
        if (name := open_variable(domains, chance, options.keep_open)) is None:
            return
        choices[name] = chance.choice(domains[name])
        domains = oracle.valid_domains(choices, domains)
        yield name, choices[name], domains
