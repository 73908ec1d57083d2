"""The Open-PSA Model Exchange Format. What would change results and is not supported is refused by name and line."""

from .reader import read_openpsa
from .writer import write_openpsa

__all__ = ["read_openpsa", "write_openpsa"]
