from collections import defaultdict
from itertools import combinations, pairwise
from random import Random
from xml.etree import ElementTree

import pytest
from pygraphviz import AGraph

from engine import load
from engine.analysis.contribution import brought_about, contributions
from engine.analysis.tornado import tornado
from engine.edits.elements import put
from engine.models.compiled import CompiledStudy
from engine.render.charts.uncertainty import build_tornado
from engine.render.diagrams.barrier_lines import read_lines
from engine.render.diagrams.branching import branch
from engine.render.diagrams.layout import spread
from engine.render.diagrams.look import BESIDE_PANEL, SCREEN, Look, Room
from engine.render.diagrams.model import BARRIERS, EVENT_TREE, draw_model
from engine.render.diagrams.scripts import isolated
from engine.render.diagrams.svg import LINE, wrap
from tests.brute_force import random_bow_tie, random_tree
from tests.support import close, even_tree, gate, tree


def crossings(picture):
    """Pairs of level wires that lie on each other, each as its left end, its right end and the gate that it is from."""
    wires = [
        [tuple(map(float, point.split(","))) for point in one.get("points").split()]
        for one in picture
        if one.tag.endswith("polyline")
    ]
    bars = defaultdict(dict)
    for gate_at, (x, y), (other, _), *_ in wires:
        bars[y].setdefault(gate_at, []).extend((x, other))
    return [
        pair
        for row in bars.values()
        for pair in pairwise(sorted(row.values(), key=min))
        if max(pair[0]) >= min(pair[1])
    ]


@pytest.mark.parametrize("seed", range(60))
def test_a_fault_tree_fits_its_room_and_its_boxes_and_bars_keep_apart(seed):
    drawing = draw_model(
        CompiledStudy(random_tree(Random(seed), 12, 25, ("and", "or"))), "top", look=Look(room=BESIDE_PANEL)
    )
    picture = ElementTree.fromstring(drawing.svg)
    assert drawing.width <= BESIDE_PANEL.width and drawing.height <= BESIDE_PANEL.height
    assert crossings(picture) == []
    for a, b in combinations(frames(picture), 2):
        assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]


def frames(element, x=0.0, y=0.0):
    """Each outlined box in an SVG, as left, top, right, bottom."""
    if element.tag.endswith("}g") and element.get("transform", "").startswith("translate"):
        dx, dy = map(float, element.get("transform").removeprefix("translate(").removesuffix(")").split())
        x, y = x + dx, y + dy
    if element.tag.endswith("}rect") and element.get("stroke") == LINE:
        left, top, width, height = (float(element.get(name)) for name in ("x", "y", "width", "height"))
        yield x + left, y + top, x + left + width, y + top + height
    for child in element:
        yield from frames(child, x, y)


@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("view", [BARRIERS, EVENT_TREE])
def test_no_two_boxes_of_a_bow_tie_overlap(seed, view):
    boxes = list(frames(ElementTree.fromstring(draw_model(CompiledStudy(random_bow_tie(Random(seed))), "m", view).svg)))
    assert len(boxes) >= 3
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
    assert figure.layout.barmode == "overlay"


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
    after = CompiledStudy(
        put(study, *(parameter.changed(value=parameter.value * 0.999) for parameter in study.parameters))
    )
    assert draw_model(after, "top").svg != picture
    assert spread.cache_info().misses == layouts
    assert after.models["top"].solution is before.models["top"].solution


def test_a_large_tree_opens_on_the_branch_that_carries_the_risk():
    gates = [gate(f"n{n}", "or", f"n{2 * n}", f"n{2 * n + 1}") for n in range(1, 1024)]
    compiled = CompiledStudy(tree({f"n{n}": 1e-6 for n in range(1024, 2047)} | {"n2047": 0.1}, *gates))
    drawn = {vertex.node for vertex in draw_model(compiled, "top").graph}
    assert {"n3", "n7", "n15", "n31"} <= drawn and "n32" not in drawn
    folds = dict.fromkeys(("n2", "n4", "n8", "n16"), True)
    assert "n32" in {vertex.node for vertex in draw_model(compiled, "top", look=Look(folds)).graph}


def test_other_branches_give_way_to_one_that_is_unfolded():
    compiled, look = CompiledStudy(even_tree(300)), Look({"n37": True})
    drawing = draw_model(compiled, "top", look=look)
    assert "n112" in {vertex.node for vertex in drawing.graph} and drawing.width <= look.room.width


def test_a_gate_with_very_many_inputs_shows_the_largest():
    chances = {f"e{n}": 1e-6 * (n + 1) for n in range(500)}
    drawing = draw_model(CompiledStudy(tree(chances, gate("T", "or", *chances))), "top")
    assert "476 more" in drawing.svg and {vertex.node for vertex in drawing.graph} >= {"e499", "e476"}


def words_of(drawing):
    return " ".join(text.text for text in ElementTree.fromstring(drawing.svg).iterfind(".//{*}text"))


@pytest.mark.parametrize("room", [SCREEN, BESIDE_PANEL])
def test_a_shared_question_is_drawn_once_and_the_picture_has_the_shape_of_its_room(room):
    drawing = draw_model(CompiledStudy(load("transformer_oil_spill")), "transformer", look=Look(room=room))
    words = words_of(drawing)
    assert [words.count(name) for name in ("Oil collector", "Size of spill", "Distance to water")] == [1, 1, 1]
    assert "for all 25 assets" in words and "Far 0.4" in words
    shares = drawing.width / room.width, drawing.height / room.height
    assert 0.75 * max(shares) < min(shares) <= max(shares) <= 1


@pytest.mark.parametrize("seed", range(15))
def test_joined_lines_still_pass_their_own_items_in_order(seed):
    lines = [row.items for row in read_lines(CompiledStudy(random_bow_tie(Random(seed))), "m", Look()).outcomes]
    root, groups = branch(lines)
    for row, items in enumerate(lines):
        passed = [stop for stop in root.walk() if stop.item and row in stop.rows]
        assert [stop.item for stop in passed] == items
        assert all(before.column < after.column for before, after in pairwise(passed))
    questions = [group[0].item.question.title for group in groups if group[0].item.question]
    assert len(questions) == len(set(questions))


def test_paths_fold_in_a_narrow_room_and_unfold_together():
    compiled, narrow = CompiledStudy(load("tank_overfill")), Room(700, 560)
    assert "more" not in words_of(draw_model(compiled, "overfill", look=Look(room=BESIDE_PANEL)))
    folded = draw_model(compiled, "overfill", look=Look(room=narrow))
    assert folded.width <= narrow.width and "Bund" not in words_of(folded) and "fold:paths" in folded.svg
    assert words_of(draw_model(compiled, "overfill", look=Look({"paths": True}, room=narrow))).count("Bund") == 1


@pytest.mark.parametrize("width", [58, 92, 144])
def test_wide_characters_fit_their_box(width):
    name = "主冷却水泵在需要时无法启动"
    lines = wrap(name, width, 12)
    assert "".join(lines) == name and 12 * max(map(len, lines)) <= width


def test_a_name_cannot_reverse_the_digits_after_it():
    assert isolated("Pump\u202e: 0.01") == "Pump: 0.01"
