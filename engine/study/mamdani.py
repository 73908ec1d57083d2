from typing import Literal

from .records import Model


class Mamdani(Model):
    noun = "rule base"

    kind: Literal["mamdani"] = "mamdani"
