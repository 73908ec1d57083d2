"""Open checks in words."""

from collections.abc import Iterable

from ...checks import Check
from ...checks.effects import Effect
from ...checks.verdicts import Verdict
from ...formats.numbers import format_quantity
from .speech import listed

_MOST_EFFECTS = 2


def _effect_words(effect: Effect) -> str:
    case = " today" if effect.is_today else f' under "{effect.alternative.title}"' if effect.alternative else ""
    now, otherwise = (format_quantity(value, effect.measure.unit) for value in (effect.now, effect.otherwise))
    return f'"{effect.measure.name}"{case} would be {otherwise}, not {now}.'


def _verdict_words(now: Verdict, other: Verdict) -> str:
    if other.best.id != now.best.id:
        return f'"{other.best.title}" would be best, not "{now.best.title}".'
    if not now.adds_up_as(other):
        changed = max(
            now.totals.keys() & other.totals.keys(), key=lambda name: abs(now.totals[name] - other.totals[name])
        )
        ours, theirs = (format_quantity(verdict.totals[changed], now.currency) for verdict in (now, other))
        return f'"{now.best.title}" would still be best. One total would be {theirs}, not {ours}.'
    names = listed(f'"{alternative.title}"' for alternative in other.called_for) if other.called_for else "No measure"
    return f"{names} would be reasonably practicable."


def otherwise_words(check: Check) -> str:
    """What the other answer does to the most telling results."""
    if check.verdicts:
        return _verdict_words(*check.verdicts)
    if check.doubt.bears_on == "ranges":
        return "Its range goes, which changes the expected totals and the chances."
    if not check.effects:
        return "Its effect is not worked out." if check.doubt.overrule else ""

    def telling(effect: Effect) -> tuple[bool, bool, bool]:
        return effect.alternative is not None, effect.is_today, not effect.measure.headline

    best = min(map(telling, check.effects))
    effects = [effect for effect in check.effects if telling(effect) == best]
    words = " ".join(map(_effect_words, effects[:_MOST_EFFECTS]))
    return f"{words} Other results change too." if len(effects) > _MOST_EFFECTS else words


def check_rows(checks: Iterable[Check]) -> list[dict[str, str]]:
    return [
        {
            "Question": check.doubt.question,
            "Assumed meanwhile": check.doubt.assumed,
            "Otherwise": f"{check.doubt.other}. {otherwise_words(check)}".strip(),
        }
        for check in checks
    ]
