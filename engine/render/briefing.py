"""The one description of a study's findings. Review, the slides and the report all tell it, so they cannot disagree."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from ..analysis.importance import criticalities
from ..analysis.monte_carlo import Plan, Simulation, simulate
from ..analysis.tornado import Tornado, tornado
from ..decisions.budget.portfolio import Portfolio
from ..decisions.comparison import Comparison, compare
from ..decisions.counting import Counting, stand_ins
from ..decisions.decision import Decision
from ..decisions.kept import decided, for_deciding, within_its_budget
from ..decisions.replacement import replacements
from ..decisions.switching import SwitchPoint, switch_points
from ..formats.numbers import format_span
from ..logic.recent import Recent
from ..models.base import PER_YEAR, PROBABILITY, Measure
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
from ..working.subjects import Result
from .charts.decisions import build_comparison, build_totals
from .charts.figures import axis, build_bars
from .charts.risk import TODAY, TOLERABLE, build_ladder, build_parts
from .charts.uncertainty import build_histogram
from .diagrams.look import Look
from .diagrams.placement import draw_placement
from .pictures import Picture, picture_of
from .text.causes import cause_sentence
from .text.choice import choice_lead
from .text.finding import Finding
from .text.grounds import grounds
from .text.headlines import Headline, headline, placement_of
from .text.input_leads import simulation_lead
from .text.lead import Lead, quantity_figure
from .text.model_leads import scenario_lead
from .text.process_safety import scenario_sentence, tolerable
from .text.result_table import Rows, result_rows
from .text.speech import from_to
from .text.standing import Standing
from .text.step_leads import cause_lead, result_lead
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

SUMMARY = "Summary"
RISK, CAUSES, SURENESS, OPTIONS, DECISION = "The risk", "How it happens", "How sure", "The options", "The decision"
Progress = Callable[[float], None] | None
_MOST_BARS, _MOST_MISSES_TOLD, _MOST_WITHOUT_A_TABLE = 6, 2, 2


@dataclass(frozen=True)
class Step:
    lead: Lead
    """For a screen or a slide. The finding says the same in sentences, for the report and the record."""
    finding: Finding
    picture: Callable[[Look], Picture] | None
    asides: tuple[str, ...] = ()
    rows: Rows = ()
    """A table that stands in the picture's place."""

    @property
    def notes(self) -> list[str]:
        """What must be said with the lead."""
        return list(dict.fromkeys((*self.lead.remarks, *self.points)))

    @property
    def points(self) -> list[str]:
        """What must be said with it, in smaller type."""
        return list(filter(None, self.asides))

    @property
    def in_full(self) -> str:
        return str(self.finding._replace(words=" ".join((self.finding.words, *self.points))))


def steps_of(study: Study) -> list[str]:
    return [SUMMARY, RISK, CAUSES, SURENESS, *([OPTIONS, DECISION] if study.alternatives else [])]


