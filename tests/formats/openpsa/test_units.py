import math

import pytest

from engine import BowknotError, evaluate
from engine.analysis.monte_carlo import Plan, simulate
from engine.formats.openpsa import write_openpsa
from engine.models.compiled import CompiledStudy
from tests.formats.openpsa.test_openpsa import EVENT_TREE, TIME, floats, in_scram, model, opened
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
YEARS = '<system-mission-time unit="years"/>'
RATES = {"hours-1": 1, "years-1": 8760, "fit": 1e9}
TIMES = {"hours": 1, "years": 1 / 8760}


def x(name, *operands):
    inside = "".join(one if isinstance(one, str) else floats(one) for one in operands)
    return f"<{name}>{inside}</{name}>"


def ref(name):
    return f'<parameter name="{name}"/>'


def defined(**parameters):
    """From each name's (expression or number, unit)."""
    written = ""
    for name, (value, unit) in parameters.items():
        attribute = f' unit="{unit}"' if unit else ""
        inside = value if isinstance(value, str) else floats(value)
        written += f'<define-parameter name="{name}"{attribute}>{inside}</define-parameter>'
    return f"<model-data>{written}</model-data>"


L, T = ref("l"), ref("t")


@pytest.mark.parametrize(
    "expression",
    [
        x("exponential", L, TIME),
        x("exponential", L, YEARS),
        x("exponential", L, T),
        x("exponential", x("add", L, x("div", 0.5, T)), x("min", T, TIME)),
        x("exponential", x("lognormal-deviate", L, 3, 0.95), TIME),
        x("exponential", x("gamma-deviate", 2, L), T),
        x("exponential", x("uniform-deviate", L, x("div", 1, T)), TIME),
        x("sub", 1, x("exp", x("mul", x("neg", L), YEARS))),
        x("div", x("mul", L, T), 2),
        x("div", L, x("add", L, x("div", 1, T))),
        x("mul", x("pow", L, 2), T, TIME),
        x("sqrt", x("mul", L, TIME)),
        x("div", x("floor", x("div", TIME, T)), 100),
        x("ite", x("lt", T, TIME), x("mul", L, T), 0.5),
        x("exponential", x("switch", x("case", x("gt", T, TIME), x("div", 1, T)), L), TIME),
        x("GLM", 0.01, L, x("div", 1, T), YEARS),
        x("Weibull", x("div", 1, L), 1.7, T, TIME),
        x("periodic-test", L, T, x("div", T, 3), TIME),
        x("periodic-test", L, x("mul", 90, L), T, T, YEARS),
    ],
)
def test_any_units_give_what_scram_gives_in_hours(expression, tmp_path):
    expected = in_scram(model(expression.replace(YEARS, TIME), defined(l=(2e-5, ""), t=(700, ""))), tmp_path)
    for rate, per_hour in RATES.items():
        for time, hour in TIMES.items():
            found = opened(model(expression, defined(l=(2e-5 * per_hour, rate), t=(700 * hour, time))))
            assert evaluate(found.study) == close(expected, 1e-5), (rate, time)
            assert not any("without a unit" in warning for warning in found.warnings)
    assert "fit" in found.warnings[0] and "SCRAM would not" in found.warnings[0]
    exported = write_openpsa(found.study)[0]
    assert in_scram(exported, tmp_path) == close(expected, 1e-5)
    assert evaluate(opened(exported).study) == close(evaluate(found.study))


