"""Bringing single tables into a study. An import is whole, or it reports every error and changes nothing."""

from .base import TableKind, import_table, matched_columns
from .components import COMPONENTS
from .hazop import HAZOP
from .inputs import INPUTS, MASSES
from .lopa import LOPA
from .trees import TREES

KINDS = {"trees": TREES, "hazop": HAZOP, "lopa": LOPA, "components": COMPONENTS, "parameters": INPUTS, "masses": MASSES}

__all__ = ["KINDS", "TableKind", "import_table", "matched_columns"]
