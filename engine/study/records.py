"""What every part of a study is made of.

A field that names another element is marked with `Ref`. Validation, the list of what is missing, valid ranges,
renaming and deleting all follow those marks, so a new kind of model gets them without code of its own.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Self, get_args

import numpy as np
from numpy.typing import NDArray
from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError

from ..digits import format_given
from .errors import BowknotError, Problem
from .keys import Selection

Key = tuple[str, str]
"""An element's space ("parameter", "node", "group", "model", "alternative", ...) and its id."""
Fault = tuple[str, str] | tuple[str, str, Selection | None]
"""A cause, its cure, and optionally the part of the element that it concerns."""
Id = Annotated[str, StringConstraints(min_length=1)]
Day = Annotated[str, StringConstraints(pattern=r"^(\d{4}-\d\d-\d\d)?$")]


@dataclass(frozen=True)
class Domain:
    """The values that make sense for a number in a given use."""

    low: float = -math.inf
    high: float = math.inf
    excludes_low: bool = False
    ends_only: bool = False
    cure: str = ""

    def __and__(self, other: Domain) -> Domain:
        low = max(self.low, other.low)
        excluded = any(domain.excludes_low and domain.low == low for domain in (self, other))
        return Domain(low, min(self.high, other.high), excluded, self.ends_only or other.ends_only, self.cure)

    @property
    def is_fraction(self) -> bool:
        return (self.low, self.high) == (0, 1) and not self.ends_only

    def holds(self, values: NDArray[np.float64]) -> NDArray[np.bool_]:
        above_low = values > self.low if self.excludes_low else values >= self.low
        return np.isin(values, (self.low, self.high)) if self.ends_only else above_low & (values <= self.high)

    def fault(self, value: float) -> str | None:
        """How the value falls outside, in words, or None if it is inside."""
        if math.isnan(value):
            return "is not a number"
        if self.ends_only and value not in (self.low, self.high):
            return f"is neither {format_given(self.low)} nor {format_given(self.high)}"
        if value > self.high:
            return f"is above {format_given(self.high)}"
        if value < self.low:
            return f"is below {format_given(self.low)}"
        if value == self.low and self.excludes_low:
            return f"is not above {format_given(self.low)}"
        return None


MONEY = "¤"
"""In a field's unit, it stands for the study's currency."""
ANY_NUMBER = Domain()
NON_NEGATIVE = Domain(0, cure="Enter zero or more.")
POSITIVE = Domain(0, excludes_low=True, cure="Enter a number above zero.")
FRACTION = Domain(0, 1, cure="Enter a number from 0 to 1.")
PROBABILITY = Domain(0, 1, cure='Enter 0 to 1. If it is a rate per year, set its kind to "frequency".')
SWITCH = Domain(0, 1, ends_only=True, cure="A switch is 0 (off) or 1 (on), and has no range.")


@dataclass(frozen=True)
class Ref:
    """Marks a field that holds the id of another element, None, or a tuple of ids."""

    space: str
    label: str
    """What the field is called in messages and forms."""
    domain: Domain = ANY_NUMBER
    unit: str = ""
    required: bool = True
    """Whether the element is unfinished while the field is None."""
    vital: bool = False
    """Whether the record holding the field means nothing without it, and so goes when its target is deleted."""


def capital(words: str) -> str:
    """Unlike `str.capitalize`, it leaves the other letters alone."""
    return words[:1].upper() + words[1:]


def number(label: str, domain: Domain, unit: str = "", *, required: bool = True) -> Ref:
    """Marks a field that holds a parameter's id."""
    return Ref("parameter", label, domain, unit, required)


Amount = str | float | None
"""Money: a parameter's id, or a plain number that has no range or source."""


