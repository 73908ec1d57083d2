"""Fit a distribution to a table of lifetimes or sizes, or find rates from counts and exposure."""

import argparse
from dataclasses import asdict, replace
from typing import Any

from ..fitting.columns import ROLES, Columns, column_for, guess_columns, unit_of
from ..fitting.doubts import doubts_about
from ..fitting.families import FAMILIES, WEIBULL, family_named
from ..fitting.fit import LEVEL, Fit
from ..fitting.goodness import goodness_of_fit, rejections
from ..fitting.groups import compare_groups
from ..fitting.least_squares import least_squares
from ..fitting.likelihood import maximum_likelihood
from ..fitting.lives import Layout
from ..fitting.rates import INTERVAL_METHOD, read_rates
from ..fitting.records import Filters, beside_other_sheets, read_records
from ..fitting.sample import Sample
from ..fitting.statuses import Fate, evident_fates, gives_reasons, with_fate
from ..formats.dates import read_date
from ..formats.numbers import parse_number
from ..formats.other_tools import refuse_other_tools
from ..formats.tables.reader import Table, column_named, plain_name, read_tables
from ..formats.text import read_file
from ..render.text import fitting as words
from ..render.text.tables import in_one_notation
from ..resources import locate
from ..study.errors import BowknotError
from ..study.units import rate_unit
from .output import as_json, text_table
from .progress import showing_progress
from .table_options import DECIMAL_MARKS, add_cell_options

Document = dict[str, Any]
_NOT_FOR_RATES = (
    *("distribution", "method", "bin_width", "time", "upper", "event", "failed", "entry"),
    *("keep", "skip_blank", "skip_zero", "suspended", "survivors", "installed", "removed", "as_of"),
    *("records_from", "failed_before", "blank_running", "group"),
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="a CSV or Excel table, or a sample table's name")
    add("--json", action="store_true", help="print JSON instead of tables")
    add("--distribution", metavar="NAME", help=f"{', '.join(FAMILIES)} (default: weibull)")
    add("--method", choices=("mle", "least-squares"), help="default: mle, which is maximum likelihood")
    add("--bin-width", metavar="W", help="least squares on bins of this width instead of on ranks")
    add("--time", metavar="COL", help="the values or ages; with --upper, each interval's lower end")
    add("--upper", metavar="COL", help="each interval's upper end; blank or inf if still running")
    add("--event", metavar="COL", help="the status: 1 failed, 0 still running")
    add("--failed", action="append", metavar="STATUS", help="a status that means failed (repeatable)")
    add("--failed-before", action="append", metavar="STATUS", help="one that means failed before the age given")
    add("--blank-running", action="store_true", help="a blank status means still running")
    add("--suspended", metavar="COL", help="the ages of items that did not fail, or the dates they were last seen")
    add("--survivors", metavar="COL", help="how many were still running at each age; --count is then how many failed")
    add("--installed", metavar="COL", help="the dates of installation, from which ages are worked out in years")
    add("--removed", metavar="COL", help="the dates of failure; blank if still running")
    add("--as-of", metavar="DATE", help="the date up to which the records are complete")
    add("--records-from", metavar="DATE", help="when failures began to be recorded, if after the oldest installation")
    add("--group", metavar="COL", help="also fit each of this column's categories, and test whether they differ")
    add("--entry", metavar="COL", help="the age at which watching began")
    add("--count", metavar="COL", help="how many items, or with --exposure how many events, each row stands for")
    add("--exposure", metavar="COL", help="give each row's rate, count / exposure, instead of a distribution")
    add("--keep", action="append", metavar="COL=VALUE", help="only rows with this category (repeatable)")
    add("--skip-blank", action="store_true", help="leave out rows that lack a value, status or count")
    add("--skip-zero", action="store_true", help="leave out rows whose value is zero")
    add("--sheet", metavar="NAME", help="the sheet, if the workbook has several")
    add_cell_options(parser)
    parser.epilog = 'Columns with usual names, such as time, event and entry, are found by themselves. "" means none.'


def execute(arguments: argparse.Namespace) -> None:
    with showing_progress("Reading") as job:
        table = _chosen_table(arguments)
        job.begin("Fitting")
        document, blocks = (_distribution if arguments.exposure is None else _rates)(table, arguments)
    if arguments.json:
        print(as_json(document))
    else:
        texts = [block if isinstance(block, str) else _as_table(block) for block in blocks]
        print("\n\n".join([*texts, *(f"Warning: {text}" for text in document["warnings"])]))


def _as_table(rows: list[dict[str, str]]) -> str:
    return text_table(list(rows[0]), [list(row.values()) for row in in_one_notation(rows)])


