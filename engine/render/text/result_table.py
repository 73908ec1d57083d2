"""A study's results against their targets, as a table that can be read from across a room."""

from collections.abc import Mapping, Sequence

from ...formats.numbers import format_quantity
from .headlines import Headline
from .lead import Status, traced
from .speech import one_in
from .summary import estimate_words

Rows = Sequence[Mapping[str, str | Status]]


def _written(result: Headline, value: float | None = None) -> str:
    """As designed, unless a value is given."""
    estimate = result.estimate
    if estimate is None or estimate.value is None:
        return estimate_words(estimate) if estimate else result.value
    return format_quantity(estimate.value if value is None else value, estimate.measure.unit, 3)


def result_rows(results: Sequence[Headline], afterwards: Sequence[Headline] = ()) -> Rows:
    """`afterwards` has the same results with the recommendation in place."""
    is_impaired = any(result.today is not None for result in results)
    later = {result.estimate.measure.id: result for result in afterwards if result.estimate}
    rows = []
    for result in results:
        judgement = result.judgement
        row: dict[str, str | Status] = {"Result": result.title}
        row["Today"] = traced(_written(result, result.today), result.subject(is_today=True)) if is_impaired else ""
        row["As designed" if is_impaired else "Best estimate"] = traced(_written(result), result.subject())
        row["That is"] = ""
        if result.estimate and result.estimate.value and not (is_impaired or later):
            row["That is"] = one_in(result.estimate.value, result.estimate.measure.unit)
        row["Target"] = "" if judgement.limit is None else _written(result, judgement.limit)
        row["Status"] = judgement.status or ""
        then = later.get(result.estimate.measure.id) if result.estimate else None
        row["With the recommendation" + (", as designed" if is_impaired else "")] = _written(then) if then else ""
        row["Status then"] = (then and then.judgement.status) or ""
        rows.append(row | {"Why": "" if result.estimate else judgement.words})
    return rows
