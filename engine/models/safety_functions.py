from ..study.safety_functions import SafetyFunction
from .base import CompiledModel


class CompiledSafetyFunction(CompiledModel[SafetyFunction]):
    pass
