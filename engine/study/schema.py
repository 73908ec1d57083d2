"""The study: validated once when it is made, and never changed."""

import hashlib
import json
from functools import cached_property
from typing import Any, Self

from pydantic import model_validator

from . import validation
from .adopting import adopted
from .alternatives import Alternative
from .contents import Contents
from .errors import BowknotError, Problem
from .holders import Address, Holder, twins
from .links import Links
from .parameters import Parameter
from .planned import absent_parts
from .records import plain
from .register import Registered, barrier_register
from .titles import told_apart

MOST_NODES = 250_000

PAPERWORK = frozenset(
    (
        "name",
        "question",
        "notes",
        "author",
        "approver",
        "revision",
        "number_style",
        "comments",
        "decisions",
        "actions",
        "accepted",
        "came_from",
    )
)
"""The study's fields that have no bearing on any result."""


def fingerprint_of(content: dict[str, Any]) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


class Study(Contents):
    """Parameters, models and alternatives. It cannot be invalid, but it can be unfinished: see `missing`."""

    @model_validator(mode="after")
    def _validate(self) -> Self:
        if len(self.events) + len(self.gates) > MOST_NODES:
            raise BowknotError(
                "", f"it has more than {MOST_NODES:,} events and gates", "Split it into several studies."
            )
        self.index  # noqa: B018  Building it checks the references.
        if problems := list(dict.fromkeys(validation.faults(self))):
            raise BowknotError.of(problems)
        return self

    @cached_property
    def input_titles(self) -> dict[str, str]:
        """By each parameter's id. Those of one name are told apart by their owners."""
        return {key[1]: title for key, title in told_apart(self, self.parameters).items()}

    def named_apart(self, parameter: Parameter) -> Parameter:
        """The parameter as a result lists it, with its owner in its name if another has that name too."""
        own = self.index.elements.get(parameter.key)
        title = self.input_titles[parameter.id] if own and own.title == parameter.title else parameter.title
        return parameter if title == parameter.title else parameter.changed(name=title)

    @cached_property
    def missing(self) -> tuple[Problem, ...]:
        """What has still to be entered."""
        return tuple(validation.missing(self))

    @cached_property
    def links(self) -> Links:
        return Links(self, lambda: self.missing)

    @cached_property
    def twins(self) -> dict[str, dict[Address, Holder]]:
        return twins(self)

    @cached_property
    def barriers(self) -> list[Registered]:
        return barrier_register(self)

    @cached_property
    def fingerprint(self) -> str:
        """Equal for equal studies."""
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()[:16]

    @cached_property
    def model_fingerprint(self) -> str:
        """Paperwork leaves it as it is, and so do fields that later releases add."""
        return fingerprint_of(self.model_content)

    @property
    def model_content(self) -> dict[str, Any]:
        """As JSON holds it, less all that has no bearing on any result."""
        return {name: held for name, held in plain(self, "unconfirmed").items() if name not in PAPERWORK}

    @cached_property
    def _without_planned_parts(self) -> Study | None:
        return adopted(self, ()) if absent_parts(self, ()) else None

    def under(self, alternative: Alternative | str | None) -> Study:
        """The ordinary study that results from adopting an alternative, or none. Planned parts are in it or not."""
        if alternative is None:
            return self._without_planned_parts or self
        chosen = self.find(Alternative, alternative) if isinstance(alternative, str) else alternative
        try:
            return adopted(self, self.members(chosen))
        except BowknotError as error:
            raise error.within(chosen.place) from None
