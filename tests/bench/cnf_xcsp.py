"""XCSP 2.1 tables as clauses. Tables become decision diagrams, on which clingo is far faster than on rows."""

from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

from cnf import Cnf
from report import Failure

Rows = frozenset[tuple[int, ...]]
Column = dict[int, int]


def read(path: Path) -> Cnf:
    cnf = Cnf()
    try:
        root = ElementTree.parse(path).getroot()
        domains = {domain.attrib["name"]: _integers(domain.text or "") for domain in root.iter("domain")}
        for variable in root.iter("variable"):
            column = {value: cnf.new_literal() for value in domains[variable.attrib["domain"]]}
            cnf.literals[variable.attrib["name"]] = column
            cnf.clauses.append(list(column.values()))
            cnf.at_most_one(column.values())
        relations = {relation.attrib["name"]: relation for relation in root.iter("relation")}
        for constraint in root.iter("constraint"):
            columns = [cnf.literals[name] for name in constraint.attrib["scope"].split()]
            _table(cnf, columns, relations[constraint.attrib["reference"]])
    except (ElementTree.ParseError, KeyError, ValueError) as error:
        raise Failure(f"{path} is not an XCSP 2.1 file of tables: {error!r}") from error
    return cnf


def _integers(text: str) -> list[int]:
    runs = (word.partition("..") for word in text.split())
    return sorted({value for low, _, high in runs for value in range(int(low), int(high or low) + 1)})


def _table(cnf: Cnf, columns: list[Column], relation: ElementTree.Element) -> None:
    listed = (tuple(map(int, row.split())) for row in (relation.text or "").split("|") if row.strip())
    rows = sorted(row for row in listed if all(value in column for column, value in zip(columns, row, strict=True)))
    if {"supports": True, "conflicts": False}[relation.attrib["semantics"]]:
        layer: dict[Rows, int | None] = {frozenset(rows): None}
        for column in columns:
            layer = _next_layer(cnf, column, layer)
    else:
        cnf.clauses += [[-column[value] for column, value in zip(columns, row, strict=True)] for row in rows]


def _next_layer(cnf: Cnf, column: Column, layer: dict[Rows, int | None]) -> dict[Rows, int | None]:
    """A layer maps the remainders of rows to the literal that says their node is reached; the root has none."""
    incoming: dict[Rows, list[int]] = defaultdict(list)
    supports: dict[int, list[int]] = {value: [] for value in column}
    labels: dict[tuple[int, ...], int] = {}
    for remainders, node in layer.items():
        outgoing = []
        for child, values in _edges(remainders).items():
            if values not in labels:
                labels[values] = cnf.any_of([column[value] for value in values])
            edge = labels[values] if node is None else cnf.all_of([node, labels[values]])
            outgoing.append(edge)
            incoming[child].append(edge)
            for value in values:
                supports[value].append(edge)
        cnf.clauses.append(outgoing if node is None else [-node, *outgoing])
    cnf.clauses += [[-column[value], *edges] for value, edges in supports.items() if column[value] not in edges]
    return {child: cnf.any_of(edges) for child, edges in incoming.items() if child != {()}}


def _edges(remainders: Rows) -> dict[Rows, tuple[int, ...]]:
    """For each child of a node, the values that lead to it."""
    after: dict[int, list[tuple[int, ...]]] = defaultdict(list)
    for row in remainders:
        after[row[0]].append(row[1:])
    edges: dict[Rows, tuple[int, ...]] = defaultdict(tuple)
    for value in sorted(after):
        edges[frozenset(after[value])] += (value,)
    return edges
