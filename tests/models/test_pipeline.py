import math

import pytest
from scipy import integrate, optimize, stats

from engine import BowknotError, evaluate, load
from engine.edits import pipelines as pipeline_edits
from engine.edits.elements import with_numbers
from engine.models.compiled import CompiledStudy
from engine.study.schema import Study
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore:.*screening")


def pipeline(diameter, wall, strength, factor):
    study = pipeline_edits.add_pipeline(Study(), "p")
    numbers = {"diameter": diameter, "wall": wall, "strength": strength, "toughness": 27, "design_factor": factor}
    return with_numbers(study, study.models[0], numbers)


@pytest.mark.parametrize(
    ("pipe", "leak", "rupture"),
    [
        ((168.3, 5.6, 290, 0.3), 0.0353, 0.0209),
        ((323.9, 7.1, 317, 0.72), 0.0376, 0.0546),
        ((610, 9.5, 358, 0.72), 0.0315, 0.0289),
        ((914.4, 12.7, 414, 0.3), 0.00868, 0.00118),
    ],
)
def test_regression_values_and_the_simulated_hits(pipe, leak, rupture):
    compiled = CompiledStudy(pipeline(*pipe))
    assert compiled.values("p/leak", "p/rupture") == close({"p/leak": leak, "p/rupture": rupture}, 1e-2)
    for check in compiled.models["p"].cross_check(compiled.best_values("p"), 400_000):
        assert abs(check.simulated - check.integrated) < 2 * check.margin


@pytest.mark.parametrize("pipe", [(610, 9.5, 358, 0.72), (1219, 25, 483, 0.1), (114, 3, 241, 1)])
def test_gouges_against_adaptive_quadrature(pipe):
    diameter, wall, _, factor = pipe
    length, depth = stats.weibull_min(0.573, scale=125.4), stats.weibull_min(0.674, scale=0.916)

    def fails(level):
        bulging = math.sqrt(1 + 0.52 * length.ppf(level) ** 2 / (diameter * wall))
        return depth.sf(wall * optimize.brentq(lambda x: 1.15 * (1 - x) / (1 - x / bulging) - factor, 0, 1))

    found = evaluate(pipeline(*pipe), values={"p_dent_share": 0, "p_hit_rate": 1})
    assert found["p/leak"] + found["p/rupture"] == close(integrate.quad(fails, 1e-3, 1)[0] + 1e-3 * fails(1e-3), 2e-4)


def test_the_route_starts_a_bow_tie():
    study = load("pipeline_damage")
    found = evaluate(study)
    assert (found["leak"], found["rupture"]) == close((0.0315, 0.0289), 1e-2)
    assert found["rupture_outcomes"] == close(found["rupture"] * 0.040)
    assert evaluate(study, alternative="slabs")["rupture"] == close(found["rupture"] * (0.8 + 0.2 * 0.16))
    study = pipeline_edits.start_bow_tie(study, study.models[1], "leaks_a_year")
    assert evaluate(study)[study.models[-1].id] == close(found["leak"] * 0.040)


@pytest.mark.parametrize(
    ("pipe", "reason"), [((610, 9.5, 358, 1.1), "beyond its yield"), ((24, 12.7, 358, 0.5), "thin-walled")]
)
def test_impossible_pipes_are_refused(pipe, reason):
    with pytest.raises(BowknotError, match=reason):
        evaluate(pipeline(*pipe))