@pytest.mark.parametrize(
    ("rate", "time", "parameters", "exposure", "warning"),
    [
        (L, TIME, {"l": (100, "fit")}, 8.76e-4, "values in fit"),
        (L, TIME, {"l": (100, " FIT")}, 8.76e-4, "values in fit"),
        ('<parameter name="l" unit="fit"/>', TIME, {"l": (100, "")}, 8.76e-4, "values in fit"),
        (L, TIME, {"l": (T, "years-1"), "t": (100, "fit")}, 8.76e-4, "years-1 and fit"),
        (L, TIME, {"l": (x("div", 1, T), ""), "t": (10, "years")}, 0.1, "values in years"),
        (L, 2, {"l": (0.1, "years-1")}, 0.2, "taken to be in years"),
        (0.1, YEARS, {}, 0.1, "taken to be in years"),
        (L, 1000, {"l": (100, "fit")}, 1e-4, "taken to be in hours"),
        (x("add", L, 50), TIME, {"l": (50, "fit")}, 8.76e-4, "taken to be in fit"),
        (x("mul", L, 1e-9), TIME, {"l": (100, "fit")}, 8.76e-4, "own conversion"),
        (x("div", x("div", L, 365), 24), TIME, {"l": (0.1, "years-1")}, 0.1, "own conversion"),
        (L, x("div", TIME, T), {"l": (0.1, "years-1"), "t": (8760, "")}, 0.1, "own conversion"),
        (L, TIME, {"l": (1e-5, "days-1")}, 0.0876, 'no unit="days-1"'),
    ],
)
def test_each_reading_is_told(rate, time, parameters, exposure, warning):
    found = opened(model(x("exponential", rate, time), defined(**parameters)))
    assert evaluate(found.study) == close({"top": -math.expm1(-exposure)})
    assert warning in " ".join(found.warnings)


def test_hours_need_no_warning():
    parameters = defined(l=(1e-5, "hours-1"), t=(3, "demands"))
    assert opened(model(x("exponential", x("mul", L, T), TIME), parameters)).warnings == ()


def test_a_deviate_is_converted_with_its_spread():
    study = opened(model(x("mul", L, TIME), defined(l=(x("uniform-deviate", 100, 300), "fit")))).study
    run = simulate(CompiledStudy(study).function("top"), Plan(20_000))["top"]
    assert (run.mean, run.p95) == close((200 * 8760e-9, 290 * 8760e-9), 1e-2)


@pytest.mark.parametrize("unit", RATES)
def test_a_frequency_is_per_year(unit):
    more = EVENT_TREE.format(x("frequency", L)) + defined(l=(1e-3 * RATES[unit], unit))
    assert evaluate(opened(model(floats(0.1), more)).study)["I/S"] == close(8.76 * 0.28)


def test_groups_and_event_trees_are_converted():
    share = x("collect-expression", x("mul", L, TIME))
    paths = f'<initial-state>{share}<sequence name="S"/></initial-state>'
    more = f"""<define-initiating-event name="I" event-tree="E"/>
<define-event-tree name="E"><define-sequence name="S"/>{paths}</define-event-tree>
<define-gate name="one"><event name="m"/></define-gate>
<define-CCF-group name="g" model="beta-factor"><members><basic-event name="m"/><basic-event name="n"/></members>
{x("distribution", x("mul", L, TIME))}{x("factor", 1)}</define-CCF-group>{defined(l=(100, "fit"))}"""
    values = evaluate(opened(model(floats(0.1), more)).study)
    assert (values["I/S"], values["one"]) == close((8.76e-4, 8.76e-4))


@pytest.mark.parametrize(
    ("expression", "parameters", "message"),
    [
        (x("exponential", L, TIME), {"l": (2, "years")}, "line 3: a value in years stands where hours-1"),
        ('<parameter name="l" unit="hours-1"/>', {"l": (2, "fit")}, "line 3.*used in hours-1, but defined in fit"),
        (x("exponential", 1, '<system-mission-time unit="fit"/>'), {}, "line 3: the mission time cannot"),
        (L, {"l": (T, "fit"), "t": (L, "")}, "line 4.*computed from itself"),
        (x("pow", L, 900), {"l": (2, "fit")}, "line 3.*power"),
    ],
)
def test_refusals(expression, parameters, message):
    with pytest.raises(BowknotError, match=message):
        opened(model(expression, defined(**parameters)))
