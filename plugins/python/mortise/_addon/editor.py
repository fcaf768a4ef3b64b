"""One live model, with its project, the selection, and the choices that are not applied yet."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path
from typing import Any

from .. import _models, _native
from .._errors import InputError
from .._forms import Form, Repair
from .._live import Applied
from .._project import Project
from .._results import Element, Run
from .._values import File, Given, exact, pairs, paths
from . import view
from .view import Explanation, View


@dataclass(frozen=True)
class Prepared:
    """All that `Editor.commit` needs. The model must not change in between."""

    project: Project
    changes: tuple[dict[str, Any], Run, _native.Project]


@dataclass(frozen=True)
class Step:
    """One change to the model, with the decisions before and after it."""

    applied: Applied
    message: str
    before: _native.Project
    after: _native.Project


def _rescued(project: _native.Project, path: Path, model: Path, error: InputError) -> InputError:
    """The host may close the model right after saving, so the decisions cannot wait for a second try."""
    if not path.exists():
        return error
    spare = next(it for number in count(2) if not (it := path.with_stem(f"{path.stem}-{number}")).exists())
    try:
        project.save(spare, model, None)
    except InputError:
        return error
    cause = error.diagnostics[0].message if error.diagnostics else str(error)
    return InputError(
        f"{path.name}: {cause}\nYour decisions are in {spare.name}. Open the project that you want to keep."
    )


class Editor:
    """Each method ends with a new `view`. One that raises changes nothing that the user can see.

    Only `commit` changes the model, so it belongs on the host's own thread, within the host's transaction. `touch`,
    `undone` and `redone` are instant. Run the others as a `Task`, one at a time.
    """

    def __init__(self, file: Any) -> None:
        self.file = file
        self.view = View()
        self._project: Project | None = None
        # The project without the choices that are not applied yet.
        self._kept: _native.Project | None = None
        self._selection: list[str] = []
        self._pending: list[str] = []
        self._elements: list[Element] = []
        self._findings: list[view.Point] = []
        self._form: Form | None = None
        self._is_touched = False
        self._is_reverted = False

    @property
    def is_stale(self) -> bool:
        """Whether the view needs a `refresh`."""
        return self._project is not None and (self._is_touched or self._is_reverted)

    def touch(self) -> None:
        """Says that the user may have edited the model."""
        self._is_touched = True

    def undone(self, step: Step) -> None:
        """Says that the host has undone a step. Its decisions go with it."""
        self._kept, self._is_reverted = step.before, True

    def redone(self, step: Step) -> None:
        """Says that the host has redone a step."""
        self._kept, self._is_reverted = step.after, True

    def refresh(self) -> None:
        """Brings the view up to date with the model."""
        if self._project is not None:
            self._show(self._current())

    def open_beside(self, model: File) -> bool:
        """Opens the project that was saved with this model's file, if there is one."""
        path = Path(model).with_suffix(".mortise")
        if path.exists():
            self.open_project(path)
        return path.exists()

    def open_project(self, path: File) -> None:
        """Takes the families, requirements and decisions of a project file, in place of the present ones."""
        self._begin(Project.open(path, self.file))

    def add_files(self, families: Iterable[File] = (), requirements: Iterable[File] = ()) -> None:
        """All files are read anew, so without arguments it reloads them."""
        self._use_files([*self.view.families, *paths(families)], [*self.view.requirements, *paths(requirements)])

    def remove_file(self, path: File) -> None:
        """The decisions stay."""
        families, requirements = (
            [it for it in own if it != Path(path)] for own in (self.view.families, self.view.requirements)
        )
        if self._project is not None and not families:
            raise InputError("a project needs at least one family; add another before you remove this one")
        self._use_files(families, requirements)

    def _use_files(self, families: list[Path], requirements: list[Path]) -> None:
        families, requirements = list(dict.fromkeys(families)), list(dict.fromkeys(requirements))
        if self._project is not None:
            project = self._current()
            project._native = project._native.with_files(families, requirements)
            self._show(project)
        elif families:
            # What an earlier run has chosen becomes decisions, so that editing one value loses no other.
            previous = self.file if _models.read(self.file).is_configured() else None
            self._begin(Project(self.file, families, requirements, previous=previous))
        else:
            self.view = replace(self.view, requirements=requirements)

    def _begin(self, project: Project) -> None:
        self._show(project, pending=[])
        self._kept = project._native

    def select(self, global_ids: Iterable[str]) -> None:
        """Follows the host's selection. What no family fits is ignored."""
        selection = list(dict.fromkeys(global_ids))
        if self._project is None:
            self._selection = selection
        else:
            self._show(self._current(), selection=selection)

    def choose(self, name: str, value: Given) -> None:
        """Gives the selected elements a value. An excluded one is not taken, and the view gets its `explanation`."""
        form = self._fresh_form()
        if isinstance(value, str) and not value.strip():
            return self.withdraw(name)
        if isinstance(value, str) or value not in form[name].valid:
            try:
                exclusion = form.why_not(name, value)
            except InputError as error:
                fault = error.diagnostics[0]
                self.view = replace(self.view, explanation=Explanation(fault.message, [fault.hint or ""], []))
                return None
            if exclusion is not None:
                self.view = replace(self.view, explanation=view.explanation(form, name, exact(value), exclusion))
                return None
        return self._decide(values=[(name, exact(value))])

    def repair(self, repair: Repair) -> None:
        """Follows a repair of the view."""
        self._decide(values=pairs(repair.values, {}), withdrawn=repair.withdrawn)

    def withdraw(self, name: str) -> None:
        """Takes back the selected elements' decision on one variable."""
        self._decide(withdrawn=[name])

    def choose_family(self, name: str | None) -> None:
        """Values that this family does not have are withdrawn. With `None`, the best offer wins again."""
        project, global_ids = self._current(), self._selected()
        withdrawn = []
        for family in (it for it in project.families if it.name == name):
            decisions = project.decisions
            decided = [pair for it in global_ids if it in decisions for pair in decisions[it].values.items()]
            withdrawn = [key for key, value in decided if not family._native.has(key, value)]
        self._decide(family=[name], withdrawn=withdrawn)

    def reverse(self, is_reversed: bool) -> None:
        """Either way, the side is no longer assumed."""
        self._decide(reversed=[is_reversed])

    def resize_opening(self, resizes: bool) -> None:
        self._decide(resizes_opening=[resizes])

    def exclude(self, is_excluded: bool) -> None:
        self._decide(excluded=[(is_excluded, False)], afresh=False)

    def discard(self) -> None:
        """Drops the choices that are not applied."""
        self._is_reverted = True
        self.refresh()

    def _decide(self, afresh: bool = True, **edit: Any) -> None:
        """Choosing afresh lets the price fall again when a demand is taken back."""
        project, global_ids = self._current(), self._selected()
        had_product = {it.global_id for it in self._elements if it.is_in_model}
        changed = project._edit(global_ids, afresh=afresh, **edit)
        followers = [it.global_id for it in changed if it.global_id in had_product]
        self._show(project, pending=[*self._pending, *global_ids, *followers], changed=changed)

    def prepare_selection(self) -> Prepared:
        """For the selected elements, and for all others that have choices which are not applied."""
        project = self._current()
        global_ids = [*(self.view.sheet.global_ids if self.view.sheet else []), *self._pending]
        if not global_ids:
            raise InputError("select a door or a window first")
        return Prepared(project, project._prepare(global_ids))

    def prepare_all(self) -> Prepared:
        project = self._current()
        return Prepared(project, project._prepare(None))

    def prepare_insertion(
        self, family: str, wall: str, at: Given, sill: Given, values: dict[str, Given], mark: str | None = None
    ) -> Prepared:
        """Raises `InputError`, with the reasons, if the new element has no room or no product."""
        project = self._current()
        element = project.insert(family, values, into=wall, at=at, sill=sill, mark=mark or None)
        if element.variant is None:
            raise InputError("\n".join(["It cannot be inserted there.", *element.reasons]))
        return Prepared(project, project._prepare([element.global_id, *self._pending]))

    def commit(self, prepared: Prepared) -> Step:
        """Changes the model. Redraw what `Step.applied` names, and `refresh` afterwards."""
        assert self._kept is not None
        project, before = prepared.project, self._kept
        applied = project._commit(prepared.changes)
        self._project, self._kept, self._pending, self._elements = project, project._native, [], []
        self._findings = [
            view.Point(it.global_id, it.name or "Project", "ids", it.message) for it in applied.run.findings
        ]
        asked = [it for it in applied.run.elements if not it.is_left_out]
        missing = sum(it.variant is None for it in asked)
        message = f"Configured {view.counted(len(asked) - missing, 'element')}."
        if not applied.has_changes:
            message = "The model has not changed."
        return Step(applied, f"{message} {missing} without a product." if missing else message, before, project._native)

    def save(self, model: File) -> Path | None:
        """Call it when the host has saved the model. Saves the applied decisions, and returns the project file.

        That is the file which was opened, if it is about this model, and otherwise one beside the model. If somebody
        else has written it, the decisions go to a new file, which the `InputError` names.
        """
        if self._project is None:
            return None
        model, project = Path(model).absolute(), self._current()
        kept = project._native.update(None, self._kept)
        path = kept.path if kept.path is not None and kept.concerns(model) else model.with_suffix(".mortise")
        try:
            saved = kept.save(path, model, None)
        except InputError as error:
            raise _rescued(kept, path, model, error) from None
        project._native = saved.update(None, project._native)
        self._show(project)
        return path

    def _current(self) -> Project:
        """A copy to work on, which becomes the editor's own in `_show`."""
        if self._project is None:
            raise InputError("add a family or open a project first")
        if self.is_stale:
            project = self._project.copy()
            project.refresh()
            if self._is_reverted:
                project._native = project._native.update(None, self._kept)
                self._pending, self._findings = [], []
            self._show(project)
            self._is_touched = self._is_reverted = False
        return self._project.copy()

    def _selected(self) -> list[str]:
        if self.view.sheet is None:
            raise InputError("select a door or a window first")
        return self.view.sheet.global_ids

    def _fresh_form(self) -> Form:
        self._current()
        self._selected()
        assert self._form is not None
        return self._form

    def _show(
        self,
        project: Project,
        selection: list[str] | None = None,
        pending: list[str] | None = None,
        changed: list[Element] | None = None,
    ) -> None:
        """`changed` are all elements that differ from those of the last view, if that is known."""
        selection = self._selection if selection is None else selection
        pending = list(dict.fromkeys(self._pending if pending is None else pending))
        elements = self._elements
        if changed is not None and len({it.global_id for it in changed}) == len(changed):
            new = {it.global_id: it for it in changed}
            elements = [new.get(it.global_id, it) for it in elements]
        elif self._project is None or project._native is not self._project._native or not elements:
            elements = project._elements(None)

        form, sheet, decisions = None, None, project.decisions
        fitted = [it for it in project._elements(selection) if not it.is_left_out or it.global_id in decisions]
        if fitted:
            form = project.form(fitted)
            sheet = view.sheet(
                form, [decisions.get(it.global_id) for it in form.elements], len(fitted) - len(form.elements)
            )
        families, requirements = project._native.files
        in_walls = [it for it in project.families if {"ifcdoor", "ifcwindow"} & {name.lower() for name in it.fits}]
        self.view = View(
            project_file=project._native.path,
            families=families,
            requirements=requirements,
            insertable={family.name: family._native.sizes for family in in_walls},
            summary=view.summary(elements),
            pending=len(pending),
            sheet=sheet,
            points=view.points(elements, project.issues, project.notes) + self._findings,
        )
        self._project, self._selection, self._pending = project, selection, pending
        self._elements, self._form = elements, form
