from ..study.pipeline import Pipeline
from .base import CompiledModel


class CompiledPipeline(CompiledModel[Pipeline]):
    pass
