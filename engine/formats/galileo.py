"""Static fault trees in Galileo's .dft format. Dynamic gates are refused by name."""

import math
import re
from collections.abc import Iterator
from pathlib import PurePath

from ..study.errors import BowknotError, Problem
from ..study.fault_trees import Event, FaultTree, Gate
from ..study.laws import AnyLaw, Probability, Rate, Repairable, WeibullLife
from ..study.parameters import Parameter
from ..study.records import NON_NEGATIVE, POSITIVE, PROBABILITY, Element
from ..study.schema import Study
from .numbers import parse_number

_TOKEN = re.compile(r'//[^\n]*|/\*(?:.*?\*/|.*)|"[^"\n]*"|[;=]|[^\s;="]+|"', re.DOTALL)
_VOTE = re.compile(r"(\d{1,6})of(\d{1,6})|vot(\d{1,6})")
_DYNAMIC = re.compile(r"(pand|por|seq|fdep|pdep|csp|wsp|hsp|spare|mutex|rdep)([-<=_].*)?")
# Dormancy only matters under a spare gate. The others change nothing at these values.
_HARMLESS = {"dorm": None, "cov": 1, "res": 0, "repl": 1, "repair": 0, "phases": 1}
_DOMAINS = {"prob": PROBABILITY, "lambda": NON_NEGATIVE, "repair": POSITIVE, "rate": POSITIVE, "shape": POSITIVE}
_UNSUPPORTED = {
    "mean": "a lognormal life",
    "stddev": "a lognormal life",
    "phases": "an Erlang life",
    "cov": "imperfect coverage",
    "res": "restoration",
    "repl": "replication",
    "interval": "periodic inspection",
}
_REPAIRED = (
    "Events with repair give the probability of being failed at the end of the operating period "
    "(unavailability). Tools that report "
    "the probability of having failed at any time before it (unreliability) give more."
)
_RATE_AS_LIFE = (
    "A Weibull rate of 1 or more is read as the characteristic life in hours, as Storm reads it: "
    "1 - exp(-(t/rate)^shape). If it is meant per hour, enter 1/rate as the event's life."
)
_RATE_PER_HOUR = (
    "A Weibull rate below 1 is read as per hour: 1 - exp(-(rate t)^shape). Storm would take it as the characteristic "
    "life. If that is meant, enter it as the event's life."
)


def read_galileo(text: str, file: str) -> tuple[Study, list[str]]:
    """Rates are per hour. Also gives warnings."""
    tops, elements, problems, warnings = [], list[Element](), list[Problem](), list[str]()
    for line, words in _statements(text):
        try:
            if '"' in words or '""' in words or len(words) < 2:
                raise BowknotError("", "this statement is incomplete", 'Write it like "Top" or "A" "B";')
            if words[0].lower() == "toplevel" and len(words) == 2:
                tops.append(words[1].strip('"'))
            else:
                elements += _element(words[0].strip('"'), words[1:], warnings)
        except BowknotError as error:
            problems += error.within(f"{file}, line {line}").problems
    if len(tops) != 1:
        problems.append(Problem(file, f"it has {len(tops)} toplevel statements", 'Give one, such as toplevel "Top";'))
    if problems:
        raise BowknotError.of(problems)
    try:
        study = Study.made(
            {
                name: [e for e in elements if isinstance(e, kind)]
                for name, kind in (("parameters", Parameter), ("events", Event), ("gates", Gate))
            }
            | {"name": PurePath(file).stem, "models": [FaultTree(id=tops[0], top=tops[0])]}
        )
    except BowknotError as error:
        raise error.within(file) from None
    return study, list(dict.fromkeys(warnings))


def _statements(text: str) -> Iterator[tuple[int, list[str]]]:
    words, line, counted, first = list[str](), 1, 0, 1
    for token in _TOKEN.finditer(text):
        line, counted = line + text.count("\n", counted, token.start()), token.start()
        if token[0] == ";" and words:
            yield first, words
            words = []
        elif not token[0].startswith(("//", "/*", ";")):
            first = first if words else line
            words.append(token[0])
    if words:
        yield first, words


