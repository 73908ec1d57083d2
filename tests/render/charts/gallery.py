"""Charts of the samples, and of cases that crowd them. All numbers are illustrative."""

from engine import load
from engine.analysis.fuzzy import FuzzyNumber
from engine.analysis.losses import Losses
from engine.analysis.monte_carlo import Plan, simulate
from engine.analysis.side_by_side import side_by_side
from engine.analysis.sobol import sobol
from engine.analysis.tornado import tornado
from engine.decisions.comparison import compare
from engine.decisions.decision import Decision
from engine.decisions.intervals import interval_choices
from engine.decisions.kept import funded, within_its_budget
from engine.decisions.options import Basis
from engine.fitting.rates import Rate
from engine.fitting.records import Stage
from engine.models.compiled import CompiledStudy
from engine.render.charts import decisions, uncertainty
from engine.render.charts.figures import LIMIT, axis, build_bars
from engine.render.charts.fitting import build_funnel, build_rates
from engine.render.charts.losses import build_curve
from engine.render.charts.marks import mark
from engine.render.charts.opinions import build_membership, build_spans
from engine.render.pictures import picture_of
from engine.study.alternatives import Alternative, Override
from tests.decisions.test_whole_life import relay
from tests.models.test_lopa import scenario
from tests.support import gate, tree

PLAN = Plan(400)
CHINESE, ARABIC = "主冷却水泵在需要时无法启动并且备用泵也失效", "فشل مضخة مياه التبريد الرئيسية عند الطلب"


def of_sample(name):
    study = load(name)
    compiled = CompiledStudy(study)
    for model in study.models:
        if model not in study.trees:
            yield model.id, picture_of(compiled, model.id)
    measure = compiled.models[study.models[0].id].main
    function = compiled.function(measure.id)
    if (drivers := tornado(function)).swings:
        yield "tornado", uncertainty.build_tornado(drivers)
        yield "histogram", uncertainty.build_histogram(simulate(function, PLAN)[measure.id], drivers.best)
    if study.alternatives:
        decision = Decision(study, PLAN)
        portfolio = within_its_budget(decision)
        yield "totals", decisions.build_totals(decision, portfolio)
        if not decision.risk:
            yield "cumulative", decisions.build_cumulative(decision)
        yield "comparison", decisions.build_comparison(compare(study, measure.id, PLAN))


def staircase(layers, causes=("Control loop fails", "Wrong line-up", "Cooling is lost")):
    names = {f"Independent high-pressure protection {number}": 0.1 for number in range(layers)}
    return picture_of(CompiledStudy(scenario({name: 0.1 / 3**at for at, name in enumerate(causes)}, names)), "s")


def nearly_equal(*names):
    """One or two alternatives, which cut a large and uncertain loss by 3 % for 10,000, and by 3.5 % for 50,000."""
    study = load("flood_wall")
    alternatives = [
        Alternative(id=name, name=name, capital_cost=cost, overrides=[Override(parameter="floods", factor=factor)])
        for name, cost, factor in zip(names, (1e4, 5e4), (0.97, 0.965), strict=False)
    ]
    return Decision(study.changed(alternatives=alternatives), PLAN)


def crowded():
    yield "eight layers", staircase(8)
    yield "one cause", staircase(8, ["Control loop fails"])
    yield "other scripts", build_bars([CHINESE, ARABIC, f"{ARABIC} 2"], [5e5, 2e4, -3e4], axis(ARABIC, "$"), "$")
    study = tree({"A": (0.1, 0.2, 0.4), "B": (0.001, 0.002, 0.3)}, gate("T", "or", "A", "B"))
    function = CompiledStudy(study).function("top")
    run, best = simulate(function, PLAN)["top"], float(function()[0])
    for place, limit in {"best estimate": best, "end": run.samples.max()}.items():
        figure = uncertainty.build_exceedance(run, best)
        mark(figure, limit, "Limit", "dash", LIMIT)
        yield f"limit at the {place}", figure
    yield "shares", uncertainty.build_sobol(sobol(function, PLAN))
    yield "spans", build_spans(side_by_side(study, "top", 0, PLAN)[0], function.measure)
    yield "cut", build_membership({"A": FuzzyNumber.of((1e5, 2e5, 2.01e5, 9e5))}, "Loss", 1)
    yield "savings", decisions.build_totals(nearly_equal("Repair", "Replace"))
    yield "one saving", decisions.build_totals(nearly_equal("Repair"))
    (choice,) = interval_choices(Basis(CompiledStudy(relay())))
    yield "test interval", decisions.build_cost_against_interval(choice)
    yield "budget", decisions.build_frontier(funded(Decision(load("transformer_oil_spill")), 90_000))
    yield "funnel", build_funnel([Stage("Rows read", 0, 12_000), Stage("With a date and a known cause", 3, 11_997)])
    yield "rates", build_rates([Rate("Corrosion", 12, 4e6), Rate("Digging", 0, 4e6)], "per km per year")
    arctic = load("arctic_systems")
    curve = Losses(CompiledStudy(arctic), arctic.models[0].id).total_exceedance()
    yield "limit of 500k", build_curve(curve, "Loss", "Chance", {"Value at risk": 4.9e5, "Limit": 5e5})
