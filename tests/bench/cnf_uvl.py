"""The Boolean core of UVL as clauses: the four group keywords and propositional constraints. The rest is refused."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from cnf import Cnf
from report import Failure

NAME = r'"[^"]*"|[^\s!&|()<=>{}"]+'
STRING = r""""[^"]*"|'[^']*'"""
LOOSEST_FIRST = ("<=>", "=>", "|", "&")


@dataclass
class Group:
    kind: str
    parent: int
    children: list[int] = field(default_factory=list)


def read(path: Path) -> Cnf:
    reader = Reader()
    for number, line in enumerate(path.read_text(encoding="utf-8-sig").expandtabs().splitlines(), 1):
        try:
            reader.line(re.sub(rf"({STRING})|//.*", r"\1", line).rstrip())
        except (ValueError, LookupError) as error:
            raise Failure(f"{path}:{number}: the peers are given only the Boolean core of UVL: {error}") from error
    return reader.finish()


class Reader:
    def __init__(self) -> None:
        self.cnf = Cnf()
        self.section = ""
        self.groups: list[Group] = []
        # The lines that the next may stand under, with their indentation. A feature is its literal.
        self.above: list[tuple[int, Group | int]] = []

    def line(self, line: str) -> None:
        text = line.lstrip()
        if not text:
            return
        if text == line:
            self.section = text.split()[0]
            if self.section not in ("namespace", "features", "constraints"):
                raise ValueError(text)
        elif self.section == "constraints":
            self._constraint(text)
        else:
            self._tree(len(line) - len(text), text)

    def finish(self) -> Cnf:
        for group in self.groups:
            self.cnf.clauses += [[-child, group.parent] for child in group.children]
            if group.kind == "mandatory":
                self.cnf.clauses += [[-group.parent, child] for child in group.children]
            if group.kind in ("or", "alternative"):
                self.cnf.clauses.append([-group.parent, *group.children])
            if group.kind == "alternative":
                self.cnf.at_most_one(group.children)
        return self.cnf

    def _tree(self, indent: int, text: str) -> None:
        while self.above and self.above[-1][0] >= indent:
            self.above.pop()
        owner = self.above[-1][1] if self.above else None
        if not isinstance(owner, int):
            self.above.append((indent, self._feature(text, owner)))
        elif text in ("mandatory", "optional", "or", "alternative"):
            self.groups.append(Group(text, owner))
            self.above.append((indent, self.groups[-1]))
        else:
            raise ValueError(text)

    def _feature(self, text: str, group: Group | None) -> int:
        parts = re.fullmatch(rf"({NAME})\s*(\{{.*\}})?", text)
        if not parts or re.search(r"\bconstraints?\b", re.sub(STRING, "", parts[2] or "")):
            raise ValueError(text)
        literal = self.cnf.new_literal()
        self.cnf.literals[parts[1].strip('"')] = {0: -literal, 1: literal}
        if group:
            group.children.append(literal)
        else:
            self.cnf.clauses.append([literal])
        return literal

    def _constraint(self, text: str) -> None:
        tokens = re.findall(rf"<=>|=>|{NAME}|\S", text)[::-1]
        literal = self._formula(tokens, 0)
        if tokens:
            raise ValueError(tokens[-1])
        self.cnf.clauses.append([literal])

    def _formula(self, tokens: list[str], level: int) -> int:
        if level == len(LOOSEST_FIRST):
            return self._operand(tokens)
        sign, operands = LOOSEST_FIRST[level], [self._formula(tokens, level + 1)]
        while tokens[-1:] == [sign]:
            tokens.pop()
            operands.append(self._formula(tokens, level + 1))
        if sign in ("&", "|"):
            return self.cnf.all_of(operands) if sign == "&" else self.cnf.any_of(operands)
        left = operands[0]
        for right in operands[1:]:
            forward = self.cnf.any_of([-left, right])
            left = forward if sign == "=>" else self.cnf.all_of([forward, self.cnf.any_of([left, -right])])
        return left

    def _operand(self, tokens: list[str]) -> int:
        token = tokens.pop()
        if token == "!":
            return -self._operand(tokens)
        if token != "(":
            return self.cnf.literals[token.strip('"')][1]
        inner = self._formula(tokens, 0)
        if tokens.pop() != ")":
            raise ValueError("a bracket is not closed")
        return inner
