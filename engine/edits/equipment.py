"""Building equipment models."""

from ..study.equipment import EquipmentLosses
from ..study.schema import Study
from .draft import StudyDraft, drafted


def add_equipment(study: Study, name: str) -> Study:
    return drafted(study, lambda draft: draft_equipment(draft, name))


def draft_equipment(draft: StudyDraft, name: str) -> EquipmentLosses:
    draft.put(model := draft.with_numbers(draft.new(EquipmentLosses, name), horizon=1.0))
    return model
