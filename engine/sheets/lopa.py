"""A LOPA scenario as one sheet: its target, causes, conditions, modifiers and layers, a row each."""

from collections import defaultdict
from collections.abc import Iterable, Sequence, Set

from ..edits.elements import put
from ..edits.journal import Listing
from ..edits.one_chance import is_it_the_same
from ..formats.cells import cell, items
from ..formats.numbers import editable_number
from ..formats.quantities import is_rate
from ..study.errors import BowknotError
from ..study.keys import Selection
from ..study.lopa import Cause, Layer, Modifier, Scenario
from ..study.parameters import Parameter
from ..study.records import Element, Key
from ..study.schema import Study
from .base import Cells, Column, Sheet, required
from .choices import Choices, chosen
from .draft import Draft
from .fields import with_cells

TARGET, CAUSE, CONDITION, MODIFIER, LAYER = "Target", "Cause", "Enabling condition", "Modifier", "Layer"
_KINDS: dict[str, tuple[type[Element], str]] = {
    TARGET: (Scenario, "tolerable"),
    CAUSE: (Cause, "frequency"),
    CONDITION: (Modifier, "probability"),
    MODIFIER: (Modifier, "probability"),
    LAYER: (Layer, "pfd"),
}
"""For each kind of row: its element, and the field that holds its value."""
_IN_CAUSES = {CONDITION: "conditions", LAYER: "layers"}
_IN_SCENARIO = {CAUSE: "causes", MODIFIER: "modifiers"}
_ALL = "all causes"


