import numpy as np
import pytest
from scipy import stats

from engine import BowknotError
from engine.edits.elements import put
from engine.fitting.adoption import effects, into_components, into_event, into_parameters
from engine.fitting.estimates import coefficients, rate_estimate, whole_distribution
from engine.fitting.families import EXPONENTIAL, FAMILIES, GAMMA, WEIBULL
from engine.fitting.likelihood import maximum_likelihood
from engine.fitting.rates import Rate
from engine.fitting.sample import make_sample
from engine.sampling.sampler import marginal
from engine.study.alternatives import Alternative, Override
from engine.study.fault_trees import Event
from engine.study.laws import PeriodicTest
from engine.study.parameters import Parameter
from engine.study.schema import Study
from engine.study.units import conversion
from tests.formats.imports.support import opened
from tests.support import close, gate, tree, value_of

LIVES = 5 * np.random.default_rng(9).weibull(2, 50)
YEARS = make_sample(np.minimum(LIVES, 4), np.where(LIVES < 4, LIVES, np.inf))
PUMP = tree({"pump": 0.1}, gate("g", "or", "pump"))
LEVELS = np.array([0.025, 0.5, 0.975])


def fitted(family=WEIBULL, unit="years"):
    fit = maximum_likelihood(YEARS, family)
    return fit, coefficients(fit, unit, "lives.csv", uncertain=True)


@pytest.mark.parametrize("family", [WEIBULL, EXPONENTIAL], ids=["weibull", "exponential"])
def test_an_event_fails_in_a_mission_of_8760_hours_as_the_fit_does_in_a_year(family):
    fit, estimates = fitted(family)
    study = into_event(PUMP, "pump", estimates)
    assert value_of(study) == close(fit.law.cdf(1))
    assert all("lives.csv" in parameter.source for parameter in study.parameters)
    assert into_event(study, "pump", estimates) == study


@pytest.mark.parametrize("family", FAMILIES.values(), ids=FAMILIES)
def test_a_parameter_is_sampled_from_the_fit(family):
    fit, before = fitted(family)[0], Study(parameters=[Parameter(id="x", unit="months", value=1, low=0, high=2)])
    study = into_parameters(before, {"distribution": "x"}, whole_distribution(fit, "years", "lives.csv"))
    assert marginal(study, study.parameter("x")).quantile(LEVELS) == close(12 * fit.law.ppf(LEVELS))
    assert study.parameter("x").value == close(12 * fit.law.mean())


def test_shape_and_scale_bring_their_intervals_and_correlation():
    fit, estimates = fitted(unit="cm")
    before = Study(parameters=[Parameter(id="k", value=1), Parameter(id="s", value=1, unit="mm")])
    study = into_parameters(before, {"shape": "k", "scale": "s"}, estimates)
    for name, target, factor in (("shape", "k", 1), ("scale", "s", 10)):
        ends = marginal(study, study.parameter(target)).quantile(LEVELS)[::2]
        assert (study.parameter(target).value, *ends) == close(
            tuple(factor * np.array([fit.values[name], *fit.confidence.intervals[name]]))
        )
    draws = 5 * np.random.default_rng(0).weibull(2, (120, 50))
    refits = [maximum_likelihood(make_sample(np.minimum(d, 4), np.where(d < 4, d, np.inf)), WEIBULL) for d in draws]
    assert study.correlations[0].rank == close(stats.spearmanr([list(f.values.values()) for f in refits])[0], 0.4)
    certain = coefficients(fit, "cm", "lives.csv", uncertain=False)
    assert into_parameters(study, {"shape": "k", "scale": "s"}, certain).correlations == ()


@pytest.mark.parametrize(("events", "best"), [(6, 6), (0, 0.5)])
def test_a_rate_becomes_a_frequency_with_gamma_uncertainty(events, best):
    before = tree({}, gate("g", "or", "leak"), frequencies={"leak": 1})
    study = into_event(before, "leak", rate_estimate(Rate("Site", events, 36), "months", "log.csv"))
    assert value_of(study) == close(best / 3)
    assert marginal(study, study.parameter("leak")).quantile(LEVELS) == close(
        stats.chi2.ppf(LEVELS, 2 * events + 1) / 6
    )


def test_a_tested_event_stays_tested_and_a_shared_rate_stays_shared():
    law = PeriodicTest(rate="r", interval="t")
    parameters = Parameter(id="r", value=1e-6), Parameter(id="t", value=100)
    before = Study(parameters=parameters, events=[Event(id=name, law=law) for name in "ab"])
    study = into_event(before, "a", rate_estimate(Rate("Site", 2, 1000), "h", "log.csv"))
    assert [study.parameter(event.law.rate).value for event in study.events] == [0.002, 1e-6]
    assert study.event("a").law.interval == "t"


def test_an_alternative_that_loses_its_change_is_named():
    before = put(PUMP, Alternative(id="new", overrides=[Override(parameter="pump", value=0.01)]))
    found = effects(before, into_event(before, "pump", fitted()[1]))
    assert 'from "Probability" to "Weibull life"' in found.changes[0]
    assert found.warnings == ['Alternative "new" loses its change to "pump". Check it afterwards.']


def test_refused():
    frequency = tree({}, gate("g", "or", "leak"), frequencies={"leak": 1})
    for change, message in (
        (lambda: into_event(PUMP, "pump", fitted(unit="cycles")[1]), '"hours", but the fitted scale is in "cycles"'),
        (lambda: into_event(PUMP, "pump", fitted(unit="")[1]), "scale has no unit"),
        (lambda: into_event(PUMP, "pump", fitted(GAMMA)[1]), "cannot follow"),
        (lambda: into_event(frequency, "leak", fitted()[1]), "it is a frequency"),
        (lambda: into_parameters(PUMP, {"shape": "pump"}, fitted()[1]), '"probability"'),
        (lambda: into_parameters(PUMP, {"shape": "pump", "scale": "pump"}, fitted()[1]), "chosen twice"),
    ):
        with pytest.raises(BowknotError, match=message):
            change()


@pytest.mark.parametrize(
    ("unit", "into", "factor"),
    [
        ("per km yr", "per 1000 km yr", 1000),
        ("per million km-years", "per 1,000 km·yr", 0.001),
        ("per Year", "1/h", 1 / 8760),
        ("inches", "mm", 25.4),
        ("Litres", "litre", 1),
        ("ms", "m", None),
        ("ln(years)", "ln(hours)", None),
        ("per pump year", "per year", None),
        ("years", "per year", None),
        ("per 10^6 h", "per hour", None),
    ],
)
def test_units(unit, into, factor):
    assert conversion(unit, into) == (factor and close(factor))


def test_several_components_share_one_fit():
    before = opened("Component,Failure rate,Cost\nA,0.1,1\nB,0.2,1\nC,0.4,1").study
    fit, estimates = fitted(unit="months")
    study = into_components(before, ["a", "b"], estimates)
    first, second, third = study.components
    assert (first.scale, first.shape, first.rate) == (second.scale, second.shape, None)
    assert study.parameter(first.scale).value == close(fit.values["scale"] / 12)
    assert (third, len(study.correlations)) == (before.components[2], 1)
    assert into_components(study, ["a", "b"], estimates) == study
    refitted = into_components(study, ["a"], fitted(unit="years")[1])
    assert refitted.parameter(refitted.components[1].scale) == study.parameter(second.scale)
