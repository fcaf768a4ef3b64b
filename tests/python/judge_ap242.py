"""Validates AP242 XML files with lxml, and prints what each one says.

usage: judge_ap242.py DomainModel.xsd FILE...
"""

import json
import math
import operator
import re
import sys
from fractions import Fraction
from functools import cache, reduce
from typing import Any

from lxml import etree

Element = Any
TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"
MOST_COMBINATIONS = 1 << 22
# The schema lets any reference point at any object.
TARGETS = {
    "AssignedApproval": "Approval",
    "AssignedCategory": "SpecificationCategory",
    "AssignedInclusion": "SpecificationInclusion",
    "AssignedPersonOrOrganization": "Organization",
    "AssignedSpecification": "Specification",
    "InitialContext": "ViewContext",
    "Related": "Occurrence",
    "SubCategory": "SpecificationCategory",
}


def values_in(specification: Element) -> int:
    interval = re.search(r"=(\S+)\.\.(\S+) step (\S+)$", specification.find("Id").get("id"))
    if not interval:
        return 1
    first, last, step = map(Fraction, interval.groups())
    return int((last - first) / step) + 1


def count_variants(product_class: Element, objects: dict[str, Element]) -> int | None:
    """By brute force: a condition is a number with one bit for each combination of values."""
    offered = {reference.get("uidRef") for reference in product_class.iter("AssignedSpecification")}
    categories = []
    for usage in product_class.iter("SpecificationCategoryAssignment"):
        members = objects[usage.find("AssignedCategory").get("uidRef")].findall("Specification")
        slots = [member.get("uid") for member in members for _ in range(values_in(member))]
        absent = [] if usage.findtext("Mandatory") == "true" else [None]
        categories.append([uid for uid in slots if uid in offered] + absent)
    combinations = math.prod(map(len, categories))
    if combinations > MOST_COMBINATIONS:
        return None
    everything, stride = (1 << combinations) - 1, 1
    chosen = {}
    for slots in categories:
        period = stride * len(slots)
        for uid in set(slots):
            chosen[uid] = int("".join("01"[slot == uid] * stride for slot in slots) * (combinations // period), 2)
        stride = period

    @cache
    def assigned(uid: str) -> int:
        return holds(objects[uid].find("AssignedCondition"))

    def holds(term: Element) -> int:
        if uid := term.get("uidRef"):
            return chosen[uid] if term.tag == "Specification" else assigned(uid)
        operands = [holds(operand) for operand in term.find("Parameters")]
        if term.get(TYPE) == "n0:NotCondition":
            [operand] = operands
            return everything ^ operand
        return reduce({"n0:AndCondition": operator.and_, "n0:OrCondition": operator.or_}[term.get(TYPE)], operands)

    valid = everything
    for uid in product_class.xpath("SpecificationConditionAssignment[ConditionType/ClassString='validity']/@uid"):
        valid &= assigned(uid)
    for uid in product_class.xpath("SpecificationInclusionAssignment/AssignedInclusion/@uidRef"):
        valid &= ~holds(objects[uid].find("IfCondition")[0]) | holds(objects[uid].find("IncludedSpecification")[0])
    return valid.bit_count()


def read_part(part: Element, objects: dict[str, Element]) -> dict[str, Any]:
    def line(usage: Element) -> list[Any]:
        occurrence = objects[usage.find("Related").get("uidRef")]
        child = next(occurrence.iterancestors("Part")).find("Id").get("id")
        return [child, int(occurrence.findtext("Quantity/ValueComponent", "1"))]

    def value(of: Element) -> str:
        if (unit := of.find("Unit")) is None:
            return str(of.findtext("ValueComponent/CharacterString"))
        return f"{of.findtext('ValueComponent')} {objects[unit.get('uidRef')].findtext('Name/ClassString')}"

    approvals = [objects[uid] for uid in part.xpath(".//AssignedApproval/@uidRef")]
    return {
        "name": part.findtext("Name/CharacterString"),
        "state": approvals[0].findtext("Status/ClassString") if approvals else None,
        "properties": {of.findtext("Name/CharacterString"): value(of) for of in part.iter("PropertyValue")},
        "lines": [line(usage) for usage in part.iter("ViewOccurrenceRelationship")],
    }


def judge(schema: Any, path: str) -> dict[str, Any]:
    tree = etree.parse(path)
    faults = [] if schema.validate(tree) else [str(error) for error in schema.error_log]
    objects = {element.get("uid"): element for element in tree.iterfind(".//*[@uid]")}
    for reference in tree.iterfind(".//*[@uidRef]"):
        target = objects.get(reference.get("uidRef"))
        if target is None or target.tag != TARGETS.get(reference.tag, reference.tag):
            faults.append(f"line {reference.sourceline}: {reference.tag} refers to {target}")
    if faults:
        return {"faults": faults[:10]}
    product_class = tree.find(".//ProductConcept")
    return {
        "faults": [],
        "variants": None if product_class is None else count_variants(product_class, objects),
        "parts": {part.find("Id").get("id"): read_part(part, objects) for part in tree.iter("Part")},
    }


if __name__ == "__main__":
    domain_model = etree.XMLSchema(etree.parse(sys.argv[1]))
    json.dump([judge(domain_model, path) for path in sys.argv[2:]], sys.stdout)
