"""Whether two valued results are one loss, which would then be counted twice."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, partial
from itertools import combinations

from ..decisions.counting import Count, Counting
from ..models.base import Measure
from ..models.compiled import CompiledStudy
from ..study.bow_ties import BowTie
from ..study.equipment import Component, EquipmentLosses
from ..study.errors import BowknotError
from ..study.fault_trees import Event, FaultTree
from ..study.lines import lines_of
from ..study.lopa import Cause
from ..study.records import Key, Model
from ..study.schema import Study
from ..suggest.words import plain_words
from .doubt import Doubt

_KIND = "same loss"


def same_losses(compiled: CompiledStudy, counting: Counting) -> Iterator[Doubt]:
    linked = list(counting.overlaps())
    for part, whole in linked:
        question = f'Is the loss from "{part.name}" already in "{whole.name}"?'
        yield _doubt(part, whole, question, part in counting.within)
    asked = {frozenset((part.model, whole.model)) for part, whole in linked}
    for part, whole, reason in _views_of_one_loss(compiled, counting.counts):
        # Which is the smaller can change, and that is no reason to ask again.
        is_answered = f"{_KIND}/{whole.id}:{part.id}" in compiled.study.accepted
        if not (is_answered or frozenset((part.model, whole.model)) in asked):
            own, other = (_told_apart(compiled, measure) for measure in (part, whole))
            yield _doubt(part, whole, f"Is the loss from {own} already in {other}? {reason}", is_within=False)


def _doubt(part: Measure, whole: Measure, question: str, is_within: bool) -> Doubt:
    answers = "No, both count", "Yes, count it once"
    return Doubt(
        _KIND,
        f"{part.id}:{whole.id}",
        question,
        answers[is_within],
        answers[not is_within],
        (("model", part.model), ("model", whole.model)),
        partial(_counted, part.id, None if is_within else whole.id),
        bears_on="totals",
    )


def _counted(part: str, within: str | None, study: Study) -> Study:
    return study.changed(economics=study.economics.counting(part, within))


def _told_apart(compiled: CompiledStudy, measure: Measure) -> str:
    model = compiled.models[measure.model].model
    owner = f'the {model.noun} "{model.title}"'
    return owner if measure.name == model.title else f'"{measure.name}" of {owner}'


def _views_of_one_loss(compiled: CompiledStudy, counts: list[Count]) -> Iterator[tuple[Measure, Measure, str]]:
    """Each result of a model that is like a costlier one, with that one's result and the reason to ask.

    It is the smaller loss that would be dropped. A model is set against only the one that is most like it, so that the
    questions do not grow with the square of the study.
    """
    valued: dict[str, list[Count]] = defaultdict(list)
    for count in counts:
        valued[count.measure.model].append(count)

    @cache
    def cost(model_id: str) -> tuple[float, bool, str]:
        """Of two that cost the same, a bow-tie says more and is kept."""
        total = sum(_yearly(compiled, count) for count in valued[model_id])
        return float(f"{total:.9g}"), isinstance(compiled.models[model_id].model, BowTie), model_id

    for model_id, reasons in _likenesses(compiled.study, [compiled.models[name].model for name in valued]).items():
        if costlier := [other for other in reasons if cost(other) > cost(model_id)]:
            likest = max((len(reasons[other]), cost(other), other) for other in costlier)[-1]
            largest_first = [count.measure for count in sorted(valued[likest], key=partial(_yearly, compiled))][::-1]
            for part in (count.measure for count in valued[model_id]):
                whole = next((measure for measure in largest_first if measure.unit == part.unit), largest_first[0])
                yield part, whole, f"They share {' and '.join(reasons[likest])}."


def _yearly(compiled: CompiledStudy, count: Count) -> float:
    try:
        return compiled.values(count.measure.id)[count.measure.id] * (compiled.study.amount(count.money) or 0)
    except BowknotError:
        # An unfinished model leaves no decision, and so no question.
        return 0.0


def _likenesses(study: Study, models: list[Model]) -> dict[str, dict[str, list[str]]]:
    """By the ids of two models that may be views of one loss: the cause and the consequence that they share."""
    found: dict[str, dict[str, list[str]]] = defaultdict(dict)
    if len(models) < 2:
        return found
    causes = {model.id: _causes(study, model) for model in models}
    ends = {model.id: _consequences(study, model) for model in models}
    for one, other in combinations(models, 2):
        cause, end = (
            next((title for mark, title in marks[one.id].items() if mark in marks[other.id]), "")
            for marks in (causes, ends)
        )
        if not (cause or end):
            continue
        # Many models of one kind start from a power cut, or end in a fire of their own, so it takes more to ask.
        ours, theirs = causes[one.id].keys(), causes[other.id].keys()
        is_copy = one.title == other.title or (cause and (end or ours <= theirs or theirs <= ours))
        if type(one) is not type(other) or is_copy:
            shared = [f'the {noun} "{title}"' for noun, title in (("cause", cause), ("consequence", end)) if title]
            found[one.id][other.id] = found[other.id][one.id] = shared
    return found


def _causes(study: Study, model: Model) -> dict[object, str]:
    """The names of what starts it, by what makes two of them one cause. Barriers start nothing."""
    starts: list[Key] = [model.key]
    if isinstance(model, BowTie) and model.initiator:
        starts = [line.threat.key for line in lines_of(study, model)] or [("node", model.initiator)]
    elif causes := [key for key in study.index.needs[model.key] if key[0] == Cause.space]:
        starts = causes

    def needs(key: Key) -> list[Key]:
        return [need for need in study.index.needs[key] if need[0] != "layer"]

    behind = (study.index.elements[key] for key in study.index.below(starts, needs=needs))
    return {
        getattr(element, "one_with", "") or element.key: element.title
        for element in behind
        if isinstance(element, Cause | Event | Component)
    }


def _consequences(study: Study, model: Model) -> dict[object, str]:
    """The names of what it ends in, by their plain words."""
    titles = [model.title]
    if isinstance(model, BowTie):
        titles += [end.title for end in model.ends if any(study.amount(loss.amount) for loss in end.consequences)]
        titles += [study.node(model.initiator).title] if model.initiator else []
    elif isinstance(model, FaultTree) and model.top:
        titles.append(study.node(model.top).title)
    elif isinstance(model, EquipmentLosses):
        titles += [part.title for part in study.each(Component, model.components)]
    return {plain_words(title): title for title in titles}
