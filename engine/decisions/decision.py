"""Which alternative to choose, with all that counts, and how well that choice stands up to uncertainty."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..analysis.monte_carlo import Plan
from ..edits.money import with_amounts_as_parameters
from ..models.compiled import CompiledStudy
from ..study.alternatives import Alternative
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.schema import Study
from .comparison import chances_of_being_lowest, doing_nothing, under_each
from .concerns import money_concerns
from .ledger import TOTAL, WEAR, Line
from .options import Basis, Option, Trials

TIE = 1e-9


@dataclass(frozen=True)
class Amounts:
    """An option's total and each line of it, as present values."""

    items: dict[str, float]
    lines: Mapping[str, Line]

    @property
    def total(self) -> float:
        return self.items[TOTAL]

    @property
    def outlay(self) -> float:
        return sum(self.items[name] for name, line in self.lines.items() if line.is_outlay)

    @property
    def losses(self) -> float:
        return self.total - self.outlay

    @property
    def harm(self) -> float:
        return sum(self.items[name] for name, line in self.lines.items() if line.kind == "harm")

    @property
    def after_the_horizon(self) -> float:
        return sum(amount for name, amount in self.items.items() if name.startswith(WEAR))

    def harm_averted(self, without: Amounts) -> float:
        """Negative where it raises the harm."""
        return 0.0 if math.isclose(self.harm, without.harm, rel_tol=TIE) else without.harm - self.harm

    def net_cost(self, without: Amounts) -> float:
        """All that it costs more, with the losses that are no harm."""
        return self.total - self.harm - (without.total - without.harm)

    def benefit_cost_ratio(self, without: Amounts) -> float:
        """NaN where it neither costs more nor gains."""
        benefit, extra = without.losses - self.losses, self.outlay - without.outlay
        # Losses are what is left of a total, so their rounding is that of the largest amount in either.
        largest = max(abs(amount) for amounts in (self, without) for amount in (amounts.total, amounts.outlay))
        benefit = benefit if abs(benefit) > TIE * largest else 0.0
        extra = 0.0 if math.isclose(self.outlay, without.outlay, rel_tol=TIE) else extra
        if extra > 0:
            return benefit / extra
        if benefit > 0:
            return math.inf
        return math.nan

    def is_called_for(self, without: Amounts, disproportion: float) -> bool:
        """ALARP: its net cost is at most so many times the harm that it averts. Never if it raises the harm."""
        averted = self.harm_averted(without)
        does_good = averted > 0 or (averted == 0 and without.losses - self.losses > TIE * abs(self.total))
        return does_good and self.net_cost(without) <= disproportion * averted


@dataclass(frozen=True, eq=False)
class Appraisal:
    alternative: Alternative
    option: Option
    trials: Trials | None
    best: Amounts
    """At the best estimates."""

    @classmethod
    def of(cls, basis: Basis, plan: Plan | None, name: Alternative, members: Sequence[Alternative]) -> Appraisal:
        option = Option(basis, members)
        return cls(name, option, option.simulated(plan) if plan else None, Amounts(option.best, option.lines))

    @classmethod
    def of_set(cls, basis: Basis, plan: Plan | None, measures: Sequence[Alternative]) -> Appraisal:
        study, name = basis.baseline.whole, Alternative(id=" set", name="The best set")
        members = [member for measure in measures for member in study.members(measure)]
        return cls.of(basis, plan, name, members or [doing_nothing(study)])

    @cached_property
    def expected(self) -> Amounts:
        """Without trials, the same as `best`."""
        if self.trials is None:
            return self.best
        return Amounts({item: float(values.mean()) for item, values in self.trials.items.items()}, self.best.lines)

    @cached_property
    def span(self) -> tuple[float, float] | None:
        """The total's 5th and 95th percentiles, if they differ."""
        low, high = np.quantile(self.trials.items[TOTAL], [0.05, 0.95]).tolist() if self.trials else (0, 0)
        return (low, high) if low < high else None