class Record(BaseModel):
    """An immutable piece of a study."""

    # Any limit on strings makes pydantic refuse a lone surrogate, which no file could hold.
    model_config = ConfigDict(
        str_min_length=0, frozen=True, extra="forbid", allow_inf_nan=False, ignored_types=(cached_property,)
    )

    def changed(self, **changes: Any) -> Self:
        """A validated copy with some fields replaced."""
        fields = {name: getattr(self, name) for name in _field_names(type(self))} | changes
        try:
            return type(self)(**fields)
        except ValidationError as error:
            raise self._refusal(error, self.place if isinstance(self, Element) else "") from None

    @classmethod
    def made(cls, fields: Mapping[str, Any], place: str = "") -> Self:
        """A record from values that a user gave."""
        try:
            return cls(**fields)
        except ValidationError as error:
            raise cls._refusal(error, place) from None

    @classmethod
    def _refusal(cls, error: ValidationError, place: str) -> BowknotError:
        return BowknotError.of(cls._problem(place, detail) for detail in error.errors())

    @classmethod
    def _problem(cls, place: str, detail: Mapping[str, Any]) -> Problem:
        name = str(detail["loc"][-1]) if detail["loc"] else ""
        title = name in cls.model_fields and cls.model_fields[name].title
        where = ", ".join(filter(None, (place, title or name.replace("_", " "))))
        if detail["type"] == "missing" or detail["input"] is None:
            return Problem(where, "it is empty", "Fill it in.")
        is_share = 1 in (detail.get("ctx", {}).get("le"), detail.get("ctx", {}).get("lt"))
        return Problem(
            where,
            detail["msg"].replace("Input should", "it must"),
            "For a percentage, add %." if is_share else "Correct it.",
        )


class Element(Record):
    """A record with an id, held in one of the study's lists."""

    space: ClassVar[str]
    noun: ClassVar[str]

    id: Id
    name: str = ""
    notes: str = ""

    @property
    def key(self) -> Key:
        return self.space, self.id

    @property
    def title(self) -> str:
        return self.name or self.id

    @property
    def place(self) -> str:
        """How messages name this element."""
        return f'{capital(self.noun)} "{self.title}"'

    def problem(self, cause: str, cure: str = "", part: Selection | None = None) -> Problem:
        return Problem(self.place, cause, cure, self.key, part)

    def error(self, cause: str, cure: str = "") -> BowknotError:
        return BowknotError.of([self.problem(cause, cure)])

    def faults(self, study: Lookup) -> Iterator[Fault]:
        """What makes the study invalid. Called once all references are known to resolve."""
        return iter(())

    def gaps(self, study: Lookup) -> Iterator[Fault]:
        """What is unfinished, beyond empty `Ref` fields. Such a study saves and draws but gives no result."""
        return iter(())


class Model(Element):
    """An element that compiles to named measures."""

    space = "model"
    noun = "model"

    measure_prefix: str | None = None
    """What stands before each measure's key in its id; by default the model's id and a slash."""

    def measure_keys(self) -> tuple[str, ...]:
        raise NotImplementedError

    def measure_id(self, key: str) -> str:
        """The measure with the empty key goes by the model's own id."""
        if not key:
            return self.id
        return (f"{self.id}/" if self.measure_prefix is None else self.measure_prefix) + key


Use = tuple[Element, Ref]
"""An element, and its field that refers to another."""


class References:
    """The elements by their keys, and the uses of each."""

    elements: dict[Key, Element]

    def uses(self, key: Key) -> Iterable[Use]:
        raise NotImplementedError

    def used_by(self, key: Key) -> list[Element]:
        return list({user.key: user for user, _ in self.uses(key)}.values())

    def domain(self, parameter: str) -> Domain:
        """The values that suit every use of a parameter."""
        domain = ANY_NUMBER
        for _, ref in self.uses(("parameter", parameter)):
            if ref.domain is not domain and ref.domain is not ANY_NUMBER:
                domain = ref.domain if domain is ANY_NUMBER else domain & ref.domain
        return domain


