import numpy as np
from scipy import stats

from engine import load
from engine.analysis.tails import Tails
from engine.edits.elements import put
from engine.formats.numbers import format_quantity
from engine.models.compiled import CompiledStudy
from engine.render.charts.tails import build_frequency_against_size, build_year
from engine.render.text.uncertainty import year_rows
from engine.study.bow_ties import Barrier, BowTie, Branch, Category, Chance, Consequence, EndEvent, Outcome
from engine.study.criteria import Criterion
from engine.study.parameters import Parameter
from tests.support import close, tree

TAILS = Tails(CompiledStudy(load("transformer_oil_spill")), "oil_spill")


def test_a_year_is_not_the_average():
    assert TAILS.year.exceeds(15) == close(0.0610474, 1e-6)
    curve = TAILS.at_least(np.array([1, 10, 100, 250]))
    assert list(curve.best) == close([0.0786825, 0.0723879, 0.062946, 0.0377676], 1e-5)
    assert (curve.band[0] < curve.best).all() and (curve.best < curve.band[1]).all()


def test_a_criterion_is_judged_at_the_curves_corners():
    ratio, share = TAILS.against(Criterion(measure="oil_spill", constant=10))
    assert ratio == close(0.0377676 * 250 / 10, 1e-5) and 0.2 < share < 0.5


def bow_tie_with(*outcomes):
    """Each outcome is (times a year, size), and the size may be (low, best, high)."""
    total = sum(rate for rate, _ in outcomes)
    study = tree({}, frequencies={"start": total})
    parameters, forks, ends = [], [], []
    for at, (rate, size) in enumerate(outcomes):
        low, best, high = size if isinstance(size, tuple) else (None, size, None)
        parameters += [
            Parameter(id=f"p{at}", value=rate / total),
            Parameter(id=f"s{at}", low=low, value=best, high=high),
        ]
        forks.append(Outcome(name=f"Way {at}", chance=Chance(kind="share", share=f"p{at}")))
        ends.append(EndEvent(id=f"e{at}", consequences=[Consequence(category="loss", amount=f"s{at}")]))
    start = Branch(barrier="how", branches=[Branch(outcome=at, end=end.id) for at, end in enumerate(ends)])
    barriers, categories = [Barrier(id="how", outcomes=forks)], [Category(id="loss", unit="$")]
    model = BowTie(id="site", initiator="start", barriers=barriers, start=start, ends=ends, categories=categories)
    return Tails(CompiledStudy(put(study, model, *parameters)), "site/loss")


def test_small_frequent_losses_keep_their_curve_beside_a_huge_one():
    tails = bow_tie_with((40, 500), (1e-4, 2e8))
    curve = tails.year_exceedance()
    small = curve.points < 1e5
    wanted = 1 - stats.poisson.cdf(curve.points[small] // 500, 40) * np.exp(-1e-4)
    assert np.count_nonzero((wanted > 0.05) & (wanted < 0.95)) > 10
    assert list(curve.best[small]) == close(list(wanted), 1e-3)
    assert build_year(tails, "Total").layout.xaxis.type == "log"
    assert [row["Total ($)"] for row in year_rows(tails)[:2]] == ["20,000", "24,000"]


def test_what_never_happens_is_drawn_outside_the_picture_and_a_band_is_not_cut_off():
    figure = build_frequency_against_size(bow_tie_with((0.1, 1), (0.005, (6, 12, 60))), [])
    *_, high, best = figure.data
    bottom = 10 ** figure.layout.yaxis.range[0]
    assert max(best.y[best.x > 12.1]) < bottom < 0.005
    assert high.y[-1] < bottom < high.y[best.x < 45][-1]


def test_a_size_in_money_can_be_said():
    assert format_quantity(bow_tie_with((1, 500), (1, 900)).sizes[-1], "$") == "$900"
