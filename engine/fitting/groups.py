"""Fitting each group of a table by itself, and testing whether they differ."""

from dataclasses import dataclass, replace

from scipy import stats

from ..formats.tables.reader import Table
from ..study.errors import BowknotError
from .columns import MOST_STATUSES
from .families import Family
from .fit import Fit
from .likelihood import maximum_likelihood
from .lives import Layout
from .records import Filters, read_records
from .statuses import categories, category_key


@dataclass(frozen=True)
class Comparison:
    heading: str
    fits: dict[str, Fit]
    refused: dict[str, str]
    """Why each of the other groups has no fit."""
    p_value: float | None
    """Of one distribution for all the fitted groups; None if there are not two."""


def compare_groups(table: Table, layout: Layout, filters: Filters, family: Family, column: int) -> Comparison:
    """By the likelihood ratio, which is chi-squared with (groups - 1) x parameters degrees of freedom."""

    def fitted(*names: str) -> Fit:
        own = replace(filters, keep=(*filters.keep, (column, names)))
        return maximum_likelihood(read_records(table, layout, own).sample, family)

    kept = {category_key(cell) for cell in dict(filters.keep).get(column, ())}
    names = [name for name in categories(table, column) if not kept or category_key(name) in kept]
    if len(names) > MOST_STATUSES:
        cure = f"Choose a column with at most {MOST_STATUSES}."
        raise BowknotError(table.column_place(column), f"it has {len(names):,} groups", cure)
    fits, refused = {}, {}
    for name in names:
        try:
            fits[name] = fitted(name)
        except BowknotError as error:
            refused[name or "(blank)"] = error.problems[0].cause
    p_value = None
    if len(fits) > 1:
        gain = sum(fit.log_likelihood for fit in fits.values()) - fitted(*fits).log_likelihood
        p_value = float(stats.chi2.sf(2 * gain, (len(fits) - 1) * len(family.coefficients)))
    return Comparison(table.columns[column], {name or "(blank)": fit for name, fit in fits.items()}, refused, p_value)