def _chosen_table(arguments: argparse.Namespace) -> Table:
    path = locate(arguments.file, ".csv")
    content = read_file(path)
    try:
        tables = read_tables(path.name, content)
    except BowknotError:
        refuse_other_tools(path.name, content)
        raise
    named = [t for t in tables if arguments.sheet is None or plain_name(t.sheet) == plain_name(arguments.sheet)]
    if len(named) != 1:
        cause = "it has several sheets" if named else f'it has no sheet "{arguments.sheet}"'
        sheets = ", ".join(table.sheet for table in tables)
        raise BowknotError(path.name, cause, f"Choose with --sheet from: {sheets}." if sheets else "Drop --sheet.")
    return replace(
        beside_other_sheets(named[0], tables),
        decimal=DECIMAL_MARKS.get(arguments.decimal),
        date_order=arguments.date_order,
    )


def _columns(table: Table, arguments: argparse.Namespace) -> tuple[Columns, list[str]]:
    """With warnings of the unused columns that might matter."""
    given = {
        role: column_named(table, name, f"--{role}") if name else None
        for role in ROLES
        if (name := getattr(arguments, role)) is not None
    }
    ignored = [column_named(table, name, "--ignore") for name in arguments.ignore]
    columns = guess_columns(table, given, ignored)
    if columns.time is None and columns.installed is None:
        raise BowknotError(
            table.place,
            "it is not clear which column holds the values",
            "Choose with --time, for dates with --installed and --removed, or for rates with --exposure, from: "
            f"{', '.join(table.columns)}.",
        )
    warnings = []
    settled = [*ignored, *dict(_filters(table, arguments).keep)]
    values_guessed = "time" not in given and columns.time is not None and column_for(table, "time") is None
    for doubt in doubts_about(table, columns, settled, values_guessed and columns.upper is None):
        name = table.columns[doubt.column]
        cure = f'Add --{doubt.guess} "{name}"' if doubt.guess else "Convert the values to one unit"
        cure += f', or confirm with --ignore "{name}".'
        if doubt.matters and doubt.guess not in given:
            raise BowknotError(table.column_place(doubt.column), f"it could change the fit. {doubt.words}", cure)
        warnings.append(f"{doubt.words} {cure}")
    return columns, warnings


def _with_statuses(table: Table, layout: Layout, arguments: argparse.Namespace) -> Layout:
    if (column := layout.columns.event) is None:
        for flag in ("failed", "failed_before", "blank_running"):
            if getattr(arguments, flag):
                raise BowknotError(f"--{flag.replace('_', '-')}", "there is no status column", "Name it with --event.")
        return layout
    fates = evident_fates(table, column, ones_failed=bool(arguments.event))
    if None in fates.values() and not (arguments.failed or arguments.failed_before):
        raise BowknotError(
            table.column_place(column),
            f"it is not clear which status means failed and which censored: {', '.join(list(fates)[:12])}",
            "Name each one that means failed at that age with --failed, and failed before it with --failed-before.",
        )
    failed = arguments.failed or with_fate(fates, Fate.FAILED, Fate.FAILED_BETWEEN)
    said_left = [cell for cell in failed if plain_name(cell) == "left"]
    only_reasons = gives_reasons(table, column) and not with_fate(fates, Fate.RUNNING)
    return replace(
        layout,
        failed=tuple(failed),
        failed_before=tuple(arguments.failed_before or with_fate(fates, Fate.FAILED_BEFORE) or said_left),
        blank_running=arguments.blank_running or only_reasons,
    )


def _with_dates(table: Table, layout: Layout, arguments: argparse.Namespace) -> Layout:
    columns, days = layout.columns, {}
    for name in ("as_of", "records_from"):
        flag = f"--{name.replace('_', '-')}"
        if text := getattr(arguments, name):
            if columns.installed is None:
                raise BowknotError(flag, "the lives are not read from dates", "Add --installed and --removed.")
            days[name] = read_date(text, flag, arguments.date_order)
    if columns.installed is not None and (cell := table.swappable_date(columns.used)):
        cure = "Say which comes first with --date-order day or --date-order month."
        raise BowknotError(table.place, f'in dates such as "{cell}" the day and the month could be swapped', cure)
    return replace(layout, as_of=days.get("as_of"), records_from=days.get("records_from"))


def _filters(table: Table, arguments: argparse.Namespace) -> Filters:
    keep: dict[int, tuple[str, ...]] = {}
    for setting in arguments.keep or ():
        name, equals, category = setting.partition("=")
        if not equals:
            raise BowknotError(f"--keep {setting}", "it has no category", "Write it as COL=VALUE.")
        column = column_named(table, name, "--keep")
        keep[column] = (*keep.get(column, ()), category.strip())
    return Filters(tuple(keep.items()), arguments.skip_blank, arguments.skip_zero)


