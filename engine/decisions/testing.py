"""The proof tests that cost money."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from ..models.compiled import CompiledStudy
from ..study.bow_ties import BowTie
from ..study.fault_trees import Event
from ..study.laws import HOURS_PER_YEAR, Array, PeriodicTest, Values
from ..study.lines import FAILS
from ..study.lopa import VotedGroup
from ..study.records import Element, Key
from ..study.schema import Study


@dataclass(frozen=True)
class ProofTest:
    """Its numbers are parameters' ids."""

    of: Key
    title: str
    cost: str
    interval: str
    count: str | None = None
    """Of like assets, each of which is tested."""


def yearly_cost(test: ProofTest, price: Array, values: Values) -> Array:
    return price * (HOURS_PER_YEAR / values[test.interval] * (values[test.count] if test.count else 1))


def _cost_and_interval(element: Element) -> tuple[str | None, str | None]:
    if isinstance(element, Event) and isinstance(element.law, PeriodicTest):
        return element.law.cost, element.law.interval
    return (element.test_cost, element.interval) if isinstance(element, VotedGroup) else (None, None)


def priced_tests(study: Study) -> Iterator[ProofTest]:
    """Whether or not their equipment is there."""
    elements: tuple[Element, ...] = (*study.events, *study.voted_groups)
    for element in elements:
        cost, interval = _cost_and_interval(element)
        if cost and interval:
            yield ProofTest(element.key, element.title.removesuffix(FAILS), cost, interval)


def only_feeding(study: Study, counted: Collection[str]) -> frozenset[str]:
    """The models that stand for equipment only where another takes their result, as a planned trip's does."""
    sources = {study.index.measures[parameter.measure or ""][0] for parameter in study.links.linked}
    return frozenset(sources.difference(counted))


def tests_in(compiled: CompiledStudy, left_aside: Collection[str]) -> list[ProofTest]:
    """Those of the equipment that is there, each once however many models use it."""
    priced, found = {test.of: test for test in priced_tests(compiled.study)}, dict[Key, ProofTest]()
    for model in (model for model in compiled.study.models if priced and model.id not in left_aside):
        count = model.count if isinstance(model, BowTie) else None
        for test in (priced[key] for key in compiled.study.index.below([model.key]) if key in priced):
            if count or test.of not in found:
                found[test.of] = ProofTest(test.of, test.title, test.cost, test.interval, count)
    return list(found.values())
