"""What an amount of money is likely to mean, at the moment that it comes in."""

import re

from ..study.alternatives import Alternative
from ..study.purchases import NEARLY_THE_PRICE, capital_and_replacements
from ..study.schema import Study
from .words import plain_words

_DOING_NOTHING = re.compile(r"(do|doing) nothing|no action|status quo|baseline|as (it )?is|business as usual")
_INJURY = re.compile(r"\b(deaths?|harm|fatalit(y|ies)|li(fe|ves)|injur(y|ies)|casualt(y|ies))\b")


def means_doing_nothing(name: str) -> bool:
    return bool(_DOING_NOTHING.fullmatch(plain_words(name)))


def is_plainly_injury(words: str) -> bool:
    return bool(_INJURY.search(plain_words(words)))


def with_small_capitals_as_extra(before: Study, after: Study) -> Study:
    """Once an alternative has both, a capital that could not pay for its replacements comes on top of them."""

    def suggested(alternative: Alternative) -> Alternative:
        amounts, earlier = capital_and_replacements(after, alternative), before.index.elements.get(alternative.key)
        is_new = not (isinstance(earlier, Alternative) and capital_and_replacements(before, earlier))
        is_small = amounts is not None and amounts[0] < NEARLY_THE_PRICE * amounts[1]
        return alternative.changed(capital_is_extra=True) if is_new and is_small else alternative

    if not any(alternative.pays_for_replacements for alternative in after.alternatives):
        return after
    alternatives = tuple(map(suggested, after.alternatives))
    return after if alternatives == after.alternatives else after.changed(alternatives=alternatives)
