from random import Random

import numpy as np
import pytest

from engine.analysis.cut_sets import cut_sets
from engine.analysis.importance import importance
from engine.models.compiled import CompiledStudy
from tests import brute_force
from tests.support import close


@pytest.mark.parametrize("seed", range(80))
def test_random_fault_tree(seed):
    study = brute_force.random_tree(Random(seed))
    compiled = CompiledStudy(study)
    for node, value in compiled.models["top"].node_values(compiled.best_values("top")).items():
        assert value == close(brute_force.probability(study, node))
    points = np.linspace(0, 1, 35)
    without, given = (brute_force.probability(study, "g5", e0=p) for p in (0, 1))
    assert compiled.function("top")({"e0": points}) == close(without * (1 - points) + given * points)

    minimal, report = brute_force.minimal_sets(study, "g5"), cut_sets(compiled, "top", 100)
    assert {frozenset(cut.events) for cut in report.top} == minimal
    assert report.count == len(minimal)
    assert all(count == sum(len(cut) == order for cut in minimal) for order, count in enumerate(report.by_order, 1))
    assert [c.value for c in cut_sets(compiled, "top", 2).top] == close([c.value for c in report.top[:2]])

    total = brute_force.probability(study, "g5")
    for event in importance(compiled, "top").events if total else ():
        absent, present = (brute_force.probability(study, "g5", **{event.id: p}) for p in (0, 1))
        holding = sum(
            weight
            for occurred, weight in brute_force.states(study)
            if brute_force.occurs(study, "g5", occurred) and any(event.id in cut and cut <= occurred for cut in minimal)
        )
        assert absent + event.birnbaum == pytest.approx(present, abs=1e-12 * total)
        assert (event.raw, event.fussell_vesely) == close((present / total, holding / total))
        assert event.rrw == close(total / absent if absent else np.inf)


@pytest.mark.parametrize("seed", range(60))
def test_random_bow_tie(seed):
    study = brute_force.random_bow_tie(Random(seed))
    compiled, expected = CompiledStudy(study), brute_force.bow_tie_results(study)
    assert compiled.values(*(f"m/{key}" for key in expected)) == close({f"m/{k}": v for k, v in expected.items()})
    assert "its paths add up" not in str(compiled.warnings(["m"]))
    for event in importance(compiled, "m/loss").events[:2]:
        without = brute_force.bow_tie_results(study, **{event.id: 0})["loss"]
        assert expected["loss"] - event.improvement_potential == pytest.approx(without, abs=1e-10 * expected["loss"])
