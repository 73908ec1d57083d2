"""What each alternative changes, a row for each change."""

import re
from collections.abc import Mapping
from functools import cached_property

from ..digits import format_number
from ..edits import alternatives as alternative_edits
from ..edits.one_chance import reaching_every_use
from ..formats.changes import factor_words, read_factor
from ..formats.shown import refuse_unit_in_doubt, shown_number
from ..study.alternatives import Alternative, Override, Part, Renewal
from ..study.bow_ties import BowTie
from ..study.errors import BowknotError
from ..study.fault_trees import Forced
from ..study.planned import part_title
from ..study.records import Element
from ..study.schema import Study
from ..study.titles import told_apart
from .alternatives import alternative_named, years_from_now
from .base import Cells, Column, Sheet, required
from .choices import Choices
from .draft import Draft

Change = Override | Forced | Part | Renewal
_FIELDS: dict[type[Change], str] = {Override: "overrides", Forced: "forced", Part: "parts", Renewal: "renewals"}
_REPLACE = re.compile(
    r"replace(?: (?:at |in )?(?P<date>now|(?:this|next) year|2\d{3})| (?:at age|at|every) (?P<age>.+)"
    r"| (?:after|in) (?P<after>.+))?"
)
_OCCURS = {"always happens": True, "always": True, "certain": True, "never happens": False, "never": False}
_EXAMPLES = (
    *("half", "-30%", "remove", "never happens", "always happens"),
    *("replace now", "replace after 5 years", "replace at age 10"),
)


def changes_of(alternative: Alternative) -> dict[str, Change]:
    """By the id of each one's row."""
    changes = (change for field in _FIELDS.values() for change in getattr(alternative, field))
    return {_row_of(alternative.id, change): change for change in changes}


def _row_of(alternative_id: str, change: Change) -> str:
    subject = change.parameter if isinstance(change, Override) else change.model_dump_json(exclude_none=True)
    return f"{alternative_id}\n{_FIELDS[type(change)]}\n{subject}"


def change_words(study: Study, change: Change) -> str:
    if isinstance(change, Override):
        return _amount(study, change, change.value) if change.factor is None else factor_words(change.factor)
    if isinstance(change, Forced):
        return "always happens" if change.occurs else "never happens"
    if isinstance(change, Part):
        return change.action
    if change.age:
        return shown_number(change.age).within("replace at age ")
    if change.after is None:
        return "replace"
    years = "year" if change.after == 1 else "years"
    return shown_number(change.after).within("replace after ", f" {years}") if change.after else "replace now"


def _amount(study: Study, change: Override, value: float | None) -> str:
    """It names its unit wherever the number that it stands in for does."""
    parameter = study.parameter(change.parameter)
    return shown_number(value, study.unit_for(parameter), study.economics.currency, parameter.value)


def _by_title(study: Study, elements: tuple[Element, ...]) -> dict[str, str]:
    return {title: key[1] for key, title in told_apart(study, elements).items()}


def subject_title(study: Study, change: Change) -> str:
    if isinstance(change, Part):
        owner = study.index.elements.get(("node", change.gate) if change.gate else ("cause", change.cause or ""))
        return part_title(study, change) + (f', at "{owner.title}"' if owner else "")
    if isinstance(change, Override):
        return study.parameter(change.parameter).title
    return study.index.elements[
        ("node", change.node) if isinstance(change, Forced) else ("component", change.component)
    ].title


class _Subjects[T]:
    """What a change can be about, by name."""

    def __init__(self, by_name: Mapping[str, T]) -> None:
        self.by_name, self._names = by_name, Choices(by_name)

    def found(self, text: str) -> T:
        return self.by_name[self._names.searched(text)]


