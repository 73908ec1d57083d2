"""Every barrier of a study, each once however many lines, bow-ties and LOPAs use it; and the study as it is today."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from .bow_ties import Barrier, BowTie, Branch, Chance
from .care import STATUSES, Care
from .fault_trees import Event, Forced, Gate
from .laws import Probability
from .lines import barrier_title, is_condition, lines_of
from .lopa import Cause, Layer, Scenario
from .parameters import Parameter
from .records import Model
from .tags import plain_words

if TYPE_CHECKING:
    from .lookup import Lookup
    from .schema import Study


@dataclass(frozen=True)
class Use:
    model: Model
    holder: Event | Gate | Barrier | Layer
    against: str = ""
    """The threat or cause, if it is for one."""

    @property
    def title(self) -> str:
        return barrier_title(self.holder) if isinstance(self.holder, Event | Gate) else self.holder.title

    @property
    def identity(self) -> tuple[str, ...]:
        if not isinstance(self.holder, Barrier):
            return self.holder.key
        node = self.holder.failure_node
        return ("node", node) if node else ("barrier", self.model.id, self.holder.id)


@dataclass(frozen=True)
class Registered:
    uses: tuple[Use, ...]

    @property
    def id(self) -> str:
        return ":".join(self.uses[0].identity)

    @property
    def title(self) -> str:
        return self.uses[0].title

    @property
    def care(self) -> Care:
        """Should its uses disagree, the worst status holds."""
        given = [use.holder.care for use in self.uses if use.holder.care]
        return max(given, key=lambda care: STATUSES.index(care.status), default=Care())

    @property
    def notes(self) -> str:
        return next((use.holder.notes for use in self.uses if use.holder.notes), "")

    @property
    def models(self) -> list[Model]:
        return list({use.model.id: use.model for use in self.uses}.values())


def _uses(study: "Study") -> Iterator[Use]:
    for model in study.models:
        if isinstance(model, BowTie):
            for line in lines_of(study, model):
                yield from (Use(model, one, line.threat.title) for one in line.barriers if not is_condition(one))
            yield from (Use(model, barrier) for barrier in model.barriers if not barrier.is_condition)
        elif isinstance(model, Scenario):
            for cause in study.each(Cause, model.causes):
                yield from (Use(model, layer, cause.title) for layer in study.each(Layer, cause.layers))


def _uses_off_the_lines(study: "Study", on_lines: Container[tuple[str, ...]]) -> Iterator[Use]:
    """A barrier keeps its status when the logic around it stops being a plain line."""
    nodes: tuple[Event | Gate, ...] = (*study.events, *study.gates)
    if strays := {node.key: at for at, node in enumerate(nodes) if node.care and node.key not in on_lines}:
        for model in study.trees:
            below = study.index.below(study.index.needs[model.key], "node")
            yield from (Use(model, nodes[at]) for at in sorted(strays[key] for key in below if key in strays))


def barrier_register(study: "Study") -> list[Registered]:
    alike: dict[tuple[str, ...], list[Use]] = defaultdict(list)
    for use in _uses(study):
        alike[use.identity].append(use)
    for use in _uses_off_the_lines(study, set(alike)):
        alike[use.identity].append(use)
    named: dict[str, list[list[Use]]] = defaultdict(list)
    for uses in alike.values():
        named[plain_words(uses[0].title)].append(uses)
    return [barrier for namesakes in named.values() for barrier in registered_as(namesakes)]


def registered_as(namesakes: Sequence[Sequence[Use]]) -> list[Registered]:
    """From the uses of each barrier that has one name. A LOPA's layer and a bow-tie's barrier are one if alone."""
    is_pair = sorted(isinstance(uses[0].holder, Layer) for uses in namesakes) == [False, True]
    if is_pair:
        return [Registered((*namesakes[0], *namesakes[1]))]
    return [Registered(tuple(uses)) for uses in namesakes]


class _Weakening:
    def __init__(self, study: "Study") -> None:
        self._study = study
        self._changed: dict[tuple[str, str], Any] = {}
        self._parameters: list[Parameter] = []
        self._forced = {entry.node: entry for entry in study.forced}

    def _number(self, like: str | None, value: float) -> str:
        """One that keeps the range and the links of the one that it replaces, unless it is certain."""
        name = f" today {len(self._parameters)}"
        old = self._study.parameter(like) if like else None
        kept = old.fixed_at(value) if old else Parameter(id=name, value=value)
        self._parameters.append(kept.changed(id=name))
        return name

    def weaken(self, use: Use, chance: float | None) -> None:
        """To this chance of failing, or else to no credit."""
        holder = use.holder
        if isinstance(holder, Layer):
            changes = {"credited": False} if chance is None else {"pfd": self._number(holder.pfd, chance)}
            self._changed[holder.key] = holder.changed(**changes)
        elif isinstance(holder, Barrier):
            model = self._changed.get(use.model.key, use.model)
            self._changed[model.key] = model.changed(start=self._branch(model.start, holder, chance))
        else:
            self._node(holder, chance)

    def _node(self, node: Event | Gate, chance: float | None) -> None:
        if chance is not None and takes_a_chance(self._study, node) and isinstance(node, Event):
            number = self._number(getattr(node.law, "probability", None), chance)
            self._changed[node.key] = node.changed(law=Probability(probability=number))
        else:
            self._forced[node.id] = Forced(node=node.id, occurs=True)

    def _branch(self, branch: Branch, barrier: Barrier, chance: float | None) -> Branch:
        later = tuple(self._branch(after, barrier, chance) for after in branch.branches)
        if branch.barrier != barrier.id:
            return branch.changed(branches=later)
        if barrier.failure_node and not any(after.chance for after in later):
            self._node(self._study.node(barrier.failure_node), chance)
            return branch.changed(branches=later)
        failing = barrier.failing_branch(branch)
        fails = 1.0 if chance is None or len(later) != 2 else chance
        shares = (self._number(None, fails if at == failing else 1 - fails) for at in range(len(later)))
        weighed = (
            after.changed(chance=Chance(kind="share", share=one)) for after, one in zip(later, shares, strict=True)
        )
        return branch.changed(branches=tuple(weighed))

    @property
    def study(self) -> "Study":
        study = self._study
        lists = {
            name: [self._changed.get(element.key, element) for element in getattr(study, name)]
            for name in ("events", "layers", "models")
        }
        return study.changed(
            **lists, parameters=(*study.parameters, *self._parameters), forced=tuple(self._forced.values())
        )


def takes_a_chance(study: "Study", node: Event | Gate) -> bool:
    """Whether a plain number can replace it without losing what it shares with other events."""
    return isinstance(node, Event) and not any(user.space == "group" for user in study.index.used_by(node.key))


def is_better_degraded(study: "Lookup", barrier: Registered, chance: float | None) -> bool:
    """Than as designed, where that is a plain probability."""
    holders = (study.index.elements.get((use.identity[0], use.identity[1])) for use in barrier.uses)
    numbers = (
        holder.pfd if isinstance(holder, Layer) else getattr(holder.law, "probability", None)
        for holder in holders
        if isinstance(holder, Layer | Event)
    )
    return chance is not None and any(chance < (study.parameter(held).value or 0) for held in numbers if held)


def as_today(study: "Study", impaired: Sequence[Registered]) -> "Study":
    weakening = _Weakening(study)
    for barrier in impaired:
        for use in barrier.uses:
            weakening.weaken(use, barrier.care.while_degraded if barrier.care.status == "degraded" else None)
    return weakening.study


def without(study: "Study", barrier: Registered) -> "Study":
    weakening = _Weakening(study)
    for use in barrier.uses:
        weakening.weaken(use, None)
    return weakening.study


def impairments(study: "Study") -> list[str]:
    return [impairment_words(study, one) for one in study.barriers if one.care.is_impaired]


def impairment_words(study: "Study", barrier: Registered) -> str:
    care = barrier.care
    details = ", ".join(filter(None, (care.reason, care.since and f"since {care.since}")))
    words = f'"{barrier.title}" is {"out of service" if care.status == "out" else "degraded"}' + f" ({details})" * bool(
        details
    )
    if care.status == "out":
        return f"{words}."
    nodes = (study.node(use.identity[1]) for use in barrier.uses if use.identity[0] == "node")
    if care.while_degraded is None:
        return f"{words}. Until its chance of failing meanwhile is given, it gets no credit today."
    if not all(takes_a_chance(study, node) for node in nodes):
        return f"{words}. It is a tree or is in a common-cause group, so it gets no credit today."
    doubt = " That is better than as designed: check both." * is_better_degraded(study, barrier, care.while_degraded)
    return f"{words}, and fails with a chance of {care.while_degraded:g}.{doubt}"
