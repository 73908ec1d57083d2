"""What is typed on a diagram. Each element is a row with one line of text: "Pump A fails = 5%".

A new element's column says what kind it is, and `before` says where it goes.
"""

from collections.abc import Iterator, Mapping
from typing import ClassVar

from ..edits import bow_ties, further_losses, lines, rearranging, trees
from ..edits.draft import drafted
from ..edits.knock_on import named_after
from ..edits.money import with_first_currency
from ..edits.one_chance import is_it_the_same
from ..formats.amounts import amounts_text, holds_an_amount, read_amounts, same_unit
from ..formats.cells import COMPUTED
from ..formats.law_text import law_text, names_a_law
from ..formats.numbers import format_quantity
from ..formats.outline import names_a_gate, split_line
from ..formats.quantities import currency_in, fits, is_rate
from ..formats.shown import Shown, refuse_unit_in_doubt, shown_number
from ..study.bow_ties import Barrier, BowTie, EndEvent
from ..study.errors import BowknotError
from ..study.fault_trees import Event, Gate
from ..study.keys import Selection
from ..study.laws import Frequency
from ..study.lines import Line, barrier_title, is_condition, lines_of
from ..study.lopa import Layer
from ..study.parameters import Parameter
from ..study.records import Element, Model
from ..study.schema import Study
from ..suggest.words import same_words
from .barriers import care_cells, registered, set_care
from .base import Cells, Column, Sheet
from .draft import Draft
from .nodes import node_of, set_type, type_words, with_value_cells

_NEW = ("input", "threat", "preventive", "mitigating", "condition", "consequence")
_ABOUT_BARRIERS = ("owner", "out", "degraded", "factor", "holds")


def _parts(text: str) -> tuple[str, str, str]:
    """ "Alarm = 0.1 @Operations" as its name, what it is given as, and its owner."""
    line, _, owner = text.rpartition(" @") if " @" in text else (text, "", "")
    name, given = split_line(line)
    if not name:
        raise BowknotError("", "it has no name", 'Write it like "Pump A fails = 5%".')
    return name, given, owner.strip()


def _joined(name: str, given: str, is_outcome: bool) -> str:
    return (
        f"{name} = {given}" if given else f"{name} =" if "=" in name or (is_outcome and holds_an_amount(name)) else name
    )


def _refuse_rate(given: str) -> None:
    if is_rate(given):
        cure = (
            "Give a barrier the chance that it fails when it is needed, and a condition the chance of yes: 0.01. "
            f'For a hidden failure, write "{given}, tested every 2 years".'
        )
        raise BowknotError("", f'"{given}" is a frequency', cure)


def _main_number(study: Study, event: Event) -> Shown:
    return shown_number(study.amount(getattr(event.law, event.law.main_field)), event.law.main_ref.unit)


def _given(study: Study, node: Event | Gate) -> str:
    if isinstance(node, Gate):
        return type_words(node).upper().replace(" OF N", " of n")
    if words := law_text(study, node):
        return words
    held = getattr(node.law, node.law.main_field)
    if held is None or study.parameter(held).derived:
        return COMPUTED if held else ""
    value = _main_number(study, node).start
    return f"{value}/yr" if value[-1:].isdigit() and isinstance(node.law, Frequency) else value


