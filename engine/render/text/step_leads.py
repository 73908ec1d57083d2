"""What the steps of a review lead with, for one result."""

from ...formats.numbers import format_number, format_quantity
from ...models.base import Measure
from ...models.compiled import CompiledStudy
from ...models.trees.base import TreeModel
from ...working.subjects import Result
from .causes import main_cause, main_part, rough_percent
from .headlines import Headline
from .lead import KeyFigure, Lead, quantity_figure

_LONGEST_VERDICT = 80


def result_lead(result: Headline) -> Lead:
    """Its value, today's first, and how that stands to its target."""
    estimate, judgement = result.estimate, result.judgement
    remarks = (judgement.words,) if judgement.words else ()
    if estimate is None or estimate.value is None:
        return Lead(f"{result.title}: {result.value}", (), judgement.status, remarks)
    unit = estimate.measure.unit
    verdict = f"{result.title}: {format_quantity(estimate.value, unit, 3)}"
    figures = [quantity_figure("Best estimate", estimate.value, unit).of(result.subject())]
    if result.today is not None:
        verdict = f"{result.title}: {format_quantity(result.today, unit, 3)} today"
        figures = [
            quantity_figure("Today", result.today, unit).of(result.subject(is_today=True)),
            figures[0]._replace(label="As designed"),
        ]
    if judgement.ratio:
        figures.append(KeyFigure("Against its target", f"× {format_number(judgement.ratio, 3)}", "above 1 is a miss"))
    return Lead(verdict, tuple(figures), judgement.status, remarks)


def cause_lead(designed: CompiledStudy, measure: Measure, sentence: str) -> Lead:
    """`sentence` says how the result comes about. It is the verdict where it is short, and otherwise follows."""
    compiled = designed.today_for(measure.model) or designed
    today = "" if compiled is designed else " today"
    value = quantity_figure(measure.name + today, compiled.values(measure.id)[measure.id], measure.unit)
    figures = [value.of(Result(designed, measure.id, is_today=True))]
    if isinstance(compiled.models[measure.model], TreeModel) and (cause := main_cause(compiled, measure)):
        figures.append(KeyFigure("The main cause's share", rough_percent(cause[1]), cause[0]))
        if measure.parts[1:] and (part := main_part(compiled, measure)):
            figures.append(
                KeyFigure(f'Outcome "{part[0].name}"', rough_percent(part[1]), "the largest part of the result")
            )
        return Lead(f'The main cause{today} is "{cause[0]}"', tuple(figures))
    if len(sentence) <= _LONGEST_VERDICT:
        return Lead(sentence.removesuffix("."), tuple(figures))
    # The picture beside it is of the components' failures, and not of their losses.
    is_by_component = any(part.frequency for part in measure.parts)
    verdict = "How often each component fails" if is_by_component else f'How "{measure.name}" comes about'
    return Lead(verdict, tuple(figures), remarks=(sentence,))
