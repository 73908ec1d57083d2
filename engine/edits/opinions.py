"""Edits to what is known about parameters: ranges in bulk, scales of words, and updating with records."""

from collections.abc import Iterable
from typing import Literal

from ..digits import format_given
from ..study.distributions import Beta, Gamma
from ..study.opinions import Scale, Term
from ..study.parameters import Parameter
from ..study.records import Element, Ref
from ..study.schema import Study
from .elements import named, put

_WORDS = {"very low": 1e-5, "low": 1e-4, "medium": 1e-3, "high": 1e-2, "very high": 1e-1}


def spread(study: Study, parameter_ids: Iterable[str], factor: float) -> Study:
    """Give each the range best/factor to best x factor. One that this would take out of its valid range is refused."""
    changed = []
    for parameter in map(study.parameter, parameter_ids):
        if factor <= 1:
            raise parameter.error(f"the factor {format_given(factor)} is not above 1", "Use 2 for half to double.")
        low, high = sorted(((parameter.value or 0) / factor, (parameter.value or 0) * factor))
        changed.append(parameter.changed(low=low, high=high))
    return put(study, *changed)


def spreadable(study: Study) -> list[Parameter]:
    return [p for p in study.parameters if p.value and not study.index.domain(p.id).ends_only]


def still_certain(study: Study) -> list[Parameter]:
    """Likelihoods, times and costs without a range. Limits, test schedules, counts and plain factors stay so."""

    def is_estimate(user: Element, ref: Ref) -> bool:
        if ref.label in ("test interval", "test offset"):
            return False
        return ref.label == "consequence" or (bool(ref.unit) and (user.space != "model" or ref.unit == "probability"))

    certain = (p for p in spreadable(study) if not (p.shape or p.fuzzy))
    return [p for p in certain if any(is_estimate(*use) for use in study.index.users.get(p.key, ()))]


def add_scale(study: Study, name: str) -> Study:
    terms = (
        Term(name=word, lowest=peak / 10, likely=peak, highest=float(f"{peak * 10:g}")) for word, peak in _WORDS.items()
    )
    return put(study, named(study, Scale, name, terms=tuple(terms), notes="The starting values are illustrative."))


def updated(
    study: Study, parameter: Parameter, failures: float, over: float, per: Literal["demands", "exposure"]
) -> Study:
    """Bayes' rule on a beta prior with demands, or a gamma prior with exposure. The best estimate becomes the mean."""
    prior = parameter.distribution
    if failures < 0 or not failures.is_integer() or over <= 0 or (per == "demands" and failures > over):
        raise parameter.error(
            f"{format_given(failures)} failures in {format_given(over)} {per} is not possible",
            "Give a whole count, and what it was seen over.",
        )
    posterior: Beta | Gamma
    if per == "demands" and isinstance(prior, Beta) and prior.scale == 1:
        posterior = prior.changed(alpha=prior.alpha + failures, beta=prior.beta + over - failures)
        mean, before = posterior.alpha / (posterior.alpha + posterior.beta), f"beta({prior.alpha:g}, {prior.beta:g})"
    elif per == "exposure" and isinstance(prior, Gamma):
        posterior = prior.changed(shape=prior.shape + failures, scale=1 / (1 / prior.scale + over))
        mean, before = posterior.shape * posterior.scale, f"gamma({prior.shape:g}, {prior.scale:g})"
    else:
        wanted = "beta distribution from 0 to 1" if per == "demands" else "gamma distribution"
        raise parameter.error(f"updating with {per} needs a {wanted} as the prior", "Choose that distribution first.")
    note = f"The prior {before} was updated with {format_given(failures)} failures in {format_given(over)} {per}."
    source = f"{parameter.source} {note}".strip()
    return put(study, parameter.changed(value=mean, low=None, high=None, distribution=posterior, source=source))
