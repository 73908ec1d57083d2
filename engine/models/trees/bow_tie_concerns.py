"""Numbers in a bow-tie that are unlikely to mean what they do."""

import math
from collections.abc import Iterable, Iterator

from ...digits import format_number
from ...study.bow_ties import BowTie, Step
from ...study.fault_trees import Event
from ...study.laws import Probability, Values
from ...study.schema import Study
from ..as_designed import node_chance
from ..concerns import Concern
from .meanings import meanings_in
from .starts import starts_in
from .warnings import LARGE_YEARLY_CHANCE


def cancelled_losses(study: Study, model: BowTie, forks: Iterable[list[Step]], values: Values) -> Iterator[Concern]:
    """A second loss that is drawn as a certain consequence of its own takes the first one's place."""
    ends = {end.id: end for end in model.ends}
    for fork in forks:
        barrier, first, second = fork[0].barrier, *(ends.get(step.branch.end or "") for step in (fork[0], fork[-1]))
        node = barrier.failure_node if barrier and barrier.is_condition else None
        is_certain = node and node_chance(study, node) == 1
        if is_certain and first and second and any(values[loss.amount][0] > 0 for loss in first.consequences):
            yield Concern(
                "never reached",
                (model.key,),
                f'{model.place}: "{second.title}" always follows, so "{first.title}" never does.',
                'If both losses come together, give them to one consequence, as in "$600k damage, $400k fines".',
                part=first.id,
            )


def large_yearly_chance(study: Study, model: BowTie, values: Values, of_the_top: float) -> Iterator[Concern]:
    leading = map(study.node, sorted(meanings_in(study).threats_of([model.initiator or ""])))
    threats = [node for node in leading if isinstance(node, Event) and isinstance(node.law, Probability)]
    chances = {f'the probability of "{threat.title}"': threat.law.chance(values, 0)[0] for threat in threats}
    if max(chances.values(), default=0) <= LARGE_YEARLY_CHANCE and not starts_in(study)[model.id].within_a_year:
        chances = {"its initiator's probability": of_the_top}
    subject, chance = max(chances.items(), key=lambda entry: entry[1], default=("", 0))
    if chance > LARGE_YEARLY_CHANCE:
        frequency = (
            f"about {format_number(-math.log1p(-chance), 3)} times a year" if chance < 1 else "at least once a year"
        )
        yield Concern(
            "chance as frequency",
            (("node", model.initiator or ""), *(threat.key for threat in threats)),
            f"{model.place}: {subject}, {format_number(chance, 3)} a year, is too large to stand for a frequency. "
            f"It would happen {frequency}, so the results are too low.",
            "Give its causes as frequencies.",
            part=f"{chance:.1g}",
        )
