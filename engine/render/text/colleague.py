"""A colleague's changes in words, and what taking some of them would do."""

from collections.abc import Callable, Iterator
from datetime import datetime
from typing import Any

from ...analysis.monte_carlo import Plan
from ...formats.numbers import format_count
from ...merging.comparison import Change, Comparison
from ...merging.deltas import Delta, Mark
from ...merging.exchange import Exchange
from ...merging.members import by_identity
from ...merging.ties import ESTIMATE
from ...models.compiled import CompiledStudy
from ...sheets.changes import subject_title
from ...study.alternatives import Alternative, Override, Renewal
from ...study.bow_ties import BowTie
from ...study.fault_trees import Forced
from ...study.hazop import HazopRow
from ...study.parameters import Parameter
from ...study.records import Element, Record, capital, references
from ...study.review import Comment
from ...study.schema import Study
from .decisions import stated
from .held import estimate_words, field_words, held_words, list_words, record_words
from .history import BEST_CHOICE, results_compared
from .lead import Lead, Status
from .standing import Standing

_WHY_ALL_ARE_ASKED = {
    "older": "You have had a later file from this colleague already, so this one may take back their later work.",
    "unknown": "No version is known that both came from, so their changes cannot be told from yours.",
    "unrelated": "This looks like another study altogether. To work on it, open it from the study's menu instead.",
}


def exchange_lead(exchange: Exchange) -> Lead:
    comparison = exchange.comparison
    if not comparison.changes:
        return Lead("Their file is the same as your study")
    if exchange.relation != "shared" or comparison.base is None:
        why = _WHY_ALL_ARE_ASKED[exchange.relation]
        remark = f"{why} Every difference is listed, and yours stays unless you choose theirs."
        status = Status("Another study", "bad") if exchange.relation == "unrelated" else None
        return Lead(f"Their file has {format_count(len(comparison.changes), 'difference')}", (), status, (remark,))
    offered = len(comparison.offered)
    clashes = sum(change.author == "both" for change in comparison.offered)
    verdict = f"Their file has {format_count(offered, 'change')}" if offered else "Their file has nothing new"
    if clashes:
        verdict += f", and {clashes} {'clashes' if clashes == 1 else 'clash'} with yours"
    return Lead(verdict)


def since_words(comparison: Comparison) -> str:
    """Say from when the changes are counted, and how many of mine stay as they are."""
    if comparison.base is None:
        return ""
    try:
        saved = datetime.fromisoformat(comparison.base.came_from[-1].saved).astimezone()
        words = f"Counted from the version of {saved:%Y-%m-%d %H:%M}, which you both had."
    except ValueError, OverflowError:
        words = "Counted from the last version that you both had."
    if own := len(comparison.changes) - len(comparison.offered):
        words += f" {capital(format_count(own, 'change'))} of your own {'stays' if own == 1 else 'stay'}."
    return words


def change_rows(comparison: Comparison, change: Change) -> list[dict[str, str]]:
    """Give a row for each thing that the change touches. A clash also says what a value was before."""
    deltas = [delta for delta in change.deltas if delta.field != "unconfirmed"] or list(change.deltas)
    if deltas[0].field == "accepted":
        counts = (str(len(study.accepted)) for study in (comparison.mine, comparison.theirs))
        return [dict(zip(("What", "Yours", "Theirs"), ("Checks answered as assumed", *counts), strict=True))]
    # What is new or deleted says most about the change, and its numbers follow it.
    deltas.sort(key=lambda delta: (not delta.is_whole_element, delta.field == "parameters"))
    rows = {}
    for delta in _without_repeated_numbers(comparison, deltas):
        row = {
            "What": _subject(comparison, delta),
            "Yours": _side_words(comparison.mine, delta, delta.mine, 0),
            "Theirs": _side_words(comparison.theirs, delta, delta.theirs, 1),
        }
        if change.author == "both" and (was := _base_words(comparison, delta)):
            row["Was"] = was
        if row["Yours"] == row["Theirs"]:
            row["Theirs"] += " (differs in a detail that is too fine to show)"
        # All the fields of one estimate give the same row.
        rows[delta.path[:2] if _is_estimate(delta) else delta.path] = row
    return list(rows.values())


def _without_repeated_numbers(comparison: Comparison, deltas: list[Delta]) -> Iterator[Delta]:
    """The row of a new or deleted element gives its numbers, so they need no row unless there is more to say."""
    elements = (value for delta in deltas if delta.is_whole_element for value in delta.values)
    given = {
        target
        for element in elements
        if not isinstance(element, Parameter | BowTie | Alternative)
        for ref, target in references(element)
        if ref.space == "parameter"
    }
    for delta in deltas:
        study, value = _side_that_has(comparison, delta)
        is_given = delta.author != "both" and isinstance(value, Parameter) and value.id in given
        if not (is_given and record_words(study, value) == stated(value)):
            yield delta


