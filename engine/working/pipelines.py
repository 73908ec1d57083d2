"""The working of a pipeline: each segment's hits a year, times the chance that a hit makes it leak or rupture."""

from ..models.base import PER_YEAR, PROBABILITY
from ..models.pipeline import CompiledPipeline
from ..study.keys import PartKey
from ..study.pipelines import FACTORS, Pipeline, Segment
from ..study.records import marked_fields
from .quantities import Quantity
from .terms import product, total
from .worker import Worker

_KINDS = "leak", "rupture"
_KM_IN_A_UNIT = 1000
_INTEGRAL = "It is an integral over the sizes of gouges and dents, which Bowknot has worked out."


class PipelineWorker(Worker):
    compiled: CompiledPipeline

    def work_out(self, key: str) -> Quantity:
        (whole, segment_id), segments = PartKey.parse(key), self.compiled.segments
        if key in _KINDS:
            length = self.step("length", "Length of the route", "km", total(self._held(one.length) for one in segments))
            return self.as_result(key, self.result(f"{key}s_a_year") / length * _KM_IN_A_UNIT)
        if not segment_id:
            return self.as_result(key, total(self.result(str(PartKey(key, segment.id))) for segment in segments))
        segment = self.scope.study.find(Segment, segment_id)
        return self.as_result(key, self._hits(segment) * self._chance(whole.removesuffix("s_a_year"), segment))

    def _held(self, parameter_id: str | None) -> object:
        return self.scope.values[parameter_id]

    def _hits(self, segment: Segment) -> Quantity:
        held = self.model.hit_rate, segment.length, *filter(None, (getattr(segment, field) for field in FACTORS))
        formula = product(map(self._held, held)) / _KM_IN_A_UNIT
        return self.step(("hits", segment.id), f"{segment.title}: hits", PER_YEAR, formula)

    def _chance(self, kind: str, segment: Segment) -> Quantity:
        scope, model = self.scope, self.model
        numbers = scope.numbers(model.id)
        chances = scope.working.kept(
            ("hit", scope.compiled, scope.spans, model.id, segment.wall),
            lambda: self.compiled.pipe(numbers, segment.wall).chances(self.compiled.damage(numbers)),
        )
        fields = (field for field, ref in marked_fields(Pipeline).items() if ref.space == "parameter")
        held = [*(getattr(model, field) for field in fields if field != "hit_rate"), segment.wall]
        name = f"Chance that a hit gives a {kind}" + (f" ({segment.title})" if segment.wall else "")
        value = chances[_KINDS.index(kind)][scope.at]
        frozen = [scope.parameter(parameter) for parameter in held if parameter]
        return self.step((kind, segment.wall), name, PROBABILITY, value, frozen=frozen, note=_INTEGRAL)
