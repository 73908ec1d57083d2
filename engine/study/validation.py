"""What makes a study invalid, and what only leaves it unfinished."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ..digits import format_number
from .contents import Contents
from .errors import Problem
from .parameters import Parameter
from .records import Element, Lookup, marked_fields


def faults(study: Contents) -> Iterator[Problem]:
    yield from faults_among(study, list(study.elements()))
    pairs = [frozenset((entry.first, entry.second)) for entry in study.correlations]
    times_given = Counter(pairs)
    for entry, pair in zip(study.correlations, pairs, strict=True):
        if len(pair) == 1 or times_given[pair] > 1:
            names = " with ".join(f'"{study.parameter(name).title}"' for name in (entry.first, entry.second))
            yield Problem("Correlations", f"{names} is given twice or is one input", "Give each pair of inputs once.")
    if study.matrix:
        yield from (Problem("Risk matrix", *fault[:2]) for fault in study.matrix.faults())


def faults_among(study: Lookup, elements: Sequence[Element]) -> Iterator[Problem]:
    """The faults that these elements have of their own, and those of the parameters among them in any of their uses."""
    for parameter in elements:
        if isinstance(parameter, Parameter):
            yield from _range_faults(study, parameter)
    for element in elements:
        for fault in element.faults(study):
            yield element.problem(*fault)
    yield from _repeated_members(elements)


def _repeated_members(elements: Sequence[Element]) -> Iterator[Problem]:
    """A component or a cause that is listed twice would silently count twice."""
    for element in elements:
        if element.space not in ("parameter", "node", "group"):
            for field, ref in marked_fields(type(element)).items():
                if isinstance(held := getattr(element, field), tuple) and len(set(held)) < len(held):
                    twice = Counter(held).most_common(1)[0][0]
                    yield element.problem(f'it lists the {ref.label} "{twice}" twice', "Keep one.")


def _range_faults(study: Lookup, parameter: Parameter) -> Iterator[Problem]:
    best = None if parameter.set_as == "times" else parameter.value
    stated = (("", best), ("low ", parameter.low), ("high ", parameter.high))
    for user, ref in study.index.uses(parameter.key):
        for which, value in stated:
            if value is not None and (fault := ref.domain.fault(value)):
                named = "" if parameter.id == user.id else f' ("{parameter.title}")'
                yield user.problem(f"{which}{ref.label} {format_number(value, 15)}{named} {fault}", ref.domain.cure)
                return
        if ref.domain.ends_only and parameter.shape:
            yield user.problem(f"its {ref.label} has an uncertainty", ref.domain.cure)


def missing(study: Contents) -> Iterator[Problem]:
    for element, ref in study.index.blanks:
        yield element.problem(f"its {ref.label} is missing", "Enter it." if ref.space == "parameter" else "Choose one.")
    for parameter in study.parameters:
        if parameter.value is None and not parameter.derived:
            for user, ref in study.index.users.get(parameter.key, ()):
                if user.space != "alternative":
                    named = "" if parameter.id == user.id else f' ("{parameter.title}")'
                    yield user.problem(f"its {ref.label}{named} has no value", "Enter it.")
    for element in study.elements():
        for gap in element.gaps(study):
            yield element.problem(*gap)
