"""Fit a distribution to a table of lifetimes or sizes, or find rates from counts and exposure."""

import argparse
from dataclasses import asdict, replace
from typing import Any

from ..fitting.columns import Columns, column_for, column_named, failed_statuses, guess_columns, statuses, unit_of
from ..fitting.families import FAMILIES, WEIBULL, family_named
from ..fitting.fit import LEVEL, Fit
from ..fitting.goodness import goodness_of_fit, rejections
from ..fitting.least_squares import least_squares
from ..fitting.likelihood import maximum_likelihood
from ..fitting.rates import INTERVAL_METHOD, read_rates
from ..fitting.records import Filters, read_records
from ..fitting.sample import Sample
from ..formats.numbers import parse_number
from ..formats.tables.reader import Table, plain_name, read_tables
from ..formats.text import read_file
from ..render.text.fitting import check_rows, estimate_rows, fit_sentence, funnel_rows, rate_rows
from ..resources import locate
from ..study.errors import BowknotError
from ..study.units import rate_unit
from .output import as_json, text_table

Document = dict[str, Any]
_NOT_FOR_RATES = (
    *("distribution", "method", "bin_width", "time", "upper", "event", "failed", "entry"),
    *("keep", "skip_blank", "skip_zero"),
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
    add("--entry", metavar="COL", help="the age at which watching began")
    add("--count", metavar="COL", help="how many items, or with --exposure how many events, each row stands for")
    add("--exposure", metavar="COL", help="give each row's rate, count / exposure, instead of a distribution")
    add("--keep", action="append", metavar="COL=VALUE", help="only rows with this category (repeatable)")
    add("--skip-blank", action="store_true", help="leave out rows that lack a value, status or count")
    add("--skip-zero", action="store_true", help="leave out rows whose value is zero")
    add("--sheet", metavar="NAME", help="the sheet, if the workbook has several")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, if the file leaves it in doubt")
    parser.epilog = 'Columns with usual names, such as time, event and entry, are found by themselves. "" means none.'


def execute(arguments: argparse.Namespace) -> None:
    table = _chosen_table(arguments)
    document, blocks = (_distribution if arguments.exposure is None else _rates)(table, arguments)
    if arguments.json:
        print(as_json(document))
    else:
        texts = [b if isinstance(b, str) else text_table(list(b[0]), [list(row.values()) for row in b]) for b in blocks]
        print("\n\n".join([*texts, *(f"Warning: {text}" for text in document["warnings"])]))


def _chosen_table(arguments: argparse.Namespace) -> Table:
    path = locate(arguments.file, ".csv")
    tables = read_tables(path.name, read_file(path))
    named = [t for t in tables if arguments.sheet is None or plain_name(t.sheet) == plain_name(arguments.sheet)]
    if len(named) != 1:
        cause = "it has several sheets" if named else f'it has no sheet "{arguments.sheet}"'
        sheets = ", ".join(table.sheet for table in tables)
        raise BowknotError(path.name, cause, f"Choose with --sheet from: {sheets}." if sheets else "Drop --sheet.")
    return replace(named[0], decimal={"point": ".", "comma": ","}.get(arguments.decimal))


def _columns(table: Table, arguments: argparse.Namespace) -> Columns:
    given = {
        role: column_named(table, name, f"--{role}") if name else None
        for role in asdict(Columns())
        if (name := getattr(arguments, role)) is not None
    }
    guessed = {role: column for role, column in asdict(guess_columns(table)).items() if column not in given.values()}
    if given.get("time", guessed.get("time")) != guess_columns(table).time:
        # An upper end belongs to the lower end that it was guessed with.
        guessed.pop("upper", None)
    columns = Columns(**guessed | given)
    if columns.time is None:
        raise BowknotError(
            table.place,
            "it is not clear which column holds the values",
            f"Choose with --time, or for rates with --exposure, from: {', '.join(table.columns)}.",
        )
    return columns


def _failed(table: Table, column: int | None, arguments: argparse.Namespace) -> list[str]:
    if column is None:
        if arguments.failed:
            raise BowknotError("--failed", "there is no status column", "Name it with --event.")
        return []
    failed = arguments.failed or failed_statuses(table, column, ones_failed=bool(arguments.event))
    if failed is None:
        raise BowknotError(
            f'{table.place}, column "{table.columns[column]}"',
            f"it is not clear which status means failed and which censored: {', '.join(statuses(table, column)[:12])}",
            "Name each one that means failed with --failed.",
        )
    return failed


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
    columns = _columns(table, arguments)
    failed = _failed(table, columns.event, arguments)
    records = read_records(table, columns, failed, _filters(table, arguments))
    fit = _fit(records.sample, arguments)
    checks, unit = goodness_of_fit(fit), unit_of(table, columns.used[0])
    used = {role: table.columns[column] for role, column in asdict(columns).items() if column is not None}
    document = {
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
        "failed_statuses": failed,
        "funnel": [asdict(stage) for stage in records.funnel],
        "warnings": [*records.warnings, *fit.warnings, *rejections(fit, checks)],
    }
    reading = ", ".join(f'{role} "{name}"' for role, name in used.items())
    reading += f"; failed means {' or '.join(failed)}" if failed else ""
    return document, [
        f"{fit_sentence(fit, unit)}\nFrom {fit.sample.describe()}.\nColumns: {reading}.",
        *([funnel_rows(records.funnel)] if records.funnel[1:] else []),
        estimate_rows([fit], unit, 6),
        f"Intervals: {fit.confidence.method}.",
        check_rows(checks),
    ]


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
    return document, [rate_rows(rates, unit), f"Intervals: {INTERVAL_METHOD}."]
