from collections.abc import Iterator
from typing import TYPE_CHECKING, Self

from .records import Element, Fault, Record

if TYPE_CHECKING:
    from .parameters import Parameter
    from .schema import Study


class Scale(Element):
    space = "scale"
    noun = "linguistic scale"


class FuzzyNumber(Record):
    def scaled(self, factor: float) -> Self:
        raise NotImplementedError

    def faults(self, parameter: "Parameter", study: "Study") -> Iterator[Fault]:
        return iter(())


class Evidence(Record):
    def faults(self, parameter: "Parameter", study: "Study") -> Iterator[Fault]:
        return iter(())
