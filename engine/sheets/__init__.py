"""The study's editable tables: what each shows, and what typing in it does. Pages only display them."""

from ..study.errors import BowknotError
from ..study.schema import Study
from .actions import Actions
from .alternatives import Alternatives
from .barriers import Barriers
from .base import Address, Sheet
from .changes import Changes
from .criteria import Bands, Categories, CriterionLines, MatrixCells
from .diagram import Diagram
from .hazop import HazopNodes, Worksheet
from .lopa import Lopa
from .members import ComponentCosts, Components, Conditions, Segments
from .money_values import MoneyValues
from .nodes import Nodes
from .opinions import ExpertMasses, Opinions, Rules, RuleWords, ScaleWords
from .parameters import Inputs

_KINDS: dict[str, type[Sheet]] = {
    kind.name: kind
    for kind in (
        *(Diagram, Actions, Barriers, Alternatives, Changes, MoneyValues, CriterionLines),
        *(Bands, Categories, MatrixCells, HazopNodes, Worksheet, Lopa, ComponentCosts, Components, Conditions),
        *(Segments, Nodes, ExpertMasses, Opinions, Rules, RuleWords, ScaleWords, Inputs),
    )
}


def sheet_at(study: Study, address: Address) -> Sheet:
    if not address or address[0] not in _KINDS:
        raise BowknotError("", "this table is not known", "Type it again where it belongs.")
    return _KINDS[address[0]](study, *address[1:])