def _side_that_has(comparison: Comparison, delta: Delta) -> tuple[Study, Any]:
    return (comparison.theirs, delta.theirs) if delta.mine is Mark.ABSENT else (comparison.mine, delta.mine)


def _is_estimate(delta: Delta) -> bool:
    return isinstance(delta.owners[-1][0], Parameter) and delta.field in ESTIMATE


def _title(study: Study, record: Record) -> str:
    if isinstance(record, Parameter):
        return study.input_titles[record.id]
    if isinstance(record, HazopRow) and record.node:
        return f"{record.name or 'Row'} ({study.index.elements['hazop_node', record.node].title})"
    return getattr(record, "title" if hasattr(record, "id") else "action", "")


def _subject(comparison: Comparison, delta: Delta) -> str:
    study, value = _side_that_has(comparison, delta)
    if delta.is_whole_element:
        return f'{"Input" if isinstance(value, Parameter) else capital(value.noun)} "{_title(study, value)}"'
    if isinstance(value, Comment):
        return f"Comment on {value.subject}" if value.about else "Comment on the whole study"
    names = [_title(comparison.mine, owner) for owner, _ in delta.owners[1:]]
    if delta.path[0] in ("economics", "matrix") and delta.path[1:]:
        names.append(field_words(study, str(delta.path[0])))
    field = field_words(delta.owners[-1][0], delta.field)
    if delta.is_order:
        names.append(f"order of {list_words(delta.field)}")
    elif isinstance(value, Override | Forced | Renewal):
        names.append(subject_title(study, value))
    elif delta.is_member and hasattr(value, "id"):
        names += [field, value.title]
    elif not _is_estimate(delta):
        names.append(field or ("how it fails" if delta.field == "law" else "owner and status"))
    return capital(", ".join(filter(None, names)))


def _side_words(study: Study, delta: Delta, value: Any, side: int) -> str:
    owner = delta.owners[-1][side]
    element = delta.owners[1][side] if delta.owners[1:] else None
    if value is Mark.ABSENT:
        return "not there"
    if isinstance(owner, Parameter) and _is_estimate(delta):
        return estimate_words(study, owner)
    if delta.is_order:
        return _order_words(study, delta, side)
    if isinstance(value, Element):
        return record_words(study, value) or "there"
    return held_words(study, owner, delta.field, value, element) or "there"


def _order_words(study: Study, delta: Delta, side: int) -> str:
    """List the stretch in which the two orders differ."""
    differing = [at for at, (mine, theirs) in enumerate(zip(delta.mine, delta.theirs, strict=True)) if mine != theirs]
    owner = delta.owners[-1][side]
    members = by_identity(getattr(owner, delta.field))
    stretch = (members[key] for key in (delta.mine, delta.theirs)[side][differing[0] : differing[-1] + 1])
    return "; ".join(
        _title(study, member) if hasattr(member, "id") else held_words(study, owner, delta.field, member)
        for member in stretch
    )


def _base_words(comparison: Comparison, delta: Delta) -> str:
    """Say what a number or a text was. For anything else, yours and theirs say enough."""
    base, owner = comparison.base, delta.owners[-1][0]
    if base is None:
        return ""
    parameter = owner if _is_estimate(delta) else delta.base
    if isinstance(parameter, Parameter):
        was = base.index.elements.get(parameter.key)
        return estimate_words(base, was) if isinstance(was, Parameter) else ""
    return held_words(base, owner, delta.field, delta.base) if isinstance(delta.base, str | float | int) else ""


def effect_rows(mine: Study, merged: Study, progress: Callable[[float], None] | None = None) -> list[dict[str, str]]:
    """Give the study's verdict before and after, and then the headline results, with those that move first."""
    before, after = (Standing(CompiledStudy(study), Plan()).lead(progress).verdict for study in (mine, merged))
    results = sorted(results_compared(mine, merged), key=lambda result: result[1] == result[2])
    # Where the verdict is the choice of an alternative, that needs no second row.
    results = [row for row in results if not (row[0] == BEST_CHOICE and row[1] in before and row[2] in after)]
    return [
        {"Result": name, "Now": old, "With your choices": "The same" if new == old else new}
        for name, old, new in (("Verdict", before, after), *results)
    ]
