"""What is kept must be what would have been computed, and must stay within its cap."""

import numpy as np
import pytest

from engine.analysis.monte_carlo import Plan, simulate
from engine.decisions.comparison import compare
from engine.edits.elements import put
from engine.logic.recent import Recent
from engine.models.compiled import CompiledStudy
from engine.sampling import kept_draws, sampler
from engine.study import distributions as d
from engine.study.alternatives import Alternative, Override
from engine.study.fault_trees import Event
from engine.study.laws import Probability, Rate
from engine.study.parameters import Correlation, Parameter
from tests.support import gate, tree

PLAN = Plan(400)
STUDY = put(
    tree({"A": (0, 0.1, 0.5), "B": (0.1, 0.2, 0.3), "C": 0.3}, gate("T", "or", *"ABC")),
    Parameter(id="rate", value=1e-5, distribution=d.Normal(sd=1e-5)),
    Event(id="R", law=Rate(rate="rate")),
    gate("T", "or", *"ABCR"),
)


@pytest.fixture(autouse=True)
def drawn(monkeypatch):
    """The inputs that have been drawn, once for each time."""
    names, fill = [], sampler.Drawing.fill

    def watched(self, chunk, values):
        names.extend(self.ids if chunk == 0 else [])
        fill(self, chunk, values)

    kept_draws.forget()
    monkeypatch.setattr(sampler.Drawing, "fill", watched)
    return names


def trials(study, plan=PLAN, progress=None):
    return simulate(CompiledStudy(study).function("top"), plan, progress)["top"].samples


def with_parameter(name, **fields):
    return put(STUDY, STUDY.parameter(name).changed(**fields))


def correlated(rank):
    return STUDY.changed(correlations=[Correlation(first="A", second="B", rank=rank)])


WIDE_RATE = with_parameter("rate", distribution=d.Normal(sd=2)).changed(mission_time=1)


@pytest.mark.parametrize(
    ("before", "after", "plan"),
    [
        (STUDY, STUDY, Plan(400, 1)),
        (STUDY, STUDY, Plan(401)),
        (STUDY, STUDY, Plan(400, 0, "latin_hypercube")),
        (STUDY, with_parameter("A", high=0.6), PLAN),
        (STUDY, with_parameter("A", distribution=d.Pert()), PLAN),
        (STUDY, with_parameter("A", drawn_for="other"), PLAN),
        (STUDY, with_parameter("C", value=0.4), PLAN),
        (STUDY, STUDY.changed(mission_time=100), PLAN),
        (STUDY, put(STUDY, gate("T", "and", *"ABCR")), PLAN),
        (STUDY, correlated(0.5), PLAN),
        (correlated(0.5), correlated(0.6), PLAN),
        (WIDE_RATE, put(WIDE_RATE, Event(id="elsewhere", law=Probability(probability="rate"))), PLAN),
    ],
)
def test_no_change_meets_stale_trials(before, after, plan):
    earlier, later = trials(before), trials(after, plan)
    kept_draws.forget()
    assert np.array_equal(later, trials(after, plan))
    assert not np.array_equal(later, earlier)


def test_trials_outlast_changes_that_have_no_bearing():
    first = trials(STUDY)
    assert trials(put(STUDY.changed(name="Other", notes="More"), Parameter(id="cost", value=5))) is first
    with pytest.raises(ValueError, match="read-only"):
        first[0] = 0


def test_alternatives_draw_only_what_they_change(drawn):
    changes = (Alternative(id=name, overrides=[Override(parameter=name, value=0.05)]) for name in "AC")
    compare(put(STUDY, *changes), "top", PLAN)
    assert sorted(drawn) == ["A", "A", "B", "rate"]


def test_a_cancelled_run_leaves_nothing_behind(drawn):
    def cancel(share):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        trials(STUDY, progress=cancel)
    trials(STUDY)
    assert sorted(drawn) == ["A", "A", "B", "B", "rate", "rate"]


def test_draws_beyond_the_cap_are_the_same_but_not_kept(drawn, monkeypatch):
    expected = trials(STUDY)
    kept_draws.forget()
    monkeypatch.setattr(kept_draws, "_MOST_BYTES", 8 * PLAN.samples)
    assert np.array_equal(trials(STUDY), expected)
    trials(with_parameter("C", value=0.4))
    assert drawn.count("A") == 3


def test_the_least_recently_used_make_room():
    recent = Recent(10, len)
    for text in ("aaaa", "bbbb", "aaaa", "far too long to keep", "ccc"):
        recent.get(text, lambda text=text: text)
    assert recent.find_all(bool) == ["aaaa", "ccc"]
