"""The one picture that best shows each kind of model."""

import plotly.graph_objects as go

from ..analysis.losses import Losses
from ..formats.numbers import format_count
from ..models.compiled import CompiledStudy
from ..models.equipment import CompiledEquipment
from ..models.lopa import CompiledScenario
from ..models.pipeline import CompiledPipeline
from ..models.rule_base import CompiledRuleBase
from ..models.safety_function import CompiledSafetyFunction
from ..models.trees.base import TreeModel
from .charts.figures import axis
from .charts.lone import says_something
from .charts.losses import build_curve
from .charts.opinions import build_surface
from .charts.pipeline import build_boundaries
from .charts.process_safety import build_interval, build_staircase
from .charts.risk import build_parts
from .diagrams.look import Look
from .diagrams.model import draw_model
from .diagrams.svg import Drawing

type Picture = Drawing | go.Figure
_MOST_BARS = 10


def picture_of(compiled: CompiledStudy, model_id: str, look: Look | None = None) -> Picture:
    """Only a tree can be drawn while it is unfinished."""
    model = compiled.models[model_id]
    if isinstance(model, TreeModel):
        return draw_model(compiled, model_id, look=look)
    total = compiled.function(model.measures[0].id).measure
    values = compiled.best_values(model_id)
    if isinstance(model, CompiledScenario):
        return build_staircase(model, values)
    if isinstance(model, CompiledSafetyFunction):
        return build_interval(model, values)
    if isinstance(model, CompiledPipeline):
        return build_boundaries(model, values)[0]
    if isinstance(model, CompiledRuleBase):
        return build_surface(model, values)
    parts = [(part.name, part) for part in total.parts]
    bars = build_parts(compiled, parts, axis(total.name, total.unit), _MOST_BARS)
    if says_something(bars) or not isinstance(model, CompiledEquipment):
        return bars
    # With one component there is nothing to rank, but its losses still have a spread.
    losses = Losses(compiled, model_id)
    title = axis(f"Total loss over {format_count(losses.horizon, 'year')}", compiled.study.economics.currency)
    return build_curve(losses.total_exceedance(), title, "Chance of a larger loss") if losses.total.any_loss else bars
