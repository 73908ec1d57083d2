"""Costs and money values, which are parameters like any other."""

from ..study.alternatives import Alternative
from ..study.criteria import Economics, Valuation
from ..study.parameters import Parameter
from ..study.records import Amount, marked_fields
from ..study.schema import Study
from .draft import StudyDraft, drafted
from .elements import put, with_currency


def with_amounts_as_parameters(study: Study) -> Study:
    """A file may give them as plain numbers. A zero cost stays one, as it would only clutter the list of inputs."""
    draft = StudyDraft(study)

    def with_costs(one: Alternative) -> Alternative:
        refs = marked_fields(Alternative)
        costs = {
            field: _promoted(
                draft, getattr(one, field), f"{one.id[:18]} {field}", f"{one.title}: {ref.label}", study.unit_of(ref)
            )
            for field, ref in refs.items()
            if ref.space == "parameter"
        }
        return one.changed(**costs)

    alternatives = tuple(map(with_costs, study.alternatives))
    valuations = tuple(_with_parameter(draft, valuation) for valuation in study.economics.valuations)
    if draft.study is study:
        return study
    return draft.study.changed(alternatives=alternatives, economics=study.economics.changed(valuations=valuations))


def _promoted(draft: StudyDraft, amount: Amount, stem: str, name: str, unit: str) -> Amount:
    if not amount or isinstance(amount, str):
        return amount
    parameter_id = draft.fresh_id("parameter", stem)
    draft.put(Parameter(id=parameter_id, name=name, value=amount, unit=unit, for_decisions=True))
    return parameter_id


def _with_parameter(draft: StudyDraft, valuation: Valuation) -> Valuation:
    name, unit = f"{result_title(draft.settings, valuation.measure)}: money value", draft.settings.economics.currency
    return valuation.changed(money=_promoted(draft, valuation.money, f"value of {valuation.measure}", name, unit))


def result_title(study: Study, measure_id: str) -> str:
    model_id, key = study.index.measures[measure_id]
    model = study.index.elements["model", model_id]
    results = (*getattr(model, "categories", ()), *getattr(model, "ends", ()))
    own = next((one.title for one in results if one.id == key), None)
    return own or (f"{model.title}, {key.replace('_', ' ')}" if key else model.title)


def with_money_value(study: Study, measure_id: str, money: float | None) -> Study:
    return drafted(study, lambda draft: MoneyValuing(draft).set(measure_id, money))


class MoneyValuing:
    """The money values of measures while they change in a draft."""

    def __init__(self, draft: StudyDraft) -> None:
        self._draft, self._before = draft, draft.settings.economics
        self._changed: dict[str, Valuation | None] = {}

    def held(self, measure_id: str) -> Amount:
        if measure_id not in self._changed:
            return self._before.money_for(measure_id)
        valuation = self._changed[measure_id]
        return valuation.money if valuation else None

    def set(self, measure_id: str, money: float | None) -> None:
        draft, held = self._draft, self.held(measure_id)
        if isinstance(held, str) and money is not None:
            draft.put(draft.find(Parameter, held).with_best(money))
            return
        stated = None if money is None else Valuation.made({"measure": measure_id, "money": money})
        draft.journal.set(self._changed, measure_id, stated and _with_parameter(draft, stated))
        draft.defer("money values", self._stored)

    def _stored(self, study: Study) -> Study:
        others = (valuation for valuation in study.economics.valuations if valuation.measure not in self._changed)
        valuations = (*others, *filter(None, self._changed.values()))
        study = study.changed(economics=study.economics.changed(valuations=valuations))
        released = (("parameter", held) for held in map(self._before.money_for, self._changed) if isinstance(held, str))
        unused = [key for key in released if not study.index.used_by(key)]
        return with_amounts_as_parameters(put(study, removing=unused) if unused else study)


def with_first_currency(study: Study, currency: str | None) -> Study:
    """A study that holds no money yet takes the currency that is first typed or imported."""
    economics = study.economics
    if currency in (None, economics.currency) or economics.currency != Economics().currency:
        return study
    units = [study.unit_for(parameter) for parameter in study.parameters if parameter.value]
    has_money = economics.valuations or economics.budget or any(economics.currency in unit for unit in units)
    return study if has_money or currency == "USD" else with_currency(study, currency or "")
