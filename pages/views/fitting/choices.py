"""Choosing the columns and the rows to fit."""

from dataclasses import dataclass, replace
from datetime import date

import streamlit as st

from engine.fitting.columns import Columns, guess_columns
from engine.fitting.lives import Layout
from engine.fitting.records import Filters
from engine.fitting.statuses import Fate, categories, evident_fates, gives_no_date, gives_reasons, with_fate
from engine.formats.dates import both_readings, read_date
from engine.formats.tables.contents import holds_dates, is_missing
from engine.formats.tables.reader import Table
from engine.study.errors import BowknotError
from pages.ui.words import literal

from .source import KEEP, Loaded, remembered

_MOST_CATEGORIES = 200
_STATUS_HINT = "Tells failures from items still running (censored)."
_FURTHER = {
    "entry": ("Age at entry", "For items already in service when the records began (left truncation)."),
    "upper": ("Upper end", "If each value is only known to lie between the first column and this."),
    "count": ("Count", "If a row stands for several items."),
    "suspended": ("Items that did not fail", "If their ages, or the dates they were last seen, have their own column."),
    "survivors": ("Number still running", "If each row counts those that failed at an age, and those that did not."),
    "removed": ("Failure date", "If a blank there means that the item is still running."),
}


@dataclass(frozen=True)
class Choice:
    table: Table
    """With the order of day and month, if that had to be asked."""
    layout: Layout
    filters: Filters
    unit: str
    question: str
    """What the user has still to answer before anything can be fitted."""


def choose_records(loaded: Loaded) -> Choice:
    table = loaded.table
    given = {"time": table.find(loaded.example.values)} if loaded.example.values else {}
    guess = remembered("guess", loaded.key, lambda: guess_columns(table, given))
    questions: list[str] = []
    roles: dict[str, int | None] = {}
    if is_dated := _by_dates(loaded, guess):
        roles["installed"] = loaded.column("Installed on", "installed", guess.installed, "When each item was new.")
        roles["removed"] = loaded.column("Failed on", "removed", guess.removed, "Blank for one that is still running.")
        if None in roles.values():
            questions.append('Under "Installed on" and "Failed on", choose the columns with the dates.')
    else:
        hint = "A size, or the age at failure or when last seen."
        roles["time"] = loaded.column("Values or ages", "time", guess.time, hint)
        if roles["time"] is None:
            questions.append('Under "Values or ages", choose the column to fit.')
    roles["event"] = loaded.column("Status", "event", guess.event, _STATUS_HINT)
    layout = Layout(Columns()) if roles["event"] is None else _statuses(loaded, roles["event"], questions)
    unit = "years" if is_dated else loaded.unit("Unit", roles["time"], "hours, years, mm")
    roles["group"] = loaded.column("Compare by", "group", None, "Fits each site, make or batch by itself.")
    further = ["count", "suspended"] if is_dated else list(_FURTHER)
    with st.expander("More columns", any(getattr(guess, role) is not None for role in further)):
        for role in further:
            roles[role] = loaded.column(_FURTHER[role][0], role, getattr(guess, role), _FURTHER[role][1])
    filters, unanswered = _filters(loaded)
    return Choice(table, replace(layout, columns=Columns(**roles)), filters, unit, [*questions, unanswered][0])


def _by_dates(loaded: Loaded, guess: Columns) -> bool:
    table = loaded.table
    dates = remembered("dates", loaded.key, lambda: sum(holds_dates(table, n) for n in range(len(table.columns))))
    if guess.installed is None and dates < 2:
        return False
    ways = {False: "Ages", True: "Dates"}
    key = f"{loaded.key}:dated"
    return st.radio("Lives are given as", ways, int(guess.time is None), ways.__getitem__, key, horizontal=True, **KEEP)


