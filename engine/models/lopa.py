from ..study.lopa import Lopa
from .base import CompiledModel


class CompiledLopa(CompiledModel[Lopa]):
    pass
