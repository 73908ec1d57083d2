"""Building pipelines."""

from ..study.bow_ties import BowTie
from ..study.pipelines import FACTORS, Pipeline, Segment
from ..study.schema import Study
from .bow_ties import add_bow_tie
from .elements import add_member, named, put, with_numbers

GRADES = {"B": 241, "X42": 290, "X46": 317, "X52": 358, "X56": 386, "X60": 414, "X65": 448, "X70": 483, "X80": 552}
"""Specified minimum yield strengths, in MPa."""
UKOPA = {
    "hit_rate": 689 / 763.289,
    "dent_share": 113 / 623,
    "length_shape": 0.573,
    "length_scale": 125.4,
    "depth_shape": 0.674,
    "depth_scale": 0.916,
    "dent_shape": 1.018,
    "dent_scale": 9.382,
}
_SOURCE = 'Goodfellow et al., "An update to the UKOPA pipeline damage distributions"'


def add_pipeline(study: Study, name: str) -> Study:
    study = with_ukopa(study, named(study, Pipeline, name))
    return add_segment(study, study.models_of(Pipeline)[-1], "Whole route", 1)


def with_ukopa(study: Study, model: Pipeline) -> Study:
    held = [study.parameter(name).fixed_at(None) for field in UKOPA if (name := getattr(model, field))]
    study = with_numbers(put(study, *held), model, UKOPA)
    model = study.find(Pipeline, model.id)
    return put(study, *(study.parameter(getattr(model, field)).changed(source=_SOURCE) for field in UKOPA))


def add_segment(study: Study, model: Pipeline, name: str, length: float | None) -> Study:
    return add_member(study, model, "segments", named(study, Segment, name), length=length, **dict.fromkeys(FACTORS, 1))


def start_bow_tie(study: Study, model: Pipeline, key: str) -> Study:
    """An event tree whose initiator is one of the route's yearly totals."""
    study = add_bow_tie(
        study, f"{'Rupture' if key.startswith('rupture') else 'Leak'} of {model.title}", with_causes=False
    )
    law = study.event(study.models_of(BowTie)[-1].initiator).law
    return put(study, study.parameter(getattr(law, law.main_field)).changed(measure=model.measure_id(key)))
