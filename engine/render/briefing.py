"""The one description of a study's findings. Review, the slides and the report all tell it, so they cannot disagree."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from ..analysis.monte_carlo import Plan, Simulation, simulate
from ..analysis.tornado import Tornado, tornado
from ..cached import cached_property
from ..decisions.comparison import Comparison, compare
from ..decisions.counting import Counting, stand_ins
from ..decisions.decision import Decision
from ..decisions.kept import decided, for_deciding, within_its_budget
from ..decisions.portfolio import Portfolio
from ..decisions.replacement import replacements
from ..formats.numbers import format_span
from ..logic.recent import Recent
from ..models.base import PER_YEAR, PROBABILITY
from ..models.compiled import CompiledStudy
from ..models.estimates import Estimate, estimates
from ..models.rule_base import CompiledRuleBase
from ..models.today import impairment_words, impairments
from ..models.trees.base import TreeModel
from ..study.alternatives import Alternative
from ..study.equipment import EquipmentLosses
from ..study.errors import BowknotError
from ..study.lopa import Scenario
from ..study.schema import Study
from .charts.decisions import build_comparison, build_totals
from .charts.figures import axis, build_bars
from .charts.risk import TODAY, TOLERABLE, build_ladder, build_parts
from .charts.uncertainty import build_histogram
from .diagrams.look import Look
from .diagrams.placement import draw_placement
from .pictures import Picture, picture_of
from .text.causes import cause_sentence
from .text.finding import Finding
from .text.grounds import grounds
from .text.headlines import Headline, headline, headlines, placement_of
from .text.process_safety import scenario_sentence, tolerable
from .text.speech import from_to
from .text.uncertainty import skew_note
from .text.verdict import (
    alarp_beside,
    alarp_sentence,
    funding,
    other_sets,
    replacement_sentence,
    verdict,
    verdict_sentences,
)

RISK, CAUSES, SURENESS, OPTIONS, DECISION = "The risk", "How it happens", "How sure", "The options", "The decision"
Progress = Callable[[float], None] | None
_MOST_BARS = 6


@dataclass(frozen=True)
class Step:
    finding: Finding
    picture: Callable[[Look], Picture] | None
    asides: tuple[str, ...] = ()

    @property
    def points(self) -> list[str]:
        """What must be said with it, in smaller type."""
        return list(filter(None, self.asides))

    @property
    def in_full(self) -> str:
        return str(self.finding._replace(words=" ".join((self.finding.words, *self.points))))


def steps_of(study: Study) -> list[str]:
    return [RISK, CAUSES, SURENESS, *([OPTIONS, DECISION] if study.alternatives else [])]


class Briefing:
    """On one result. Each step is worked out when it is first asked for, and raises if it cannot be."""

    def __init__(self, study: Study, plan: Plan, measure_id: str | None = None, alternative: str | None = None) -> None:
        self.study, self.plan, self.baseline = study, plan, CompiledStudy(study)
        if not self.baseline.models:
            raise BowknotError(f'Study "{study.name}"', "it has no model yet", "Build one first.")
        self.alternative = study.find(Alternative, alternative) if alternative else None
        self.shown = self.baseline.under(alternative)
        finished = [one for one in self.baseline.measures.values() if not self.baseline.gaps(one.model)]
        self.measure = self.shown.measure(measure_id or (finished or [*self.baseline.measures.values()])[0].id)
        self._steps: dict[str, Step] = {}

    @property
    def titles(self) -> list[str]:
        return steps_of(self.study)

    def step(self, title: str, progress: Progress = None) -> Step:
        if title not in self._steps:
            make = {RISK: self._risk, CAUSES: self._causes, SURENESS: self._sureness, OPTIONS: self._options}
            self._steps[title] = make.get(title, self._decision)(progress)
        return self._steps[title]

    @cached_property
    def estimate(self) -> Estimate:
        return estimates(self.shown, [self.measure])[0]

    @cached_property
    def headlines(self) -> list[Headline]:
        return headlines(self.shown, self.plan)

    @cached_property
    def drivers(self) -> Tornado:
        """Without bars, where the model is unfinished or its logic is not solved."""
        if self.shown.gaps(self.measure.model) or not self.estimate.solved:
            return Tornado(self.measure, math.nan, (), ())
        return tornado(self.shown.function(self.measure.id))

    @cached_property
    def grounds(self) -> str:
        return grounds(self.shown.function(self.measure.id).parameters)

    @cached_property
    def renewals(self) -> str:
        """When to replace the components that wear, if any should be."""
        compiled = self.baseline
        systems = [one.id for one in compiled.study.models_of(EquipmentLosses) if not compiled.gaps(one.id)]
        plans = {one.component.id: one for system in systems for one in replacements(compiled, system)}
        due = [one for one in plans.values() if one.due_after is not None]
        return f"{replacement_sentence(due)} Each is judged alone, as things stand." if due else ""

    def simulation(self, progress: Progress = None) -> Simulation:
        return simulate(self._solved().function(self.measure.id), self.plan, progress)[self.measure.id]

    def decision(self, progress: Progress = None) -> Decision:
        return decided(self.study, self.plan, self._judged_on, progress)

    @cached_property
    def _judged_on(self) -> str | None:
        """The measure, where nothing has a money value."""
        return None if Counting(self.baseline, stand_ins(self.study)).counts else self.measure.id

    @property
    def portfolio(self) -> Portfolio | None:
        return within_its_budget(self.decision())

    def at_best_estimates(self, title: str) -> str:
        """What can be said of a step before its trials are done."""
        if title in (OPTIONS, DECISION):
            return verdict(Decision(self.study, None, self._judged_on)).words
        return headline(self.shown, self.estimate, None).sentence

    def comparison(self, progress: Progress = None) -> Comparison:
        """On the same draws as the decision."""
        finished = [one.alternative for one in Decision(self.study, None, self.measure.id).contenders]
        return compare(self.study, self.measure.id, for_deciding(self.plan), progress, among=finished)

    def _solved(self) -> CompiledStudy:
        if not self.estimate.solved and not estimates(self.shown, [self.measure], to_analyse=True)[0].solved:
            cure = "Analyse a part of it as a tree of its own."
            raise BowknotError(self.measure.name, "its logic is too large to solve exactly, which this needs", cure)
        return self.shown

    @property
    def _warnings(self) -> tuple[str, ...]:
        if self.estimate.solved:
            return self.shown.function(self.measure.id).warnings
        return (self.estimate.warning,) if self.estimate.value is None else ()

    def _under(self, words: str) -> str:
        if self.alternative is None or self.alternative.changes_nothing:
            return words
        return f'With "{self.alternative.title}": {words}'

    def _risk(self, _: Progress) -> Step:
        measure, model = self.measure, self.shown.models[self.measure.model].model
        own = headline(self.shown, self.estimate, self.plan)
        finding = Finding(own.sentence, self._warnings)
        if isinstance(model, Scenario) and not measure.key:
            finding = scenario_sentence(self.shown, model, self.plan)
            finding = finding._replace(words=f"{model.title}. {finding.words}")
        points = [one.sentence for one in self.headlines if one.is_missed and one.title != own.title]
        impaired = [one for one in self.shown.study.barriers if one.care.is_impaired]
        elsewhere = [one for one in impaired if one not in self.shown.impaired(measure.model)]
        points += [impairment_words(self.shown.study, one) for one in elsewhere]
        if self.shown is not self.baseline and self.estimate.solved and not self.baseline.gaps(measure.model):
            before = self.baseline.values(measure.id)[measure.id] if measure.id in self.baseline.measures else math.nan
            if not math.isnan(before) and not math.isclose(before, self.estimate.low, rel_tol=1e-9):
                points.insert(0, f"Against doing nothing, it {from_to(before, self.estimate.low, measure.unit)}.")
        if self.study.matrix and self.estimate.solved and placement_of(self.shown, measure):
            points.append(self.study.matrix.notes)
        points += [] if self.study.alternatives else [self.renewals]
        picture = self._risk_picture if self.estimate.solved else None
        return Step(finding._replace(words=self._under(finding.words)), picture, (*points, self.grounds))

    def _risk_picture(self, look: Look) -> Picture:
        measure, compiled = self.measure, self.shown
        if (placement := placement_of(compiled, measure)) and placement.events:
            return draw_placement(placement, look.room)
        today = compiled.value_today(measure)
        levels = (
            {"Best estimate": self.estimate.low} if today is None else {TODAY: today, "As designed": self.estimate.low}
        )
        if compiled.models[measure.model].model.kind == "lopa" and not measure.key:
            levels[TOLERABLE] = tolerable(compiled, measure.model)
        if measure.unit in (PER_YEAR, PROBABILITY) and all(0 < value < math.inf for value in levels.values()):
            return build_ladder(measure, levels)
        if measure.parts and today is None:
            parts = [(part.name, part) for part in measure.parts]
            return build_parts(compiled, parts, axis(measure.name, measure.unit), _MOST_BARS)
        return build_bars(list(levels), list(levels.values()), axis(measure.name, measure.unit))

    def _causes(self, _: Progress) -> Step:
        words = cause_sentence(self.shown, self.measure) if self.estimate.solved else "This is the top of the tree."
        return Step(Finding(self._under(words), self._warnings), self._causes_picture)

    def _causes_picture(self, look: Look) -> Picture:
        model = self.shown.models[self.measure.model]
        if isinstance(model, CompiledRuleBase):
            rules = sorted(model.fired(self.shown.best_values(model.model.id)), key=lambda one: -one.strength)
            names = [f"{one.row} and {one.column}: {one.output}" for one in rules]
            return build_bars(names, [one.strength for one in rules], "How strongly the rule applies")
        rates = [(part.name, part.frequency) for part in self.measure.parts if part.frequency]
        if rates and not isinstance(model, TreeModel):
            return build_parts(self.shown, rates, axis("Failures", PER_YEAR), _MOST_BARS)
        # A bow-tie's diagram shows today beside the design by itself.
        today = None if model.model.kind == "bow_tie" else self.shown.today_for(model.model.id)
        return picture_of(today or self.shown, model.model.id, look)

    def _sureness(self, progress: Progress) -> Step:
        run, best = self.simulation(progress), self.estimate.low
        if not run.sd:
            words = "No input that matters to it has a range, so how sure this is cannot be said."
            return Step(Finding(words, run.warnings), None, (self.grounds,))
        name = f'"{self.measure.name}"' + ", as designed," * bool(self.shown.impaired(self.measure.model))
        words = f"In 9 cases of 10, {name} lies from {format_span(run.p05, run.p95, self.measure.unit)}."
        if swings := self.drivers.swings:
            words += f' "{swings[0].parameter.title}" matters most.'
        points = self._range_today(progress), skew_note(run, best), self.grounds
        return Step(Finding(self._under(words), run.warnings), lambda _: build_histogram(run, best), points)

    def _range_today(self, progress: Progress) -> str:
        if self.shown.value_today(self.measure) is None or (today := self.shown.today_for(self.measure.model)) is None:
            return ""
        run = simulate(today.function(self.measure.id), self.plan, progress)[self.measure.id]
        return f"Today it lies from {format_span(run.p05, run.p95, self.measure.unit)}."

    def _options(self, progress: Progress) -> Step:
        comparison = self.comparison(progress)
        measure, standings = comparison.measure, comparison.standings
        nothing = next(one for one in standings if one.alternative.changes_nothing)
        best = min((nothing, *standings), key=lambda one: measure.sign * one.value)
        worst = max((nothing, *standings), key=lambda one: measure.sign * one.value)
        words = f'No option changes "{measure.name}".'
        if not math.isclose(best.value, nothing.value, rel_tol=1e-9):
            moved = from_to(nothing.value, best.value, measure.unit)
            words = f'Before costs, "{best.alternative.title}" does most: "{measure.name}" {moved}.'
        elif not math.isclose(worst.value, nothing.value, rel_tol=1e-9):
            moved = from_to(nothing.value, worst.value, measure.unit)
            words = f'No option improves "{measure.name}". Under "{worst.alternative.title}" it {moved}.'
        ages = "This is at today's ages. The decision counts every year." * self.shown.models[measure.model].ages
        return Step(Finding(words, comparison.warnings), lambda _: build_comparison(comparison), (ages,))

    def _decision(self, progress: Progress) -> Step:
        decision = self.decision(progress)
        portfolio = self.portfolio
        afterwards = decision.basis.compiled_with(
            (portfolio.appraisal if portfolio else decision.winner).option.alternatives
        )
        if portfolio:
            choice, warnings = funding(portfolio)
            asides = [_what_is_left(portfolio, afterwards), other_sets(portfolio), alarp_beside(portfolio)]
        else:
            (choice, *reservations), warnings = verdict_sentences(decision), decision.warnings
            asides = [" ".join(reservations), alarp_sentence(decision)]
        if impairments(self.baseline.study):
            choice = f"With every barrier as designed: {choice}"
        points = (
            *asides,
            *(f"Even so: {one.sentence}" for one in headlines(afterwards, self.plan) if one.is_missed),
            self.renewals,
            grounds(decision.inputs.values(), [one for one in self.study.models if one.key in decision.basis.behind]),
        )
        return Step(Finding(choice, warnings), lambda _: build_totals(decision, portfolio), points)


def _what_is_left(portfolio: Portfolio, afterwards: CompiledStudy) -> str:
    """The weightiest results, with the set in place."""
    basis, losses = portfolio.decision.basis, portfolio.decision.baseline.expected.items
    sentences = []
    for one in sorted(basis.measures, key=lambda one: -losses[one.id])[:2] if portfolio.chosen.measures else ():
        old, new = (compiled.values(one.id)[one.id] for compiled in (basis.baseline, afterwards))
        sentences.append(f'"{one.name}" {from_to(old, new, one.unit)}.')
    return " ".join(sentences)


_briefings: Recent[Briefing] = Recent(16)


def briefing_on(study: Study, plan: Plan, measure_id: str | None = None, alternative: str | None = None) -> Briefing:
    """Kept, so that going back to a step or an alternative works nothing out again."""
    key = study.fingerprint, plan, measure_id, alternative
    return _briefings.get(key, lambda: Briefing(study, plan, measure_id, alternative))
