"""What the barrier view of a bow-tie says: its lines, and what stands on each."""

import math
from dataclasses import dataclass, field, replace

from ...edits.lines import HELD, held_end
from ...formats.numbers import format_number, format_quantity, notation_for
from ...models.base import PER_YEAR
from ...models.compiled import CompiledStudy
from ...models.trees.bow_tie import CompiledBowTie
from ...models.trees.preventive import uncredited
from ...study.bow_ties import EndEvent, Step
from ...study.care import Care
from ...study.fault_trees import Gate
from ...study.keys import Path, Selection
from ...study.lines import Line, barrier_title, lines_of
from ..text.speech import one_in
from .look import Look


class Aside(str):
    """A fact of less weight than those around it."""


@dataclass(frozen=True)
class Note:
    """Under an item: what degrades it, or where the path ends if it holds."""

    words: str
    key: Selection
    is_outcome: bool = False


@dataclass(frozen=True)
class Question:
    """A condition or a barrier after which the lines go on in several ways. All its forks share one heading."""

    key: Selection
    title: str
    care: Care | None
    """None for a condition."""
    notes: tuple[Note, ...] = ()
    today: str = ""


@dataclass(frozen=True)
class Item:
    """A barrier or condition on a line, or the answer that the line takes at a fork."""

    key: Selection
    name: str
    value: str
    care: Care | None
    """None for a condition."""
    remark: str = ""
    notes: tuple[Note, ...] = ()
    today: str = ""
    """What a degraded barrier counts as."""
    question: Question | None = None
    place: tuple[object, ...] = ()
    """Neighbouring lines share their items that have the same place."""
    turn: int = 0
    """Its barrier's position in the order in which they are asked."""

    @property
    def title(self) -> str:
        return f"{self.question.title}: {self.name}" if self.question else self.name

    @property
    def is_impaired(self) -> bool:
        care = self.question.care if self.question else self.care
        return bool(care and care.is_impaired)


@dataclass(frozen=True)
class Row:
    key: Selection
    name: str
    facts: list[str]
    items: list[Item]
    share: float = math.nan
    is_logic: bool = False


@dataclass
class Lines:
    top: str
    top_facts: list[str] = field(default_factory=list)
    threats: list[Row] = field(default_factory=list)
    outcomes: list[Row] = field(default_factory=list)
    is_impaired: bool = False


