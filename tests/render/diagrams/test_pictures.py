from collections import defaultdict
from itertools import combinations, pairwise
from random import Random
from xml.etree import ElementTree

import pytest
from pygraphviz import AGraph

from engine.analysis.contribution import brought_about, contributions
from engine.analysis.tornado import tornado
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.render.charts.uncertainty import build_tornado
from engine.render.diagrams.fault_tree import WIDTH, unfold
from engine.render.diagrams.layout import spread
from engine.render.diagrams.look import Look
from engine.render.diagrams.model import draw_model
from engine.render.diagrams.svg import LINE
from tests.brute_force import random_bow_tie, random_tree
from tests.support import close, gate, tree


@pytest.mark.parametrize("seed", range(60))
def test_boxes_and_connector_bars_keep_apart(seed):
    boxes = unfold(random_tree(Random(seed), 12, 25, ("and", "or")), "g24", 300, {})
    centres = spread(tuple(box.parent for box in boxes), (WIDTH,) * len(boxes), 14)
    rows, bars = defaultdict(list), defaultdict(dict)
    for box, centre in zip(boxes, centres, strict=True):
        rows[box.depth].append(centre)
        if box.parent is not None:
            bars[box.depth].setdefault(box.parent, [centres[box.parent]]).append(centre)
    assert all(right - left > WIDTH for row in rows.values() for left, right in pairwise(sorted(row)))
    for row in bars.values():
        assert all(max(left) < min(right) for left, right in pairwise(sorted(row.values(), key=min)))


def frames(element, x=0.0, y=0.0):
    """Each outlined box in an SVG, as left, top, right, bottom."""
    if element.tag.endswith("}g") and "transform" in element.attrib:
        dx, dy = map(float, element.get("transform").removeprefix("translate(").removesuffix(")").split())
        x, y = x + dx, y + dy
    if element.tag.endswith("}rect") and element.get("stroke") == LINE:
        left, top, width, height = (float(element.get(name)) for name in ("x", "y", "width", "height"))
        yield x + left, y + top, x + left + width, y + top + height
    for child in element:
        yield from frames(child, x, y)


@pytest.mark.parametrize("seed", range(30))
def test_no_two_boxes_of_a_bow_tie_overlap(seed):
    boxes = list(frames(ElementTree.fromstring(draw_model(CompiledStudy(random_bow_tie(Random(seed))), "m").svg)))
    assert len(boxes) >= 7
    for a, b in combinations(boxes, 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def test_names_stay_text():
    name = '<b>"A" & \\N</b>'
    study = tree({"A": (0.1, 0.2, 0.4)}, gate("T", "or", "A", name=name))
    compiled = CompiledStudy(put(study, study.parameter("A").changed(name=name)))
    assert name in ElementTree.fromstring(draw_model(compiled, "top").svg).itertext()
    assert "<b>" not in build_tornado(tornado(compiled.function("top"))).layout.yaxis.ticktext[0]


def test_tornado_colour_follows_the_input_and_both_bars_show():
    figure = build_tornado(tornado(CompiledStudy(tree({"A": (0.1, 0.2, 0.4)}, gate("T", "not", "A"))).function("top")))
    assert {bar.name: bar.x[0] for bar in figure.data} == close(
        {"Input at its low end": 0.1, "Input at its high end": -0.2}
    )
    assert figure.layout.barmode == "group"


def test_dot_keeps_names_as_text():
    study = tree({"A": 0.1}, gate("T", "or", "A", name='"x" \\N &amp; 漢'))
    picture = AGraph(string=draw_model(CompiledStudy(study), "top").dot).draw(format="svg", prog="dot")
    assert '"x" \\N &amp; 漢' in ElementTree.fromstring(picture).itertext()


def test_contributions_and_the_lit_path():
    compiled = CompiledStudy(tree({"A": 0.1, "B": 0.2, "C": 0.3}, gate("T", "or", "G", "C"), gate("G", "and", *"AB")))
    assert contributions(compiled, "top", ["T", "G", "C"]) == close({"T": 1, "G": 0.014 / 0.314, "C": 0.294 / 0.314})
    assert brought_about(compiled, "top", ["C", "A"]) == {"T", "C", "A"}


def test_a_new_number_needs_no_new_solve_or_layout():
    study = random_tree(Random(1))
    before = CompiledStudy(study)
    picture, layouts = draw_model(before, "top").svg, spread.cache_info().misses
    after = CompiledStudy(put(study, *(parameter.changed(value=0.5) for parameter in study.parameters)))
    assert draw_model(after, "top").svg != picture
    assert spread.cache_info().misses == layouts
    assert after.models["top"].solution is before.models["top"].solution


def test_a_large_tree_opens_on_its_top_levels_and_expands():
    gates = [gate(f"n{n}", "or", f"n{2 * n}", f"n{2 * n + 1}") for n in range(1, 1024)]
    compiled = CompiledStudy(tree({f"n{n}": 1e-4 for n in range(1024, 2048)}, *gates))
    assert {vertex.node for vertex in draw_model(compiled, "top").graph} == {f"n{n}" for n in range(1, 16)}
    assert "n16" in {vertex.node for vertex in draw_model(compiled, "top", look=Look({"n8": True})).graph}
