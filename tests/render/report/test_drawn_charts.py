"""Charts that are drawn without Plotly put each value where their axes say that it is."""

import base64
import io
import re
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest
from PIL import Image

from engine.formats.numbers import in_style
from engine.render.charts.axes import with_plain_axes
from engine.render.charts.figures import BLUE, ORANGE, PINK, band, build_bars, named_rows, new_figure
from engine.render.charts.marks import mark
from engine.render.report.drawn_charts.chart import describe_chart, draw_chart


class Drawn:
    def __init__(self, figure):
        self.root = fromstring(draw_chart(with_plain_axes(figure)).svg)
        self.plot = self.root.find(".//{*}g[@class='plot']")
        self.texts = {text.text: text for text in self.root.iterfind(".//{*}text")}

    def x(self, *labels):
        return pytest.approx([float(self.texts[label].get("x")) for label in labels], abs=0.2)

    def bars(self, colour):
        boxes = self.plot.iterfind(f"{{*}}rect[@fill='{colour}']")
        return [[float(box.get("x")), float(box.get("x")) + float(box.get("width"))] for box in boxes]

    def points(self, **having):
        ((name, value),) = having.items()
        path = self.plot.find(f"{{*}}path[@{name}='{value}']").get("d")
        return np.array(re.findall(r"[ML](\S+) ([^ML]+)", path), float)


def test_gains_and_losses_stack_on_their_own_sides():
    figure = new_figure("Cost", "").update_layout(barmode="relative")
    rows = named_rows(figure, ["One", "Two"], ["", ""])
    for amount, colour in ((20, BLUE), (-20, ORANGE), (40, PINK)):
        figure.add_bar(y=rows, x=[amount, 0], orientation="h", marker_color=colour)
    drawn = Drawn(figure)
    assert drawn.bars(BLUE) == [drawn.x("0", "20")]
    assert drawn.bars(ORANGE) == [drawn.x("-20", "0")]
    assert drawn.bars(PINK) == [drawn.x("20", "60")]
    assert float(drawn.texts["One"].get("y")) < float(drawn.texts["Two"].get("y"))


def test_a_bar_and_a_mark_on_a_logarithmic_axis():
    figure = new_figure("Per year", "").update_xaxes(type="log")
    rows = named_rows(figure, ["One", "Two"], ["", ""])
    figure.add_bar(y=rows, x=[1e-4 - 1e-8, 0], base=1e-8, orientation="h")
    mark(figure, 1e-6, "Target", colour=PINK)
    drawn = Drawn(figure)
    assert drawn.bars(BLUE) == [drawn.x("1e-8", "1e-4")]
    assert list(drawn.points(stroke=PINK)[:, 0]) == drawn.x("1e-6", "Target 1e-6")


def test_steps_and_bands_follow_their_points():
    figure = new_figure("Years", "Chance").update_yaxes(tickformat=".0%")
    band(figure, [10, 30], [0, 0.2], [0.4, 1], "Range")
    figure.add_scatter(x=[10, 30], y=[0.2, 0.6], mode="lines", line={"shape": "hv", "color": PINK}, name="Best")
    drawn = Drawn(figure)
    steps, around = drawn.points(stroke=PINK), drawn.points(fill=figure.data[1].fillcolor)
    assert list(steps[:, 0]) == drawn.x("10", "30", "30") and list(around[:, 0]) == drawn.x("10", "30", "30", "10")
    ticks = [float(drawn.texts[f"{share} %"].get("y")) for share in (20, 20, 60, 40, 100, 20, 0)]
    # Text stands on its baseline, which is a little below the height that it names.
    assert np.concatenate([steps[:, 1], around[:, 1]]) + 4.3 == pytest.approx(ticks, abs=0.2)
    assert {"Range", "Best", "Years", "Chance"} <= set(drawn.texts)


def test_a_surface_is_darkest_where_it_is_highest_and_blank_where_it_has_no_height():
    figure, across = new_figure("Across", "Up"), np.linspace(0, 1, 11)
    heights = np.outer(across, across)
    heights[:3, -3:] = np.nan
    figure.add_contour(x=across, y=across, z=heights, colorscale=[(0, "#eeeeee"), (1, "#000000")])
    source = Drawn(figure).plot.find("{*}image").get("href").partition(",")[2]
    dots = np.array(Image.open(io.BytesIO(base64.b64decode(source))))[..., 0]
    assert (dots[5, 5], dots[5, -5], dots[-5, 5], dots[-5, -5]) == (0xEE, 0, 0xEE, 255)


def test_names_stay_text_and_numbers_keep_the_studys_decimal_mark():
    with in_style("comma"):
        figure = build_bars(["<b>A & $B", "泵"], [0.5, 0.25], "Share")
        assert {"<b>A & $B", "泵", "0,5", "0,25"} <= set(Drawn(figure).texts)
        assert describe_chart(figure) == "Share. <b>A & $B: 0,5. 泵: 0,25."
        line = new_figure("Across", "Up").add_scatter(x=[0, 1], y=[1_000_000, 1_000_001])
        assert {"0,2", "1\u00a0000\u00a0000,2"} <= set(Drawn(line).texts)


def test_what_cannot_be_drawn_is_not_passed_over():
    with pytest.raises(NotImplementedError, match="heatmap"):
        draw_chart(new_figure("", "").add_heatmap(x=[0], y=[0], z=[[1]]))
