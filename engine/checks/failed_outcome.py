"""Which of a barrier's outcomes is its failure, where their names do not say?"""

from collections.abc import Iterator
from functools import partial

from ..study.bow_ties import Barrier, BowTie
from ..study.equipped import FAILED_OUTCOME
from ..study.holders import Holder, barrier_address
from ..study.schema import Study
from .doubt import Doubt, HolderEdit


def doubts(study: Study) -> Iterator[Doubt]:
    for model in study.models_of(BowTie):
        for barrier in (barrier for barrier in model.barriers if barrier.is_unconfirmed(FAILED_OUTCOME)):
            address, assumed = barrier_address(model, barrier), barrier.failed_outcome
            for position, outcome in enumerate(barrier.outcomes):
                if position != assumed:
                    yield Doubt(
                        "failed outcome",
                        f"{model.id}:{barrier.id}:{position}",
                        f'In "{model.title}", on which outcome has "{barrier.title}" failed?',
                        f'On "{barrier.outcomes[assumed].name}"',
                        f'On "{outcome.name}"',
                        (model.key,),
                        HolderEdit({address: partial(_failing_on, position)}),
                        HolderEdit({address: partial(_failing_on, assumed)}),
                    )


def _failing_on(position: int, barrier: Holder) -> Holder:
    assert isinstance(barrier, Barrier)
    return barrier.failing_on(position)
