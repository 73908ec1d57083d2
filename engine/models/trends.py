from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from .base import Trend

if TYPE_CHECKING:
    from .trees import TreeModel


def tree_trends(model: "TreeModel[Any]", key: str) -> Mapping[str, Trend]:
    return {}
