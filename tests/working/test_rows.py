"""The rows of a working, taken as a reader would take them, give the engine's number."""

import math
from contextlib import suppress

import pytest

from engine.decisions.decision import Decision
from engine.models.compiled import CompiledStudy
from engine.study.errors import BowknotError
from engine.working.kinds import scope_of
from engine.working.ledger import Ledger
from engine.working.quantities import Input, Quantity, below
from engine.working.rows import breakdown
from tests.working.studies import SAVED, random_cases, study_of

pytestmark = pytest.mark.filterwarnings("ignore")
STEPS = {
    "": lambda _, value: value,
    "+": lambda so_far, value: so_far + value,
    "−": lambda so_far, value: so_far - value,
    "×": lambda so_far, value: so_far * value,
    "÷": lambda so_far, value: so_far / value if value else so_far * math.inf,
    "or": lambda so_far, value: so_far + value - so_far * value,
}


def same(expected, rel=1e-9):
    return pytest.approx(expected, rel=rel, abs=0, nan_ok=True)


def assert_rows_multiply_out(results):
    """Down to the inputs."""
    for quantity in below(results, lambda one: [row.term for row in breakdown(one).rows]):
        parts, found = breakdown(quantity), 0.0
        if parts.formula is not None:
            assert parts.formula.value == same(quantity.value), quantity.name
        elif parts.rows and not quantity.is_constant:
            for row in parts.rows:
                found = STEPS[row.sign](found, row.term.value)
            largest = max(abs(row.term.value) for row in parts.rows) if "−" in dict(parts.rows) else 0
            assert found == pytest.approx(quantity.value, 1e-9, 1e-13 * largest, nan_ok=True), quantity.name
        elif not parts.rows:
            assert isinstance(quantity, Input) or quantity.note or quantity.formula.is_number(), quantity.name


def cases_of(study):
    baseline = CompiledStudy(study)
    for alternative in (None, *study.alternatives):
        with suppress(BowknotError):
            yield scope_of(baseline.under(alternative))


def engine_value(scope, measure):
    with suppress(BowknotError):
        return scope.compiled.values(measure.id)[measure.id]


@pytest.mark.parametrize("case", [*SAVED, *random_cases(range(8))])
def test_every_result_as_designed_today_and_under_each_alternative_and_every_total(case):
    study, results = study_of(case), []
    for designed in cases_of(study):
        for measure in designed.compiled.measures.values():
            for scope in filter(None, (designed, designed.today(measure.model))):
                if (expected := engine_value(scope, measure)) is not None:
                    results.append(scope.measure(measure.id))
                    assert results[-1].value == same(expected), (scope.case, measure.id)
    decision = None
    with suppress(BowknotError):
        decision = Decision(study)
    for appraisal in decision.appraisals if decision and not decision.risk else ():
        ledger = Ledger(scope_of(decision.basis.baseline).working, appraisal, "")
        assert ledger.total.value == same(appraisal.best.total, 1e-8), appraisal.alternative.id
        results.append(ledger.total)
    assert all(isinstance(result, Quantity) for result in results)
    assert_rows_multiply_out(results)
