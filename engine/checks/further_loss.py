"""Whether a second consequence comes on top of the first, as is suggested, or instead of it."""

from collections.abc import Iterator
from functools import partial

from ..edits.further_losses import as_an_outcome, marked
from ..formats.amounts import title_for
from ..study.bow_ties import BowTie
from ..study.schema import Study
from .doubt import Doubt


def doubts(study: Study) -> Iterator[Doubt]:
    for model in study.models_of(BowTie):
        categories = {category.id: category for category in model.categories}
        for end in model.ends:
            for loss in (loss for loss in end.consequences if loss.may_be_an_outcome and study.amount(loss.amount)):
                category = categories[loss.category]
                place = model.id, end.id, category.id
                yield Doubt(
                    "further loss",
                    ":".join(place),
                    f'Does "{category.title}" come on top of "{end.title}" every time?',
                    "Yes, the losses add",
                    "No, it is another outcome. Its chance is then to be typed on the diagram",
                    (model.key,),
                    partial(as_an_outcome, *place, title_for(category.unit, study.economics.currency)),
                    partial(marked, *place, False),
                    leaves_a_gap=True,
                )
