"""A building with its families, requirements and decisions."""

from __future__ import annotations

import copy
import hashlib
import os
import threading
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any, TypeAlias

from . import _live, _models, _native, _results
from ._errors import InputError
from ._family import Family, load_all
from ._forms import Form, Repair
from ._live import Applied
from ._models import Model
from ._results import Element, Issue, Run
from ._values import File, Given, Value, pairs, paths, spelt, spelt_pairs

Elements: TypeAlias = str | Element | Iterable[Any]
"""One or several GlobalIds, `Element`s or instances of IfcOpenShell."""

_NO_EDIT: dict[str, Any] = {
    "clears": False,
    "withdrawn": [],
    "values": [],
    "family": [],
    "excluded": [],
    "reversed": [],
    "resizes_opening": [],
    "afresh": False,
}


@dataclass(frozen=True)
class Decision:
    """What you have chosen for one element. `wall` is the GlobalId of the wall that it is to be inserted into."""

    values: dict[str, Value]
    family: str | None
    excluded: bool
    by_others: bool
    reversed: bool | None
    resizes_opening: bool | None
    wall: str | None


class Project:
    """A building in memory, whose elements are configured as soon as it is made and after each decision.

    `model` is a path, bytes or an `ifcopenshell.file`. `families` are `Family` objects or paths, and `requirements` are
    paths. The other arguments are the options of `mortise configure`, with `settings` for `--set`. An element that
    cannot be met is no error. A call that raises leaves the project as it was.
    """

    def __init__(
        self,
        model: Model,
        families: Family | File | Iterable[Family | File],
        requirements: File | Iterable[File] = (),
        *,
        settings: Mapping[str, Given] | None = None,
        select: str | None = None,
        previous: Model | None = None,
        afresh: bool = False,
        resize_openings: bool = False,
        time_limit: float = 60,
        code_page: str | None = None,
        mark: str | None = None,
        columns: Iterable[str] = (),
    ) -> None:
        given = [families] if isinstance(families, Family | str | os.PathLike) else families
        loaded = [family for each in given for family in ([each] if isinstance(each, Family) else load_all(each))]
        if not loaded:
            raise InputError("a project needs at least one family")
        options = {
            "model_file": Path(model).absolute() if isinstance(model, str | os.PathLike) else None,
            "family_files": list(dict.fromkeys(family._path for family in loaded if family._path)),
            "requirements": paths(requirements),
            "settings": spelt_pairs(settings),
            "select": select,
            "afresh": afresh,
            "resize_openings": resize_openings,
            "time_limit": timedelta(seconds=time_limit),
            "code_page": code_page,
            "mark": mark,
            "columns": list(columns),
        }
        own = self._attach(model)
        last = None if previous is None else own if previous is model else _models.read(previous)
        self._native = _native.Project(own, [family._native for family in loaded], last, options)

    @classmethod
    def open(cls, path: File, model: Model | None = None) -> Project:
        """The project of a `.mortise` file. A `model`, such as a live one, takes the place of the one that it names."""
        project = cls.__new__(cls)
        project._attach(None)
        project._native = _native.Project.open(Path(path).absolute(), None if model is None else project._attach(model))
        return project

    def _attach(self, model: Model | None) -> Any:
        self._lock = threading.RLock()
        self._file = model if model is not None and _models.is_live(model) else None
        self._digest = b""
        if self._file is None:
            return None if model is None else _models.read(model)
        text = _models.text_of(self._file)
        self._digest = hashlib.sha256(text).digest()
        return _models.read(text)

    @property
    def families(self) -> list[Family]:
        """Those on offer."""
        return [Family(native) for native in self._native.families()]

    @property
    def decisions(self) -> dict[str, Decision]:
        """By the GlobalId of their element."""
        return {key: Decision(**{**it, "values": dict(it["values"])}) for key, it in self._native.decisions()}

    @property
    def issues(self) -> list[Issue]:
        """The open issues that are about no one element."""
        return [Issue(*issue) for issue in self._native.issues()]

    @property
    def notes(self) -> list[str]:
        """What you should know about the inputs as a whole, such as a decision whose element is gone."""
        return self._native.notes()

    def refresh(self) -> None:
        """Takes in the edits that a live model has had. `configure`, `insert`, `apply` and `write` do so themselves."""
        with self._lock:
            if self._file is not None:
                text = _models.text_of(self._file)
                digest = hashlib.sha256(text).digest()
                if digest != self._digest:
                    self._native = self._native.update(_models.read(text), None)
                    self._digest = digest

    def configure(self) -> list[Element]:
        """Each element that a family fits, with its product or its reasons. Nothing is written."""
        self.refresh()
        return self._elements(None)

    def element(self, element: str | Element | Any) -> Element:
        """The element with this GlobalId. Raises `KeyError` if no family fits it."""
        global_id = _global_id(element)
        for found in self._elements([global_id]):
            return found
        raise KeyError(global_id)

    def _elements(self, global_ids: list[str] | None) -> list[Element]:
        return [_results.element(data) for data in self._native.elements(global_ids)]

    def form(self, elements: Elements, family: Family | str | None = None) -> Form:
        """What can be chosen for these elements, from this family or from that of the first element's product."""
        native = self._native
        data = native.form(_global_ids(elements), _name(family))
        return Form(native, next(it for it in self.families if it.name == data["family"]), data)

    def decide(self, elements: Elements, values: Mapping[str, Given] | None = None, /, **more: Given) -> list[Element]:
        """Gives elements these values, beside their other decisions, and returns all elements that have changed.

        A value that is not valid in the `form` is taken too. The element then shows a clash, or is unmet.
        """
        return self._edit(elements, values=pairs(values, more))

    def withdraw(self, elements: Elements, *names: str) -> list[Element]:
        """Takes back the values of these names. Without a name, all that was decided goes, even an insertion."""
        return self._edit(elements, withdrawn=list(names), clears=not names)

    def repair(self, elements: Elements, repair: Repair) -> list[Element]:
        """Follows a repair of a `Form` or an `Exclusion`."""
        return self._edit(elements, values=pairs(repair.values, {}), withdrawn=repair.withdrawn)

    def choose_family(self, elements: Elements, family: Family | str | None) -> list[Element]:
        """Lets only this family supply the elements. With `None`, the best offer wins again."""
        return self._edit(elements, family=[_name(family)])

    def choose_afresh(self, elements: Elements) -> list[Element]:
        """Gives elements the best product, instead of one that is as near as can be to what the model has."""
        return self._edit(elements, afresh=True)

    def exclude(self, elements: Elements, excluded: bool = True, *, by_others: bool = False) -> list[Element]:
        """Leaves elements as they are. With `by_others`, the schedule says that somebody else supplies them."""
        return self._edit(elements, excluded=[(excluded, excluded and by_others)])

    def reverse(self, elements: Elements, reversed: bool | None = True) -> list[Element]:
        """Turns products to the other side. `False` confirms a side that was assumed, and `None` leaves it open."""
        return self._edit(elements, reversed=[reversed])

    def resize_opening(self, elements: Elements, resizes: bool | None = True) -> list[Element]:
        """Lets the openings follow their products. `None` leaves that to the project's `resize_openings`."""
        return self._edit(elements, resizes_opening=[resizes])

    def _edit(self, elements: Elements, **edit: Any) -> list[Element]:
        with self._lock:
            self._native, changed = self._native.edit(_global_ids(elements), {**_NO_EDIT, **edit})
            return self._elements(list(dict.fromkeys(changed)))

    def insert(
        self,
        family: Family | str,
        values: Mapping[str, Given] | None = None,
        /,
        *,
        into: str | Any,
        at: Given,
        sill: Given = None,
        mark: str | None = None,
        reverse: bool | None = None,
        **more: Given,
    ) -> Element:
        """Decides on a new door or window with its opening, in the wall `into`, and returns that element.

        `at` is the distance from the start of the wall to the near jamb, and `sill` the height above the floor. A bare
        number is in millimetres. The values must give the size. If the element has no room or no product, it is
        returned unmet with its reasons, and the project is as it was.
        """
        insertion = {
            "family": _name(family),
            "wall": _global_id(into),
            "at": spelt(at),
            "sill": None if sill is None else spelt(sill),
            "mark": mark,
            "reverse": reverse,
            "values": spelt_pairs({**(values or {}), **more}),
        }
        with self._lock:
            self.refresh()
            native, global_id = self._native.insert(insertion)
            element = _results.element(native.elements([global_id])[0])
            if element.variant is not None:
                self._native = native
            return element

    def copy(self) -> Project:
        """A snapshot, which is cheap. It shares the live model, if there is one."""
        with self._lock:
            snapshot = copy.copy(self)
        snapshot._lock = threading.RLock()
        return snapshot

    def apply(self, elements: Elements | None = None) -> Applied:
        """Puts the products into the live model, for all elements or for these, as one transaction of IfcOpenShell.

        It first takes in the edits that the model has had. If it raises, the model is as it was.
        """
        with self._lock:
            global_ids = None if elements is None else _global_ids(elements)
            prepared = self._prepare(global_ids)
            if unknown := set(global_ids or []) - {element.global_id for element in prepared[1].elements}:
                # An insertion that is unmet is not in the project, and only its element knows why.
                reasons = elements.reasons if isinstance(elements, Element) else []
                raise InputError("\n".join([f"no family fits an element {min(unknown)!r}", *reasons]))
            return self._commit(prepared)

    def _prepare(self, global_ids: list[str] | None) -> tuple[dict[str, Any], Run, _native.Project]:
        if self._file is None:
            raise InputError("only a project on an ifcopenshell.file can be applied; use `write` for this one")
        self.refresh()
        changes, run, following = self._native.transition(global_ids)
        return changes, _results.run(run), following

    def _commit(self, prepared: tuple[dict[str, Any], Run, _native.Project]) -> Applied:
        changes, run, following = prepared

        def finish() -> None:
            self._native, self._digest = following, b""

        return _live.apply(self._file, changes, run, finish)

    def write(
        self,
        output: File | None = None,
        *,
        reports: File | Iterable[File] = (),
        tenders: File | Iterable[File] = (),
        issues: File | None = None,
        step: File | None = None,
        assemblies: File | None = None,
        assembly_style: str = "cad",
        store: File | None = None,
        project: str | None = None,
    ) -> Run:
        """Writes the configured model to `output`, and the other results of `mortise configure`: all or none.

        With no argument, a project that has a file writes all that this names, and is saved.
        """
        files = {"output": output, "issues": issues, "step": step, "assemblies": assemblies, "store": store}
        results = {**files, "reports": paths(reports), "tenders": paths(tenders)}
        with self._lock:
            if not any(results.values()) and self._native.path is None:
                raise InputError("name at least one file to write")
            self.refresh()
            named = {**results, "assembly_style": assembly_style, "project": project}
            return _results.run(self._native.write(named if any(results.values()) else None))

    def save(self, path: File | None = None, *, model: File | None = None, output: File | None = None) -> None:
        """Saves the project file, or a new one at `path`, for `Project.open` and the command line.

        `output` is where the configured model is to go. A project on a live model needs `model`, the file that this is
        saved in, and then configures that file in place.
        """
        with self._lock:
            path = path or self._native.path
            if path is None:
                raise InputError("this project has no file yet; name one that ends in .mortise")
            model, output = (None if file is None else Path(file).absolute() for file in (model, output))
            self._native = self._native.save(Path(path).absolute(), model, output)

    def __repr__(self) -> str:
        return f"<Project of {', '.join(family.name for family in self.families)}>"


def _name(family: Family | str | None) -> str | None:
    return family.name if isinstance(family, Family) else family


def _global_id(element: Any) -> str:
    if isinstance(element, str):
        return element
    global_id = element.global_id if isinstance(element, Element) else getattr(element, "GlobalId", None)
    if not isinstance(global_id, str):
        raise TypeError(f"{element!r} is neither a GlobalId nor an element")
    return global_id


def _global_ids(elements: Any) -> list[str]:
    is_one = isinstance(elements, str | Element) or hasattr(elements, "is_a")
    return list(dict.fromkeys(map(_global_id, [elements] if is_one else elements)))