class _Reader:
    def __init__(self, compiled: CompiledStudy, model_id: str, look: Look) -> None:
        self._study, self._look = compiled.study, look
        designed, today = (one.models[model_id] for one in (compiled, compiled.today_for(model_id) or compiled))
        assert isinstance(designed, CompiledBowTie) and isinstance(today, CompiledBowTie)
        self._designed, self._today, self._model = designed, today, designed.model
        self._values = compiled.best_values(model_id)
        self._values_today = (compiled.today_for(model_id) or compiled).best_values(model_id)
        self._lines = lines_of(self._study, self._model)
        nodes = [one.id for line in self._lines for one in (line.threat, line.node, *line.barriers)]
        nodes += [barrier.failure_node for barrier in self._model.barriers if barrier.failure_node]
        self._nodes, self._reached = (
            designed.node_values(self._values, nodes) if nodes else {},
            designed.path_values(self._values),
        )
        self._nodes_today, self._reached_today = self._nodes, self._reached
        if today is not designed:
            self._nodes_today = today.node_values(self._values_today, nodes) if nodes else {}
            self._reached_today = today.path_values(self._values_today)
        self._cares = {use.identity: one.care for one in self._study.barriers for use in one.uses}
        self._noted: set[object] = set()
        self._turns = {barrier.id: turn for turn, barrier in enumerate(self._model.barriers)}
        self._questions: dict[str, Question] = {}
        given = [
            self._nodes[one.id]
            for line in self._lines
            for one in (line.threat, *line.barriers)
            if one.id in self._nodes
        ]
        given += [self._chance(step) for path, step in designed.steps.items() if path]
        self._notation = notation_for(given, 3)

    def _how_often(self, value: float) -> str:
        if math.isnan(value):
            return ""
        unit = self._designed.unit
        return one_in(value, unit, 2) or format_quantity(value, "a year" if unit == PER_YEAR else unit, 3)

    def _frequency_facts(self, path: Path) -> list[str]:
        now, designed = self._how_often(self._reached_today[path]), self._how_often(self._reached[path])
        if now != designed:
            return [now, Aside("as designed:"), Aside(designed.removesuffix(" years"))]
        if (baseline := self._look.baseline) and isinstance(old := baseline.models[self._model.id], CompiledBowTie):
            before = self._how_often(old.path_values(baseline.best_values(self._model.id)).get(path, math.nan))
            return [now, *[Aside(f"was {before.removesuffix(' years')}")] * (before not in (now, ""))]
        return [now] * bool(now)

    def _factors(self, identity: tuple[str, ...], key: Selection) -> tuple[Note, ...]:
        """Once, where the barrier is first drawn."""
        factors = () if identity in self._noted else self._cares.get(identity, Care()).factors
        self._noted.add(identity)
        return tuple(Note(one.name + f": {', '.join(one.controls)}" * bool(one.controls), key) for one in factors)

    def _degraded(self, care: Care | None, node_id: str | None) -> str:
        chance = self._nodes_today.get(node_id or "")
        return f"today {format_number(chance, 3)}" if care and care.status == "degraded" and chance is not None else ""

    def _threat(self, line: Line, total: float) -> Row:
        void, items = uncredited(self._study, line) if line.gate and line.gate.is_line else {}, []
        for node in line.barriers:
            key, count = (
                Selection.of_pair("guard", line.threat.id, node.id),
                sum(node in other.barriers for other in self._lines),
            )
            remark = "no credit" if node.id in void else f"on {count} lines" * (count > 1)
            value = self._notation(self._nodes[node.id]) if node.id in self._nodes else ""
            care, notes = self._cares.get(node.key), self._factors(node.key, key)
            items.append(Item(key, barrier_title(node), value, care, remark, notes, self._degraded(care, node.id)))
        how_often = self._nodes.get(line.threat.id)
        facts = [] if how_often is None else [self._notation(how_often) + " a year" * (self._designed.unit == PER_YEAR)]
        share = self._nodes_today.get(line.node.id, math.nan) / total if total else math.nan
        name = "Its causes" if line.threat.id == self._model.initiator else line.threat.title
        return Row(Selection("threat", line.threat.id), name, facts, items, share, isinstance(line.threat, Gate))

    def _amounts(self, end: EndEvent) -> list[str]:
        amounts = [(category, float(self._values[end.amount(category.id)][0])) for category in self._model.categories]
        stated = [(one, amount_words(value, one.unit)) for one, value in amounts if value and not math.isnan(value)]
        units = [one.unit for one, _ in stated]
        # Two sums of money say nothing of what each is for.
        named = [f"{one.title}: {words}" for one, words in stated if units.count(one.unit) > 1]
        plain = ", ".join(words for one, words in stated if units.count(one.unit) == 1)
        missing = [f"{one.title}: no value" for one, value in amounts if math.isnan(value)]
        return [*filter(None, [plain]), *named, *missing]

    def _holds(self, step: Step) -> bool:
        failure = self._designed.paths.mitigation.failures.get(step.path[:-1])
        return bool(step.path and failure and failure.path != step.path)

    def _is_stop(self, leaf: Step) -> bool:
        """Whether it is only where a barrier has held, and so needs no line of its own."""
        return self._holds(leaf) and bool(leaf.barrier and held_end(self._model, leaf.barrier))

    def _chance(self, step: Step) -> float:
        """Given the path so far. Before the top event has a value, a plain barrier's own."""
        before, node = self._reached[step.path[:-1]], step.barrier and step.barrier.failure_node
        if before > 0 and not math.isnan(self._reached[step.path]):
            return self._reached[step.path] / before
        own = self._nodes.get(node or "", math.nan)
        return own if step.chance.node else 1 - own

    def _value(self, step: Step) -> str:
        chance = self._chance(step)
        return "" if math.isnan(chance) else self._notation(chance)

    def _item(self, step: Step) -> Item:
        """A barrier that ends the path by holding stands on the line. Anything else is the answer to a question."""
        barrier, fork = step.barrier, step.path[:-1]
        assert barrier
        key = Selection.of_pair("step", barrier.id, str(step.branch.outcome))
        item = Item(key, barrier.title, self._value(step), None, place=(step.path,), turn=self._turns[barrier.id])
        identity = ("node", barrier.failure_node) if barrier.failure_node else ("barrier", self._model.id, barrier.id)
        failure = self._designed.paths.mitigation.failures.get(fork)
        care = self._cares.get(identity, Care()) if failure else None
        today = self._degraded(care, barrier.failure_node)
        if failure and failure.path == step.path:
            item = replace(item, remark=self._dependence(step))
        if failure and (end := held_end(self._model, barrier)):
            notes = self._factors(identity, key) + self._if_it_holds(barrier.id, end)
            return replace(item, care=care, notes=notes, today=today)
        if barrier.id not in self._questions:
            own = Selection.of_pair("step", barrier.id, str(barrier.failed_outcome))
            notes = self._factors(identity, own) if care else ()
            self._questions[barrier.id] = Question(own, barrier.title, care, notes, today)
        return replace(item, name=barrier.outcomes[step.branch.outcome].name, question=self._questions[barrier.id])

    def _if_it_holds(self, barrier_id: str, end: EndEvent) -> tuple[Note, ...]:
        """Once, where the barrier is first drawn."""
        if barrier_id in self._noted or (end.name == HELD and not self._model.categories):
            return ()
        self._noted.add(barrier_id)
        amounts = self._amounts(end) or ["no loss"] * bool(self._model.categories)
        return (Note("; ".join((f"If it holds: {end.title}", *amounts)), Selection("outcome", end.id), True),)

    def _dependence(self, failure: Step) -> str:
        """What a barrier shares with the path so far can make it far likelier to fail than its own number says."""
        mitigation, fork = self._designed.paths.mitigation, failure.path[:-1]
        if any(mitigation.is_enforced(fork, one) for one in mitigation.dependences.get(fork, ())):
            return "dependent"
        own = self._nodes.get((failure.barrier and failure.barrier.failure_node) or "", math.nan)
        is_shared = not failure.branch.chance and abs(self._chance(failure) - own) > 0.005 * own
        return f"alone {format_number(own, 3)}" if is_shared else ""

    def _outcomes(self) -> list[Row]:
        leaves, ends = (
            [leaf for leaf in self._designed.leaves if not self._is_stop(leaf)],
            {end.id: end for end in self._model.ends},
        )
        first, rows, weights = next(iter(self._model.categories), None), [], {}
        for leaf in leaves:
            amount = self._values[ends[leaf.branch.end].amount(first.id)][0] if first and leaf.branch.end else 1
            weights[leaf.path] = self._reached_today[leaf.path] * abs(amount)
        total = sum(weights.values())
        paths = dict.fromkeys(leaf.path[: depth + 1] for leaf in leaves for depth in range(len(leaf.path)))
        passed = {path: self._item(self._designed.steps[path]) for path in paths}
        for leaf in leaves:
            end = ends.get(leaf.branch.end or "")
            items = [passed[leaf.path[: depth + 1]] for depth in range(len(leaf.path))]
            key = Selection("outcome", end.id) if end else leaf.key("end")
            facts = [*(self._amounts(end) if end else ()), *self._frequency_facts(leaf.path)]
            rows.append(
                Row(
                    key,
                    end.title if end else "No end event",
                    facts,
                    items,
                    weights[leaf.path] / total if total else math.nan,
                )
            )
        return rows

    def lines(self) -> Lines:
        total = sum(self._nodes_today.get(line.node.id, math.nan) for line in self._lines)
        top = self._study.node(self._model.initiator).title if self._model.initiator else "No top event yet"
        threats = [self._threat(line, total) for line in reversed(self._lines)][::-1]
        facts = self._frequency_facts(())
        if self._model.count and not math.isnan(count := self._values[self._model.count][0]):
            facts.append(Aside(f"for all {format_quantity(count, self._study.parameter(self._model.count).unit)}"))
        return Lines(top, facts, threats, self._outcomes(), self._today is not self._designed)


def amount_words(value: float, unit: str) -> str:
    if abs(value) >= 1e6 and abs(value) < 1e9:
        sign, _, rest = format_quantity(value / 1e6, unit, 3).partition(" ")
        return f"{sign} million {rest}".strip()
    return format_quantity(value, unit.removesuffix("s") if value == 1 else unit, 3)


def read_lines(compiled: CompiledStudy, model_id: str, look: Look) -> Lines:
    return _Reader(compiled, model_id, look).lines()
