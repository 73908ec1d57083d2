"""Adding tables to a study, once their columns are understood."""

import csv
from collections.abc import Sequence
from dataclasses import replace

from ...edits.money import with_first_currency
from ...study.errors import BowknotError, Problem
from ...study.schema import MOST_NODES, Study
from ..quantities import currency_in
from ..tables.contents import number_in
from ..tables.exports import write_xlsx
from .intake import Intake
from .kind import Question, TableKind, unread
from .matching import Reading
from .totals import without_totals

_ROWS_LOOKED_AT = 50
MOST_ROWS = MOST_NODES + 50
"""With room for a title and headings."""


def import_tables(study: Study, readings: Sequence[Reading]) -> tuple[Study, list[str]]:
    """The study with these tables of one kind in it, and warnings."""
    if problems := [problem for reading in readings for problem in _obstacles(reading)]:
        raise BowknotError.of(problems)
    readings = [_without_totals(reading) for reading in readings]
    study = with_first_currency(study, _currency_of(readings))
    intake = Intake([(reading.table, reading.roles) for reading in readings], study.economics.currency)
    try:
        study = readings[0].kind.apply(study, intake)
    except BowknotError as error:
        for problem in error.problems:
            row = intake.origins.get(problem.element or ("", ""))
            place = row.where() if row else readings[0].table.place
            intake.problems.append(replace(problem, place=", ".join(filter(None, (place, problem.place)))))
    if intake.problems:
        raise BowknotError.of(dict.fromkeys(intake.problems))
    doubts = [str(_asked(reading, question)) for reading in readings for question in reading.questions]
    accounts = [words for reading in readings for words in _account(reading)]
    table_warnings = [words for reading in readings for words in reading.table.warnings]
    return study, [*doubts, *table_warnings, *intake.notes, *accounts]


def _currency_of(readings: Sequence[Reading]) -> str | None:
    """The one that the columns of money name, in their headings or their first rows. None if they name several."""
    named = {
        currency_in(text)
        for reading in readings
        for row in (reading.table.columns, *reading.table.rows[:_ROWS_LOOKED_AT])
        for role, text in zip(reading.roles, row, strict=False)
        if role in reading.kind.money
    } - {None}
    return named.pop() if len(named) == 1 else None


def _without_totals(reading: Reading) -> Reading:
    naming = [reading.roles.index(field) for field in reading.kind.added_up_by if field in reading.roles]
    return replace(reading, table=without_totals(reading.table, naming)) if naming else reading


def _obstacles(reading: Reading) -> list[Problem]:
    table, kind = reading.table, reading.kind
    if table.too_long:
        return [Problem(table.place, f"it has more than {MOST_NODES:,} rows", "Split it into several studies.")]
    if lacking := kind.lacks(reading.roles):
        cause = f'as a table of "{kind.title}" it lacks a column for: {", ".join(lacking)}'
        cure = f'Add it, or name it with --column "HEADING={lacking[0]}". Its columns are: {", ".join(table.columns)}.'
        return [Problem(table.place, cause, cure)]
    if not table.rows:
        return [Problem(table.place, "it has no rows below its header", "Fill it in.")]
    return [
        *(
            Problem(table.place, f"several columns are chosen as the {name}", "Choose one.")
            for name, field in kind.fields.items()
            if reading.roles.count(name) > 1 and not field.repeats
        ),
        *(_asked(reading, question) for question in reading.questions if question.matters),
    ]


def _asked(reading: Reading, question: Question) -> Problem:
    heading = reading.table.columns[question.column]
    if reading.table.columns.count(heading) > 1:
        heading = str(question.column + 1)
    use = f'Read it with --column "{heading}={question.guess}"' if question.guess else "Work it into the other columns"
    cause = question.reason if question.matters else f"it is not used, but {question.reason}"
    return Problem(reading.table.column_place(question.column), cause, f'{use}, or confirm with --ignore "{heading}".')


def _account(reading: Reading) -> list[str]:
    table, found = reading.table, []
    if reading.inferred:
        meanings = ", ".join(f'"{table.columns[column]}" as {reading.roles[column]}' for column in reading.inferred)
        found.append(f"{table.place}: these columns are read by what they seem to hold: {meanings}.")
    told = {question.column for question in reading.questions} | reading.answered
    if rest := ", ".join(f'"{table.columns[column]}"' for column in unread(reading.roles) if column not in told):
        fate = "are kept in each row's notes" if reading.kind.keeps_the_rest else "are not imported"
        found.append(f"{table.place}: these columns {fate}: {rest}.")
    return found


def template_of(kind: TableKind) -> bytes:
    return example_workbook(kind.title, kind.template)


def example_workbook(title: str, example: str) -> bytes:
    """From CSV text."""
    rows = [
        [cell if (number := number_in(cell)) is None else number for cell in row]
        for row in csv.reader(example.splitlines())
    ]
    return write_xlsx({title: rows})
