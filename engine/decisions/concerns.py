"""What a total assumes for want of something that the user can say."""

from collections.abc import Iterator, Sequence

from ..digits import format_given
from ..models.base import PER_YEAR
from ..models.concerns import Concern
from ..models.equipment import ages_assumed
from ..study.adopting import starting_anew
from ..study.alternatives import Alternative
from ..study.schema import Study
from .options import Basis


def money_concerns(basis: Basis, rivals: Sequence[Alternative]) -> Iterator[Concern]:
    """`rivals` are the alternatives that are weighed against doing nothing."""
    study = basis.baseline.study
    yield from _on_counting(basis)
    yield from ages_assumed(study.components)
    yield from _level_wear(basis)
    if any(alternative.has_costs for alternative in rivals):
        for free in (alternative for alternative in rivals if not alternative.costs_entered):
            finding = f'"{free.title}" has no cost entered, so it counts as free.'
            yield Concern("cost", (free.key,), finding, "Enter it under Loss comparison.")
    for alternative in rivals:
        yield from _on_timing(basis.baseline.whole, alternative)


def _on_counting(basis: Basis) -> Iterator[Concern]:
    study, counting = basis.baseline.study, basis.counting
    for measure in (count.measure for count in counting.counts if not count.measure.unit.endswith(PER_YEAR)):
        finding = f'"{measure.name}" is not per year. Against costs it counts once a year.'
        yield Concern("not per year", (("model", measure.model),), finding, "Start it from a frequency.")
    counted = {("model", count.measure.model) for count in counting.counts}
    for component in study.components:
        if sum(user.key in counted for user in study.index.used_by(component.key)) > 1:
            finding = f"{component.place} is in several systems, and its losses count in each."
            yield Concern("counted twice", (component.key,), finding, "Keep it in one, if it is one part.")
    if counting.unvalued:
        names = ", ".join(f'"{measure.name}"' for measure in counting.unvalued)
        about = tuple(dict.fromkeys(("model", measure.model) for measure in counting.unvalued))
        finding = f"Not in the total, for want of a money value: {names}."
        yield Concern("money value", about, finding, "Enter what one is worth under Loss comparison.")


def _level_wear(basis: Basis) -> Iterator[Concern]:
    events = basis.baseline.whole.events
    if worn := [event for event in events if event.law.kind == "weibull" and event.key in basis.behind]:
        others = f" and {len(worn) - 1} more" if worn[1:] else ""
        yield Concern(
            "level wear",
            tuple(event.key for event in worn),
            f'"{worn[0].title}"{others}: a Weibull event in a tree counts the same every year.',
            "To let it age, make it a component under Equipment losses, and take the event's frequency from that.",
        )


def _on_timing(study: Study, alternative: Alternative) -> Iterator[Concern]:
    dates = [] if study.economics.counts_wear else [renewal.after or 0 for renewal in alternative.renewals]
    if max([alternative.starts_after, *dates]) >= study.economics.years:
        finding = f'"{alternative.title}" lies beyond the {format_given(study.economics.years)} years that are counted.'
        yield Concern("beyond horizon", (alternative.key,), finding, "Count more years, or start it sooner.")
    changed = {override.parameter for override in alternative.overrides if alternative.starts_after}
    renewed = {renewal.component for renewal in alternative.renewals if renewal.after is None}
    for component in (part for part in study.components if changed and not starting_anew(part, alternative)):
        is_changed = component.on_failure == "replace" and {component.scale, component.shape} & changed
        if is_changed and component.id not in renewed:
            yield Concern(
                "late new life",
                (alternative.key, component.key),
                f'Once "{alternative.title}" starts, "{component.title}" is taken to have had its new life all along.',
                "To be exact, let it replace the component then.",
            )
