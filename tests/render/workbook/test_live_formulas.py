"""LibreOffice works each workbook out again with changed inputs. All that is not marked stale is the engine's value."""

import re
from collections import Counter
from random import Random

import pytest

from engine.analysis.monte_carlo import Plan
from engine.decisions.decision import Decision
from engine.edits.money import with_amounts_as_parameters
from engine.models.compiled import CompiledStudy
from engine.render.workbook.writer import write_working
from engine.resources import samples
from engine.study.errors import BowknotError
from tests.render.workbook.recomputing import is_marked_stale, named_cells, recomputed, stored, texts, with_inputs
from tests.working.studies import FAULTS, random_cases, study_of

pytestmark = pytest.mark.filterwarnings("ignore")
PLAN = Plan(200)
MONEY = "only money and the discount rate"
ALWAYS_LIVE = {"transformer_oil_spill", "arctic_systems", "flood_wall", "marine_logistics", "pumping_station"}


def named(prefix, element_id):
    return prefix + re.sub(r"[^\w.]", "_", element_id)


def changed_at_random(study, names, random, share):
    """The study with some of its numbers a little lower, and the factor for each name in its workbook."""
    factors = {}
    if share == MONEY:
        money = (one for one in study.parameters if study.unit_for(one).startswith(study.economics.currency))
        names, share = {"discount_rate", *(named("in_", one.id) for one in money)}.intersection(names), 1

    def factor(name):
        if name in names and random.random() < share:
            factors[name] = random.uniform(0.8, 0.97)
        return factors.get(name, 1)

    def parameter(one):
        is_fixed = study.index.domain(one.id).ends_only or any(one.id in group.factors for group in study.groups)
        if not one.value or is_fixed:
            return one
        return one.changed(value=one.value * factor(named("in_", one.id)), low=None, high=None, distribution=None)

    def override(owner, one):
        field, times = "value" if one.factor is None else "factor", factor(named("set_", f"{owner.id}_{one.parameter}"))
        return one.changed(**{field: getattr(one, field) * times}, low=None, high=None, distribution=None)

    economics = study.economics
    changed = study.changed(
        parameters=[parameter(one) for one in study.parameters],
        alternatives=[
            one.changed(overrides=[override(one, own) for own in one.overrides]) for one in study.alternatives
        ],
        economics=economics.changed(discount_rate=economics.discount_rate * factor("discount_rate")),
        mission_time=study.mission_time * factor("operating_period"),
        correlations=(),
    )
    return changed, factors


def engine_values(study, names):
    compiled, found = CompiledStudy(study), {}
    for measure in compiled.measures.values():
        if named("out_", measure.id) in names:
            found[named("out_", measure.id)] = compiled.values(measure.id)[measure.id]
    if any(name.startswith("total_") for name in names):
        decision = Decision(study)
        sign = decision.risk.sign if decision.risk else 1
        found |= {named("total_", one.alternative.id): sign * one.best.total for one in decision.contenders}
    return found


def trials_of(case, shares):
    study, random = with_amounts_as_parameters(study_of(case)), Random(case)
    content, _ = write_working(study, PLAN)
    names = named_cells(stored(content))
    for share in shares:
        try:
            changed, factors = changed_at_random(study, names, random, share)
            yield case, content, factors, engine_values(changed, names)
        except BowknotError:
            # The engine refuses some of the numbers that chance picks.
            if case in samples():
                raise


def assert_stored_values_are_what_the_formulas_give(case, content, book):
    for sheet in stored(content):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.value not in (None, "")):
            again = book[sheet.title][cell.coordinate].value
            expected = (
                cell.value
                if isinstance(cell.value, str)
                else pytest.approx(
                    cell.value, rel=1e-9, abs=1e-7 * ("Ledger" in sheet.title or sheet.title == "Verdict")
                )
            )
            assert again == expected, (case, sheet.title, cell.coordinate)


def live_counts(cases, shares, folder):
    """By case: how many changed results were live, and how many stale."""
    trials = [trial for case in cases for trial in trials_of(case, shares)]
    books, counts = recomputed([with_inputs(content, factors) for _, content, factors, _ in trials], folder), Counter()
    for (case, content, factors, expected), book in zip(trials, books, strict=True):
        cells = named_cells(book)
        if not factors and case in samples():
            assert_stored_values_are_what_the_formulas_give(case, content, book)
        for name, value in expected.items():
            is_stale = is_marked_stale(cells[name])
            counts[case, is_stale] += bool(factors)
            if is_stale:
                assert factors and any(words.startswith("Stale: a changed") for words in texts(book["Verdict"]))
            elif not isinstance(cells[name].value, str) or abs(value) < float("inf"):
                assert cells[name].value == pytest.approx(value, rel=1e-9, abs=0), (case, name, factors)
    return counts


def test_each_sample(tmp_path):
    counts = live_counts(samples(), (0, 1, MONEY), tmp_path)
    assert [case for case in samples() if not counts[case, False]] == []
    assert not any(counts[case, True] for case in ALWAYS_LIVE)
    assert counts["pump_renewal", True] and counts["pipeline_damage", True]


@pytest.mark.parametrize("cases", [random_cases(range(3)), FAULTS], ids=["random", "saved"])
def test_studies_of_every_kind(cases, tmp_path):
    counts = live_counts(cases, (0.6,), tmp_path)
    live, stale = (sum(counts[case, is_stale] for case in cases) for is_stale in (False, True))
    assert live > 2 * stale > 0


def test_rounding_does_not_decide_what_is_reasonably_practicable(tmp_path):
    """The third alternative of this plant leaves the harm as it is, and pays for itself."""
    ((case, content, _, _),) = trials_of("plant 0", (0,))
    (book,) = recomputed([with_inputs(content, {})], tmp_path)
    assert_stored_values_are_what_the_formulas_give(case, content, book)
    assert [row[3].value for row in book["Verdict"].iter_rows() if row[0].value == "factor 2"] == ["Yes"]
