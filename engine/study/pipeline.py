from typing import Literal

from .records import Model


class Pipeline(Model):
    noun = "pipeline"

    kind: Literal["pipeline"] = "pipeline"
