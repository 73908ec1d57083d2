"""Which kind of table a file holds, and which of its sheets to read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...study.errors import BowknotError
from ...study.schema import Study
from ..dates import Order
from ..tables.reader import Table, column_named, plain_name
from .bow_ties import BOW_TIES
from .components import COMPONENTS
from .hazop import HAZOP
from .importing import import_tables
from .inputs import INPUTS, MASSES
from .kind import TableKind
from .lopa import LOPA
from .matching import Reading, read_as
from .trees import TREES

KINDS = {
    "trees": TREES,
    "bow_ties": BOW_TIES,
    "hazop": HAZOP,
    "lopa": LOPA,
    "components": COMPONENTS,
    "parameters": INPUTS,
    "masses": MASSES,
}
"""Of two kinds that fit a table equally, the earlier is taken."""


@dataclass(frozen=True)
class TableChoices:
    """What the user has said about a file's tables."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """By heading or position from 1, the field that a column holds; "" to leave it out."""
    sheets: tuple[str, ...] = ()
    kind: str | None = None
    decimal: str | None = None
    date_order: Order | None = None


def _position(table: Table, heading: str) -> int:
    if heading.isdecimal() and heading not in table.columns and 0 < int(heading) <= len(table.columns):
        return int(heading) - 1
    return column_named(table, heading, "--column or --ignore")


def _has_column(table: Table, heading: str) -> bool:
    try:
        _position(table, heading)
    except BowknotError:
        return False
    return True


def _answers(table: Table, kind: TableKind, columns: Mapping[str, str]) -> dict[int, str]:
    fields = {plain_name(name): name for name in ("", *kind.fields)}
    return {
        _position(table, heading): fields[plain_name(role)]
        for heading, role in columns.items()
        if _has_column(table, heading) and plain_name(role) in fields
    }


def _distance(reading: Reading) -> tuple[float, ...]:
    """A whole table comes before a near miss, and one whose needed columns go by their own names before a guess."""
    kind, order = reading.kind, list(KINDS.values()).index(reading.kind)
    found = len(set(reading.roles) - {""})
    if lacking := kind.lacks(reading.roles):
        return 2, -found - (len(kind.needs) - len(lacking)), len(lacking), order
    by_name = tuple("" if column in reading.inferred else role for column, role in enumerate(reading.roles))
    return (0, order) if kind.stands_alone and not kind.lacks(by_name) else (1, -found, order)


def likeliest_readings(table: Table, kinds: Sequence[TableKind], columns: Mapping[str, str]) -> list[Reading]:
    """The table as each of these kinds, the likeliest first."""
    return sorted((read_as(table, kind, _answers(table, kind, columns)) for kind in kinds), key=_distance)


def sheets_read_together(readings: Sequence[Reading]) -> list[Reading]:
    """From each sheet's likeliest reading: the best, and the sheets that continue it."""
    first = min(readings, key=lambda one: (_distance(one)[0] == 2, one.table.hidden, _distance(one)))
    if not first.kind.spans_sheets:
        return [first]
    alike = (one for one in readings if one.kind is first.kind and not one.kind.lacks(one.roles))
    together = [one for one in alike if one is first or (one.table.rows and not one.table.hidden)]
    return together or [first]


def open_tables(name: str, tables: Sequence[Table], choices: TableChoices) -> tuple[Study, list[str]]:
    """A new study of this name, and warnings."""
    kinds = {key: kind for key, kind in KINDS.items() if kind.stands_alone}
    if choices.kind not in (None, *kinds):
        raise BowknotError("--kind", f'"{choices.kind}" is no kind of table', f"Use one of: {', '.join(kinds)}.")
    allowed = [kinds[choices.kind]] if choices.kind else list(kinds.values())
    chosen = [replace(t, decimal=choices.decimal, date_order=choices.date_order) for t in _named(tables, choices)]
    readings = [likeliest_readings(table, allowed, choices.columns)[0] for table in chosen]
    used = readings if choices.sheets else sheets_read_together(readings)
    _check_choices(used, choices)
    study, warnings = Study(name=name), list[str]()
    try:
        for kind in allowed:
            if own := [reading for reading in used if reading.kind is kind]:
                study, notes = import_tables(study, own)
                warnings += notes
    except BowknotError as error:
        if choices.sheets or len(used) == 1 or used[0].kind.keeps_the_rest:
            raise
        # The further sheets may be other versions of the first.
        used = used[:1]
        study, warnings = _first_alone(study, used, error)
    return study, [*warnings, *(_passed_over(one) for one in readings if not any(one is other for other in used))]


def _first_alone(study: Study, first: list[Reading], error: BowknotError) -> tuple[Study, list[str]]:
    try:
        study, warnings = import_tables(study, first)
    except BowknotError:
        raise error from None
    return study, [
        f"Only {first[0].table.place} is read, as the sheets do not go together. {error.problems[0]}",
        *warnings,
    ]


def _named(tables: Sequence[Table], choices: TableChoices) -> list[Table]:
    by_name = {plain_name(table.sheet): table for table in tables}
    for sheet in choices.sheets:
        if plain_name(sheet) not in by_name:
            names = ", ".join(table.sheet for table in tables)
            raise BowknotError(
                "--sheet", f'there is no sheet "{sheet}"', f"Choose from: {names}." if names else "Drop it."
            )
    return [by_name[name] for name in dict.fromkeys(map(plain_name, choices.sheets))] or list(tables)


def _check_choices(used: Sequence[Reading], choices: TableChoices) -> None:
    fields = [name for reading in used for name in reading.kind.fields]
    for heading, role in choices.columns.items():
        if not any(_has_column(reading.table, heading) for reading in used):
            _position(used[0].table, heading)
        if role and plain_name(role) not in map(plain_name, fields):
            cause = f'a table of "{used[0].kind.title}" has no "{role}"'
            raise BowknotError("--column", cause, f"Use one of: {', '.join(dict.fromkeys(fields))}.")
    if not any(used[0].roles) and not used[0].table.too_long:
        raise BowknotError(
            used[0].table.place,
            "this is no study, no fault tree file (Open-PSA .xml or Galileo .dft), "
            "and no table of a kind that Bowknot knows",
            'Start from a template under "Import a table". Lifetimes go to "Fit data" or bowknot fit.',
        )


def _passed_over(reading: Reading) -> str:
    table = reading.table
    if reading.kind.lacks(reading.roles):
        return f"{table.place} is not read."
    return (
        f'{table.place} is not read, though it looks like "{reading.kind.title}". Name each wanted sheet with --sheet.'
    )