class Briefing:
    """The summary is on the whole study, and the other steps are on one result: by default, the worst.

    Each step is worked out when it is first asked for, and raises if it cannot be.
    """

    def __init__(self, study: Study, plan: Plan, measure_id: str | None = None, alternative: str | None = None) -> None:
        self.study, self.plan, self.baseline = study, plan, CompiledStudy(study)
        if not self.baseline.models:
            raise BowknotError(f'Study "{study.name}"', "it has no model yet", "Build one first.")
        self.alternative = study.find(Alternative, alternative) if alternative else None
        self.shown = self.baseline.under(alternative)
        self.standing = Standing(self.shown, plan)
        self.measure = self.shown.measure(measure_id or self._worst_measure().id)
        self._steps: dict[str, Step] = {}

    def _worst_measure(self) -> Measure:
        """Without targets, the first that is finished."""
        held = [result.estimate.measure for result in self.standing.targets if result.estimate]
        finished = [measure for measure in self.baseline.measures.values() if not self.baseline.gaps(measure.model)]
        return (held or finished or [*self.baseline.measures.values()])[0]

    @property
    def titles(self) -> list[str]:
        return steps_of(self.study)

    def step(self, title: str, progress: Progress = None) -> Step:
        if title not in self._steps:
            make = {RISK: self._risk, CAUSES: self._causes, SURENESS: self._sureness, OPTIONS: self._options}
            make |= {SUMMARY: self._summary, DECISION: self._decision}
            self._steps[title] = make[title](progress)
        return self._steps[title]

    @cached_property
    def estimate(self) -> Estimate:
        return estimates(self.shown, [self.measure])[0]

    @cached_property
    def leads_with_choice(self) -> bool:
        """Whether the study's own verdict is the choice of an alternative, and not its risk."""
        return self.standing.lead().verdict != self.standing.risk_lead.verdict

    @cached_property
    def flips(self) -> tuple[list[SwitchPoint], int]:
        """The values at which the choice would change, and how many inputs were not tried."""
        return switch_points(self.decision())

    @cached_property
    def afterwards(self) -> Standing:
        """With the recommendation in place."""
        decision, portfolio = self.decision(), self.portfolio
        chosen = portfolio.appraisal if portfolio else decision.winner
        return Standing(decision.basis.compiled_with(chosen.option.alternatives), self.plan)

    @cached_property
    def study_warnings(self) -> tuple[str, ...]:
        """Those of every result, after the barriers that are out."""
        found = [result.estimate for result in self.standing.results if result.estimate]
        warnings = [
            *self.shown.warnings(list(dict.fromkeys(estimate.measure.model for estimate in found if estimate.solved))),
            *(estimate.warning for estimate in found if estimate.value is None),
        ]
        impaired = [words for words in impairments(self.shown.study) if not any(words in text for text in warnings)]
        return tuple(dict.fromkeys((*impaired, *warnings)))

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

    def _lead_under(self, lead: Lead) -> Lead:
        return replace(lead, verdict=self._under(lead.verdict))

    def _summary(self, progress: Progress) -> Step:
        lead = self.standing.lead(progress)
        if self.leads_with_choice:
            step = replace(self.step(DECISION, progress), lead=lead)
        else:
            step = self.whole_risk(self._lead_under(lead))
        warnings = tuple(dict.fromkeys((*step.finding.warnings, *self.study_warnings)))
        return replace(step, finding=step.finding._replace(warnings=warnings))

    def whole_risk(self, lead: Lead) -> Step:
        """Every result in a table, the worst first. Where the key figures say as much, the first one's picture."""
        results = self.standing.results
        unstated = [result for result in self.standing.targets if result.estimate and result.judgement.limit is None]
        targets = [f"{result.title}: {result.target}" for result in unstated if result.target][:_MOST_MISSES_TOLD]
        points = [] if self.study.alternatives else [self.renewals]
        points.append(grounds((given for given in self.study.parameters if not given.derived), self.study.models))
        finding = Finding(f"{lead.verdict}.", self.study_warnings)
        is_told = len(results) == 1 or (len(results) <= _MOST_WITHOUT_A_TABLE and not self.standing.targets)
        if (
            is_told
            and all(result.estimate and result.estimate.solved for result in results)
            and (estimate := results[0].estimate)
        ):
            own = briefing_on(
                self.study, self.plan, estimate.measure.id, self.alternative.id if self.alternative else None
            )
            return Step(lead, finding, own.step(RISK).picture, (results[0].target, *points))
        return Step(lead, finding, None, (*targets, *points), result_rows(results))

    def _risk(self, _: Progress) -> Step:
        measure, model = self.measure, self.shown.models[self.measure.model].model
        own = headline(self.shown, self.estimate, self.plan)
        finding, lead = Finding(own.sentence, self._warnings), result_lead(own)
        if isinstance(model, Scenario) and not measure.key:
            finding = scenario_sentence(self.shown, model, self.plan)
            finding = finding._replace(words=f"{model.title}. {finding.words}")
            lead = scenario_lead(self.shown, model, self.plan)
            lead = replace(lead, verdict=f"{model.title}: {lead.verdict.partition(':')[0].lower()}")
        points = _misses([result for result in self.standing.results if result.title != own.title])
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
        finding = finding._replace(words=self._under(finding.words))
        return Step(self._lead_under(lead), finding, picture, (*points, self.grounds))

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
        is_rare = measure.unit in (PER_YEAR, PROBABILITY) and all(0 < value < math.inf for value in levels.values())
        if len(levels) > 1 and is_rare:
            return build_ladder(measure, levels)
        if len(levels) > 1:
            return build_bars(list(levels), list(levels.values()), axis(measure.name, measure.unit))
        # One dot or one bar would only repeat the figure, so the picture says what the result is made of.
        if measure.parts[1:] and sum(map(bool, compiled.values(*(part.id for part in measure.parts)).values())) > 1:
            parts = [(part.name, part) for part in measure.parts]
            return build_parts(compiled, parts, axis(measure.name, measure.unit), _MOST_BARS)
        if compiled.models[measure.model].model.kind == "fault_tree" and measure.unit in (PER_YEAR, PROBABILITY):
            shares = sorted(criticalities(compiled, measure.id).items(), key=lambda entry: -entry[1])[:_MOST_BARS]
            if len(percents := [100 * share for _, share in shares if share > 0]) > 1:
                names = [event.name for event, _ in shares[: len(percents)]]
                return build_bars(names, percents, axis(f'Share of "{measure.name}" that would go without it', "%"))
        return self._causes_picture(look)

    def _causes(self, _: Progress) -> Step:
        words = cause_sentence(self.shown, self.measure) if self.estimate.solved else "This is the top of the tree."
        lead = cause_lead(self.shown, self.measure, words) if self.estimate.solved else Lead(words.removesuffix("."))
        return Step(self._lead_under(lead), Finding(self._under(words), self._warnings), self._causes_picture)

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
            figures = result_lead(headline(self.shown, self.estimate, None)).figures
            cure = "To find out, give inputs a low and a high value under Uncertainty."
            lead = Lead("How sure is not known: no input that matters has a range", figures, remarks=(cure,))
            return Step(lead, Finding(words, run.warnings), None, (self.grounds,))
        name = f'"{self.measure.name}"' + ", as designed," * bool(self.shown.impaired(self.measure.model))
        words = f"In 9 cases of 10, {name} lies from {format_span(run.p05, run.p95, self.measure.unit)}."
        lead = Lead(self._under(words.removesuffix(".")), (quantity_figure("Best estimate", best, self.measure.unit),))
        if swings := self.drivers.swings:
            lead = replace(lead, figures=simulation_lead(run, self.drivers).figures)
            words += f' "{swings[0].parameter.title}" matters most.'
        points = self._range_today(progress), skew_note(run, best), self.grounds
        return Step(lead, Finding(self._under(words), run.warnings), lambda _: build_histogram(run, best), points)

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
        short, words, other = f'No option improves "{measure.name}"', f'No option changes "{measure.name}".', worst
        if not math.isclose(best.value, nothing.value, rel_tol=1e-9):
            moved = from_to(nothing.value, best.value, measure.unit)
            short, other = f'Before costs, "{best.alternative.title}" does most', best
            words = f'{short}: "{measure.name}" {moved}.'
        elif not math.isclose(worst.value, nothing.value, rel_tol=1e-9):
            moved = from_to(nothing.value, worst.value, measure.unit)
            short = f'No option does better than "{nothing.alternative.title}"'
            words = f'{short}. Under "{worst.alternative.title}", "{measure.name}" {moved}.'
        ages = "This is at today's ages. The decision counts every year." * self.shown.models[measure.model].ages
        note = measure.name + (", as designed" if self.baseline.impaired(measure.model) else "")
        sides = [nothing] if other is nothing else [nothing, other]
        figures = tuple(
            quantity_figure(side.alternative.title, side.value, measure.unit, note).of(
                Result(side.compiled, measure.id)
            )
            for side in sides
        )
        finding = Finding(words, comparison.warnings)
        return Step(Lead(short, figures), finding, lambda _: build_comparison(comparison), (ages,))

    def _decision(self, progress: Progress) -> Step:
        decision = self.decision(progress)
        portfolio = self.portfolio
        if portfolio:
            choice, warnings = funding(portfolio)
            asides = [
                _what_is_left(portfolio, self.afterwards.compiled),
                other_sets(portfolio),
                alarp_beside(portfolio),
            ]
        else:
            (choice, *reservations), warnings = verdict_sentences(decision), decision.warnings
            asides = [*reservations, alarp_sentence(decision)]
        if impairments(self.baseline.study):
            choice = f"With every barrier as designed: {choice}"
        points = (
            *asides,
            *(f"Even so: {sentence}" for sentence in _misses(self.afterwards.results)),
            self.renewals,
            grounds(decision.inputs.values(), [one for one in self.study.models if one.key in decision.basis.behind]),
        )
        return Step(
            choice_lead(decision), Finding(choice, warnings), lambda _: build_totals(decision, portfolio), points
        )


def _misses(results: list[Headline]) -> list[str]:
    """The worst in full, and a count of the others."""
    sentences = [result.sentence for result in results if result.is_missed]
    if sentences[_MOST_MISSES_TOLD + 1 :]:
        sentences[_MOST_MISSES_TOLD:] = [f"{len(sentences) - _MOST_MISSES_TOLD} more targets are missed."]
    return sentences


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
