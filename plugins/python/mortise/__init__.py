"""Mortise fits configurable products into buildings.

>>> door = mortise.load("door.family")
>>> door.solve(width=900, height=2100).article
>>> project = mortise.Project("house.ifc", families=[door])
>>> for element in project.configure():
...     print(element.label, element.status, element.article)
>>> project.write("configured.ifc")

Numbers are in the unit of their variable, and come back as `int` or `Fraction`. Every call that works releases the
GIL and obeys Ctrl-C, and a `Budget` limits, watches or cancels it.
"""

from . import _native
from ._audit import Audit, Failing, Specification, audit
from ._budget import Budget
from ._errors import Diagnostic, Error, InputError, InternalError, Interrupted, LiveModelError, NoVariant
from ._family import Family, examples, load, load_all, parse
from ._forms import Exclusion, Field, Form, Repair
from ._live import Applied
from ._project import Decision, Project
from ._results import Batch, Element, Finding, Issue, Offer, Order, Run, Total
from ._session import Session, Standing
from ._store import Exported, Store
from ._values import Value, Values, Variable
from ._variant import BillLine, Price, Variant

__version__: str = _native.VERSION

__all__ = [
    "Applied",
    "Audit",
    "Batch",
    "BillLine",
    "Budget",
    "Decision",
    "Diagnostic",
    "Element",
    "Error",
    "Exclusion",
    "Exported",
    "Failing",
    "Family",
    "Field",
    "Finding",
    "Form",
    "InputError",
    "InternalError",
    "Interrupted",
    "Issue",
    "LiveModelError",
    "NoVariant",
    "Offer",
    "Order",
    "Price",
    "Project",
    "Repair",
    "Run",
    "Session",
    "Specification",
    "Standing",
    "Store",
    "Total",
    "Value",
    "Values",
    "Variable",
    "Variant",
    "audit",
    "examples",
    "load",
    "load_all",
    "parse",
]

# Tracebacks then show the names that users write.
for _name in __all__:
    if isinstance(globals()[_name], type) and issubclass(globals()[_name], Exception):
        globals()[_name].__module__ = __name__
