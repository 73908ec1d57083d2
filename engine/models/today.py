"""The study as it is today, with each barrier as its status says. It is never better than as designed."""

import math
from collections.abc import Sequence
from typing import Any

from ..digits import format_given, format_number
from ..study.bow_ties import Barrier, BowTie, Branch, Chance
from ..study.fault_trees import Event, Forced, Gate
from ..study.laws import Probability
from ..study.lopa import Layer
from ..study.parameters import Parameter
from ..study.register import Registered, Use
from ..study.schema import Study
from .as_designed import best_value, branch_chance, node_chance


def as_today(study: Study, impaired: Sequence[Registered]) -> Study:
    weakening = _Weakening(study)
    for barrier in impaired:
        weakening.weaken(barrier, barrier.care.while_degraded if barrier.care.status == "degraded" else None)
    return weakening.study


def without(study: Study, barrier: Registered) -> Study:
    weakening = _Weakening(study)
    weakening.weaken(barrier, None)
    return weakening.study


def designed_chance(study: Study, barrier: Registered) -> float:
    """The highest chance of failing that any of its uses has as designed. 0 if none has one yet."""
    chances = (chance for use in barrier.uses for chance in _designed_chances(study, use))
    return max((chance for chance in chances if not math.isnan(chance)), default=0.0)


def _designed_chances(study: Study, use: Use) -> list[float]:
    holder = use.holder
    if isinstance(holder, Layer):
        return [best_value(study, holder.pfd)]
    if not isinstance(holder, Barrier):
        return [node_chance(study, holder.id)]
    assert isinstance(use.model, BowTie)
    forks = (step.branch for step in use.model.steps() if step.branch.barrier == holder.id)
    return [_shares(study, holder, fork)[holder.failing_branch(fork)] for fork in forks]


def _shares(study: Study, barrier: Barrier, fork: Branch) -> list[float]:
    """How likely each branch of the fork is as designed, taken on its own."""
    chances = [branch.chance or barrier.outcomes[branch.outcome].chance for branch in fork.branches]
    given = [0.0 if chance.kind == "rest" else branch_chance(study, chance) for chance in chances]
    rest = max(0.0, 1 - sum(given))
    return [rest if chance.kind == "rest" else share for chance, share in zip(chances, given, strict=True)]


