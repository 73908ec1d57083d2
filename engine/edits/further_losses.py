"""A second consequence is either a further loss from the first, or another outcome with a chance of its own."""

from ..study.bow_ties import BowTie, Category, EndEvent
from ..study.schema import Study
from . import bow_ties, lines


def only_harmful_end(model: BowTie, after: lines.After) -> EndEvent | None:
    """The end event with losses that follows this place, if there is just one."""
    starts = [step.path for step in lines.steps_at(model, after)]
    reached = {step.branch.end for step in model.steps() if any(step.path[: len(path)] == path for path in starts)}
    held = [lines.held_end(model, barrier) for barrier in model.barriers]
    harmful = [end for end in model.ends if end.id in reached and end not in held and end.consequences]
    return harmful[0] if len(harmful) == 1 else None


def _end(model: BowTie, end_id: str) -> EndEvent:
    return next(end for end in model.ends if end.id == end_id)


def marked(model_id: str, end_id: str, category_id: str, may_be_an_outcome: bool, study: Study) -> Study:
    model = study.find(BowTie, model_id)
    end = _end(model, end_id)
    losses = [
        loss.changed(may_be_an_outcome=may_be_an_outcome) if loss.category == category_id else loss
        for loss in end.consequences
    ]
    return bow_ties.store(study, bow_ties.with_end(model, end.changed(consequences=losses)))


def as_an_outcome(model_id: str, end_id: str, category_id: str, plain_title: str, study: Study) -> Study:
    """The loss gets a line of its own, whose chance is still to be given. Its input keeps its range and its growth.

    It joins the first kind of loss in its unit. If there is no other, its own kind gets the `plain_title`.
    """
    before = study.find(BowTie, model_id)
    own = next(category for category in before.categories if category.id == category_id)
    amount = study.parameter(_end(before, end_id).amount(category_id))
    study = lines.add_consequence(study, before, _end(before, end_id), own.title)
    model = study.find(BowTie, model_id)
    outcome = next(end for end in model.ends if end.id not in {old.id for old in before.ends})
    model, kind = _without_loss(study, bow_ties.with_amount(model, _end(model, end_id), own.id, None), own, plain_title)
    model = bow_ties.with_amount(model, outcome, kind.id, amount.id)
    study = bow_ties.store(study, model, amount.changed(name=f"{kind.title}: {outcome.title}"))
    return lines.with_unstated_as_zero(study, study.find(BowTie, model_id))[0]


def _without_loss(study: Study, model: BowTie, own: Category, plain_title: str) -> tuple[BowTie, Category]:
    """Gives the bow-tie, and the kind of loss that takes the place of this one if nothing else has it."""
    if any(study.amount(end.amount(own.id)) for end in model.ends):
        return model, own
    if alike := next((other for other in model.categories if other.unit == own.unit and other != own), None):
        return bow_ties.remove_category(model, own), alike
    renamed = own.changed(name=plain_title)
    return model.changed(categories=[renamed if other == own else other for other in model.categories]), renamed