class Decision:
    """Totals are minimised. Where nothing has a money value, or a `risk` is named, they are that risk."""

    def __init__(
        self,
        study: Study,
        plan: Plan | None = None,
        risk: str | None = None,
        progress: Callable[[float], None] | None = None,
    ) -> None:
        self.study, self.plan = with_amounts_as_parameters(study), plan
        compiled = CompiledStudy(self.study)
        self.basis = Basis(compiled)
        self.counting = self.basis.counting
        if risk or not self.counting.counts:
            self.basis = Basis(compiled, compiled.measure(risk or self._likely_risk(compiled)))
        self.risk = self.basis.risk
        self.unit = self.risk.unit if self.risk else study.economics.currency
        self.baseline = self.appraise(doing_nothing(self.study))
        self.unfinished: dict[Alternative, str] = {}
        """Those that cannot win, each with what it lacks."""
        self.appraisals = [self.baseline]
        """All that could be computed, doing nothing first."""
        others = [one for one in self.study.alternatives if one.id != self.baseline.alternative.id]
        for done, one in enumerate(others):
            if progress:
                progress(done / len(others))
            self._add(one)
        self.contenders = [one for one in self.appraisals if one.alternative not in self.unfinished]
        is_ruled_out = study.economics.must_act and len(self.contenders) > 1
        self.eligible = self.contenders[1:] if is_ruled_out else self.contenders
        """Those that may be chosen."""
        self.ranking = sorted(self.contenders, key=lambda one: (one not in self.eligible, one.expected.total))

    def _likely_risk(self, compiled: CompiledStudy) -> str:
        if not compiled.models:
            raise BowknotError("Decision", "the study has no model", "Build one first.")
        finished = [one for one in self.counting.unvalued if not compiled.gaps(one.model)]
        return (finished or [model.main for model in compiled.models.values()])[0].id

    def _add(self, alternative: Alternative) -> None:
        try:
            self.appraisals.append(self.appraise(alternative))
        except BowknotError as error:
            self.unfinished[alternative] = str(error.problems[0])
        for one in self.study.members(alternative):
            if one.changes_nothing and not one.is_baseline:
                subject = "It" if one is alternative else f'"{one.title}"'
                cure = "Say what it changes, or that it is the same as doing nothing."
                self.unfinished.setdefault(alternative, f"{subject} changes nothing yet. {cure}")

    def appraise(self, alternative: Alternative, members: Sequence[Alternative] | None = None) -> Appraisal:
        members = self.study.members(alternative) if members is None else members
        return Appraisal.of(self.basis, self.plan, alternative, members)

    @property
    def winner(self) -> Appraisal:
        """Of those that tie, the first listed."""
        return self.leaders[0]

    @cached_property
    def leaders(self) -> list[Appraisal]:
        least = self.ranking[0].expected.total
        tied = [one for one in self.eligible if math.isclose(one.expected.total, least, rel_tol=TIE)]
        return tied or self.ranking[:1]

    @property
    def winner_at_best_estimates(self) -> Appraisal:
        least = min(self.eligible, key=lambda one: one.best.total)
        return self.winner if math.isclose(self.winner.best.total, least.best.total, rel_tol=TIE) else least

    @property
    def rival(self) -> Appraisal | None:
        """The best of the others."""
        return next((one for one in self.ranking if one is not self.winner and one in self.eligible), None)

    @cached_property
    def inputs(self) -> dict[str, Parameter]:
        return {stream: one for each in self.contenders for stream, one in each.option.inputs.items()}

    @property
    def is_uncertain(self) -> bool:
        return any(parameter.family() for parameter in self.inputs.values())

    @cached_property
    def trials(self) -> Array | None:
        """Totals by [contender, trial]; None without a simulation of uncertain inputs."""
        totals = [one.trials.items[TOTAL] for one in self.contenders if one.trials]
        return np.array(totals) if totals and self.is_uncertain else None

    @property
    def eligible_trials(self) -> Array | None:
        return None if self.trials is None else self.trials[-len(self.eligible) :]

    @cached_property
    def probability_best(self) -> dict[Appraisal, float]:
        at_best = np.array([[one.best.total] for one in self.eligible])
        chances = chances_of_being_lowest(at_best if self.eligible_trials is None else self.eligible_trials)
        return dict.fromkeys(self.contenders, 0.0) | dict(zip(self.eligible, chances, strict=True))

    @cached_property
    def regrets(self) -> dict[Appraisal, float]:
        """How much worse each does, on average, than the best in each trial."""
        if (trials := self.eligible_trials) is None:
            return {}
        return dict(zip(self.eligible, (trials - trials.min(axis=0)).mean(axis=1).tolist(), strict=True))

    def called_for(self, appraisal: Appraisal) -> bool | None:
        """ALARP. A combination is called for if each member is, for what it adds to the others."""
        if self.risk or appraisal is self.baseline or appraisal.alternative in self.unfinished:
            return None
        return not self.not_worth_adding(appraisal) and appraisal.expected.is_called_for(
            self.baseline.expected, self.study.economics.disproportion
        )

    @property
    def safer_within_reach(self) -> Appraisal | None:
        """The safest of those that cost more in all than the winner, yet not out of proportion to what they avert."""
        factor, winner = self.study.economics.disproportion, self.winner
        found = [
            one
            for one in self.eligible
            if one not in self.leaders and one.expected.harm_averted(winner.expected) > 0
            if (one is self.baseline or self.called_for(one)) and one.expected.is_called_for(winner.expected, factor)
        ]
        return min(found, key=lambda one: one.expected.harm, default=None)

    @property
    def weighs_harm(self) -> bool:
        return not self.risk and any(count.is_harm for count in self.counting.counts)

    def not_worth_adding(self, appraisal: Appraisal) -> list[Alternative]:
        return [
            member
            for member, rest in self._without_each.get(appraisal, ())
            if not appraisal.expected.is_called_for(rest.expected, self.study.economics.disproportion)
        ]

    @cached_property
    def _without_each(self) -> dict[Appraisal, list[tuple[Alternative, Appraisal]]]:
        found: dict[Appraisal, list[tuple[Alternative, Appraisal]]] = {}
        for one in self.contenders:
            members = [member for member in self.study.members(one.alternative) if not member.members]
            for member in members if one.alternative.members and len(members) > 1 else ():
                with suppress(BowknotError):
                    rest = self.appraise(member, [other for other in members if other is not member])
                    found.setdefault(one, []).append((member, rest))
        return found

    def payback(self, appraisal: Appraisal) -> int | None:
        """The year from whose end on it has cost less than doing nothing, discounted and at the best estimates."""
        own, other = (
            np.cumsum(np.add(*one.option.present_values(self.study.economics))) for one in (appraisal, self.baseline)
        )
        behind = np.flatnonzero(own >= other)
        return None if own[-1] >= other[-1] else int(behind.max(initial=-1)) + 2

    @property
    def left_out(self) -> list[str]:
        return [f'"{one.title}" is unfinished, and cannot win. {lack}' for one, lack in self.unfinished.items()]

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        own = under_each((one.alternative, (one.trials or one.option).warnings) for one in self.contenders)
        return (*self.left_out, *own, *(() if self.risk else self.warnings_on_money))

    @cached_property
    def warnings_on_money(self) -> tuple[str, ...]:
        concerns = money_concerns(self.basis, [contender.alternative for contender in self.contenders[1:]])
        return (*self.counting.warnings(), *map(str, concerns))
