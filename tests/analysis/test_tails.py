import numpy as np

from engine import load
from engine.analysis.tails import Tails
from engine.models.compiled import CompiledStudy
from engine.study.criteria import Criterion
from tests.support import close

TAILS = Tails(CompiledStudy(load("transformer_oil_spill")), "oil_spill")


def test_a_year_is_not_the_average():
    assert TAILS.year.exceeds(15) == close(0.0610474, 1e-6)
    curve = TAILS.at_least(np.array([1, 10, 100, 250]))
    assert list(curve.best) == close([0.0786825, 0.0723879, 0.062946, 0.0377676], 1e-5)
    assert (curve.band[0] < curve.best).all() and (curve.best < curve.band[1]).all()


def test_a_criterion_is_judged_at_the_curves_corners():
    ratio, share = TAILS.against(Criterion(measure="oil_spill", constant=10))
    assert ratio == close(0.0377676 * 250 / 10, 1e-5) and 0.2 < share < 0.5