def _element(name: str, words: list[str], warnings: list[str]) -> list[Element]:
    kind, title = words[0].lower(), name.replace("_", " ")
    if _DYNAMIC.fullmatch(kind):
        raise BowknotError(
            "", f'"{name}" is a dynamic gate, {words[0]}, which is not supported', "Only and, or and k-of-n are."
        )
    if "=" in words:
        return _event(name, title, _values(name, words), warnings)
    inputs, vote = tuple(word.strip('"') for word in words[1:]), _VOTE.fullmatch(kind)
    if kind in ("and", "or"):
        return [Gate.made({"id": name, "name": title, "kind": kind, "inputs": tuple(dict.fromkeys(inputs))})]
    if not vote:
        raise BowknotError("", f'"{name}" has the unknown type {words[0]}', "Use and, or, or one such as 2of3.")
    if vote[2] and int(vote[2]) != len(inputs):
        raise BowknotError("", f'"{name}" is {kind}, but has {len(inputs)} inputs', "Correct one of the two.")
    return [Gate(id=name, name=title, kind="at_least", k=int(vote[1] or vote[3]), inputs=inputs)]


def _values(name: str, words: list[str]) -> dict[str, float]:
    """An event's values, without those that change nothing."""
    keys = [key.lower() for key in words[::3]]
    if len(words) % 3 or set(words[1::3]) != {"="} or len(set(keys)) < len(keys):
        raise BowknotError("", f'"{name}" is not a list of name=value, each once', "Check for a missing semicolon.")
    given = {key: parse_number(text, f'"{name}", {key}') for key, text in zip(keys, words[2::3], strict=True)}
    stated = {key: value for key, value in given.items() if key not in _HARMLESS or _HARMLESS[key] not in (None, value)}
    for key, value in stated.items():
        if key in _UNSUPPORTED:
            cause = f'"{name}" has {_UNSUPPORTED[key]} ({key}={value:g}), which is not supported'
            raise BowknotError("", cause, "Give its probability at the end of the operating period as prob instead.")
        if key in _DOMAINS and (fault := _DOMAINS[key].fault(value)):
            raise BowknotError("", f'{key}={value:g} of "{name}" {fault}', "Correct it.")
    return stated


def _event(name: str, title: str, stated: dict[str, float], warnings: list[str]) -> list[Element]:
    """The event and its parameters. The main one has the event's id."""
    parameters = list[Element]()

    def held(value: float, unit: str, part: str = "") -> str:
        if math.isinf(value):
            raise BowknotError("", f'a rate of "{name}" is too small to be stored as a time', "Stay above 1e-300.")
        parameter_id = f"{name}#{part.split()[0]}" if part else name
        parameters.append(
            Parameter(id=parameter_id, name=f"{title}: {part}" if part else title, value=value, unit=unit)
        )
        return parameter_id

    law: AnyLaw
    if set(stated) == {"prob"}:
        law = Probability(probability=held(stated["prob"], "probability"))
    elif set(stated) == {"lambda"}:
        law = Rate(rate=held(stated["lambda"], "per hour"))
    elif set(stated) == {"lambda", "repair"}:
        rate = held(stated["lambda"], "per hour")
        law = Repairable(rate=rate, repair_time=held(1 / stated["repair"], "hours", "repair time"))
        warnings.append(_REPAIRED)
    elif set(stated) == {"rate", "shape"}:
        # The word is used both for the life and for its inverse. Only one of the two gives a life of an hour or more.
        is_life = stated["rate"] >= 1
        life = held(stated["rate"] if is_life else 1 / stated["rate"], "hours")
        law = WeibullLife(scale=life, shape=held(stated["shape"], "", "shape"))
        warnings.append(_RATE_AS_LIFE if is_life else _RATE_PER_HOUR)
    else:
        cause = f'"{name}" has {" and ".join(stated) or "no value"}, which is not supported'
        raise BowknotError("", cause, "Give it prob, lambda, lambda and repair, or a Weibull life's rate and shape.")
    return [*parameters, Event(id=name, name=title, law=law)]
