"""What an answer rests on that a listener should not take on trust."""

import re
from collections.abc import Iterable
from typing import Any

from ...formats.numbers import format_whole
from ...study.alternatives import Alternative
from ...study.parameters import Parameter
from ...study.records import Model
from ...study.schema import Study
from .decisions import stated
from .speech import listed
from .summary import input_row

_INVENTED = re.compile(r"illustrative|synthetic|invented|placeholder|made.up", re.IGNORECASE)
_WEAKNESSES = {"illustrative": "at least partly illustrative", "unsourced": "without a source"}
_UNVALIDATED = {"pipeline": "a pipeline model that is for screening, and not validated"}


def weakness(parameter: Parameter) -> str:
    """ "illustrative", "unsourced", or empty."""
    if _INVENTED.search(parameter.source):
        return "illustrative"
    return "" if parameter.source.strip() or parameter.derived else "unsourced"


def grounds(inputs: Iterable[Parameter], models: Iterable[Any] = ()) -> str:
    """Empty where there is nothing to say."""
    kinds, sentences = [weakness(one) for one in inputs], []
    counts = {words: count for kind, words in _WEAKNESSES.items() if (count := kinds.count(kind))}
    if list(counts.values()) == [len(kinds)]:
        sentences.append(f"Every input behind this is {next(iter(counts))}.")
    elif counts:
        parts = (f"{count} {'is' if count == 1 else 'are'} {words}" for words, count in counts.items())
        sentences.append(f"Of the {len(kinds)} inputs behind this, {listed(parts)}.")
    used = {model.kind for model in models}
    return " ".join([*sentences, *(f"It rests on {words}." for kind, words in _UNVALIDATED.items() if kind in used)])


def _have(count: int) -> str:
    return {0: "none has", 1: "1 has"}.get(count, f"{format_whole(count)} have")


def input_facts(study: Study, parameter: Parameter, alternative: Alternative | None) -> dict[str, str]:
    """All that the study says for one number, with the notes on what uses it."""
    row = input_row(study, parameter)
    facts = {"Best estimate": row["Best estimate"], "Range": row["Uncertainty"]}
    own = study.under(alternative).index.elements.get(parameter.key)
    if alternative and isinstance(own, Parameter) and own != parameter:
        facts["Under this alternative"] = stated(own)
    facts["Source"] = parameter.source or ("" if parameter.derived else "none given")
    users = [one for one in study.index.used_by(parameter.key) if not isinstance(one, Model | Alternative)]
    keys = {one.key for one in users}
    barriers = [one for one in study.barriers if any(use.identity in keys for use in one.uses)]
    notes = dict.fromkeys((parameter.notes, *(one.notes for one in users), *(one.notes for one in barriers)))
    facts["Notes"] = "\n".join(filter(None, notes))
    return {name: words for name, words in facts.items() if words}
