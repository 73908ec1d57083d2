"""Open checks in words."""

from collections.abc import Iterable

from ...checks import Check
from ...checks.effects import Effect
from ...formats.numbers import format_quantity

_MOST_EFFECTS = 2


def _effect_words(effect: Effect) -> str:
    case = " today" if effect.is_today else f' under "{effect.alternative.title}"' if effect.alternative else ""
    now, otherwise = (format_quantity(value, effect.measure.unit) for value in (effect.now, effect.otherwise))
    return f'"{effect.measure.name}"{case} would be {otherwise}, not {now}.'


def otherwise_words(check: Check) -> str:
    """What the other answer does to the most telling results."""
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
