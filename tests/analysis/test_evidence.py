import math
from collections import Counter
from itertools import product
from random import Random

import pytest

from engine import BowknotError, load
from engine.analysis.evidence import combine, gate_function, with_stand_ins
from engine.analysis.posterior import posterior
from engine.edits.elements import put
from engine.edits.opinions import updated
from engine.edits.trees import change_gate, detach
from engine.models.compiled import CompiledStudy
from engine.study.distributions import Beta, Gamma
from engine.study.fault_trees import Link
from engine.study.opinions import Evidence, Masses
from engine.study.parameters import Parameter
from tests import brute_force
from tests.support import close, gate, tree, value_of


def evidence(*rows):
    return Evidence(
        experts=[Masses(**dict(zip(("failure", "success", "ignorance", "trust"), row, strict=False))) for row in rows]
    )


@pytest.mark.parametrize(
    ("rule", "event", "top"),
    [("dempster", (3.2827e-5, 5.0929e-4), (0.01472, 0.02495)), ("yager", (3.2802e-5, 1.27394e-3), (0.01329, 0.18446))],
)
def test_the_marine_evidence(rule, event, top):
    study = load("marine_logistics")
    first, whole = (
        combine(gate_function(study, "A1.1"), rule).result,
        combine(CompiledStudy(study).function("advanced"), rule).result,
    )
    assert (first.belief, first.plausibility) == close(event, 2e-5)
    assert (whole.belief, whole.plausibility, whole.bet) == close((*top, sum(top) / 2), 4e-4)


def test_conflict():
    opposed = evidence((0.9, 0, 0.1), (0, 0.9, 0.1))
    dempster, yager = opposed.combined("dempster"), opposed.combined("yager")
    assert (dempster.conflict, dempster.belief, yager.belief, yager.plausibility) == close(
        (0.81, 0.473684, 0.09, 0.91), 1e-6
    )
    study = tree({"a": 0.5}, gate("g", "or", "a"))
    total = put(study, study.parameter("a").changed(evidence=evidence((1, 0, 0), (0, 1, 0))))
    with pytest.raises(BowknotError, match="Dempster's rule is undefined"):
        combine(CompiledStudy(total).function("top"), "dempster")
    with pytest.raises(BowknotError, match=r"expert 1 add up to 1\.1"):
        put(study, study.parameter("a").changed(evidence=evidence((0.5, 0.5, 0.1))))


@pytest.mark.parametrize("seed", range(5))
def test_many_discounted_experts_against_intersecting_sets(seed):
    random, rows, tables = Random(seed), [], []
    for _ in range(4):
        low, high, trust = *sorted((random.random(), random.random())), random.random()
        rows.append((low, high - low, 1 - high, trust))
        tables.append([("f", trust * low), ("s", trust * (high - low)), ("fs", 1 - trust * high)])
    joint = Counter()
    for picks in product(*tables):
        joint["".join(sorted(set.intersection(*(set(name) for name, _ in picks))))] += math.prod(m for _, m in picks)
    yager, dempster = (evidence(*rows).combined(rule) for rule in ("yager", "dempster"))
    assert (yager.belief, yager.plausibility, yager.conflict) == close((joint["f"], 1 - joint["s"], joint[""]))
    assert dempster.plausibility == close(1 - joint["s"] / (1 - joint[""]))


def test_an_event_without_data():
    study = tree({"a": None, "b": 0.2}, gate("g", "or", "a", "b"))
    study = put(study, study.parameter("a").changed(evidence=Evidence()))
    found = combine(CompiledStudy(with_stand_ins(study, "evidence")).function("top"), "dempster").result
    assert (found.belief, found.plausibility) == close((0.2, 1))
    with pytest.raises(BowknotError, match="has no value"):
        value_of(study)


def test_noisy_and_leaky_gates():
    study = tree({"a": 0.1, "b": 0.2}, gate("g", "or", "a", "b"))
    noisy = gate(
        "g", "noisy_or", "a", "b", leak="l", links=[Link(input="a", strength="x"), Link(input="b", strength="y")]
    )
    study = put(study, noisy, *(Parameter(id=name, value=p) for name, p in zip("xyl", (0.8, 0.5, 0.01), strict=True)))
    assert value_of(study) == close(0.18028)
    assert value_of(change_gate(study, noisy, "noisy_and")) == close(1 - 0.99 * (1 - 0.08 * 0.1))
    assert value_of(change_gate(study, noisy, "and")) == close(1 - 0.99 * 0.98)
    assert value_of(detach(study, noisy, "a")) == close(1 - 0.99 * 0.9)
    with pytest.raises(BowknotError, match='"b" has no link strength'):
        value_of(put(study, noisy.with_strength("b", None)))


@pytest.mark.parametrize("seed", range(30))
def test_posteriors_against_brute_force(seed):
    random = Random(seed)
    study = brute_force.random_tree(random)
    observed = {"g5": True, random.choice([f"{kind}{n}" for kind in "eg" for n in range(5)]): random.random() < 0.5}
    fitting = [
        (state, weight)
        for state, weight in brute_force.states(study)
        if all(brute_force.occurs(study, node, state) == seen for node, seen in observed.items())
    ]
    if not fitting:
        with pytest.raises(BowknotError, match="cannot occur together"):
            posterior(CompiledStudy(study), "top", observed)
        return
    found, total = posterior(CompiledStudy(study), "top", observed).nodes, sum(weight for _, weight in fitting)
    assert found == close(
        {n: sum(w for state, w in fitting if brute_force.occurs(study, n, state)) / total for n in found}
    )


def test_posteriors_of_frequencies_and_paths():
    study = tree({"p": 0.1}, gate("g", "or", "f", "h"), gate("h", "and", "k", "p"), frequencies={"f": 2, "k": 10})
    found = posterior(CompiledStudy(study), "top", {"g": True}).nodes
    assert (found["f"], found["k"], found["p"]) == close((2 / 3, 1 / 3, 1.2 / 3))
    spill = posterior(
        CompiledStudy(load("transformer_oil_spill")), "transformer", {"spill": True, "no_collector": True}
    )
    assert spill.nodes["degradation"] == close(0.002 / 0.003497)
    assert list(spill.paths.values()) == close([0, 0.08, 0.12, 0.32, 0.48])


def test_conjugate_updates():
    study = tree({"a": 0.5}, gate("g", "or", "a"))
    prior = study.parameter("a")
    assert updated(study, prior.changed(distribution=Beta(alpha=1, beta=9)), 2.0, 90, "demands").parameter(
        "a"
    ).value == close(0.03)
    rate = updated(study, prior.changed(distribution=Gamma(shape=2, scale=0.1)), 1.0, 40, "exposure").parameter("a")
    assert (rate.value, rate.distribution.shape) == close((0.06, 3))
    with pytest.raises(BowknotError, match="needs a beta distribution"):
        updated(study, prior, 1.0, 40, "demands")