class Lopa(Sheet):
    name, title, named_by = "lopa", "LOPA", "name"
    sorts = False

    def columns(self) -> list[Column]:
        causes = [cause.title for cause in self.study.each(Cause, self.study.find(Scenario, self.scope[0]).causes)]
        layers = [layer.title for layer in self.study.layers]
        kinds = "An enabling condition belongs to some causes. A modifier, such as ignition, applies to all."
        return [
            Column(
                "name",
                "Name",
                220,
                choices=layers,
                hint="A layer with a name that another scenario has is that same layer.",
            ),
            Column("value", "Per year, or probability", 105, "number", hint="A layer without a PFD is only listed."),
            Column("kind", "Kind", 100, choices=(CAUSE, LAYER, CONDITION, MODIFIER), hint=kinds),
            Column(
                "against",
                "For",
                150,
                "lines",
                (_ALL, *causes),
                "Which causes. Left empty, it is all that there are now.",
            ),
            Column(
                "equipment",
                "Equipment",
                110,
                hint="A layer that shares a tag with a cause or another layer earns no credit.",
            ),
            Column(
                "credited",
                "Claim credit",
                66,
                choices=("yes", "no"),
                hint="With no, the layer is listed, but reduces no risk.",
            ),
        ]

    def list_rows(self) -> dict[str, Cells]:
        study, scenario = self.study, self.study.find(Scenario, self.scope[0])
        causes = study.each(Cause, scenario.causes)
        listed = {
            TARGET: [scenario.id],
            CAUSE: list(scenario.causes),
            CONDITION: [],
            MODIFIER: list(scenario.modifiers),
            LAYER: [],
        }
        against: dict[tuple[str, str], list[str]] = defaultdict(list)
        for kind, field in _IN_CAUSES.items():
            for cause in causes:
                for member in getattr(cause, field):
                    against[kind, member].append(cause.title)
        for kind, member in against:
            listed[kind].append(member)
        rows: dict[str, Cells] = {}
        for kind, ids in listed.items():
            for element in study.each(_KINDS[kind][0], ids):
                cells = {"kind": kind, "name": element.title, "value": cell(study, element, _KINDS[kind][1])}
                cells |= {f: cell(study, element, f) for f in ("equipment", "credited") if hasattr(element, f)}
                if kind in _IN_CAUSES:
                    own = against[kind, element.id]
                    cells["against"] = _ALL if len(own) == len(causes) else "\n".join(own)
                rows[str(Selection(kind, element.id))] = cells | (
                    {"name": "Tolerable frequency"} if kind == TARGET else {}
                )
        return rows

    def plans_for(self, row: str) -> str:
        kind, element_id = Selection.parse(row)
        return self._plans.words_for("layer", element_id) if kind == LAYER else ""

    def subjects_of(self, row: str) -> list[str]:
        kind, element_id = Selection.parse(row)
        return [str(Selection(_KINDS[kind][0].space, element_id))]

    def _scenario(self, draft: Draft) -> Key:
        return draft.find_outline(Scenario, self.scope[0]).key

    def _owners(self, draft: Draft, kind: str, element_id: str) -> list[Key]:
        """The scenario, or those of its causes that list this condition or layer."""
        if kind in _IN_SCENARIO:
            return [self._scenario(draft)]
        causes = draft.members(self._scenario(draft), "causes")
        owners = draft.owners((_KINDS[kind][0].space, element_id))
        return [owner.key for owner in owners if isinstance(owner, Cause) and owner.id in causes]

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        kind, element_id = Selection.parse(row)
        if cells.get("kind", "").strip() and chosen(cells["kind"], list(_KINDS)) != kind:
            return self._retyped(draft, row, cells)
        element, fields = draft.find(_KINDS[kind][0], element_id), {}
        for key, text in cells.items():
            if key == "value":
                fields[_KINDS[kind][1]] = text
            elif key == "against" and kind in _IN_CAUSES:
                self._for_causes(draft, kind, element_id, self._cause_titles(draft, items(text)))
            elif key != "kind" and kind != TARGET and hasattr(element, key):
                fields[key] = text or ("yes" if key == "credited" else "")
            elif key != "kind" and text.strip() not in ("", self.rows.get(row, {}).get(key)):
                raise BowknotError("", f"this cannot be set for a {kind.lower()}", "Clear it.")
        namesakes = draft.named(Layer.space, fields["name"]) if "name" in fields and kind == LAYER else ()
        if any(namesake.id != element_id for namesake in namesakes):
            raise BowknotError(
                "", f'"{fields["name"]}" is another layer', "To share that one, type its name in a new row."
            )
        draft.put(with_cells(draft, self.study, element, fields))
        return row

    def _retyped(self, draft: Draft, row: str, cells: Cells) -> str:
        """A row that has only just been typed can become another kind. One that holds more than it shows cannot."""
        kind, element_id = Selection.parse(row)
        element = draft.find(_KINDS[kind][0], element_id)
        held = getattr(element, _KINDS[kind][1])
        parameter = draft.find(Parameter, held) if held else None
        if (
            kind == TARGET
            or (parameter and (parameter.source or parameter.shape or parameter.has_source))
            or (isinstance(element, Cause) and element.layers)
        ):
            raise BowknotError(
                "", "this row holds more than would suit another kind", "Add a new row, and delete this one."
            )
        shown = {"name": element.title, "value": editable_number(parameter.value if parameter else None)}
        self.delete(draft, row)
        if not draft.owners(element.key):
            # Its name and its ids are then free for the new row.
            draft.remove(element.key)
        draft.settle()
        return self.add(draft, {key: shown[key] for key in ("name", "value")} | dict(cells), None)

    def _cause_titles(self, draft: Draft, names: Sequence[str]) -> Set[str]:
        if not draft.members(self._scenario(draft), "causes"):
            raise BowknotError("", "there is no cause for it yet", "Add a cause, and this row is stored with it.")
        return {self._cause_title(draft, name) for name in names} or {_ALL}

    def _for_causes(
        self, draft: Draft, kind: str, element_id: str, titles: Set[str], before: str | None = None
    ) -> None:
        causes, field = draft.members(self._scenario(draft), "causes"), _IN_CAUSES[kind]
        if _ALL in titles:
            wanted = {(Cause.space, cause) for cause in causes}
        else:
            wanted = {
                cause.key for title in titles for cause in self._causes_named(draft, title) if cause.title == title
            }
        owners = set(self._owners(draft, kind, element_id))
        for cause in owners - wanted:
            draft.unlink(cause, field, element_id)
        for cause in wanted - owners:
            draft.link(cause, field, element_id, before)

    def _causes_named(self, draft: Draft, name: str) -> list[Element]:
        causes = draft.members(self._scenario(draft), "causes")
        return [cause for cause in draft.named(Cause.space, name) if cause.id in causes]

    def _cause_title(self, draft: Draft, name: str) -> str:
        def choices(causes: Iterable[Element]) -> Choices:
            return Choices(dict.fromkeys((_ALL, *(cause.title for cause in causes))))

        listed = draft.members(self._scenario(draft), "causes")
        every = (draft.find_outline(Cause, cause) for cause in listed)
        exact = choices(self._causes_named(draft, name)).exactly(name)
        return exact or draft.from_names(Cause.space, len(listed), lambda: choices(every)).chosen(name)

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        name, scenario = required(cells, "name", "a name"), self._scenario(draft)
        if cells.get("kind", "").strip():
            kind = chosen(cells["kind"], (CAUSE, LAYER, CONDITION, MODIFIER))
        elif not draft.members(scenario, "causes") or is_rate(cells.get("value", "")):
            kind = CAUSE
        else:
            raise BowknotError("", "the row needs its kind", 'Under Kind, type "c" for a cause or "l" for a layer.')
        element_kind, neighbour = _KINDS[kind][0], Selection.parse(before or "").name or None
        element: Element | None = None
        if kind == LAYER:
            element = next(iter(draft.named(Layer.space, name)), None)
            self._check_shared(draft, element, cells.get("value", ""))
        element = element or draft.new(element_kind, name)
        draft.put(element)
        titles = self._cause_titles(draft, items(cells.get("against", ""))) if kind in _IN_CAUSES else None
        done = ("name", "kind", "against") if titles else ("name", "kind")
        rest = {key: text for key, text in cells.items() if text.strip() and key not in done}
        row = self.set(draft, str(Selection(kind, element.id)), rest)
        if titles:
            # A row that is refused must be so before it goes to each of many causes.
            draft.settle()
            self._for_causes(draft, kind, element.id, titles, neighbour)
        else:
            draft.link(scenario, _IN_SCENARIO[kind], element.id, neighbour)
        return row

    def _check_shared(self, draft: Draft, layer: Element | None, value: str) -> None:
        if not isinstance(layer, Layer) or layer.key not in self.study.index.elements:
            return
        draft.told.append(
            f'"{layer.title}" is the layer that the study has already. Changing it changes every scenario.'
        )
        if layer.pfd and value.strip() and draft.number(value, "probability") != self.study.parameter(layer.pfd).value:
            raise is_it_the_same(self.study, layer, layer.title)

    def delete(self, draft: Draft, row: str) -> None:
        """A layer that other scenarios use stays in those."""
        kind, element_id = Selection.parse(row)
        if kind == TARGET:
            raise BowknotError("", "the target cannot be deleted", "Clear its value instead.")
        for owner in self._owners(draft, kind, element_id):
            draft.unlink(owner, (_IN_CAUSES | _IN_SCENARIO)[kind], element_id, cuts_loose=True)

    def move(self, draft: Draft, row: str, before: str | None) -> None:
        order, kind = draft.kept("rows", lambda: Listing(self.rows, draft.journal)), Selection.parse(row).kind
        order.place(row, before)
        if kind != TARGET:
            draft.defer(("order", kind), lambda study: self._sorted(study, kind, order))

    def _sorted(self, study: Study, kind: str, rows: Iterable[str]) -> Study:
        """The study with the members of one kind in the order of their rows."""
        scenario, field = study.find(Scenario, self.scope[0]), (_IN_CAUSES | _IN_SCENARIO)[kind]
        owners = study.each(Cause, scenario.causes) if kind in _IN_CAUSES else [scenario]
        positions = {Selection.parse(row): position for position, row in enumerate(rows)}

        def position(member: str) -> int:
            return positions.get(Selection(kind, member), len(positions))

        return put(study, *(owner.changed(**{field: sorted(getattr(owner, field), key=position)}) for owner in owners))
