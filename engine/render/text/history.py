"""How a study has moved, in words."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from ...analysis.monte_carlo import Plan
from ...decisions.kept import decided, recommended
from ...decisions.movement import Change, Movement
from ...formats.numbers import format_number, format_quantity
from ...logic.recent import Recent
from ...models.compiled import CompiledStudy
from ...study.differences import Difference, differences
from ...study.errors import BowknotError
from ...study.parameters import Parameter
from ...study.records import Element, Record, capital, marked_fields, plain, references
from ...study.schema import PAPERWORK, Study
from .decisions import stated
from .verdict import set_words

BEST_CHOICE = "Best choice"
_MOST_NAMED, _LONGEST, _LARGEST_SHARE = 3, 90, 3
_FIELDS = {"one_with": "same barrier as", "unrelated": "does not rely on", "is_failure": "is its failure"}
_FIELDS |= {"value": "", "low": "low end", "high": "high end", "care": "", "law": "", "economics": "costs"}
_WORDING = ("name",), ("notes",), ("source",)
_outcomes: Recent[dict[str, tuple[str, str]]] = Recent(500)


def _held_words(study: Study, held: Any, space: str = "") -> str:
    if held is None or held in ("", ()):
        return "none"
    if isinstance(held, bool):
        return "yes" if held else "no"
    if isinstance(held, float):
        return format_number(held, 6)
    if isinstance(held, tuple):
        return "; ".join(_held_words(study, one, space) for one in held)
    if isinstance(held, Record):
        if title := getattr(held, "id", None) and getattr(held, "title", None):
            return title
        marks = marked_fields(type(held))
        words = (
            f"{name.replace('_', ' ')} " * (name not in marks and name not in ("kind", "name", "status"))
            + _held_words(study, getattr(held, name), _space(held, name))
            for name in plain(held)
        )
        return ", ".join(words) or "none"
    referred = study.index.elements.get((space, held))
    return referred.title if referred else str(held)


def _whole_words(element: Element | None) -> str:
    if element is None:
        return "not there"
    return stated(element) if isinstance(element, Parameter) else element.noun


def _space(record: Record, field: str) -> str:
    mark = marked_fields(type(record)).get(field)
    return mark.space if mark else ""


def _member_title(study: Study, record: Record) -> str:
    """Its name, or else that of what it is about."""
    about = (_held_words(study, target, ref.space) for ref, target in references(record) if target)
    return getattr(record, "name", "") or next(about, "")


def difference_words(before: Study, after: Study, difference: Difference) -> tuple[str, str, str]:
    """What it is, what it was, and what it is now."""
    old, new = difference.old, difference.new
    if not difference.path:
        return (new or old).title, _whole_words(old), _whole_words(new)
    held: Any = after.index.elements[difference.element] if difference.element else after
    names, space = [held.title] if difference.element else [], ""
    for step in difference.path:
        if isinstance(step, int):
            held = held[step]
            names[-1] = _member_title(after, held) or names[-1]
        else:
            held, space = getattr(held, step), _space(held, step)
            names.append(_FIELDS.get(step, step.replace("_", " ")))
    was, now = _held_words(before, old, space), _held_words(after, new, space)
    if isinstance(old, tuple) and isinstance(new, tuple) and old and new and set(old) != set(new):
        gone, come = (tuple(one for one in these if one not in those) for these, those in ((old, new), (new, old)))
        was = _held_words(before, gone, space) if gone else "without it"
        now = _held_words(after, come, space) if come else "without it"
    return capital(", ".join(filter(None, names))), _shortened(was), _shortened(now)


def _shortened(words: str) -> str:
    return words if len(words) <= _LONGEST else f"{words[: _LONGEST - 1]}…"


def _share(moved: Movement | None, at: int) -> str:
    if moved is None or moved.parts is None or not moved.has_moved:
        return ""
    shares = [part / (moved.new - moved.old) for part in moved.parts]
    # Where changes nearly cancel, shares of what is left would run into thousands of per cent.
    if max(map(abs, shares)) > _LARGEST_SHARE:
        return ("+" if moved.parts[at] > 0 else "") + format_number(moved.parts[at], 3)
    return f"{round(100 * shares[at])} %"


def movement_rows(
    before: Study, after: Study, changes: Sequence[Change], movements: dict[str, Movement | None]
) -> list[dict[str, str]]:
    """The weightiest first. A change of several differences has its shares on its first row."""
    weighed = [(one.parts, abs(one.new - one.old)) for one in movements.values() if one and one.has_moved]

    def weight(at: int) -> float:
        return sum(abs(parts[at]) / whole for parts, whole in weighed if parts)

    rows = []
    for at in sorted(range(len(changes)), key=weight, reverse=True):
        shares = {name: share for name, moved in movements.items() if (share := _share(moved, at))}
        for difference in sorted(changes[at].differences, key=lambda one: one.path[-1:] in _WORDING):
            what, was, now = difference_words(before, after, difference)
            rows.append({"What": what, "Was": was, "Now": now, **shares})
            shares = dict.fromkeys(shares, "with the above")
    return rows


def revision_words(before: Study, after: Study, with_results: bool = True) -> str:
    """What one revision changed, and what that did to the headline results and the verdict."""
    changed = [one for one in differences(before, after) if one.element or one.path[0] not in PAPERWORK]
    if not changed:
        return "The model is unchanged."
    named = ["{}: {} → {}".format(*difference_words(before, after, one)) for one in changed[:_MOST_NAMED]]
    named += [f"and {len(changed) - _MOST_NAMED} more"] if changed[_MOST_NAMED:] else []
    if not with_results:
        return f"{'; '.join(named)}."
    moves = [f"{name}: {old} → {new}" for name, old, new in results_compared(before, after) if old != new]
    return f"{'; '.join(named)}.\n{'; '.join(moves) or 'No headline result moved'}."


def results_compared(before: Study, after: Study) -> list[tuple[str, str, str]]:
    """Give the name, the old words and the new of the best choice and of each headline result."""
    old, new, nothing = _outcome(before), _outcome(after), ("", "no result")
    return [((new.get(key) or old[key])[0], old.get(key, nothing)[1], new.get(key, nothing)[1]) for key in old | new]


def _outcome(study: Study) -> dict[str, tuple[str, str]]:
    return _outcomes.get((study.model_fingerprint, study.number_style), lambda: _work_out(study))


def _work_out(study: Study) -> dict[str, tuple[str, str]]:
    """An unfinished model has no result to report."""
    compiled, found = CompiledStudy(study), {}
    with suppress(BowknotError):
        if study.alternatives:
            decision = decided(study, Plan())
            found[""] = BEST_CHOICE, set_words(decision, recommended(decision).best)
    for measure in (one for one in compiled.measures.values() if one.headline):
        with suppress(BowknotError):
            words = format_quantity(compiled.values(measure.id)[measure.id], measure.unit)
            if (today := compiled.value_today(measure)) is not None:
                words = f"{format_quantity(today, measure.unit)} today ({words} as designed)"
            found[measure.id] = measure.name, words
    return found
