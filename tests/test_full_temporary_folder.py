"""Nothing needs room in the temporary folder."""

import tempfile
from random import Random

import numpy as np
import pytest

from engine import load
from engine.analysis.monte_carlo import Plan
from engine.formats.files import WRITERS, open_contents
from engine.logic import Circuit
from engine.logic.diagrams import Search
from engine.render.diagrams.layout import spread
from engine.render.report.document import describe_report
from engine.render.report.slides import write_slides
from engine.render.report.word.file import write_word
from tests.full_disk import room_for
from tests.support import close


def random_circuit(random):
    circuit = Circuit()
    nodes = [circuit.variable() for _ in range(12)]
    for _ in range(15):
        inputs = random.sample(nodes, 3)
        nodes.append(random.choice([circuit.all_of, circuit.any_of])([circuit.negation(inputs[0]), *inputs[1:]]))
    return circuit, nodes[-3:]


@pytest.mark.parametrize("room", [0, 150])
@pytest.mark.parametrize("seed", range(10))
def test_the_logic_is_solved_alike(seed, room):
    circuit, roots = random_circuit(Random(seed))
    usual = Search(circuit, roots, nested=False).solve()
    with room_for(room):
        cramped = Search(circuit, roots, nested=False).solve()
    chances, weights = np.random.default_rng(seed).random((12, 4)), np.ones(3)
    assert (cramped.level == usual.level).all()
    assert (cramped.probabilities(chances) == usual.probabilities(chances)).all()
    assert cramped.conditionals(chances[:, 0], weights).present == close(
        usual.conditionals(chances[:, 0], weights).present
    )


def test_workbooks_and_papers_are_made_without_the_folder(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    spread.cache_clear()
    study = load("cooling_system.csv")
    assert open_contents([("study.xlsx", WRITERS[".xlsx"](study)[0])]).study == study
    assert b"ppt/media/image1.png" in write_slides(study, Plan(50))[0]
    assert b"word/media/image1.png" in write_word(describe_report(study, Plan(50)))
    assert spread.cache_info().misses
