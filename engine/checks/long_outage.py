"""Has a barrier been out for so long that the results as designed no longer describe the plant?"""

from collections.abc import Iterator
from datetime import date, timedelta
from functools import partial

from ..study.fault_trees import Forced
from ..study.schema import Study
from .doubt import Doubt, owner_of

LONG = timedelta(days=30)


def doubts(study: Study) -> Iterator[Doubt]:
    long_ago = (date.today() - LONG).isoformat()
    for barrier in study.barriers:
        care = barrier.care
        if care.status == "out" and care.since and care.since < long_ago:
            is_one_click = all(use.identity[0] != "barrier" for use in barrier.uses)
            yield Doubt(
                "long outage",
                f"{barrier.id}:{care.since}",
                f'"{barrier.title}" has been out since {care.since}. Will it be back in service?',
                "Yes, so it counts as designed and in decisions",
                "No, give it no credit" if is_one_click else "If not, remove it from its models",
                tuple(owner_of(use.address) for use in barrier.uses),
                partial(_without_credit, {use.identity for use in barrier.uses}) if is_one_click else None,
            )


def _without_credit(identities: set[tuple[str, ...]], study: Study) -> Study:
    layers = (layer.changed(credited=False) if layer.key in identities else layer for layer in study.layers)
    forced = {entry.node: entry for entry in study.forced}
    forced |= {name: Forced(node=name, occurs=True) for space, name in sorted(identities) if space == "node"}
    return study.changed(layers=tuple(layers), forced=tuple(forced.values()))
