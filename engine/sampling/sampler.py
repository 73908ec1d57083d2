"""Turning the parameters' distributions into samples that stay inside their valid ranges."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ..models.compiled import MeasureFunction
from ..study.errors import BowknotError
from ..study.laws import Array
from ..study.parameters import Parameter
from ..study.schema import Study
from .batches import batch_of, route
from .marginals import Marginal
from .scores import Method, Scores

METHOD_TITLES: dict[Method, str] = {"plain": "Plain random", "latin_hypercube": "Latin hypercube"}
# Enough to make each call's own cost small, and few enough to stay in the processor's cache.
_VALUES_IN_A_BATCH = 1 << 16


def marginal(study: Study, parameter: Parameter) -> Marginal | None:
    """None for a parameter that is certain."""
    if unfinished := parameter.unfinished_uncertainty():
        raise parameter.error(*unfinished)
    family = parameter.family()
    return None if family is None else Marginal(parameter, family, study.index.domain(parameter.id))


class Drawing:
    """Some marginals, prepared together to be drawn in chunks of about `chunk_size` trials, from any thread."""

    def __init__(self, study: Study, marginals: Sequence[Marginal], seed: int, method: Method, chunk_size: int) -> None:
        ordered = sorted(marginals, key=route)
        self.ids = [one.parameter.id for one in ordered]
        """The parameters, in the order of the rows that are drawn."""
        self._scores = Scores(study, [one.parameter.stream for one in ordered], seed, method)
        self._spans: list[slice] = []
        most_rows = max(1, _VALUES_IN_A_BATCH // chunk_size)
        for _, group in groupby(range(len(ordered)), lambda row: route(ordered[row])):
            alike = list(group)
            self._spans += [slice(start, min(start + most_rows, alike[-1] + 1)) for start in alike[::most_rows]]
        self._batches = [batch_of(ordered[span]) for span in self._spans]

    def fill(self, chunk: int, values: Array) -> None:
        """Write a chunk's draws into [parameter, trial]."""
        all_scores = self._scores.rows(chunk, values.shape[1], self._spans)
        for span, batch, scores in zip(self._spans, self._batches, all_scores, strict=True):
            batch.fill(scores, values[span])


class Sampler:
    """Draws of a function's uncertain parameters. One error lists all that cannot be sampled."""

    def __init__(self, function: MeasureFunction) -> None:
        self._study, parameters = function.study, function.parameters
        if unfinished := [p.problem(*fault) for p in parameters if (fault := p.unfinished_uncertainty())]:
            raise BowknotError.of(unfinished)
        self.marginals = [found for parameter in parameters if (found := marginal(self._study, parameter))]
        self._opinions = [p for p in parameters if (p.fuzzy or p.evidence) and not p.shape]
        self._function = function
        self.inputs = tuple(one.parameter for one in self.marginals)
        streams = {parameter.stream for parameter in self.inputs}
        self.correlations = [c for c in self._study.correlations if c.rank and {c.first, c.second} <= streams]

    def draw(self, seed: int, chunk: int, size: int, method: Method) -> dict[str, Array]:
        drawing = Drawing(self._study, self.marginals, seed, method, size)
        values = np.empty((len(self.marginals), size))
        drawing.fill(chunk, values)
        return dict(zip(drawing.ids, values, strict=True))

    def warnings(self) -> list[str]:
        """The models' own, then those about their inputs."""
        slight = [one for one in self.marginals if one.barely_truncated]
        found = [*self._function.warnings, *(text for one in self.marginals for text in one.warnings())]
        if slight:
            others = f" and {len(slight) - 1} more" if len(slight) > 1 else ""
            found.append(
                f"{slight[0].parameter.place}{others}: under a billionth of the distribution lies outside the valid "
                "range and is cut off."
            )
        return found + held_fixed(self._opinions, "experts' opinions but no range or distribution")


def held_fixed(parameters: Sequence[Parameter], reason: str) -> list[str]:
    """The warning for uncertainty that an analysis cannot use."""
    if not parameters:
        return []
    others = f" and {len(parameters) - 1} more" if parameters[1:] else ""
    return [f'"{parameters[0].title}"{others}: with {reason}, held at the best estimate here.']
