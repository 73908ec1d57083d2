"""The HTML of one of a colleague's changes. All text is escaped here."""

from collections.abc import Mapping, Sequence
from html import escape

from engine.formats.numbers import format_count
from engine.render.text.lead import Status
from pages.ui.markup import badge

CHANGE_HEADINGS = '<div class="change headings"><div>What</div><div>Yours</div><div>Theirs</div></div>'
_ROWS_UNFOLDED, _MOST_ROWS = 4, 300


def _row_html(row: Mapping[str, str], mark: str = "") -> str:
    was = f"<small>It was {escape(row['Was'])}</small>" if "Was" in row else ""
    sides = "".join(f"<div>{escape(row[side])}</div>" for side in ("Yours", "Theirs"))
    return f'<div class="change"><div><b>{escape(row["What"])}</b> {mark}{was}</div>{sides}</div>'


def change_html(rows: Sequence[Mapping[str, str]], tag: str) -> str:
    mark = badge(Status(tag, "doubt" if tag == "Clash" else "plain")) if tag else ""
    shown = _row_html(rows[0], mark) + "".join(map(_row_html, rows[1:_ROWS_UNFOLDED]))
    if not (rest := rows[_ROWS_UNFOLDED:]):
        return shown
    summary = f"And {format_count(len(rest), 'more part')} of this change"
    if rest[_MOST_ROWS:]:
        summary += f", of which the first {_MOST_ROWS} are listed"
    return f"{shown}<details><summary>{summary}</summary>{''.join(map(_row_html, rest[:_MOST_ROWS]))}</details>"
