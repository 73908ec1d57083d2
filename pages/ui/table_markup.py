"""A table of results as HTML. `web/tables.js` sorts it and unfolds its later rows, without the server."""

import math
import re
from collections.abc import Mapping, Sequence
from html import escape

from engine.formats.numbers import Rounded, in_point_style
from engine.render.text.lead import SYMBOLS, Status
from engine.render.text.tables import filled_columns, in_one_notation

from .markup import Gap, badge, gap_bar
from .openers import figure_html

Table = Sequence[Mapping[str, object]]
_NUMBER = re.compile(r"[<>×] ?|[$£€¥]|,")
_LEADING_NUMBER = re.compile(r"(-?\d+(?:\.\d+)?(?:e-?\d+)?)(?: ?%| (?:to|±) .*)?")


def _number_in(cell: object) -> float | None:
    """What a cell is sorted by, if it shows a number, a percentage, an amount of money or a range."""
    if isinstance(cell, Rounded):
        return cell.value
    if not isinstance(cell, str):
        return None
    found = _LEADING_NUMBER.fullmatch(_NUMBER.sub("", in_point_style(cell)))
    return float(found[1]) if found else None


def _cell(shown: object, original: object, is_numeric: bool) -> str:
    if isinstance(shown, Status):
        return f'<td data-order="{list(SYMBOLS).index(shown.tone)}">{badge(shown)}</td>'
    if isinstance(shown, Gap):
        return f'<td data-order="{min(shown.ratio, 1e300)}">{gap_bar(shown)}</td>'
    if not is_numeric:
        return f"<td>{figure_html(shown or '', original)}</td>"
    number = _number_in(original)
    order = f' data-order="{number}"' if number is not None and math.isfinite(number) else ""
    return f'<td class="number"{order}>{figure_html(shown or "", original)}</td>'


def _is_numeric(cells: Sequence[object]) -> bool:
    """A word such as "never" among the numbers does not make it a column of words."""
    filled = [cell for cell in cells if cell]
    return 2 * sum(_number_in(cell) is not None for cell in filled) >= max(1, len(filled))


def _heading(name: str, is_numeric: bool, help_text: str, sorts: bool) -> str:
    attributes = ' class="number"' if is_numeric else ""
    words = f'<abbr title="{escape(help_text)}">{escape(name)}</abbr>' if help_text else escape(name)
    return f'<th scope="col"{attributes}>{f"<button>{words}</button>" if sorts else words}</th>'


def table_html(
    rows: Table, helps: Mapping[str, str], marked: Sequence[int] = (), shown: int = 25, ends_in_total: bool = False
) -> str:
    """The first `shown` rows are in view at first. A total stays last, however the others are sorted."""
    numeric = {name: _is_numeric([row.get(name) for row in rows]) for name in filled_columns(rows)}
    count, lines = len(rows) - ends_in_total, []
    for at, (row, original) in enumerate(zip(in_one_notation(rows), rows, strict=True)):
        cells = "".join(_cell(row.get(name), original.get(name), is_numeric) for name, is_numeric in numeric.items())
        attributes = (' class="marked"' if at in marked else "") + (" hidden" if shown <= at < count else "")
        lines.append(f'<tr data-place="{at}"{attributes}>{cells}</tr>')
    head = "".join(_heading(name, is_numeric, helps.get(name, ""), count > 1) for name, is_numeric in numeric.items())
    more = f'<button class="more">Show all {count:,} rows</button>' if count > shown else ""
    return (
        f'<div class="results"><table><thead><tr>{head}</tr></thead><tbody>{"".join(lines[:count])}</tbody>'
        f"<tfoot>{''.join(lines[count:])}</tfoot></table>{more}</div>"
    )
