"""Numbers that are taken from a model's result, and the logic that stands behind them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from .bow_ties import BowTie, Step
from .contents import Contents
from .errors import Problem
from .fault_trees import Event, FaultTree, Gate
from .laws import Frequency, Probability
from .parameters import Parameter
from .records import Element, Key, Model


@dataclass(frozen=True)
class Source:
    """A result as logic: a node, a bow-tie's end event, or else one event that all its uses share."""

    model: Model
    measure: str
    node: str | None = None
    end: str | None = None
    frequency: bool = False


class Links:
    """Where a tree takes a probability or a frequency from a result, it takes that result's logic if it can."""

    def __init__(self, study: Contents, missing: Callable[[], Iterable[Problem]]) -> None:
        self._study, self._missing = study, missing
        self.linked = [parameter for parameter in study.parameters if parameter.measure]

    @cached_property
    def _sources(self) -> dict[str | None, Source]:
        index = self._study.index
        uses = Counter(p.measure for p in self.linked for user, _ in index.users[p.key] if user.space != "alternative")
        found: dict[str | None, Source] = {}
        for parameter in self.linked:
            source = self._source(parameter.measure or "")
            says_nothing = source and not (source.node or source.end) and uses[parameter.measure] < 2
            if source and not says_nothing and (parameter.derived or self._finished(source.model)):
                found[parameter.id] = source
        return found

    def _finished(self, model: Model) -> bool:
        unfinished = {gap.element for gap in self._missing()}
        return unfinished.isdisjoint(self._study.index.below([model.key]))

    def _source(self, measure: str) -> Source | None:
        model_id, key = self._study.index.measures[measure]
        model, frequencies = self._study.find(Model, model_id), self._study.frequency_nodes
        if isinstance(model, FaultTree):
            return None if key else Source(model, measure, node=model.top, frequency=model.top in frequencies)
        if not isinstance(model, BowTie):
            return Source(model, measure)
        frequency = model.initiator in frequencies
        if model.count or not (frequency or model.basis == "demand"):
            return None
        if not key:
            return Source(model, measure, node=model.initiator, frequency=frequency)
        if any(end.id == key for end in model.ends) and not any(step.chance.by_share for step in model.steps()):
            return Source(model, measure, end=key, frequency=frequency)
        return None if frequency else Source(model, measure)

    def of_result(self, parameter_id: str | None) -> Source | None:
        return self._sources.get(parameter_id)

    def of_probability(self, parameter_id: str | None) -> Source | None:
        source = self._sources.get(parameter_id)
        return source if source and not source.frequency else None

    def of_event(self, event: Event) -> tuple[Parameter, Source] | None:
        """A duration or a common-cause group of its own makes an event more than its source."""
        if not self.linked or any(user.space == "group" for user, _ in self._study.index.users.get(event.key, ())):
            return None
        law, held = event.law, getattr(event.law, event.law.main_field)
        source = self._sources.get(held)
        fits = (
            isinstance(law, Frequency) and not law.duration
            if source and source.frequency
            else isinstance(law, Probability)
        )
        return (self._study.parameter(held), source) if source and fits else None

    def of_branch(self, step: Step, fork: list[Step]) -> Source | None:
        """Several plain probabilities in one fork exclude each other, which separate logic would not."""
        alone = sum(other.chance.by_share for other in fork) == 1
        return self.of_probability(step.chance.share) if alone else None

    def followed(self, element: Element) -> Iterator[tuple[str, Source]]:
        """The element's parameters that stand for logic."""
        if isinstance(element, Event) and (link := self.of_event(element)):
            yield link[0].id, link[1]
        elif isinstance(element, Gate):
            for held in (element.leak, *(link.strength for link in element.links)):
                if held and (source := self.of_probability(held)):
                    yield held, source
        elif isinstance(element, BowTie):
            for fork in map(element.steps_after, element.steps()):
                for step in fork:
                    if step.chance.share and (source := self.of_branch(step, fork)):
                        yield step.chance.share, source

    def logic_below(self, starts: Iterable[Key]) -> list[Key]:
        """The starts and the events and gates that decide them, each after its inputs. Links are followed."""
        index = self._study.index

        def inputs(key: Key) -> list[Key]:
            found = [need for need in index.needs[key] if need[0] == "node"]
            for _, source in self.followed(index.elements[key]) if self.linked else ():
                if source.node or source.end:
                    found.append(("node", source.node) if source.node else source.model.key)
            return found

        return index.below(starts, needs=inputs)

    @cached_property
    def _in_logic(self) -> set[str]:
        users = (user for parameter in self.linked for user in self._study.index.used_by(parameter.key))
        found = {name for user in users for name, _ in self.followed(user)}
        # A LOPA needs the logic behind its numbers too, where it has several from results.
        in_lopas = [
            p
            for p in self.linked
            if any(user.space in ("cause", "modifier", "layer") for user in self._study.index.used_by(p.key))
        ]
        return found.union(p.id for p in in_lopas if len(in_lopas) > 1 and self.of_result(p.id))

    def needs(self, key: Key) -> list[Key]:
        """What computing an element needs. A value that was set in place of a result needs only that result's logic."""
        element = self._study.index.elements[key]
        if isinstance(element, Parameter) and element.set_as == "replace" and element.id not in self._in_logic:
            return [need for need in self._study.index.needs[key] if need[0] == "scale" or need[1] == element.growth]
        return self._study.index.needs[key]

    def computes(self, parameter: Parameter) -> bool:
        """Whether its source has to be evaluated."""
        return parameter.derived or (parameter.set_as is not None and parameter.id in self._in_logic)

    def behind(self, starts: Iterable[Key]) -> list[Key]:
        """The starts and all that bears on them. A bow-tie's top event does not hang on the barriers after it."""
        index = self._study.index

        def needs(key: Key) -> list[Key]:
            element = index.elements[key]
            source = index.elements.get(("model", element.measure or "")) if isinstance(element, Parameter) else None
            if isinstance(source, BowTie):
                return [("node", source.initiator)] if source.initiator else []
            return index.needs[key]

        return index.below(starts, needs=needs if self.linked else None)