class Changes(Sheet):
    name, title, owned_by = "changes", "Changes", "alternative"
    ordered = False

    @cached_property
    def _inputs(self) -> _Subjects[str]:
        costs = {name for one in self.study.alternatives for name in one.cost_parameters}
        return _Subjects(_by_title(self.study, tuple(one for one in self.study.parameters if one.id not in costs)))

    @cached_property
    def _input_titles(self) -> dict[str, str]:
        return {parameter_id: title for title, parameter_id in self._inputs.by_name.items()}

    @cached_property
    def _nodes(self) -> _Subjects[str]:
        return _Subjects(_by_title(self.study, (*self.study.events, *self.study.gates)))

    @cached_property
    def _components(self) -> _Subjects[str]:
        return _Subjects(_by_title(self.study, self.study.components))

    @cached_property
    def _parts(self) -> _Subjects[Part]:
        study = self.study
        found = {name: Part(node=one) for name, one in _by_title(study, (*study.events, *study.gates)).items()}
        found |= {name: Part(component=one) for name, one in _by_title(study, study.components).items()}
        found |= {name: Part(layer=one) for name, one in _by_title(study, study.layers).items()}
        for model in study.models_of(BowTie):
            for one in model.barriers:
                name = f"{one.title} ({model.title})" if one.title in found else one.title
                found[name] = Part(model=model.id, barrier=one.id)
        return _Subjects(found)

    def columns(self) -> list[Column]:
        names = [one.title for one in self.study.alternatives]
        own_range = "A range for the new value. Left empty, the value is exact. A factor scales the baseline's range."
        return [
            Column(
                "alternative", "Alternative", 170, choices=names, hint="Left empty, it is the last in the list above."
            ),
            Column("subject", "Input or part", 250, choices=list({**self._inputs.by_name, **self._parts.by_name})),
            Column("change", "Change", 130, choices=_EXAMPLES, hint=f"A new value, or: {', '.join(_EXAMPLES)}."),
            Column("low", "Low", 70, "number", hint=own_range),
            Column("high", "High", 70, "number", hint=own_range),
        ]

    def list_rows(self) -> dict[str, Cells]:
        return {
            row: self._cells(alternative, change)
            for alternative in self.study.alternatives
            for row, change in changes_of(alternative).items()
        }

    def _cells(self, alternative: Element, change: Change) -> Cells:
        subject = subject_title(self.study, change)
        cells = {"alternative": alternative.title, "subject": subject, "change": change_words(self.study, change)}
        if not isinstance(change, Override):
            return cells
        subject = self._input_titles.get(change.parameter, subject)
        ends = {end: _amount(self.study, change, getattr(change, end)) for end in ("low", "high")}
        return cells | {"subject": subject} | ends

    def _read(self, draft: Draft, cells: Cells, old: Change | None) -> Change:
        subject, text = required(cells, "subject", "an input or a part"), required(cells, "change", "its change")
        words = " ".join(text.lower().split())
        if words in ("add", "remove"):
            return (old if isinstance(old, Part) else self._parts.found(subject)).changed(action=words)
        if words in _OCCURS:
            node = self._nodes.found(subject)
            return Forced(node=node, occurs=_OCCURS[words])
        if found := _REPLACE.fullmatch(words):
            fields = {"component": self._components.found(subject)}
            when = found["after"] or found["date"]
            age, after = draft.number(found["age"] or "", "years"), years_from_now(draft, when) if when else None
            return Renewal.made({**fields, "age": age, "after": after})
        if words.startswith("replace"):
            cure = 'Type "replace now", "replace after 5 years", "replace in 2040" or "replace at age 10".'
            raise BowknotError("", f'"{text}" does not say when', cure)
        parameter = self.study.parameter(old.parameter if isinstance(old, Override) else self._inputs.found(subject))
        unit = self.study.unit_for(parameter)
        baseline = shown_number(parameter.value, unit, self.study.economics.currency)
        for typed in (cells.get("low", ""), cells.get("high", ""), text if read_factor(text, unit) is None else ""):
            refuse_unit_in_doubt(typed, baseline)
        low, high = (draft.number(cells.get(end, ""), unit) for end in ("low", "high"))
        if (factor := read_factor(text, unit)) is not None:
            if low is not None or high is not None:
                raise BowknotError(
                    "", "a factor scales the baseline's range too", "Clear Low and High, or type a value."
                )
            draft.told.append(f'"{text}" is {format_number(factor)} times the baseline, and follows it.')
            return Override(parameter=parameter.id, factor=factor)
        value = {"on": 1.0, "off": 0.0}[words] if words in ("on", "off") else draft.number(text, unit)
        kept = old if isinstance(old, Override) and (old.low, old.high) == (low, high) else None
        return (kept or Override(parameter=parameter.id)).changed(
            value=value,
            factor=None,
            low=low,
            high=high,
            uncertainty=kept.uncertainty if kept and kept.value == value else "replace",
        )

    def _drafted(self, draft: Draft) -> dict[str, Change]:
        """Every change as the draft has it, by the id of its row."""
        alternatives = self.study.alternatives
        return draft.kept("changes", lambda: dict(pair for held in alternatives for pair in changes_of(held).items()))

    def _store(self, draft: Draft, cells: Cells, old: Change | None = None) -> str:
        if not self.study.alternatives:
            raise BowknotError("", "there is no alternative yet", "Name one in the list above.")
        name = cells.get("alternative", "")
        named = alternative_named(draft, name) if name.strip() else self.study.alternatives[-1]
        alternative, change = draft.find_outline(Alternative, named.id), self._read(draft, cells, old)
        if alternative.is_baseline and (alternative.capital_cost or alternative.running_cost):
            cure = "Change the model itself. If it is a choice of its own, clear its mark, and rule doing nothing out."
            raise BowknotError("", f'"{alternative.title}" stands for doing nothing, which changes nothing', cure)
        others = (
            reaching_every_use(self.study, change) if self.study.twins and isinstance(change, Part | Forced) else []
        )
        for each in (change, *others):
            self._check(draft, alternative, each)
            draft.link(alternative.key, _FIELDS[type(each)], each)
            draft.journal.set(self._drafted(draft), _row_of(alternative.id, each), each)
        if others:
            draft.told.append("It is one barrier in several models, so each use has a row.")
        if alternative.is_baseline:
            draft.change(alternative, is_baseline=False)
            draft.told.append(f'"{alternative.title}" no longer stands for doing nothing, which is compared beside it.')
        return _row_of(alternative.id, change)

    def _check(self, draft: Draft, alternative: Alternative, change: Change) -> None:
        """Check a change together with any other of the same subject, however many the alternative has."""
        like = change.changed(occurs=not change.occurs) if isinstance(change, Forced) else change
        rival = self._drafted(draft).get(_row_of(alternative.id, like), change)
        changes = {_FIELDS[type(change)]: tuple(dict.fromkeys((rival, change)))}
        draft.check([Alternative.made({"id": alternative.id, "name": alternative.name, **changes})])

    def _take(self, draft: Draft, row: str) -> Change:
        change = self._change_in(draft, row)
        draft.unlink((Alternative.space, row.partition("\n")[0]), _FIELDS[type(change)], change)
        draft.journal.discard(self._drafted(draft), row)
        return change

    def _change_in(self, draft: Draft, row: str) -> Change:
        if row not in self._drafted(draft):
            raise BowknotError("", "its row is gone", "Type it again.")
        return self._drafted(draft)[row]

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        shown = self._cells(draft.find_outline(Alternative, row.partition("\n")[0]), self._change_in(draft, row))
        if all(text == shown.get(key, "") for key, text in cells.items()):
            return row
        old, same_subject = self._take(draft, row), cells.get("subject", shown["subject"]) == shown["subject"]
        if isinstance(old, Part) and old.action == "add" and not (same_subject and "change" not in cells):
            raise BowknotError(
                "", "that would put the planned part into the baseline", "Delete this row, or add another."
            )
        return self._store(draft, {**shown, **cells}, old if same_subject else None)

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        return self._store(draft, cells)

    def delete(self, draft: Draft, row: str) -> None:
        if isinstance(change := self._take(draft, row), Part):
            parts = draft.kept("deleted parts", dict[Part, None])
            draft.journal.set(parts, change, None)
            draft.defer("deleted parts", lambda study: alternative_edits.without_unplanned(study, parts))
