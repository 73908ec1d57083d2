"""A study while many cells change, with what there is to tell of them."""

from ..edits.draft import StudyDraft
from ..formats.quantities import read_quantity
from ..study.schema import Study


class Draft(StudyDraft):
    def __init__(self, study: Study) -> None:
        super().__init__(study)
        self.told: list[str] = []
        """What was understood or assumed, to show back."""
        self.shows: dict[str, str] = {}
        """What a command made, for the page to turn to."""

    def nodes_named(self, name: str) -> list[str]:
        return [node.id for node in self.named("node", name)]

    def number(self, text: str, unit: str, place: str = "") -> float | None:
        value, understood = read_quantity(text, unit, place, self.settings.economics.currency)
        self.told += [understood] if understood else []
        return value
