"""Valid domains by other solvers: python-sat says what is right, and clingo how fast it can be."""

from time import perf_counter

import clingo
from cnf import Cnf
from pysat.solvers import Solver

Choices = dict[str, int]
Domains = dict[str, list[int]]


class Oracle:
    def __init__(self, cnf: Cnf) -> None:
        self.literals = cnf.literals
        self.solver = Solver(name="cadical195")
        self.solver.append_formula(cnf.clauses)
        self.solver.add_clause([cnf.size + 1])  # Every model then has all variables.

    def valid_domains(self, choices: Choices, before: Domains | None = None) -> Domains:
        """`before` may be the answer for some of the choices; only its values are tried then."""
        candidates = before or {name: sorted(column) for name, column in self.literals.items()}
        assumed = [self.literals[name][value] for name, value in choices.items()]
        unseen = {self.literals[name][value] for name, values in candidates.items() for value in values}
        for literal in sorted(unseen, key=abs):
            if literal in unseen and self.solver.solve([*assumed, literal]):
                unseen.difference_update(self.solver.get_model())
                self.solver.set_phases(list(unseen))
        return {
            name: [value for value in values if self.literals[name][value] not in unseen]
            for name, values in candidates.items()
        }


class Clingo:
    """The valid domains are the brave consequences of the clauses."""

    def __init__(self, cnf: Cnf) -> None:
        self.literals = cnf.literals
        self.control = clingo.Control(["0", "--enum-mode=brave", "--sign-def=rnd", "--warn=none"])
        with self.control.backend() as backend:
            self.atoms = [backend.add_atom() for _ in range(cnf.size)]
            backend.add_rule(self.atoms, choice=True)
            for clause in cnf.clauses:
                backend.add_rule([], [-self._atom(literal) for literal in clause])
            for column in cnf.literals.values():
                for literal in column.values():
                    shown = backend.add_atom(clingo.Function("v", [clingo.Number(literal)]))
                    backend.add_rule([shown], [self._atom(literal)])
        self.step({})  # The first call also prepares the program.

    def _atom(self, literal: int) -> int:
        return self.atoms[literal - 1] if literal > 0 else -self.atoms[-literal - 1]

    def step(self, choices: Choices) -> float:
        """The seconds that it takes to find the valid domains."""
        assumed = [self._atom(self.literals[name][value]) for name, value in choices.items()]
        start = perf_counter()
        self.control.solve(assumed)
        return perf_counter() - start
