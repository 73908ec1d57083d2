from typing import Literal

from .records import Element, Model


class ProtectionLayer(Element):
    space = "layer"
    noun = "protection layer"


class Lopa(Model):
    noun = "LOPA scenario"

    kind: Literal["lopa"] = "lopa"
