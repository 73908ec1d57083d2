from ..study.mamdani import Mamdani
from .base import CompiledModel


class CompiledMamdani(CompiledModel[Mamdani]):
    pass
