"""Costs and money values, which are parameters like any other."""

from ..study.alternatives import Alternative
from ..study.criteria import Valuation
from ..study.parameters import Parameter
from ..study.records import marked_fields
from ..study.schema import Study
from .elements import fresh_id, ids_in, put


def with_amounts_as_parameters(study: Study) -> Study:
    """A file may give them as plain numbers. A zero cost stays one, as it would only clutter the list of inputs."""
    taken, made = ids_in(study, "parameter"), list[Parameter]()

    def promoted(amount: float | str | None, stem: str, name: str, unit: str) -> float | str | None:
        if not amount or isinstance(amount, str):
            return amount
        made.append(Parameter(id=fresh_id(stem, taken), name=name, value=amount, unit=unit, for_decisions=True))
        taken.add(made[-1].id)
        return made[-1].id

    def with_costs(one: Alternative) -> Alternative:
        refs = marked_fields(Alternative)
        costs = {
            field: promoted(
                getattr(one, field), f"{one.id[:18]} {field}", f"{one.title}: {ref.label}", study.unit_of(ref)
            )
            for field, ref in refs.items()
            if ref.space == "parameter"
        }
        return one.changed(**costs)

    def with_value(one: Valuation) -> Valuation:
        name = f"{result_title(study, one.measure)}: money value"
        return one.changed(money=promoted(one.money, f"value of {one.measure}", name, study.economics.currency))

    alternatives = tuple(map(with_costs, study.alternatives))
    economics = study.economics.changed(valuations=tuple(map(with_value, study.economics.valuations)))
    if not made:
        return study
    return study.changed(parameters=(*study.parameters, *made), alternatives=alternatives, economics=economics)


def result_title(study: Study, measure_id: str) -> str:
    model_id, key = study.index.measures[measure_id]
    model = study.index.elements["model", model_id]
    results = (*getattr(model, "categories", ()), *getattr(model, "ends", ()))
    own = next((one.title for one in results if one.id == key), None)
    return own or (f"{model.title}, {key.replace('_', ' ')}" if key else model.title)


def with_money_value(study: Study, measure_id: str, money: float | None) -> Study:
    held = study.economics.money_for(measure_id)
    if isinstance(held, str) and money is not None:
        return put(study, study.parameter(held).with_best(money))
    study = study.changed(economics=study.economics.valuing(measure_id, money))
    if isinstance(held, str) and not study.index.used_by(("parameter", held)):
        return put(study, removing=[("parameter", held)])
    return with_amounts_as_parameters(study)
