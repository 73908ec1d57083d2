"""Static fault trees in Galileo's .dft format. Dynamic gates are refused by name."""

import re
from collections.abc import Iterator
from pathlib import PurePath

from ..study.errors import BowknotError, Problem
from ..study.fault_trees import Event, FaultTree, Gate
from ..study.laws import Probability, Rate
from ..study.parameters import Parameter
from ..study.records import NON_NEGATIVE, PROBABILITY, Element
from ..study.schema import Study
from .numbers import parse_number

_TOKEN = re.compile(r'//[^\n]*|/\*(?:.*?\*/|.*)|"[^"\n]*"|[;=]|[^\s;="]+|"', re.DOTALL)
_VOTE = re.compile(r"(\d{1,6})of(\d{1,6})|vot(\d{1,6})")
_DYNAMIC = re.compile(r"(pand|por|seq|fdep|pdep|csp|wsp|hsp|spare|mutex|rdep)([-<=_].*)?")
# Dormancy only matters under a spare gate. The others change nothing at these values.
_HARMLESS = {"dorm": None, "cov": 1, "res": 0, "repl": 1, "repair": 0, "phases": 1}


def read_galileo(text: str, file: str) -> Study:
    """Rates are per hour."""
    tops, elements, problems = [], list[Element](), list[Problem]()
    for line, words in _statements(text):
        try:
            if '"' in words or '""' in words or len(words) < 2:
                raise BowknotError("", "this statement is incomplete", 'Write it like "Top" or "A" "B";')
            if words[0].lower() == "toplevel" and len(words) == 2:
                tops.append(words[1].strip('"'))
            else:
                elements += _element(words[0].strip('"'), words[1:])
        except BowknotError as error:
            problems += error.within(f"{file}, line {line}").problems
    if len(tops) != 1:
        problems.append(Problem(file, f"it has {len(tops)} toplevel statements", 'Give one, such as toplevel "Top";'))
    if problems:
        raise BowknotError.of(problems)
    try:
        return Study.made(
            {
                name: [e for e in elements if isinstance(e, kind)]
                for name, kind in (("parameters", Parameter), ("events", Event), ("gates", Gate))
            }
            | {"name": PurePath(file).stem, "models": [FaultTree(id=tops[0], top=tops[0])]}
        )
    except BowknotError as error:
        raise error.within(file) from None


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


def _element(name: str, words: list[str]) -> list[Element]:
    kind, title = words[0].lower(), name.replace("_", " ")
    if _DYNAMIC.fullmatch(kind):
        raise BowknotError(
            "", f'"{name}" is a dynamic gate, {words[0]}, which is not supported', "Only and, or and k-of-n are."
        )
    if "=" in words:
        return _event(name, title, words)
    inputs, vote = tuple(word.strip('"') for word in words[1:]), _VOTE.fullmatch(kind)
    if kind in ("and", "or"):
        return [Gate.made({"id": name, "name": title, "kind": kind, "inputs": tuple(dict.fromkeys(inputs))})]
    if not vote:
        raise BowknotError("", f'"{name}" has the unknown type {words[0]}', "Use and, or, or one such as 2of3.")
    if vote[2] and int(vote[2]) != len(inputs):
        raise BowknotError("", f'"{name}" is {kind}, but has {len(inputs)} inputs', "Correct one of the two.")
    return [Gate(id=name, name=title, kind="at_least", k=int(vote[1] or vote[3]), inputs=inputs)]


def _event(name: str, title: str, words: list[str]) -> list[Element]:
    if len(words) % 3 or set(words[1::3]) != {"="} or len(set(words[::3])) < len(words) // 3:
        raise BowknotError("", f'"{name}" is not a list of name=value, each once', "Check for a missing semicolon.")
    given = {
        key.lower(): parse_number(value, f'"{name}", {key}') for key, value in zip(words[::3], words[2::3], strict=True)
    }
    stated = [key for key, value in given.items() if key not in _HARMLESS or _HARMLESS[key] not in (None, value)]
    if stated not in (["prob"], ["lambda"]):
        cause = f'"{name}" has {" and ".join(stated) or "no value"}, which is not supported'
        raise BowknotError("", cause, "Give it either prob or lambda.")
    value, is_rate = given[stated[0]], stated == ["lambda"]
    if fault := (NON_NEGATIVE if is_rate else PROBABILITY).fault(value):
        raise BowknotError("", f'{stated[0]}={value:g} of "{name}" {fault}', "Correct it.")
    law = Rate(rate=name) if is_rate else Probability(probability=name)
    return [Parameter(id=name, name=title, value=value, unit=law.main_ref.unit), Event(id=name, name=title, law=law)]
