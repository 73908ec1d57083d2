"""Where a whole study stands: its answer in a few words, its key figures, and its results with the worst first."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from ...analysis.monte_carlo import Plan
from ...decisions.counting import Counting, stand_ins
from ...decisions.kept import decided
from ...formats.numbers import format_count, format_number, format_quantity
from ...models.compiled import CompiledStudy
from ...study.actions import action_register
from ...study.errors import BowknotError
from .choice import choice_lead
from .headlines import STATES, Headline, headlines
from .lead import MOST_FIGURES, KeyFigure, Lead, Status, quantity_figure
from .summary import estimate_words


class Standing:
    """Of a study as it is shown, which may be under an alternative. The choice is always among all of them."""

    def __init__(self, compiled: CompiledStudy, plan: Plan) -> None:
        self.compiled, self.plan = compiled, plan

    @cached_property
    def results(self) -> list[Headline]:
        """The missed targets first, the widest gap leading. Results without a target keep the study's order."""
        found = headlines(self.compiled, self.plan)
        return sorted(found, key=lambda result: result.judgement.rank)

    @cached_property
    def targets(self) -> list[Headline]:
        return [result for result in self.results if result.judgement.state != "no target"]

    @property
    def meets_every_target(self) -> bool:
        return all(result.judgement.state == "met" for result in self.targets)

    @property
    def _is_sure(self) -> bool:
        return all(result.judgement.is_sure for result in self.targets)

    def lead(self, progress: Callable[[float], None] | None = None) -> Lead:
        """A target that is not met comes before the choice of an alternative, and that before all else."""
        if not self.results:
            rows = self.compiled.study.hazop_rows
            verdict = (
                f"{format_count(len(rows), 'deviation')} studied, and no model yet" if rows else "Nothing here yet"
            )
            return Lead(verdict, tuple(self._upkeep))
        choice = self._choice(progress)
        if choice and self.meets_every_target:
            met = Status(self.targets_verdict, "good" if self._is_sure else "doubt") if self.targets else None
            figures = (*choice.figures[: MOST_FIGURES - len(self._upkeep)], *self._upkeep)
            return replace(choice, figures=figures, status=choice.status or met)
        remarks = (f"On whole-life cost: {choice.verdict[0].lower()}{choice.verdict[1:]}.",) if choice else ()
        return replace(self.risk_lead, remarks=remarks)

    @cached_property
    def risk_lead(self) -> Lead:
        """The lead without the alternatives, which takes no trials of a decision."""
        figures = [*self._gap, *map(self._result_figure, self._valued[:MOST_FIGURES])]
        figures = [*figures[: MOST_FIGURES - len(self._upkeep)], *self._upkeep]
        if self.targets:
            return Lead(self.targets_verdict, tuple(figures), self.targets[0].judgement.status)
        if not self._valued:
            return Lead("No result yet", tuple(figures), Status("Unfinished", "doubt"))
        first = self._result_figure(self._valued[0])
        return Lead(f"{first.label}: {first.value} {first.unit}".strip(), tuple(figures))

    @cached_property
    def targets_verdict(self) -> str:
        """Such as "3 of 7 targets are missed, and 1 more while a barrier is impaired". Empty without targets."""
        count, states = len(self.targets), Counter(result.judgement.state for result in self.targets)
        if self.meets_every_target:
            met = {0: "", 1: "The target is met", 2: "Both targets are met"}.get(count, f"All {count} targets are met")
            return met if self._is_sure else f"{met} at the best estimates"
        wordings = {
            "missed": ("{be} missed", ""),
            "missed today": ("{be} missed today", "while a barrier is impaired"),
            "likely missed": ("{be} likelier missed than met", "likelier missed than met"),
            "unchecked": ("cannot be checked yet", "cannot be checked yet"),
        }
        worst, *others = (state for state in STATES if state in wordings and states[state])
        subject = "The target" if count == 1 else f"{states[worst]} of {count} targets"
        verdict = f"{subject} {wordings[worst][0].format(be='is' if states[worst] == 1 else 'are')}"
        return f"{verdict}, and {states[others[0]]} more {wordings[others[0]][1]}" if others else verdict

    def _choice(self, progress: Callable[[float], None] | None) -> Lead | None:
        """None without money values or a finished alternative. Loss comparison then says what is lacking."""
        study = self.compiled.whole
        with suppress(BowknotError):
            if study.alternatives and Counting(CompiledStudy(study), stand_ins(study)).counts:
                decision = decided(study, self.plan, None, progress)
                return choice_lead(decision) if decision.contenders[1:] else None
        return None

    @cached_property
    def _valued(self) -> list[Headline]:
        return [result for result in self.results if result.estimate]

    @property
    def _gap(self) -> list[KeyFigure]:
        ratios = {result.title: result.judgement.ratio for result in self.targets if result.judgement.ratio}
        if not ratios:
            return []
        title = max(ratios, key=ratios.__getitem__)
        if ratios[title] > 1 and not self.meets_every_target:
            return [KeyFigure("Worst gap", f"× {format_number(ratios[title], 3)}", title)]
        return [KeyFigure("Least margin", f"× {format_number(1 / ratios[title], 3)}", title)]

    def _result_figure(self, result: Headline) -> KeyFigure:
        estimate = result.estimate
        assert estimate
        if estimate.value is None:
            return KeyFigure(result.title, estimate_words(estimate))
        unit = estimate.measure.unit
        if result.today is None:
            return quantity_figure(result.title, estimate.value, unit).of(result.subject())
        designed = f"{format_quantity(estimate.value, unit, 3)} as designed"
        return quantity_figure(f"{result.title}, today", result.today, unit, designed).of(result.subject(is_today=True))

    @cached_property
    def _upkeep(self) -> list[KeyFigure]:
        """Impaired barriers and open actions, where there are any."""
        study, figures = self.compiled.study, []
        if impaired := [barrier.title for barrier in study.barriers if barrier.care.is_impaired]:
            names = f"{impaired[0]}, and {len(impaired) - 1} more" if impaired[1:] else impaired[0]
            figures.append(
                KeyFigure("Barriers out or degraded", str(len(impaired)), names, f"of {len(study.barriers)}")
            )
        if waiting := [action for action in action_register(study) if action.is_open]:
            late = sum(action.is_overdue for action in waiting)
            figures.append(KeyFigure("Open actions", str(len(waiting)), f"{late or 'none'} overdue"))
        return figures
