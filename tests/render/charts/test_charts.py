"""What charts say, and when they say nothing. All numbers are illustrative."""

import numpy as np
import pytest

from engine import load
from engine.analysis.fuzzy import FuzzyNumber
from engine.analysis.tornado import Swing, Tornado, tornado
from engine.decisions.decision import Decision
from engine.models.compiled import CompiledStudy
from engine.render.charts.axes import with_plain_axes
from engine.render.charts.figures import build_bars, label, row_captions, writer
from engine.render.charts.lone import in_words, says_something
from engine.render.charts.opinions import build_membership
from engine.render.charts.risk import build_ladder
from engine.render.charts.totals import build_totals
from engine.render.charts.uncertainty import build_tornado
from tests.render.charts.gallery import CHINESE, nearly_equal, staircase
from tests.support import close, gate, tree

TWO = CompiledStudy(tree({"A": (0.1, 0.2, 0.4), "B": 0.5}, gate("T", "and", "A", "B"))).function("top")


def lengths(figure):
    return np.sum([trace.x for trace in figure.data if trace.type == "bar"], axis=0).tolist()


@pytest.mark.parametrize(
    ("figure", "words"),
    [
        (build_bars(["P&ID <1>"], [400000], "Loss", "$"), "Loss. P&ID <1>: $400,000."),
        (build_bars([], [], "Loss"), ""),
        (build_tornado(tornado(TWO)), "T (probability). A: 0.05 to 0.2."),
        (build_ladder(TWO.measure, {"Best estimate": 0.1}), ""),
        (build_membership({"A": FuzzyNumber.of((2, 2, 2, 2))}, "Value", 0), ""),
    ],
)
def test_one_bar_dot_or_spike_is_not_drawn(figure, words):
    assert (says_something(figure), in_words(figure)) == (False, words)


def test_two_of_them_are():
    assert says_something(build_bars(["a", "b"], [1, 1], ""))
    assert says_something(build_ladder(TWO.measure, {"Today": 0.1, "Tolerable": 0.01}))


def test_the_stacks_add_up_to_the_totals_written_beside_them():
    decision = Decision(load("flood_wall"))
    figure = build_totals(decision)
    totals = [appraisal.expected.total for appraisal in decision.ranking]
    assert [bar.name for bar in figure.data] == ["Capital, net", "Running costs", "Expected losses"]
    assert lengths(figure) == close(totals)
    assert [note.text for note in figure.layout.annotations] == [f"<b>£{round(total, -3):,.0f}</b>" for total in totals]


def test_nearly_equal_totals_are_shown_as_savings_with_their_own_range():
    decision = nearly_equal("Repair", "Replace")
    figure, nothing = build_totals(decision), decision.baseline
    loss = nothing.expected.total
    assert figure.layout.xaxis.title.text.startswith("Saving over 30 years")
    assert lengths(figure) == close([0.03 * loss - 1e4, 0, 0.035 * loss - 5e4])
    assert list(figure.data[-1].x[:2]) == close([0.03 * end - 1e4 for end in nothing.span])


def test_a_lone_saving_is_shown_with_its_parts():
    decision = nearly_equal("Repair")
    figure, averted = build_totals(decision), 0.03 * decision.baseline.expected.total
    assert [row.partition(":")[0] for row in row_captions(figure)] == [
        "Capital, net",
        "Expected losses",
        "★ Repair, in all",
    ]
    assert lengths(figure) == close([-1e4, averted, averted - 1e4])


def test_a_tornado_hides_no_half_and_has_no_empty_row():
    first, second = TWO.parameters
    swings = Swing(first, (0, 1), 2, 3), Swing(second, (0, 1), 0.5, 2), Swing(second, (0, 1), 1, 1)
    low, high = build_tornado(Tornado(TWO.measure, 1, swings, ())).data
    assert (low.y, high.y) == ((0, 1), (0, 1))
    assert high.width[0] < low.width[0] and high.width[1] == low.width[1]


def test_the_staircase_has_a_row_for_each_step_and_one_for_the_target():
    figure = staircase(8, ["Loop fails"])
    steps, target = figure.data
    assert [steps.base + length for length in steps.x[:-1]] == close([10.0**-power for power in range(1, 10)])
    assert target.base + target.x[-1] == close(1e-5) and row_captions(figure)[-1] == "Tolerable: 1e-5"


def test_close_values_get_the_digits_that_tell_them_apart():
    values = 1_000_400, 1_001_300
    assert list(map(writer(values, "€ per year"), values)) == ["€1,000,400", "€1,001,300"]
    assert writer((1 / 3, 2 / 3))(1 / 3) == "0.333"


def test_an_axis_follows_the_notation_of_the_values_written_on_it():
    figure = with_plain_axes(build_bars(["a", "b"], [7.5e-8, 2e-3], ""))
    assert figure.layout.xaxis.ticktext[-1] == "2e-3" and row_captions(figure)[1] == "b: 2e-3"


def test_a_wide_character_counts_as_two():
    lines = label(CHINESE, 20).split("<br>")
    assert "".join(lines) == CHINESE and max(map(len, lines)) == 10