def _fit(sample: Sample, arguments: argparse.Namespace) -> Fit:
    family = family_named(arguments.distribution or WEIBULL.name)
    width = None if arguments.bin_width is None else parse_number(arguments.bin_width, "--bin-width")
    if arguments.method != "least-squares":
        if width is not None:
            raise BowknotError("--bin-width", "maximum likelihood uses no bins", "Add --method least-squares.")
        return maximum_likelihood(sample, family)
    if family is not WEIBULL:
        raise BowknotError("--method", "least squares fits only the Weibull distribution", "Use --method mle.")
    return least_squares(sample, width)


def _distribution(table: Table, arguments: argparse.Namespace) -> tuple[Document, list[Any]]:
    columns, doubts = _columns(table, arguments)
    layout = _with_dates(table, _with_statuses(table, Layout(columns), arguments), arguments)
    filters = _filters(table, arguments)
    records = read_records(table, layout, filters)
    if columns.installed is not None and not layout.records_from:
        doubts.append(
            "Failures are taken to be on record since the oldest installation. If the records began later, give that "
            "date with --records-from."
        )
    fit = _fit(records.sample, arguments)
    checks, unit = goodness_of_fit(fit), records.unit
    used = {role: table.columns[column] for role, column in asdict(columns).items() if column is not None}
    document: Document = {
        "distribution": fit.family.name,
        "parameters": fit.values,
        "method": fit.method,
        "unit": unit,
        "intervals": {name: list(ends) for name, ends in fit.confidence.intervals.items()},
        "interval_level": LEVEL,
        "interval_method": fit.confidence.method,
        "summary": fit.summary,
        "log_likelihood": fit.log_likelihood,
        "aic": fit.aic,
        "tests": {name: asdict(check) for name, check in checks.items()},
        "items": fit.sample.items(),
        "failures": fit.sample.failures,
        "columns": used,
        "failed_statuses": list(layout.failed),
        "understood": words.fates_counted(fit.sample),
        "meaning": words.meaning_sentence(fit, unit) if records.are_lives else None,
        "funnel": [asdict(stage) for stage in records.funnel],
        "warnings": [*doubts, *records.warnings, *fit.warnings, *rejections(fit, checks)],
    }
    reading = ", ".join(f'{role} "{name}"' for role, name in used.items())
    reading += f"; failed means {' or '.join(layout.failed)}" if layout.failed else ""
    lead = [words.reading_sentence(fit.sample), document["meaning"]] if records.are_lives else []
    blocks: list[Any] = [
        "\n".join([*lead, words.fit_sentence(fit, unit), f"From {fit.sample.describe()}.", f"Columns: {reading}."]),
        *([words.funnel_rows(records.funnel)] if records.funnel[1:] else []),
        words.estimate_rows([fit], unit, 4),
        f"Intervals: {fit.confidence.method}.",
        words.check_rows(checks),
    ]
    if columns.group is not None:
        comparison = compare_groups(table, layout, filters, fit.family, columns.group)
        document["groups"] = {name: _group_document(own) for name, own in comparison.fits.items()}
        document["groups_p_value"] = comparison.p_value
        document["warnings"] += words.comparison_warnings(comparison)
        blocks += filter(None, (words.comparison_sentence(comparison, unit), words.group_rows(comparison, unit)))
    return document, blocks


def _group_document(fit: Fit) -> Document:
    return {
        "parameters": fit.values,
        "intervals": {name: list(ends) for name, ends in fit.confidence.intervals.items()},
        "items": fit.sample.items(),
        "failures": fit.sample.failures,
    }


def _rates(table: Table, arguments: argparse.Namespace) -> tuple[Document, list[Any]]:
    if stray := next((name for name in _NOT_FOR_RATES if getattr(arguments, name)), None):
        raise BowknotError(f"--{stray.replace('_', '-')}", "it cannot be combined with --exposure", "Drop one.")
    exposure = column_named(table, arguments.exposure, "--exposure")
    events = column_named(table, arguments.count, "--count") if arguments.count else column_for(table, "events")
    if events is None:
        cure = f"Choose with --count from: {', '.join(table.columns)}."
        raise BowknotError(table.place, "it is not clear which column counts the events", cure)
    rates, unit = read_rates(table, events, exposure), unit_of(table, exposure)
    document = {
        "rates": [asdict(rate) | {"rate": rate.value, "interval": list(rate.interval)} for rate in rates],
        "unit": rate_unit(unit),
        "interval_level": LEVEL,
        "interval_method": INTERVAL_METHOD,
        "warnings": list(table.warnings),
    }
    return document, [words.rate_rows(rates, unit), f"Intervals: {INTERVAL_METHOD}."]
