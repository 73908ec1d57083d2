import json
from random import Random

import numpy as np
import pytest

from engine import logic
from engine.analysis.importance import importance
from engine.cli import main
from engine.formats.files import open_contents
from engine.formats.study_json import write_study
from engine.logic import diagrams
from engine.models.compiled import CompiledStudy
from engine.render.diagrams.model import draw_model
from tests import brute_force
from tests.support import close, deep_tree, gate, tree, value_of, wide_tree


def modular_tree(random):
    """A random tree in which some events are replaced by small trees of their own."""
    core, chances, gates = brute_force.random_tree(random, events=5), {}, []
    for event in core.events:
        if event.id in ("e0", "e1"):
            x, y, z = (f"{event.id}{letter}" for letter in "xyz")
            kinds = random.choice(["and", "or", "xor"]), random.choice(["and", "or"])
            gates += [gate(event.id, kinds[0], x, f"{event.id}g"), gate(f"{event.id}g", kinds[1], y, z)]
            chances |= {name: random.random() for name in (x, y, z)}
        else:
            chances[event.id] = random.random()
    return tree(chances, *core.gates, *gates)


@pytest.mark.parametrize("seed", range(25))
def test_modules_against_brute_force(seed):
    study = modular_tree(Random(seed))
    compiled, total = CompiledStudy(study), brute_force.probability(study, "g5")
    assert list(compiled.function("top")({"e2": [study.parameter("e2").value] * 3})) == close([total] * 3)
    nodes = compiled.models["top"].node_values(compiled.best_values("top"))
    assert nodes == close({node: brute_force.probability(study, node) for node in nodes})
    for event in importance(compiled, "top").events if total else ():
        absent, present = (brute_force.probability(study, "g5", **{event.id: state}) for state in (0, 1))
        assert (event.raw, 1 / event.rrw) == close((present / total, absent / total))


def test_a_negated_module_keeps_its_precision():
    negations = [gate(f"n{name}", "not", name) for name in "ab"]
    study = tree({"a": 1e-18, "b": 1e-18}, gate("g", "not", "h"), gate("h", "and", "na", "nb"), *negations)
    assert value_of(study) == close(2e-18)
    assert list(CompiledStudy(study).function("top")({"a": [1e-18, 3e-18]})) == close([2e-18, 4e-18])


@pytest.mark.parametrize("seed", range(40))
def test_bounds_hold_and_close_in(seed):
    compiled = CompiledStudy(brute_force.random_tree(Random(seed), events=10, gates=14))
    model, exact = compiled.models["top"], brute_force.probability(compiled.study, "g13")
    chances = model.built[0].chances(compiled.best_values("top"))[:, 0]
    for width in (1, 2, 4):
        low, high = np.ravel(logic.bounds(model.search, chances, width=width))
        assert low <= exact * (1 + 1e-12) and exact <= high * (1 + 1e-12)
    assert list(np.ravel(logic.bounds(model.search, chances, width=1024))) == close([exact, exact])


def tangle():
    random = Random(1)
    terms = [gate(f"t{n}", "and", *(f"e{k}" for k in random.sample(range(70), 3))) for n in range(150)]
    return tree({f"e{n}": 0.01 for n in range(70)}, gate("g", "or", *(term.id for term in terms)), *terms)


def test_beyond_the_budget_there_are_bounds_and_no_value(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(diagrams, "RACE", ((1 << 12, 2),))
    (tmp_path / "s.json").write_text(write_study(tangle()))
    assert main(["run", str(tmp_path / "s.json"), "--json", "--samples", "100"]) == 0
    document = json.loads(capsys.readouterr().out)
    assert set(document["measures"]["top"]) == {"name", "unit", "bounds"} and "too large" in document["warnings"][0]
    low, high = document["measures"]["top"]["bounds"]
    # 150 cut sets of 1e-6 each, which overlap a little.
    assert 1.4e-4 < low < 1.5e-4 and low < high < 0.05
    assert "<svg" in draw_model(CompiledStudy(tangle()), "top").svg


def test_a_wide_tree():
    clear, last_failed = 1.0, 0.0
    for _ in range(3000):
        clear, last_failed = 0.999 * (clear + last_failed), 0.001 * clear
    assert value_of(open_contents([("f", wide_tree(3000).encode())]).study, "g0") == close(
        1 - clear - last_failed, 1e-8
    )


def test_a_deep_tree():
    given_last = 0.001
    for level in reversed(range(2998)):
        given_last = 0.001 * given_last if level % 2 else 0.001 + 0.999 * given_last
    compiled = CompiledStudy(open_contents([("f", deep_tree(3000).encode())]).study)
    assert compiled.values("g0")["g0"] == close(0.001 * given_last + 0.999 * 0.001)
    assert "<svg" in draw_model(compiled, "g0").svg
