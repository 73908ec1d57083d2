"""Finding which column holds which field, by the words of its heading and by its cells."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from ..tables.contents import holds_numbers, holds_text, sampled
from ..tables.headings import Heading, read_heading, words_of
from ..tables.reader import Table
from .kind import Field, Question, Roles, TableKind

_IDLE = set(
    words_of("a the its description desc text details name value avg average required needed used claimed existing")
)
_PREPOSITIONS = {"of", "for", "on", "to", "by", "per", "in", "from", "at"}
_NOT_THE_NUMBER_ITSELF = "log ln exponent inverse success reliability availability rank score class category band"
_MISSPELT = 0.9


class Likeness(IntEnum):
    SAME = 0
    WORDIER = 1
    """But for idle words, or a slip of the finger."""
    PARTLY = 2
    ODD_CELLS = 3
    """The heading is right, but the cells are not what the field takes."""


class _Candidate(NamedTuple):
    """In the order of preference."""

    likeness: Likeness
    unexplained: int
    """How many of the heading's words the name does not cover."""
    field_rank: int
    name_rank: int
    column: int
    field: str

    def is_as_good_as(self, other: _Candidate) -> bool:
        return self._replace(column=other.column) == other


@dataclass(frozen=True)
class Reading:
    """How a table is understood."""

    table: Table
    kind: TableKind
    roles: Roles
    questions: tuple[Question, ...]
    inferred: tuple[int, ...]
    """The columns whose heading is not one of their field's names."""
    answered: frozenset[int]


def _is_misspelling(written: str, meant: str) -> bool:
    # No more letters can match than the two have in common, which rules out most pairs without aligning them.
    in_common = sum(min(written.count(letter), meant.count(letter)) for letter in set(meant))
    could_be = 2 * in_common / (len(written) + len(meant)) >= _MISSPELT
    return could_be and SequenceMatcher(None, written, meant).ratio() >= _MISSPELT


@lru_cache(maxsize=1 << 14)
def _likeness(words: tuple[str, ...], name: tuple[str, ...]) -> Likeness | None:
    if "".join(words) == "".join(name):
        return Likeness.SAME
    core = tuple(word for word in words if word not in _IDLE)
    if not core or len("".join(name)) < 3:
        return None
    if set(core) - _PREPOSITIONS == set(name) - _PREPOSITIONS:
        return Likeness.WORDIER
    if _is_misspelling("".join(core), "".join(name)):
        return Likeness.WORDIER
    # "Possible causes" and "Causes of the deviation" are causes. "Cause category" is not.
    subject = next((core[n - 1] for n in range(1, len(core)) if core[n] in _PREPOSITIONS), core[-1])
    return Likeness.PARTLY if subject in name and set(name) <= set(words) else None


def _headings(table: Table, column: int) -> list[Heading]:
    """Its own, and those that it may share with its neighbours."""
    found = [table.heading(column)]
    if table.groups[column]:
        found += [read_heading(f"{table.groups[column]} {table.columns[column]}"), read_heading(table.groups[column])]
    elif column in table.unnamed and column and holds_numbers(table, column - 1) and holds_text(table, column):
        # A heading that was merged over a number and its text, and then saved as CSV.
        found.append(table.heading(column - 1))
    return found


def _candidates(table: Table, field_rank: int, name: str, field: Field) -> Iterator[_Candidate]:
    names = [words_of(words) for words in (name, *field.names.split(",")) if words]
    for column in range(len(table.columns)):
        headings, found = _headings(table, column), []
        if any(heading.has(field.unless) for heading in headings):
            continue
        for position, heading in enumerate(headings):
            for rank, words in enumerate(names):
                if (likeness := _likeness(heading.words, words)) is None:
                    continue
                if likeness is Likeness.PARTLY and field.holds is holds_numbers and heading.has(_NOT_THE_NUMBER_ITSELF):
                    continue
                # A group's heading says less about a column than the column's own does.
                if position and column not in table.unnamed:
                    likeness = max(likeness, Likeness.PARTLY if position > 1 else Likeness.WORDIER)
                unexplained = len(heading.words) - len(words) if likeness is Likeness.PARTLY else 0
                found.append(_Candidate(likeness, unexplained + 10 * (position > 1), field_rank, rank, column, name))
        if not found:
            continue
        best = min(found)
        if field.holds is None or field.holds(table, column) or not sampled(table, column):
            yield best
        elif best.likeness is Likeness.SAME and column not in table.unnamed and not (field.varies and best.name_rank):
            yield best._replace(likeness=Likeness.ODD_CELLS)


def _continues(table: Table, field: Field, first: _Candidate, further: _Candidate) -> bool:
    """Whether a further column is one of a series, and not something else with a similar heading."""
    if not field.repeats or further.likeness is Likeness.ODD_CELLS:
        return False
    is_numbered = any(heading.number for heading in _headings(table, further.column))
    return field.varies or is_numbered or first.likeness is Likeness.PARTLY or further.is_as_good_as(first)


def _is_far_fetched(table: Table, kind: TableKind, one: _Candidate) -> bool:
    """One word in common, as "Flow rate" has with a failure rate, does not bring in a number that is not needed."""
    field = kind.fields[one.field]
    is_optional = field.holds is holds_numbers and not field.repeats and not kind.requires(one.field)
    shared_words = len(table.heading(one.column).words) - one.unexplained
    return is_optional and one.likeness is Likeness.PARTLY and shared_words == 1


def read_as(table: Table, kind: TableKind, answers: Mapping[int, str] | None = None) -> Reading:
    """`answers` gives the field of some columns, or "" for one that is to be left out."""
    answers = answers or {}
    roles, inferred, rivals = dict(answers), [], []
    firsts: dict[str, _Candidate] = {}
    settled = {name for name in answers.values() if name and not kind.fields[name].repeats}
    fields = enumerate(kind.fields.items())
    for one in sorted(one for rank, (name, field) in fields for one in _candidates(table, rank, name, field)):
        if one.column in roles or one.field in settled:
            continue
        if _is_far_fetched(table, kind, one):
            rivals.append(Question(one.column, one.field, f"it could be the {one.field}"))
            continue
        first = firsts.setdefault(one.field, one)
        if first is one or _continues(table, kind.fields[one.field], first, one):
            roles[one.column] = one.field
            if one.likeness in (Likeness.WORDIER, Likeness.PARTLY):
                inferred.append(one.column)
        elif one.is_as_good_as(first) and not kind.keeps_the_rest:
            reason = f'it could be the {one.field} just as well as "{table.columns[first.column]}"'
            rivals.append(Question(one.column, "", reason, kind.requires(one.field)))
    named = tuple(roles.get(column, "") for column in range(len(table.columns)))
    final = tuple(answers.get(column, role) for column, role in enumerate(kind.evident(table, named)))
    inferred = [column for column, role in enumerate(final) if role and (column in inferred or role != named[column])]
    rivals = [one for one in rivals if not final[one.column] and not (one.guess and one.guess in final)]
    asked: dict[int, Question] = {}
    for question in sorted((*rivals, *kind.questions(table, final)), key=lambda one: (one.column, not one.matters)):
        if question.column not in answers:
            asked.setdefault(question.column, question)
    questions = tuple(asked.values())
    return Reading(table, kind, final, questions, tuple(inferred), frozenset(answers))