class Lookup:
    """All that an element may ask about the others when it looks for its own faults and gaps."""

    if TYPE_CHECKING:
        # Hidden from pydantic, which would take them for fields of a study.
        name: str

        @property
        def index(self) -> References: ...

    def elements(self) -> Iterator[Element]:
        raise NotImplementedError

    def find[E: Element](self, kind: type[E], element_id: str | None) -> E:
        """The element of this type with this id."""
        element = self.index.elements.get((kind.space, element_id or ""))
        if not isinstance(element, kind):
            raise self.lacks(kind.noun, element_id, [other.id for other in self.elements() if isinstance(other, kind)])
        return element

    def lacks(self, noun: str, wanted: str | None, known: list[str]) -> BowknotError:
        """The error for asking for an id that the study does not have."""
        listed = ", ".join(known[:12]) + (", …" if len(known) > 12 else "")
        return BowknotError(f'Study "{self.name}"', f'there is no {noun} "{wanted}"', f"It has: {listed or 'none'}.")

    def each[E: Element](self, kind: type[E], element_ids: Iterable[str]) -> list[E]:
        return [self.find(kind, element_id) for element_id in element_ids]


def plain(held: Any, left_out: str = "") -> Any:
    """As JSON holds it. Defaults are left out, except a record's kind, which says how to read the rest."""
    if isinstance(held, Record):
        return {
            name: plain(value, left_out)
            for name, field in type(held).model_fields.items()
            if name != left_out and ((value := getattr(held, name)) != field.default or name == "kind")
        }
    return [plain(item, left_out) for item in held] if isinstance(held, tuple) else held


def _holds_records(annotation: Any) -> bool:
    if isinstance(annotation, type) and issubclass(annotation, Record):
        return True
    return any(_holds_records(argument) for argument in get_args(annotation))


@cache
def _field_names(kind: type[Record]) -> tuple[str, ...]:
    return tuple(kind.model_fields)


@cache
def marked_fields(kind: type[Record]) -> dict[str, Ref]:
    """The fields of a record type that refer to other elements."""
    fields = kind.model_fields.items()
    return {name: mark for name, field in fields for mark in field.metadata if isinstance(mark, Ref)}


@cache
def nested_fields(kind: type[Record]) -> tuple[str, ...]:
    """The fields of a record type that may hold other records."""
    return tuple(name for name, field in kind.model_fields.items() if _holds_records(field.annotation))


def references(record: Record) -> Iterator[tuple[Ref, str | None]]:
    """Every reference in a record and the records inside it. Empty fields give None."""
    for name, ref in marked_fields(type(record)).items():
        held = getattr(record, name)
        for target in held if isinstance(held, tuple) else (held,):
            yield ref, target if isinstance(target, str) else None
    for name in nested_fields(type(record)):
        held = getattr(record, name)
        for inner in held if isinstance(held, tuple) else (held,):
            if isinstance(inner, Record):
                yield from references(inner)


Retarget = Callable[[str, str], str | None]
"""Given a space and an id: the id to use instead, or None to let go of it."""


def retargeted[R: Record](record: R, retarget: Retarget) -> R | None:
    """The record with its references redirected; None if it lost a vital one."""
    changes: dict[str, Any] = {}
    for name, ref in marked_fields(type(record)).items():
        held = getattr(record, name)
        if isinstance(held, tuple):
            moved = [(old, old and retarget(ref.space, old)) for old in held]
            changes[name] = tuple(new for old, new in moved if new or not old)
        elif isinstance(held, str):
            changes[name] = retarget(ref.space, held)
            if changes[name] is None and ref.vital:
                return None
    for name in nested_fields(type(record)):
        changes[name] = retargeted_field(getattr(record, name), retarget)
    same = all(value == getattr(record, name) for name, value in changes.items())
    return record if same else record.changed(**changes)


def retargeted_field(held: Any, retarget: Retarget) -> Any:
    """`retargeted` for whatever a field holds: a record, a tuple of them, or a plain value."""
    if isinstance(held, tuple):
        return tuple(kept for inner in held if (kept := retargeted_field(inner, retarget)) is not None)
    return retargeted(held, retarget) if isinstance(held, Record) else held
