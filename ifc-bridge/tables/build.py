"""Write the facts about IFC that ifc-lite-core's schema tables lack. Needs IfcOpenShell.

A line starts with the versions that it holds for: 2 is IFC2X3, 4 is IFC4 and 3 is IFC4X3.

enumerations.txt: the items that an attribute of a product type or of a predefined property set can take, and those of
the enumerated standard properties.
sets.txt: the classes that each standard set of elements is for. "occurrences" marks one that no type may have.
properties.txt: the value types of those sets' members, without "Ifc". "[]" marks an enumerated value, ".." a bounded
one, "+" a list, and "?" a table or a reference.
attributes.txt: the types of the attributes that are measures or belong to a predefined property set, likewise.
"""

import collections
import pathlib
import re
from collections.abc import Callable, Iterator

import ifcopenshell
import ifcopenshell.util.pset

VERSIONS = {"2": ("IFC2X3", "IFC2X3"), "4": ("IFC4", "IFC4"), "3": ("IFC4X3_ADD2", "IFC4X3")}
Rows = Iterator[tuple[str, str]]


def descendants(entity: ifcopenshell.ifcopenshell_wrapper.entity) -> Iterator[ifcopenshell.ifcopenshell_wrapper.entity]:
    yield entity
    for subtype in entity.subtypes():
        yield from descendants(subtype)


def standard_sets(schema: str, templates: str) -> Iterator[tuple[ifcopenshell.entity_instance, set[str]]]:
    """Each with the classes of elements and types that it is for."""
    roots = (ifcopenshell.schema_by_name(schema).declaration_by_name(name) for name in ("IfcElement", "IfcTypeProduct"))
    classes = {entity.name() for root in roots for entity in descendants(root)} | {"IfcObject", "IfcProduct"}
    for group in ifcopenshell.util.pset.PsetQto(templates).templates[0].by_type("IfcPropertySetTemplate"):
        own = classes & set(re.findall(r"Ifc\w+", group.ApplicableEntity or ""))
        if own and group.Name.startswith(("Pset_", "Qto_")):
            yield group, own


def enumerations(schema: str, templates: str) -> Rows:
    roots = map(ifcopenshell.schema_by_name(schema).declaration_by_name, ("IfcTypeProduct", "IfcPropertySetDefinition"))
    for entity in (entity for root in roots for entity in descendants(root)):
        for attribute in entity.all_attributes():
            named = attribute.type_of_attribute().as_named_type()
            if items := named and named.declared_type().as_enumeration_type():
                yield from ((f"{entity.name()}.{attribute.name()}", item) for item in items.enumeration_items())
    for group, _ in standard_sets(schema, templates):
        for one in group.HasPropertyTemplates:
            values = getattr(getattr(one, "Enumerators", None), "EnumerationValues", ())
            words = [str(value.wrappedValue) for value in values]
            if " " not in one.Name + "".join(words):
                yield from ((f"{group.Name}.{one.Name}", word) for word in words)


def sets(schema: str, templates: str) -> Rows:
    for group, classes in standard_sets(schema, templates):
        yield from ((group.Name, name) for name in classes)
        if group.TemplateType in ("PSET_OCCURRENCEDRIVEN", "PSET_PERFORMANCEDRIVEN"):
            yield group.Name, "occurrences"


def properties(schema: str, templates: str) -> Rows:
    marks = {"P_SINGLEVALUE": "", "P_ENUMERATEDVALUE": "[]", "P_BOUNDEDVALUE": "..", "P_LISTVALUE": "+"}
    for group, _ in standard_sets(schema, templates):
        for one in (one for one in group.HasPropertyTemplates if " " not in one.Name):
            form = getattr(one, "TemplateType", None) or ""
            if form.startswith("Q_"):
                yield group.Name, f"{one.Name}:{form[2:].title().replace('Weight', 'Mass')}Measure"
            else:
                kind = (getattr(one, "PrimaryMeasureType", None) or "IfcLabel")[3:]
                yield group.Name, f"{one.Name}:{kind}{marks.get(form, '?')}"


def attributes(schema: str, _templates: str) -> Rows:
    declarations = ifcopenshell.schema_by_name(schema)
    sets = {entity.name() for entity in descendants(declarations.declaration_by_name("IfcPropertySetDefinition"))}
    for entity in declarations.entities():
        for attribute in entity.attributes():
            named = attribute.type_of_attribute().as_named_type()
            kind = named.declared_type().name() if named and not named.declared_type().as_entity() else ""
            if kind.endswith("Measure") or kind and entity.name() in sets:
                yield entity.name(), f"{attribute.name()}:{kind[3:]}"


def write(name: str, rows: Callable[[str, str], Rows]) -> None:
    versions = collections.defaultdict(str)
    for version, names in VERSIONS.items():
        for row in set(rows(*names)):
            versions[row] += version
    lines = collections.defaultdict(list)
    for (key, item), found_in in sorted(versions.items()):
        lines[key, found_in].append(item)
    text = "".join(f"{found_in} {key} {' '.join(items)}\n" for (key, found_in), items in sorted(lines.items()))
    pathlib.Path(__file__).with_name(name).write_text(text, newline="\n")


if __name__ == "__main__":
    write("enumerations.txt", enumerations)
    write("sets.txt", sets)
    write("properties.txt", properties)
    write("attributes.txt", attributes)
