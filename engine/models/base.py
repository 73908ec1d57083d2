"""What every kind of model offers to every analysis."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..study.laws import Array, Values
from ..study.records import Model
from ..study.schema import Study
from .concerns import Concern
from .independence import Party
from .influence import Influences

PER_YEAR = "per year"
PROBABILITY = "probability"


@dataclass(frozen=True)
class Measure:
    """A named result of a model."""

    id: str
    name: str
    unit: str
    model: str
    key: str
    headline: bool = False
    parts: tuple[Measure, ...] = ()
    """Measures that add up to this one, such as each end event's share of an expected loss."""
    frequency: Measure | None = None
    """For an expected consequence: how often it arises."""
    higher_is_better: bool = False
    is_commercial: bool = False
    """Whether it is lost running time or repairs, and so no harm unless the study says so."""

    @property
    def sign(self) -> int:
        """The measure times this is to be minimised."""
        return -1 if self.higher_is_better else 1

    @property
    def amount_unit(self) -> str:
        """Its unit without "per year"."""
        return self.unit.removesuffix(PER_YEAR).strip()

    @property
    def priced_unit(self) -> str:
        """What a money value for it is a value of."""
        return self.amount_unit.replace(PROBABILITY, "") or "events"


class CompiledModel[M: Model]:
    """A model as a vectorised function from parameter values to measures.

    Making one must be cheap and must work for an unfinished model. `evaluate` is only called for a finished one, from
    any thread.
    """

    def __init__(self, study: Study, model: M) -> None:
        self.study = study
        self.model = model

    @cached_property
    def measures(self) -> tuple[Measure, ...]:
        return self.describe()

    @property
    def main(self) -> Measure:
        """The one measure to look into, where there is room for only one."""
        return self.measures[0]

    def describe(self) -> tuple[Measure, ...]:
        """One measure for each of the model's `measure_keys`, the most telling first."""
        raise NotImplementedError

    def evaluate(self, values: Values, keys: Sequence[str]) -> Mapping[str, Array]:
        """At least the measures with these keys, one value for each sample. All arrays in `values` have one length."""
        raise NotImplementedError

    @property
    def ages(self) -> bool:
        """Whether its results differ from year to year. It then reads the `Window` among its values."""
        return False

    def prepare(self, samples: int) -> None:
        """Get ready to evaluate this many samples."""

    def influences(self, key: str, signed: Callable[[str], bool]) -> Influences | None:
        """How a measure depends on each parameter that it uses; None if the model cannot say.

        `signed` tells whether a parameter is known not to be negative.
        """
        return None

    def compared(self) -> Iterator[tuple[Party, Party]]:
        """Each cause or safeguard, with each safeguard whose independence of it this model judges."""
        return iter(())

    def warnings(self, values: Values) -> list[str]:
        """What a reader of the results should know, given the best estimates."""
        return []

    def concerns(self, values: Values) -> Iterator[Concern]:
        """Likewise, where the user can do something about it."""
        return iter(())

    def side_effects(self, values: Values, original: CompiledModel[Any], original_values: Values) -> list[str]:
        """What a change to the model has also changed, where a reader would not expect it."""
        return []

    def measure(self, key: str, name: str, unit: str, **more: Any) -> Measure:
        return Measure(self.model.measure_id(key), name, unit, self.model.id, key, **more)
