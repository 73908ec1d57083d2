"""Alternatives side by side on one measure. Lower is better, unless the measure says otherwise."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..analysis.monte_carlo import Plan, Simulation, simulate
from ..edits.elements import fresh_id, ids_in
from ..models.base import Measure
from ..models.compiled import CompiledStudy, MeasureFunction
from ..study.adopting import unmatched
from ..study.alternatives import Alternative
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.schema import Study

_TIE = 1e-12


@dataclass(frozen=True)
class Standing:
    alternative: Alternative
    value: float
    parts: tuple[tuple[str, float], ...]
    """Named shares that add up to the value; empty where the measure has none."""
    simulation: Simulation | None
    probability_best: float | None
    frequency: float | None
    """How often the consequence arises, where the measure is an expected one."""
    compiled: CompiledStudy


@dataclass(frozen=True)
class Comparison:
    measure: Measure
    standings: tuple[Standing, ...]
    warnings: tuple[str, ...]


def open_question(study: Study, alternative: Alternative, measure_id: str) -> BowknotError | None:
    """What must be settled before a model that stands in for another can be compared on this measure."""
    swaps = (swap for one in study.members(alternative) for swap in one.swaps)
    return next((asked[measure_id] for swap in swaps if measure_id in (asked := unmatched(study, swap))), None)


def doing_nothing(study: Study) -> Alternative:
    marked = next((one for one in study.alternatives if one.stands_for_baseline), None)
    return marked or Alternative(id=fresh_id("baseline", ids_in(study, "alternative")), name="Do nothing")


def under_each(warnings: Iterable[tuple[Alternative, Iterable[str]]]) -> tuple[str, ...]:
    """Each warning once. One that does not hold for all alternatives says for which."""
    holders: dict[str, list[str]] = {}
    listed = list(warnings)
    for alternative, texts in listed:
        for text in dict.fromkeys(texts):
            holders.setdefault(text, []).append(f'"{alternative.title}"')
    return tuple(
        text if len(names) == len(listed) else f"Under {', '.join(names)}: {text}" for text, names in holders.items()
    )


def contenders(
    study: Study, measure_id: str, among: Sequence[Alternative] | None = None
) -> list[tuple[Alternative, MeasureFunction]]:
    """Each alternative's function for a measure. Doing nothing is added unless one of them changes nothing."""
    alternatives = list(study.alternatives if among is None else among)
    if not any(one.changes_nothing for one in alternatives):
        alternatives.insert(0, doing_nothing(study))
    baseline = CompiledStudy(study)
    measure = baseline.function(measure_id).measure
    found = []
    for alternative in alternatives:
        compiled = baseline if alternative.changes_nothing else baseline.under(alternative)
        try:
            if question := open_question(study, alternative, measure_id):
                raise question
            function = compiled.function(measure_id)
        except BowknotError as error:
            raise error.within(alternative.place) from None
        if function.measure.unit != measure.unit:
            raise alternative.error(
                f'it gives "{measure.name}" in "{function.measure.unit}" instead of "{measure.unit}"',
                "Swap in a model with the same unit.",
            )
        found.append((alternative, function))
    return found


def compare(
    study: Study,
    measure_id: str,
    plan: Plan | None = None,
    progress: Callable[[float], None] | None = None,
    among: Sequence[Alternative] | None = None,
) -> Comparison:
    """With a plan, all alternatives meet the same random numbers; a tie for best in a trial is shared equally."""
    entries = contenders(study, measure_id, among)
    simulations: list[Simulation | None] = [None] * len(entries)
    chances: list[float | None] = [None] * len(entries)
    if plan:
        runs = []
        for position, (alternative, function) in enumerate(entries):

            def report(share: float, position: int = position) -> None:
                if progress:
                    progress((position + share) / len(entries))

            try:
                runs.append(simulate(function, plan, report)[measure_id])
            except BowknotError as error:
                raise error.within(alternative.place) from None
        sign = entries[0][1].measure.sign
        simulations, chances = [*runs], [*chances_of_being_lowest(np.array([sign * run.samples for run in runs]))]
    standings = []
    for (alternative, function), simulation, chance in zip(entries, simulations, chances, strict=True):
        parts = function.measure.parts
        values = function.compiled.values(measure_id, *(part.id for part in parts))
        shares = tuple((part.name, values[part.id]) for part in parts)
        how_often = function.measure.frequency
        frequency = function.compiled.values(how_often.id)[how_often.id] if how_often else None
        standings.append(
            Standing(alternative, values[measure_id], shares, simulation, chance, frequency, function.compiled)
        )
    warnings = under_each(
        (one, (run or function).warnings) for (one, function), run in zip(entries, simulations, strict=True)
    )
    return Comparison(entries[0][1].measure, tuple(standings), warnings)


def chances_of_being_lowest(trials: Array) -> list[float]:
    """From [alternative, trial]. NaN where some trial is undefined."""
    wins = np.isclose(trials, trials.min(axis=0), _TIE, 0)
    if not wins.any(axis=0).all():
        return [np.nan] * len(trials)
    winners = wins.sum(axis=0)
    return [float((won / winners).mean()) for won in wins]
