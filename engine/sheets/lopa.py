"""A LOPA scenario as one sheet: its target, causes, conditions, modifiers and layers, a row each."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence, Set

from ..edits.elements import put
from ..edits.journal import Listing
from ..edits.one_chance import model_names, models_using
from ..formats.cells import COMPUTED, cell, items
from ..formats.numbers import editable_number
from ..formats.quantities import is_rate
from ..formats.shown import look_of
from ..study.errors import BowknotError
from ..study.fault_trees import Event
from ..study.keys import Selection
from ..study.lopa import Cause, Layer, Modifier, Scenario
from ..study.parameters import Parameter
from ..study.records import Element, Key, Model
from ..study.schema import Study
from ..suggest.words import same_words
from .base import Cells, Column, Question, Sheet, required
from .choices import Choices, chosen
from .draft import Draft
from .fields import value_of, with_cells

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
_SHARED = ("pfd", "credited")
"""The fields of a layer that move the result of every scenario that lists it."""
_EVERYWHERE = re.compile(r"[\s,]*\beverywhere\s*$", re.IGNORECASE)


class Lopa(Sheet):
    name, title, named_by = "lopa", "LOPA", "name"
    sorts = False

    def columns(self) -> list[Column]:
        causes = [cause.title for cause in self.study.each(Cause, self.study.find(Scenario, self.scope[0]).causes)]
        layers = [layer.title for layer in self.study.layers]
        values = 'A layer without a PFD is only listed. To change a shared one, type as in "0.01 everywhere".'
        kinds = "An enabling condition belongs to some causes. A modifier, such as ignition, applies to all."
        return [
            Column(
                "name",
                "Name",
                220,
                choices=layers,
                hint="A layer with a name that another scenario has is that same layer.",
            ),
            Column(
                "value",
                "Per year, or probability",
                105,
                "number",
                hint=values,
            ),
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
        if isinstance(element, Layer):
            element, fields = self._as_meant(draft, element, fields)
        draft.put(with_cells(draft, self.study, element, fields))
        return str(Selection(kind, element.id))

    def _as_meant(self, draft: Draft, layer: Layer, typed: Cells) -> tuple[Layer, dict[str, str]]:
        """The layer that these fields are for, and the fields without the word "everywhere".

        Another PFD or claim for a layer that is used elsewhere too is a question. That word answers that it is the same
        layer, and a new name that it is another.
        """
        fields = {field: _EVERYWHERE.sub("", text) if field in _SHARED else text for field, text in typed.items()}
        for field in _SHARED:
            is_unanswered = field in typed and not _EVERYWHERE.search(typed[field])
            if not (is_unanswered and self._differs(draft, layer, field, typed[field])):
                continue
            held = (Parameter.space, layer.pfd) if field == "pfd" and layer.pfd else layer.key
            users = [user for user in self.study.index.used_by(held) if isinstance(user, Layer | Event)]
            moved = [model for model in models_using(self.study, held) if model.id != self.scope[0]]
            if moved or len(users) > 1:
                if same_words(fields.get("name", layer.title), layer.title):
                    raise self._question(layer, field, typed[field], moved)
                return self._made_its_own(draft, layer, fields["name"]), fields
        return layer, fields

    def _differs(self, draft: Draft, layer: Layer, field: str, text: str) -> bool:
        """Whether the text would replace what the study already says of the layer."""
        known = self.study.index.elements.get(layer.key)
        if not isinstance(known, Layer) or text == COMPUTED:
            return False
        if field == "credited":
            return value_of(draft, self.study, Layer, field, text) != known.credited
        pfd = self.study.parameter(known.pfd) if known.pfd else None
        if pfd is None or (pfd.value is None and not pfd.derived):
            return False
        return draft.number(text, "probability") != pfd.value

    def _question(self, layer: Layer, field: str, text: str, moved: list[Model]) -> Question:
        now = cell(self.study, layer, field)
        has = f"the PFD {look_of(now)}" if field == "pfd" else "credit claimed" if layer.credited else "no credit"
        if now == COMPUTED:
            has = "a computed PFD"
        reach = f"{model_names(moved)} too" if moved else "its other listing too"
        return Question(
            "",
            f'"{layer.title}" exists already, with {has}',
            f'Is this the same one? If so, keep that, or type "{f"{text} everywhere".strip()}", which changes {reach}. '
            "If not, name this one differently.",
        )

    def _made_its_own(self, draft: Draft, layer: Layer, name: str) -> Layer:
        """A layer for this scenario alone, in the place of the shared one."""
        draft.put(own := draft.new(Layer, name))
        for owner in self._owners(draft, LAYER, layer.id):
            draft.link(owner, "layers", own.id, layer.id)
            draft.unlink(owner, "layers", layer.id, cuts_loose=True)
        return own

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
        if value.strip() and not _EVERYWHERE.search(value) and self._differs(draft, layer, "pfd", value):
            moved = models_using(self.study, (Parameter.space, layer.pfd or ""))
            raise self._question(layer, "pfd", value, moved)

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
