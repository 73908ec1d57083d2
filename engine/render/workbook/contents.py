"""What a study's workbook holds: its results and targets, its options' ledgers, and what had to be left out."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from ...analysis.monte_carlo import Plan
from ...decisions.decision import Appraisal, Decision
from ...decisions.kept import decided, within_its_budget
from ...edits.money import with_amounts_as_parameters
from ...models.base import Measure
from ...models.compiled import CompiledStudy
from ...models.today import impairments
from ...study.errors import BowknotError
from ...study.schema import Study
from ...study.titles import numbered
from ...working.kinds import scope_of
from ...working.ledger import Ledger
from ...working.quantities import Quantity
from ...working.scope import TODAY, Scope
from ...working.targets import limit_of, misses
from ...working.terms import Term
from ..text.headlines import Headline
from ..text.standing import Standing


@dataclass(frozen=True, eq=False)
class Judged:
    """A headline result. Each term is None where it does not apply."""

    headline: Headline
    designed: Quantity | None = None
    today: Quantity | None = None
    limit: Term | None = None
    misses: Term | None = None
    misses_today: Term | None = None

    @property
    def terms(self) -> list[Term]:
        found = self.designed, self.today, self.limit, self.misses, self.misses_today
        return [term for term in found if term is not None]


@dataclass(frozen=True, eq=False)
class Option:
    appraisal: Appraisal
    name: str
    total: Quantity
    """Its whole cost; or the one risk that is compared, where nothing has a money value."""
    ledger: Ledger | None
    results: dict[str, Quantity]
    """The headline results once it is in place, by their ids."""


class Contents:
    def __init__(self, study: Study, plan: Plan) -> None:
        self.study, self.plan = with_amounts_as_parameters(study), plan
        self.left_out: list[str] = []
        self.decision = self._decided()
        self.compiled = self.decision.basis.baseline if self.decision else CompiledStudy(self.study)
        self.scope = scope_of(self.compiled)
        self.results = self._results()
        """Every measure that has a value, by its id."""
        self.judged = [self._judged(headline) for headline in Standing(self.compiled, plan).results]
        self.portfolio = self.decision and within_its_budget(self.decision)
        appraisals = [*self.decision.contenders] if self.decision else []
        appraisals += [self.portfolio.appraisal] if self.portfolio else []
        taken = {None: TODAY} if impairments(self.study) else {}
        names = numbered(taken | {appraisal: appraisal.alternative.title for appraisal in appraisals})
        self.options = [self._option(appraisal, names[appraisal]) for appraisal in appraisals]

    def _decided(self) -> Decision | None:
        if not (self.study.alternatives and self.study.models):
            return None
        try:
            decision = decided(self.study, self.plan)
        except BowknotError as error:
            self.left_out.append(f"The alternatives are not compared. {error.problems[0]}")
            return None
        self.left_out += decision.left_out
        return decision

    def _results(self) -> dict[str, Quantity]:
        found: dict[str, Quantity] = {}
        for model in self.compiled.models.values():
            try:
                # The engine refuses numbers that cannot go together, and the working must not get past that.
                self.compiled.values(*(measure.id for measure in model.measures))
                found |= {measure.id: self.scope.measure(measure.id) for measure in model.measures}
            except BowknotError as error:
                self.left_out.append(f'"{model.model.title}" has no formulas. {error.problems[0]}')
        return found

    def _judged(self, headline: Headline) -> Judged:
        if not headline.estimate or headline.estimate.measure.id not in self.results:
            return Judged(headline)
        measure, scope = headline.estimate.measure, self.scope
        today = scope.today(measure.model)
        is_checked = headline.judgement.state != "unchecked"
        return Judged(
            headline,
            self.results[measure.id],
            today.measure(measure.id) if today else None,
            limit_of(scope, measure),
            misses(scope, measure) if is_checked else None,
            misses(today, measure) if today and is_checked else None,
        )

    @cached_property
    def headline_measures(self) -> list[tuple[str, Measure]]:
        """With their titles."""
        estimates = ((one.headline.title, one.headline.estimate) for one in self.judged if one.designed is not None)
        return [(title, estimate.measure) for title, estimate in estimates if estimate]

    def _option(self, appraisal: Appraisal, name: str) -> Option:
        assert self.decision
        working, risk = self.scope.working, self.decision.risk
        scope = working.scope(self.compiled.adopting(appraisal.option.alternatives), name)
        results = self._results_in(scope)
        if risk:
            own = working.scope(appraisal.option.functions[0].compiled, name)
            return Option(appraisal, name, own.measure(risk.id), None, results)
        ledger = Ledger(working, appraisal, name)
        return Option(appraisal, name, ledger.total, ledger, results)

    def _results_in(self, scope: Scope) -> dict[str, Quantity]:
        found = {}
        for _, measure in self.headline_measures:
            # An alternative can leave a model unfinished that the decision does not count.
            with suppress(BowknotError):
                scope.compiled.values(measure.id)
                found[measure.id] = scope.measure(measure.id)
        return found

    @property
    def terms(self) -> list[Term]:
        """All that is shown for its own sake."""
        found: list[Term] = [*self.results.values(), *(term for one in self.judged for term in one.terms)]
        for option in self.options:
            found += [option.total, *option.results.values()]
        for model in self.compiled.models.values():
            if (
                model.model.kind == "lopa"
                and model.model.id in self.results
                and (today := self.scope.today(model.model.id))
            ):
                found += [today.measure(measure.id) for measure in model.measures]
        return found
