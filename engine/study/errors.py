"""The one kind of error that users are meant to read."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from .keys import Selection

MOST_PROBLEMS_SHOWN = 25


@dataclass(frozen=True)
class Problem:
    """What is wrong, where, and what to do about it."""

    place: str
    cause: str
    cure: str = ""
    element: tuple[str, str] | None = None
    """The (space, id) of the study element at fault, so that a page can select it."""
    part: Selection | None = None
    """Where in the element, if it has parts."""

    def __str__(self) -> str:
        where = f"{self.place}: " if self.place else ""
        return f"{where}{self.cause.rstrip('.')}. {self.cure}".rstrip()


class BowknotError(Exception):
    """Input that cannot be used. `problems` lists each fault; `str()` is the message for the user."""

    def __init__(self, place: str, cause: str, cure: str = "", element: tuple[str, str] | None = None) -> None:
        super().__init__(place, cause, cure, element)
        self.problems: tuple[Problem, ...] = (Problem(place, cause, cure, element),)

    @classmethod
    def of(cls, problems: Iterable[Problem]) -> BowknotError:
        """One error that reports several problems at once."""
        error = cls("", "")
        error.problems = tuple(problems)
        return error

    def within(self, place: str) -> BowknotError:
        """The same problems, placed inside something larger such as a file."""
        return self.of(replace(p, place=", ".join(filter(None, (place, p.place)))) for p in self.problems)

    def with_ids(self) -> BowknotError:
        """The same problems for a file or the command line, where an element is found by its id."""

        def located(problem: Problem) -> Problem:
            name = problem.element[1] if problem.element else ""
            is_new = name and problem.place.endswith('"') and not problem.place.endswith(f'"{name}"')
            return replace(problem, place=f"{problem.place} ({name})") if is_new else problem

        return self.of(map(located, self.problems))

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MOST_PROBLEMS_SHOWN]]
        if len(self.problems) > MOST_PROBLEMS_SHOWN:
            lines.append(f"There are {len(self.problems) - MOST_PROBLEMS_SHOWN} more problems.")
        return "\n".join(lines)