class _Weakening:
    def __init__(self, study: Study) -> None:
        self._study = study
        self._changed: dict[tuple[str, str], Any] = {}
        self._added: list[Parameter] = []
        self._forced = {entry.node: entry for entry in study.forced}

    def weaken(self, barrier: Registered, chance: float | None) -> None:
        """To this chance of failing, or else to no credit."""
        for use in {use.address: use for use in barrier.uses}.values():
            holder = use.holder
            if isinstance(holder, Layer):
                self._layer(holder, chance)
            elif isinstance(holder, Barrier):
                model = self._changed.get(use.model.key, use.model)
                self._changed[model.key] = model.changed(start=self._branch(model.start, holder, chance))
            else:
                self._node(holder, chance)
        # Whatever else takes the same function's result, such as an event deep in a tree, has the same barrier.
        for parameter in self._study.links.linked if barrier.sources else ():
            if parameter.measure in barrier.sources and self._is_worse(chance, best_value(self._study, parameter.id)):
                self._changed[parameter.key] = parameter.fixed_at(1.0 if chance is None else chance)

    @staticmethod
    def _is_worse(chance: float | None, designed: float) -> bool:
        return chance is None or not chance <= designed

    def _number(self, like: str | None, value: float) -> str:
        """A certain one, which keeps the links of the one that it replaces."""
        name = f" today {len(self._added)}"
        old = self._study.parameter(like) if like else None
        self._added.append((old.fixed_at(value) if old else Parameter(id=name, value=value)).changed(id=name))
        return name

    def _layer(self, layer: Layer, chance: float | None) -> None:
        if layer.pfd and self._is_worse(chance, best_value(self._study, layer.pfd)):
            self._changed[layer.key] = layer.changed(pfd=self._number(layer.pfd, 1.0 if chance is None else chance))

    def _node(self, node: Event | Gate, chance: float | None) -> None:
        if chance is None or not (isinstance(node, Event) and takes_a_chance(self._study, node)):
            self._forced[node.id] = Forced(node=node.id, occurs=True)
        elif self._is_worse(chance, node_chance(self._study, node.id)):
            number = self._number(getattr(node.law, "probability", None), chance)
            self._changed[node.key] = node.changed(law=Probability(probability=number))

    def _branch(self, branch: Branch, barrier: Barrier, chance: float | None) -> Branch:
        branch = branch.changed(branches=tuple(self._branch(after, barrier, chance) for after in branch.branches))
        if branch.barrier != barrier.id:
            return branch
        if barrier.failure_node and not any(after.chance for after in branch.branches):
            self._node(self._study.node(barrier.failure_node), chance)
            return branch
        shares, failing = _shares(self._study, barrier, branch), barrier.failing_branch(branch)
        if not self._is_worse(chance, shares[failing]):
            return branch
        fails = 1.0 if chance is None else chance
        # The other outcomes keep their proportions.
        others = sum(shares) - shares[failing]
        today = [share * (1 - fails) / others if others > 0 else 0.0 for share in shares]
        today[failing] = fails
        weighed = (
            after.changed(chance=Chance(kind="share", share=self._number(None, share)))
            for after, share in zip(branch.branches, today, strict=True)
        )
        return branch.changed(branches=tuple(weighed))

    @property
    def study(self) -> Study:
        study = self._study
        lists = {
            name: [self._changed.get(element.key, element) for element in getattr(study, name)]
            for name in ("parameters", "events", "layers", "models")
        }
        lists["parameters"] += self._added
        return self._with_typed_values_following(study.changed(**lists, forced=tuple(self._forced.values())))

    def _with_typed_values_following(self, today: Study) -> Study:
        """A value that was typed over a link is as designed. It must not hide a barrier that is out behind the link."""
        designed = self._study
        typed = [one for one in designed.links.linked if one.set_as in ("replace", "scale") and one.value is not None]
        for parameter in sorted(typed, key=lambda parameter: designed.index.rank[parameter.key]):
            if parameter.key not in self._changed:
                value = _following(
                    today, parameter, _source_value(designed, parameter), _source_value(today, parameter)
                )
                if value != parameter.value:
                    moved = parameter.fixed_at(value)
                    today = today.changed(parameters=[moved if p.id == moved.id else p for p in today.parameters])
        return today


def _source_value(study: Study, parameter: Parameter) -> float:
    probe = Parameter(id=" the source", measure=parameter.measure)
    return best_value(study.changed(parameters=(*study.parameters, probe)), probe.id)


def _following(study: Study, parameter: Parameter, designed: float, today: float) -> float:
    """A lower value keeps its share of the source's failures, and a higher probability keeps its cause of its own."""
    typed = parameter.value or 0.0
    if math.isnan(today) or not designed > 0 or math.isclose(today, designed, rel_tol=1e-12):
        return typed
    if study.index.domain(parameter.id).is_fraction and typed > designed:
        return 1 - (1 - typed) * (1 - today) / (1 - designed)
    return typed * today / designed


def takes_a_chance(study: Study, node: Event | Gate) -> bool:
    """Whether a plain number can replace it without losing what it shares with other events."""
    return isinstance(node, Event) and not any(user.space == "group" for user in study.index.used_by(node.key))


def impairments(study: Study) -> list[str]:
    return [impairment_words(study, barrier) for barrier in study.barriers if barrier.care.is_impaired]


def impairment_words(study: Study, barrier: Registered) -> str:
    care = barrier.care
    words = f'"{barrier.title}" is {"out of service" if care.status == "out" else "degraded"}'
    if details := ", ".join(filter(None, (care.reason, care.since and f"since {care.since}"))):
        words += f" ({details})"
    if care.status == "out":
        return f"{words}."
    nodes = (study.node(use.identity[1]) for use in barrier.uses if use.identity[0] == "node")
    if care.while_degraded is None:
        return f"{words}. Until its chance of failing meanwhile is given, it gets no credit today."
    if not all(takes_a_chance(study, node) for node in nodes):
        return f"{words}. It is a tree or is in a common-cause group, so it gets no credit today."
    if care.while_degraded < (designed := designed_chance(study, barrier)):
        return (
            f"{words}. The chance given, {format_given(care.while_degraded)}, is better than as designed. "
            f"The designed {format_number(designed, 3)} is used instead: check both."
        )
    return f"{words}, and fails with a chance of {format_given(care.while_degraded)}."
