"""Building the report's HTML from blocks. Text is escaped by the template; only our own markup is trusted."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from jinja2 import Environment
from plotly.offline import get_plotlyjs

from ...formats.text import printable
from ...study.errors import BowknotError
from ..charts.axes import with_plain_axes
from ..charts.lone import in_words, says_something
from ..diagrams.svg import Drawing
from ..pictures import Picture
from ..text.abbreviations import explanations
from ..text.finding import Finding
from ..text.tables import filled_columns, in_one_notation

MOST_ROWS = 2000
_FIGURE_WIDTH = 700
_HERE = Path(__file__).parent


class Page:
    def __init__(self) -> None:
        self.blocks: list[tuple[str, Any]] = []
        self.warnings: list[str] = []
        self.figures = 0
        self._in_section: set[str] = set()

    def add(self, kind: str, content: Any) -> None:
        """A "section" or "heading", a "lead", "text", "note" or "alert" paragraph, or our own "markup"."""
        if content and kind == "section":
            self._in_section.clear()
        if content:
            self.blocks.append((kind, content))

    def warn(self, warnings: Iterable[str]) -> None:
        """Beside the result that they concern, and again in the conclusion."""
        for text in warnings:
            if text not in self._in_section:
                self.add("alert", text)
                self._in_section.add(text)
                self.warnings.append(text)

    def finding(self, kind: str, finding: Finding) -> None:
        self.add(kind, finding.words)
        self.warn(finding.warnings)

    def table(self, rows: Sequence[Mapping[str, str]], heading: str = "", kind: str = "heading") -> None:
        if rows:
            self.add(kind, heading)
            self.add("table", (filled_columns(rows), in_one_notation(rows[:MOST_ROWS])))
            self.add("note", f"The first {MOST_ROWS:,} of {len(rows):,} rows are shown." * (len(rows) > MOST_ROWS))

    def picture(self, picture: Picture, caption: str, see: Sequence[tuple[str, int]] = (), wide: bool = False) -> None:
        """`see` gives words, each with the number of the figure that they point to. If `wide`, it gets its own page."""
        if not (isinstance(picture, Drawing) or says_something(picture)):
            if words := in_words(picture):
                self.add("text", words)
            return
        self.figures += 1
        figure: dict[str, Any] = {"number": self.figures, "caption": caption, "see": see, "wide": wide}
        if isinstance(picture, Drawing):
            figure["svg"] = picture.svg
        else:
            figure["chart"] = with_plain_axes(picture).update_layout(width=_FIGURE_WIDTH, font_size=13).to_json()
            figure["height"] = picture.layout.height
        self.add("figure", figure)

    def explain_abbreviations(self) -> None:
        """Each is explained once, after the block that first uses it."""
        blocks, told = [], set[str]()
        for kind, content in self.blocks:
            blocks.append((kind, content))
            texts = [cell for row in content[1] for pair in row.items() for cell in pair] if kind == "table" else []
            if kind in ("section", "heading", "lead", "text", "note", "alert"):
                texts = [content]
            if new := [sentence for sentence in explanations(texts) if sentence not in told]:
                blocks.append(("note", "\n".join(new)))
                told.update(new)
        self.blocks = blocks

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        """A part that cannot be computed says why, in its place."""
        try:
            yield
        except BowknotError as error:
            self.add("alert", f"{name} cannot be given. {error}")

    def html(self, title: str) -> str:
        source, script = ((_HERE / name).read_text(encoding="utf-8") for name in ("report.html", "report.js"))
        environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
        environment.filters["printable"] = printable
        template = environment.from_string(source)
        has_charts = any(kind == "figure" and "chart" in content for kind, content in self.blocks)
        return template.render(title=title, blocks=self.blocks, plotly=get_plotlyjs() * has_charts, script=script)
