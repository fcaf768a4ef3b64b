"""Plans project scheduling instances in Patterson's format, written as families, beside CP-SAT with one worker."""

import argparse
import json
import re
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from time import perf_counter

from report import Failure, duration, print_heading, print_row

SECONDS = 10


@dataclass(frozen=True)
class Job:
    duration: int
    demands: list[int]
    successors: list[int]


@dataclass(frozen=True)
class Result:
    makespan: int | None
    is_proved: bool
    seconds: float


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE.rcp")
    parser.add_argument("--optima", type=Path, required=True, help="lines with a file's name and `makespan=N`")


def read(path: Path) -> tuple[list[int], list[Job]]:
    numbers = map(int, path.read_text().split())
    count, resources = islice(numbers, 2)
    capacities, jobs = list(islice(numbers, resources)), []
    for _ in range(count):
        length, *demands, followers = islice(numbers, resources + 2)
        jobs.append(Job(length, demands, [number - 1 for number in islice(numbers, followers)]))
    return capacities, jobs


def family(capacities: list[int], jobs: list[Job]) -> str:
    lines = [f"resource r{at} : {capacity}" for at, capacity in enumerate(capacities)]
    for at, job in enumerate(jobs):
        uses = [f"uses r{resource}: {demand}" for resource, demand in enumerate(job.demands) if demand]
        lines += [f"activity j{at} {{", f"lasts {job.duration}", *uses, "}"]
        lines += [f"rule j{at} precedes j{successor}" for successor in job.successors]
    return "\n".join(["family Project {", *lines, "}"])


def by_mortise(mortise: Path, capacities: list[int], jobs: list[Job]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder, "project.family")
        source.write_text(family(capacities, jobs))
        command: list[str | Path] = [mortise.absolute(), "plan", source, "--json", "--time-limit", str(SECONDS)]
        start = perf_counter()
        ran = subprocess.run(command, stdout=subprocess.PIPE)
        seconds = perf_counter() - start
    if ran.returncode not in (0, 1):
        raise Failure(f"plan ended with status {ran.returncode}")
    plan = json.loads(ran.stdout)
    return Result(plan["makespan"], plan.get("optimal", False), seconds)


def by_peer(capacities: list[int], jobs: list[Job]) -> Result:
    from ortools.sat.python import cp_model

    start, model, horizon = perf_counter(), cp_model.CpModel(), sum(job.duration for job in jobs)
    starts, makespan = [model.new_int_var(0, horizon, "") for _ in jobs], model.new_int_var(0, horizon, "")
    for own, job in zip(starts, jobs, strict=True):
        for later in [starts[successor] for successor in job.successors] or [makespan]:
            model.add(own + job.duration <= later)
    spans = [model.new_fixed_size_interval_var(own, job.duration, "") for own, job in zip(starts, jobs, strict=True)]
    for resource, capacity in enumerate(capacities):
        model.add_cumulative(spans, [job.demands[resource] for job in jobs], capacity)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 1, SECONDS
    is_proved = solver.solve(model) == cp_model.OPTIMAL
    return Result(round(solver.objective_value), is_proved, perf_counter() - start)


def run(options: argparse.Namespace) -> bool:
    known = dict(re.findall(r"([\w.-]+\.rcp)\b.*makespan=(\d+)", options.optima.read_text()))
    if unknown := [path.name for path in options.files if path.name not in known]:
        raise Failure(f"{options.optima} has no optimum of {unknown[0]}")
    optima, instances = [int(known[path.name]) for path in options.files], [read(path) for path in options.files]
    ours = [by_mortise(options.mortise, *instance) for instance in instances]
    print_heading(["solver", "at the optimum", f"proved within {SECONDS} s", "median", "slowest", "total"])
    for name, results in [("Mortise", ours), ("CP-SAT", [by_peer(*instance) for instance in instances])]:
        reached = sum(result.makespan == optimum for result, optimum in zip(results, optima, strict=True))
        seconds = [result.seconds for result in results]
        times = [duration(summary(seconds)) for summary in (statistics.median, max, sum)]
        print_row([name, f"{reached} of {len(optima)}", str(sum(result.is_proved for result in results)), *times])
    return [result.makespan for result in ours] == optima
