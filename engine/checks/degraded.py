"""Is a degraded barrier's chance of failing meanwhile missing, or better than as designed?"""

from collections.abc import Iterator

from ..models.today import designed_chance, impairment_words
from ..study.schema import Study
from .doubt import Doubt, owner_of


def doubts(study: Study) -> Iterator[Doubt]:
    for barrier in (barrier for barrier in study.barriers if barrier.care.status == "degraded"):
        chance = barrier.care.while_degraded
        if chance is None or chance < designed_chance(study, barrier):
            yield Doubt(
                "degraded",
                f"{barrier.id}:{chance}",
                f"{impairment_words(study, barrier)} Is that meant?",
                "Yes, leave it so",
                "Enter its chance of failing meanwhile in the barrier register",
                tuple(owner_of(use.address) for use in barrier.uses),
                None,
            )
