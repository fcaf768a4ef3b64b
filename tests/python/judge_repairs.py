"""Judge, with python-sat, Mortise's explanation and repair of the first invalid cars of a sales history.

usage: judge_repairs.py MORTISE MODEL.xml SALES.csv CARS

The model gets one selector for each table row here, which has nothing in common with Mortise's encoding.
"""

import csv
import itertools
import json
import subprocess
import sys
import xml.etree.ElementTree as ElementTree

from pysat.card import ITotalizer
from pysat.formula import IDPool
from pysat.solvers import Solver


def numbers(text):
    for token in text.split():
        low, _, high = token.partition("..")
        yield from range(int(low), int(high or low) + 1)


def encode(path, ids):
    """The clauses, the domains, and a switch for each constraint."""
    root = ElementTree.parse(path).getroot()
    named = {domain.get("name"): list(numbers(domain.text)) for domain in root.iter("domain")}
    domains = {variable.get("name"): named[variable.get("domain")] for variable in root.iter("variable")}
    relations = {relation.get("name"): relation for relation in root.iter("relation")}
    clauses, switches = [], []
    for name, values in domains.items():
        literals = [ids.id((name, value)) for value in values]
        clauses += [literals, *([-a, -b] for a, b in itertools.combinations(literals, 2))]
    for constraint in root.iter("constraint"):
        scope, relation = constraint.get("scope").split(), relations[constraint.get("reference")]
        rows = [list(zip(scope, map(int, row.split()), strict=True)) for row in relation.text.split("|") if row.strip()]
        rows = [[ids.id(cell) for cell in row] for row in rows if all(value in domains[name] for name, value in row)]
        switches.append(ids.id())
        if relation.get("semantics") == "conflicts":
            clauses += [[-switches[-1], *(-cell for cell in row)] for row in rows]
        else:
            selectors = [ids.id() for _ in rows]
            clauses += [[-selector, cell] for selector, row in zip(selectors, rows, strict=True) for cell in row]
            clauses.append([-switches[-1], *selectors])
    return clauses, domains, switches


def can_do_with_fewer(solver, ids, switches, choices, withdrawn):
    """Whether some car differs from the choices in fewer than `withdrawn` of them."""
    with ITotalizer(lits=[-choice for choice in choices], ubound=withdrawn, top_id=ids.top) as total:
        ids.top = total.top_id
        solver.append_formula(total.cnf.clauses)
        return solver.solve([*switches, -total.rhs[withdrawn - 1]])


def judge(solver, ids, switches, car, answer):
    literals = lambda choices: [ids.id(choice) for choice in choices.items()]  # noqa: E731
    assert answer["choices"].items() <= car.items()
    conflict = literals(answer["choices"]) + [switches[rule["index"]] for rule in answer["rules"]]
    assert not solver.solve(conflict), "the explanation is no conflict"
    for part in conflict:
        assert solver.solve([other for other in conflict if other != part]), "the explanation is not minimal"
    for repair in answer["repairs"]:
        kept = {name: value for name, value in car.items() if name not in repair}
        assert solver.solve(switches + literals(kept)), "a repair does not work"
    assert not can_do_with_fewer(solver, ids, switches, literals(car), len(answer["repairs"][0])), "a smaller exists"


def main(mortise, model, sales, wanted):
    ids = IDPool()
    clauses, domains, switches = encode(model, ids)
    with open(sales, newline="") as file:
        cars = [{name: int(value) for name, value in list(row.items())[1:]} for row in csv.DictReader(file)]
    cars = (car for car in cars if all(value in domains[name] for name, value in car.items()))
    with Solver(name="glucose4", bootstrap_with=clauses) as solver:
        invalid = (car for car in cars if not solver.solve(switches + [ids.id(choice) for choice in car.items()]))
        chosen = list(itertools.islice(invalid, int(wanted)))
        for car in chosen:
            command = [mortise, "solve", model, "--json", *(f"{name}={value}" for name, value in car.items())]
            judge(solver, ids, switches, car, json.loads(subprocess.run(command, capture_output=True).stdout))
    print(len(chosen), "invalid cars judged")


if __name__ == "__main__":
    main(*sys.argv[1:])