def _statuses(loaded: Loaded, column: int, questions: list[str]) -> Layout:
    table, name, key = loaded.table, loaded.table.columns[column], f"{loaded.key}:{column}"
    fates, cells = remembered(
        "statuses", (loaded.key, column), lambda: (evident_fates(table, column), categories(table, column))
    )
    if len(fates) > _MOST_CATEGORIES:
        questions.append(f'"{name}" has {len(fates):,} different values, so it is not a status. Choose another column.')
        return Layout(Columns())
    is_evident = None not in fates.values()
    likely = with_fate(fates, Fate.FAILED, Fate.FAILED_BETWEEN)
    hint = "Every other status counts as still running (censored)."
    failed = st.multiselect("Failed means", fates, likely if is_evident else [], key=f"{key}:failed", help=hint, **KEEP)
    before = with_fate(fates, Fate.FAILED_BEFORE)
    if before or len(fates) > 2:
        hint = "The item was found failed, and nobody knows when that happened (left-censored)."
        before = st.multiselect("Failed before that age means", fates, before, key=f"{key}:before", help=hint, **KEEP)
    blank_running = any(map(is_missing, cells)) and st.checkbox(
        "A blank status means still running", gives_reasons(table, column), f"{key}:blank_running", **KEEP
    )
    if not (is_evident or failed):
        likely = likely or [cell for cell in fates if cell == "1"]
        guess = (
            f"The best guess is {', '.join(likely)}. " if likely and not table.heading(column).has("censored") else ""
        )
        questions.append(
            f'Which status in "{name}" means failed, and not still running (censored)? It has '
            f'{", ".join(list(fates)[:12])}. {guess}Answer under "Failed means".'
        )
    return Layout(Columns(), tuple(failed), tuple(before), blank_running)


def with_dates(loaded: Loaded, choice: Choice) -> Choice:
    """Asks what a log of dates does not say."""
    table, columns, question = choice.table, choice.layout.columns, ""
    if columns.installed is None or columns.removed is None:
        return choice
    if cell := remembered("swappable", (loaded.key, columns), lambda: table.swappable_date(columns.used)):
        orders = both_readings(cell)
        label = literal(f'Which date is "{cell}"?')
        order = st.radio(label, orders, None, orders.__getitem__, f"{loaded.key}:order", horizontal=True, **KEEP)
        table = remembered("ordered", (loaded.key, table.decimal, order), lambda: replace(table, date_order=order))
        question = "" if order else "The day and the month could be swapped in these dates. Choose above."
    with st.container(horizontal=True):
        as_of = _day(loaded, table, "Up to which date are the records complete?", f"such as {date.today()}")
        began = _day(loaded, table, "Did the records begin after the oldest installation?", "No; or type the date")
    ends = [column for column in (columns.removed, columns.suspended) if column is not None]
    running = sum(all(gives_no_date(row[column]) for column in ends) for row in table.rows)
    if running and not as_of:
        question = question or (
            f"Of {len(table.rows):,} items, {running:,} {'is' if running == 1 else 'are'} still running. Type the date "
            "up to which the records are complete, so that every age is known."
        )
    layout = replace(choice.layout, as_of=as_of, records_from=began)
    return replace(choice, table=table, layout=layout, question=choice.question or question)


def _day(loaded: Loaded, table: Table, label: str, example: str) -> date | None:
    text = st.text_input(label, key=f"{loaded.key}:{label}", placeholder=example, autocomplete="off", **KEEP).strip()
    if text.lower() in ("", "no"):
        return None
    try:
        return date.today() if text.lower() == "today" else read_date(text, order=table.date_order)
    except BowknotError as error:
        raise error.within(label.rstrip("?")) from None


def _filters(loaded: Loaded) -> tuple[Filters, str]:
    table, key, preset = loaded.table, loaded.key, loaded.example.filters
    keep, question = [], ""
    with st.expander("Filters", preset != Filters(), key=f"{key}:filters"):
        options = remembered("categories", key, lambda: [categories(table, c) for c in range(len(table.columns))])
        names = {c: name for c, name in enumerate(table.columns) if len(options[c]) <= _MOST_CATEGORIES}
        given = dict(preset.keep)
        for column in st.multiselect("Filter by", names, list(given), names.__getitem__, f"{key}:by", **KEEP):
            label = literal(f"Keep where {names[column]} is")
            kept = st.multiselect(
                label,
                options[column],
                given.get(column),
                lambda cell: cell or "(blank)",
                f"{key}:keep:{column}",
                **KEEP,
            )
            keep.append((column, tuple(kept)))
            if not kept:
                question = f'Under "Filters", choose what to keep of "{names[column]}".'
        blank = st.checkbox("Leave out rows with blanks", preset.skip_blank, f"{key}:blank", **KEEP)
        zero = st.checkbox("Leave out zeros", preset.skip_zero, f"{key}:zero", **KEEP)
    return Filters(tuple(keep), blank, zero), question
