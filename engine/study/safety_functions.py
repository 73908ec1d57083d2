from typing import Literal

from .records import Model


class SafetyFunction(Model):
    noun = "safety function"

    kind: Literal["safety_function"] = "safety_function"
