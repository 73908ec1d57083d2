"""Does a control loop or an operator earn more credit than a reviewer would allow without evidence?"""

from collections.abc import Iterator
from functools import partial

from ..formats.numbers import format_number
from ..study.schema import Study
from ..suggest.roles import limited_role
from .doubt import Doubt
from .same_barrier import typed_chances, with_chance

USUAL_LIMIT = 0.1


def doubts(study: Study) -> Iterator[Doubt]:
    for barrier in study.barriers:
        role = limited_role(barrier.title)
        for name in dict.fromkeys(typed_chances(study, barrier).values()) if role else ():
            if (chance := study.parameter(name).value or 0) < USUAL_LIMIT:
                yield Doubt(
                    "large credit",
                    f"{name}:{chance:g}",
                    f'"{barrier.title}" seems to be {role}, for which {USUAL_LIMIT} is the usual limit. '
                    f"Is there evidence for {format_number(chance)}?",
                    f"Yes, keep {format_number(chance)}",
                    f"No, use {USUAL_LIMIT}",
                    (("parameter", name),),
                    partial(with_chance, [name], USUAL_LIMIT),
                )
