"""Clauses for the peers. They are made without Mortise, so that a fault in its importers shows as a wrong answer."""

import itertools
from collections.abc import Iterable
from dataclasses import dataclass, field


@dataclass
class Cnf:
    size: int = 0
    clauses: list[list[int]] = field(default_factory=list)
    # For each variable of the model, the literal of each value. A feature has the values 0 and 1.
    literals: dict[str, dict[int, int]] = field(default_factory=dict)

    def new_literal(self) -> int:
        self.size += 1
        return self.size

    def any_of(self, literals: list[int]) -> int:
        if len(literals) == 1:
            return literals[0]
        gate = self.new_literal()
        self.clauses += [[gate, -literal] for literal in literals] + [[-gate, *literals]]
        return gate

    def all_of(self, literals: list[int]) -> int:
        return -self.any_of([-literal for literal in literals])

    def at_most_one(self, literals: Iterable[int]) -> None:
        self.clauses += [[-a, -b] for a, b in itertools.combinations(literals, 2)]