class Diagram(Sheet):
    name, title = "diagram", "Diagram"
    commands: ClassVar = {
        "remove": ("Removed", ""),
        "drop": ("Moved", ""),
        "gate": ("Changed the gate", ""),
        "duplicate": ("Duplicated", ""),
        "in_service": ("Put back in service", ""),
    }

    def columns(self) -> list[Column]:
        return [Column(key, key.capitalize()) for key in ("text", *_NEW, *_ABOUT_BARRIERS)]

    def _texts(self) -> Iterator[tuple[Selection, str, str]]:
        study, model = self.study, self.study.find(Model, self.scope[0])
        for _, name in study.index.below(study.index.needs[model.key], "node"):
            yield Selection("node", name), study.node(name).title, _given(study, study.node(name))
        if not isinstance(model, BowTie):
            return
        yield Selection("hazard"), model.hazard, ""
        if model.initiator:
            top = study.node(model.initiator)
            yield Selection("top"), top.title, _given(study, top) if isinstance(top, Event) else ""
        for line in lines_of(study, model):
            yield Selection("threat", line.threat.id), line.threat.title, _given(study, line.threat)
            for one in line.barriers:
                yield Selection.of_pair("guard", line.threat.id, one.id), barrier_title(one), _given(study, one)
        for barrier in model.barriers:
            given = _given(study, study.node(barrier.failure_node)) if barrier.failure_node else ""
            yield Selection("barrier", barrier.id), barrier.title, given
            for outcome in range(len(barrier.outcomes)):
                yield Selection.of_pair("step", barrier.id, str(outcome)), barrier.title, given
        for end in model.ends:
            yield Selection("outcome", end.id), end.title, amounts_text(study, model, end.id)

    def list_rows(self) -> dict[str, Cells]:
        return {
            str(key): {"name": name, "text": _joined(name, given, key.kind == "outcome")}
            for key, name, given in self._texts()
        }

    def _bow_tie(self, draft: Draft) -> BowTie:
        return draft.study.find(BowTie, self.scope[0])

    def _line(self, draft: Draft, key: Selection) -> Line:
        threat = key.pair[0] if key.kind == "guard" else key.name
        for line in lines_of(draft.study, self._bow_tie(draft)):
            if line.threat.id == threat:
                return line
        raise BowknotError("", "its line is gone", "Undo brings it back.")

    def _barrier(self, draft: Draft, key: Selection) -> Barrier:
        barrier_id = key.pair[0] if key.kind == "step" else key.name
        for barrier in self._bow_tie(draft).barriers:
            if barrier.id == barrier_id:
                return barrier
        raise BowknotError("", "its barrier is gone", "Undo brings it back.")

    def _end(self, draft: Draft, end_id: str) -> EndEvent:
        for end in self._bow_tie(draft).ends:
            if end.id == end_id:
                return end
        raise BowknotError("", "its consequence is gone", "Undo brings it back.")

    def _set_care(self, draft: Draft, key: Selection, cells: Cells) -> None:
        set_care(draft, registered(draft, self._identity(draft, key)), cells)

    def _identity(self, draft: Draft, key: Selection) -> str:
        if key.kind == "guard":
            return f"node:{key.pair[1]}"
        barrier = self._barrier(draft, key)
        return f"node:{barrier.failure_node}" if barrier.failure_node else f"barrier:{self.scope[0]}:{barrier.id}"

    def _set_node(self, draft: Draft, node_id: str, name: str, given: str) -> None:
        node = node_of(draft, node_id)
        if name != node.title:
            if any(other != node_id for other in draft.nodes_named(name)):
                cure = "To use that one here, delete this one and add it by its name."
                raise BowknotError("", f'"{name}" exists already', cure)
            gates = (one for one in draft.study.index.used_by(node.key) if isinstance(one, Gate) and one.is_line)
            draft.put(node.changed(name=name), *named_after(gates, node.title, name))
        if names_a_gate(given):
            set_type(draft, node_id, given)
        elif given and given != _given(draft.study, node):
            if isinstance(node, Gate) and not node.children:
                set_type(draft, node_id, "probability")
            elif isinstance(node, Event):
                refuse_unit_in_doubt(given, _main_number(draft.study, node))
            with_value_cells(draft, node_id, {"value": given})

    def _outcome_parts(self, draft: Draft, text: str, end: EndEvent | None = None) -> tuple[str, str]:
        """A consequence's name and its amounts. Amounts alone keep the name that it has, or else give it one."""
        name, given, _ = _parts(text)
        if "=" in text or not holds_an_amount(name):
            return name, given
        draft.apply(lambda study: with_first_currency(study, currency_in(name)))
        currency = draft.study.economics.currency
        try:
            losses = read_amounts(name, self._bow_tie(draft).categories, currency)
        except BowknotError as error:
            cure = (
                f'Write it like "Flood = {currency}600k" or "Fire = 2 deaths". If it is only a name, end it with "=".'
            )
            raise BowknotError("", f'"{name}" has an amount, but no "=" before it', cure) from error
        is_named = end is not None and end.name != bow_ties.UNNAMED_END
        return end.title if end and is_named else losses[0].category.title, name

    def _set_outcome(self, draft: Draft, end_id: str, name: str, given: str) -> None:
        model, currency = self._bow_tie(draft), draft.study.economics.currency
        end, amounts, growths = self._end(draft, end_id), {}, {}
        for category, value, growth in read_amounts(given, model.categories, currency):
            if category not in model.categories:
                model = bow_ties.add_category(model, category.name, category.unit)
                category = model.categories[-1]
                if category.unit != currency:
                    draft.told.append(f'"{category.title}" is counted in {category.unit}, and is not money.')
            if category.id in amounts:
                raise BowknotError(
                    "", f'"{category.title}" is given twice', 'Name each, as in "£600k damage, £50k fines".'
                )
            amounts[category.id], growths[category.id] = value, growth
        draft.apply(lambda study: bow_ties.store(study, bow_ties.with_end(model, end.changed(name=name))))
        draft.apply(lambda study: lines.with_amounts(study, study.find(BowTie, model.id), end_id, amounts))
        for loss in (loss for loss in self._end(draft, end_id).consequences if loss.category in growths):
            if (amount := draft.find(Parameter, loss.amount)).growth or growths[loss.category]:
                draft.put(draft.with_growth(amount, growths[loss.category]))
        if not amounts:
            return
        for category in (category for category in model.categories if category.id not in amounts):
            if kept := draft.study.amount(end.amount(category.id)):
                words = format_quantity(kept, category.unit)
                draft.told.append(f'"{name}" keeps its {words}. Type {format_quantity(0, category.unit)} for none.')
        study, zeroed = lines.with_unstated_as_zero(draft.study, self._bow_tie(draft))
        draft.apply(lambda _: study)
        draft.told += [f'"{title}" is taken as 0 for: {", ".join(ends)}.' for title, ends in zeroed.items()]

    def _set_text(self, draft: Draft, key: Selection, text: str) -> None:
        if key.kind == "hazard":
            draft.put(self._bow_tie(draft).changed(hazard=text.strip()))
            return
        name, given, owner = _parts(text)
        is_shown_as_rate = is_rate(split_line(self.rows.get(str(key), {}).get("text", ""))[1])
        if key.kind in ("guard", "step", "barrier") and not is_shown_as_rate:
            _refuse_rate(given)
        if key.kind in ("node", "threat", "top"):
            model = draft.find(Model, self.scope[0])
            node_id = self._bow_tie(draft).initiator or "" if key.kind == "top" else key.name
            if ("node", node_id) in draft.study.index.needs[model.key] and model.title == node_of(draft, node_id).title:
                draft.put(model.changed(name=name))
            self._set_node(draft, node_id, name, given)
        elif key.kind == "guard":
            node = node_of(draft, key.pair[1])
            title = name.removesuffix("?") if is_condition(node) else lines.failure_name(name)
            self._set_node(draft, node.id, node.title if name == barrier_title(node) else title, given)
        elif key.kind == "outcome":
            self._set_outcome(draft, key.name, *self._outcome_parts(draft, text, self._end(draft, key.name)))
        else:
            barrier = self._barrier(draft, key).changed(name=name.removesuffix("?"))
            draft.apply(lambda study: bow_ties.store(study, bow_ties.with_barrier(self._bow_tie(draft), barrier)))
            if given and not barrier.failure_node:
                raise BowknotError("", "it has no one probability", "Give its outcomes theirs in the side panel.")
            if barrier.failure_node:
                self._set_node(draft, barrier.failure_node, node_of(draft, barrier.failure_node).title, given)
        if owner:
            self._set_care(draft, key, {"owner": owner})

    def set(self, draft: Draft, row: str, cells: Cells) -> str:
        key = Selection.parse(row)
        for column, text in cells.items():
            if column == "text":
                self._set_text(draft, key, text)
            elif column == "owner":
                self._set_care(draft, key, {"owner": text})
            elif column == "factor":
                known = care_cells(registered(draft, self._identity(draft, key)).care)["factors"]
                self._set_care(draft, key, {"factors": f"{known}\n{text}"})
            elif column == "holds":
                if (end := lines.held_end(self._bow_tie(draft), self._barrier(draft, key))) is None:
                    raise BowknotError("", "the path goes on when it holds", "Edit the consequences on its lines.")
                self._set_outcome(draft, end.id, *self._outcome_parts(draft, text, end))
            else:
                reason, chance = split_line(text)
                self._set_care(draft, key, {"status": column, "reason": reason, "while_degraded": chance})
        return row

    def _reused(self, draft: Draft, given: str, *names: str) -> Event | Gate | None:
        """A name that exists is that same event, so that it is never counted as a second, independent one."""
        found = next((ids for name in names if (ids := draft.nodes_named(name))), [])
        if found[1:]:
            raise BowknotError(
                "", f'several events are named "{names[0]}"', "Rename one, or choose it in the side panel."
            )
        if not found:
            self._check_layer(draft, given, names[0])
            return None
        node = node_of(draft, found[0])
        held = getattr(node.law, node.law.main_field) if isinstance(node, Event) else None
        stated = draft.study.parameter(held) if held else None
        is_other = (
            isinstance(node, Event)
            and stated is not None
            and (stated.derived or stated.value is not None)
            and given
            and given != _given(draft.study, node)
            and (names_a_law(given) or draft.number(given, node.law.main_ref.unit) != stated.value)
        )
        if is_other or (isinstance(node, Gate) and given and given.lower() != _given(draft.study, node).lower()):
            raise is_it_the_same(draft.study, node, names[0])
        draft.told.append(f'"{names[0]}" exists already, so it is used here too, and counts once.')
        return node

    def _check_layer(self, draft: Draft, given: str, name: str) -> None:
        """A barrier takes the chance of the LOPA layer whose name it has, and must not overwrite that."""
        layers = [layer for layer in draft.named(Layer.space, name) if isinstance(layer, Layer) and layer.pfd]
        typed = draft.number(given, "probability") if len(layers) == 1 and fits(given, "probability") else None
        if typed is not None and typed != draft.study.parameter(layers[0].pfd).value:
            raise is_it_the_same(draft.study, layers[0], name)

    def add(self, draft: Draft, cells: Cells, before: str | None) -> str:
        (kind, text), place = next(iter(cells.items())), Selection.parse(before or "")
        if not before or before.startswith("+"):
            raise BowknotError("", "what it was added to is not stored", "Mend that, and this is stored with it.")
        if kind == "consequence":
            return str(Selection("outcome", self._add_consequence(draft, place, text)))
        name, given, owner = _parts(text)
        title, asks = name, False
        if kind in ("preventive", "mitigating", "condition"):
            _refuse_rate(given)
            asks = kind == "condition" or name.endswith("?") or self._names_a_condition(draft, name)
            name = name.removesuffix("?").strip()
            title = name if asks else lines.failure_name(name)
            kind = "condition" if asks and kind == "mitigating" else kind
        old, study = self._reused(draft, given, name, title), draft.study
        event, parameter = (
            lines.new_threat(study, self._bow_tie(draft), title) if kind == "threat" else trees.new_event(study, title)
        )
        event = event.changed(symbol="conditioning") if asks else event
        node, new = (old, ()) if old else (event, (event, parameter))
        key = self._attach(draft, kind, place, name, node, new)
        self._set_node(draft, node.id, node.title, given)
        if owner:
            self._set_care(draft, key, {"owner": owner})
        return str(key)

    def _names_a_condition(self, draft: Draft, name: str) -> bool:
        asked = {barrier.failure_node for barrier in self._bow_tie(draft).barriers if barrier.is_condition}
        return any(one in asked or is_condition(node_of(draft, one)) for one in draft.nodes_named(name))

    def _add_consequence(self, draft: Draft, place: Selection, text: str) -> str:
        """Gives the id of the end event that has its amounts."""
        name, given = self._outcome_parts(draft, text)
        first = further_losses.only_harmful_end(self._bow_tie(draft), self._after(draft, place))
        amounts = first and (self._as_further_loss(draft, name, given) if "=" in text else given)
        if not (first and amounts):
            end = self._new_end(draft, place, name)
            self._set_outcome(draft, end.id, name, given)
            return end.id
        before = self._bow_tie(draft).categories
        for loss in read_amounts(amounts, before, draft.study.economics.currency):
            if draft.study.amount(first.amount(loss.category.id)):
                cure = f'Name this loss, as in "Clean-up = {amounts}", or change the one on "{first.title}".'
                raise BowknotError("", f'"{first.title}" has its "{loss.category.title}" already', cure)
        self._set_outcome(draft, first.id, first.title, amounts)
        draft.told.append(f'"{name}" comes on top of "{first.title}", every time.')
        if "=" in text:
            added = self._bow_tie(draft).categories[-1].id
            draft.apply(lambda study: further_losses.marked(self.scope[0], first.id, added, True, study))
        return first.id

    def _as_further_loss(self, draft: Draft, name: str, given: str) -> str:
        """ "Legal costs = £400k" as "Legal costs: £400k". It is blank for what is plainly an outcome.

        An outcome has no amount or several, says what kind its loss is, or is another size of what is not money.
        """
        categories, currency = self._bow_tie(draft).categories, draft.study.economics.currency
        if not given or ":" in given or any(same_words(category.title, name) for category in categories):
            return ""
        try:
            losses = read_amounts(f"{name}: {given}", categories, currency)
        except BowknotError:
            return ""
        unit = losses[0].category.unit if len(losses) == 1 and losses[0].amount else None
        is_new = unit == currency or (unit and not any(same_unit(category.unit, unit) for category in categories))
        return f"{name}: {given}" if is_new else ""

    def _new_end(self, draft: Draft, place: Selection, name: str) -> EndEvent:
        model, after = self._bow_tie(draft), self._after(draft, place)
        if after is None and (unnamed := lines.unnamed_end(model)):
            return unnamed
        draft.apply(lambda study: lines.add_consequence(study, model, after, name))
        draft.told.append(f'The diamond before "{name}" is its chance. The other lines share what is left.')
        return next(end for end in self._bow_tie(draft).ends if end not in model.ends)

    def _after(self, draft: Draft, place: Selection) -> lines.After:
        if place.kind == "outcome":
            return self._end(draft, place.name)
        return (self._barrier(draft, place).id, int(place.pair[1])) if place.kind == "step" else None

    def _attach(
        self, draft: Draft, kind: str, place: Selection, name: str, node: Event | Gate, new: tuple[Element, ...]
    ) -> Selection:
        if kind == "input":
            if isinstance(parent := node_of(draft, place.name), Event):
                draft.apply(lambda study: trees.develop(study, parent))
            draft.apply(lambda study: trees.attach(study, study.find(Gate, place.name), node.id, *new))
            return Selection("node", node.id)
        model = self._bow_tie(draft)
        if kind == "threat":
            draft.apply(lambda study: lines.add_threat(study, model, node, *new))
            return Selection("threat", node.id)
        if kind == "preventive":
            line = self._line(draft, place)
            draft.apply(lambda study: lines.add_preventive(study, model, line, node.id, *new))
            return Selection.of_pair("guard", line.threat.id, node.id)
        barrier, after = lines.new_barrier(model, name, node.id, kind == "condition"), self._after(draft, place)
        draft.apply(lambda study: lines.add_fork(study, model, after, barrier, *new))
        if (count := len(lines.steps_at(model, after))) > 1:
            draft.told.append(f'"{name}" is added on each of the {count} paths that pass there.')
        if model.categories and kind == "mitigating":
            draft.told.append(f'If "{name}" holds, no loss is counted. Right-click it to give one.')
        return Selection.of_pair("step", barrier.id, "1")

    def command(self, draft: Draft, row: str, name: str, cells: Cells) -> None:
        key, study = Selection.parse(row), draft.study
        if name == "in_service":
            self._set_care(draft, key, {"status": "in service"})
        elif key.kind == "node":
            node = node_of(draft, key.name)
            draft.apply(lambda _: self._on_node(study, node, name, cells))
        elif name == "remove":
            draft.apply(lambda _: self._removed(draft, key))
        elif name == "drop":
            draft.apply(lambda _: self._dropped(draft, key, Selection.parse(cells["on"])))
        # A stray key or a slip of the mouse changes the logic, so it must not pass unnoticed.
        if name in ("remove", "drop") and draft.study != study:
            title = self.rows.get(row, {}).get("name", "")
            draft.told.append(f'{self.commands[name][0]} "{title}". Ctrl+Z takes that back.')

    def _on_node(self, study: Study, node: Event | Gate, name: str, cells: Mapping[str, str]) -> Study:
        if name == "gate":
            is_or = isinstance(node, Gate) and node.kind == "or"
            kind = cells.get("to") or ("and" if is_or else "or")
            return drafted(study, lambda draft: set_type(draft, node.id, kind))
        if not cells.get("parent"):
            raise node.error("the diagram starts from it", "Choose a box below it.")
        parent = study.find(Gate, Selection.parse(cells["parent"]).name)
        if name == "remove":
            return trees.detach(study, parent, node.id)
        if name == "duplicate":
            return rearranging.duplicate(study, node, parent)
        if (on := Selection.parse(cells["on"])).kind != "node":
            raise node.error("it cannot go there", "Drop it on a gate, or on one of a gate's inputs.")
        target = study.node(on.name)
        gate = target if isinstance(target, Gate) else study.find(Gate, Selection.parse(cells["on_parent"]).name)
        if gate.id != parent.id:
            return rearranging.move(study, node.id, parent.id, gate.id)
        return rearranging.reordered(study, gate, node.id, target.id)

    def _removed(self, draft: Draft, key: Selection) -> Study:
        study, model = draft.study, self._bow_tie(draft)
        if key.kind in ("threat", "guard"):
            return lines.remove_from_line(
                study, model, self._line(draft, key), key.pair[1] if key.kind == "guard" else None
            )
        if key.kind == "outcome":
            return lines.remove_consequence(study, model, key.name)
        if key.kind in ("step", "barrier"):
            return bow_ties.store(study, model.without_barrier(self._barrier(draft, key)))
        raise BowknotError("", "this cannot be removed", "Delete the model under Settings instead.")

    def _dropped(self, draft: Draft, key: Selection, target: Selection) -> Study:
        study, model = draft.study, self._bow_tie(draft)
        if key.kind == "step" and target.kind == "step" and key.pair[0] != target.pair[0]:
            return lines.move_mitigating(study, model, self._barrier(draft, key), (target.pair[0], int(target.pair[1])))
        if key.kind == "threat" and target.kind == "threat":
            top, moved, other = study.find(Gate, model.initiator), self._line(draft, key), self._line(draft, target)
            return rearranging.reordered(study, top, moved.node.id, other.node.id)
        if key.kind != "guard" or target.kind not in ("guard", "threat"):
            raise BowknotError("", "it cannot go there", "Drop a barrier on another, or on a threat.")
        source, line = self._line(draft, key), self._line(draft, target)
        if source == line and line.gate and target.kind == "guard":
            return rearranging.reordered(study, line.gate, key.pair[1], target.pair[1])
        study = lines.add_preventive(study, model, line, key.pair[1])
        return lines.remove_from_line(study, model, source, key.pair[1])
