"""Choosing the columns and the rows to fit."""

from dataclasses import dataclass, replace

import streamlit as st

from engine.fitting.columns import Columns, categories, failed_statuses, guess_columns, statuses
from engine.fitting.records import Filters
from pages.ui.words import literal

from .source import KEEP, Loaded, remembered

_MOST_CATEGORIES = 200


@dataclass(frozen=True)
class Choice:
    columns: Columns
    failed: tuple[str, ...]
    filters: Filters
    unit: str
    question: str
    """What the user has still to answer before anything can be fitted."""


def choose_records(loaded: Loaded) -> Choice:
    table = loaded.table
    guess = guess_columns(table)
    if loaded.example.values:
        guess = replace(guess, time=table.find(loaded.example.values))
    time = loaded.column("Values or ages", "time", guess.time, "A size, or the age at failure or when last seen.")
    event = loaded.column("Status", "event", guess.event, "Tells failures from items still running (censored).")
    failed, question = ((), "") if event is None else _failed(loaded, event)
    unit = loaded.unit("Unit", time, "hours, years, mm")
    with st.expander(
        "Entry, intervals and counts", any(c is not None for c in (guess.entry, guess.upper, guess.count))
    ):
        entry = loaded.column(
            "Age at entry",
            "entry",
            guess.entry,
            "For items already in service when the records began (left truncation).",
        )
        upper = loaded.column(
            "Upper end", "upper", guess.upper, "If each value is only known to lie between the first column and this."
        )
        count = loaded.column("Count", "count", guess.count, "If a row stands for several items.")
    filters, unanswered = _filters(loaded)
    if time is None:
        question = 'Under "Values or ages", choose the column to fit.'
    return Choice(Columns(time, upper, event, entry, count), failed, filters, unit, question or unanswered)


def _failed(loaded: Loaded, column: int) -> tuple[tuple[str, ...], str]:
    table, name = loaded.table, loaded.table.columns[column]
    found, known = remembered(
        "statuses", (loaded.key, column), lambda: (statuses(table, column), failed_statuses(table, column))
    )
    if len(found) > _MOST_CATEGORIES:
        return (), f'"{name}" has {len(found):,} different values, so it is not a status. Choose another column.'
    hint = "Every other status counts as still running (censored)."
    chosen = st.multiselect("Failed means", found, known, key=f"{loaded.key}:failed:{column}", help=hint, **KEEP)
    question = (
        f'Which status in "{name}" means failed, and not still running (censored)? It has {", ".join(found[:12])}. '
        'Answer under "Failed means".'
    )
    return tuple(chosen), "" if chosen or known == [] else question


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
                label, options[column], given.get(column), lambda cell: cell or "(blank)", f"{key}:{column}", **KEEP
            )
            keep.append((column, tuple(kept)))
            if not kept:
                question = f'Under "Filters", choose what to keep of "{names[column]}".'
        blank = st.checkbox("Leave out rows with blanks", preset.skip_blank, f"{key}:blank", **KEEP)
        zero = st.checkbox("Leave out zeros", preset.skip_zero, f"{key}:zero", **KEEP)
    return Filters(tuple(keep), blank, zero), question
