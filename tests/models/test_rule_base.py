import numpy as np
import pytest
import skfuzzy
from skfuzzy import control

from engine import BowknotError
from engine.edits.elements import with_numbers
from engine.models.compiled import CompiledStudy
from engine.study.opinions import Term
from engine.study.rule_bases import RISK_RULES
from engine.study.schema import Study
from tests.support import close, value_of

RULES = RISK_RULES.with_terms(
    "output",
    (
        *RISK_RULES.output.terms[:3],
        Term(name="Bad", lowest=30, likely=70, likely_up_to=80, highest=95),
        RISK_RULES.output.terms[4],
    ),
)


def study_at(frequency, severity, model=RULES):
    return with_numbers(Study(), model, {"row_input": frequency, "column_input": severity})


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_against_scikit_fuzzy():
    first = control.Antecedent(np.linspace(-8, 1, 901), "first")
    second = control.Antecedent(np.linspace(1, 5, 401), "second")
    result = control.Consequent(np.linspace(0, 100, 4001), "result")
    for variable, quantity in ((first, RULES.rows), (second, RULES.columns), (result, RULES.output)):
        for term in quantity.terms:
            variable[term.name] = skfuzzy.trapmf(
                variable.universe, np.log10(term.corners) if quantity.log else term.corners
            )
    rules = [
        control.Rule(first[row.name] & second[column.name], result[word])
        for row, words in zip(RULES.rows.terms, RULES.rules, strict=True)
        for column, word in zip(RULES.columns.terms, words, strict=True)
    ]
    peer = control.ControlSystemSimulation(control.ControlSystem(rules))
    for exponent, severity in np.random.default_rng(0).uniform((-8, 1), (1, 5), (20, 2)):
        peer.inputs({"first": exponent, "second": severity})
        peer.compute()
        assert value_of(study_at(10**exponent, severity), "risk_index") == close(peer.output["result"], 1e-5)


def test_the_rules_that_fired():
    compiled = CompiledStudy(study_at(1e-4, 3.25))
    fired = compiled.models["risk_index"].fired(compiled.best_values("risk_index"))
    assert [(rule.column, rule.output, rule.strength) for rule in fired] == [
        ("Serious", "Medium", 0.75),
        ("Major", "Bad", 0.25),
    ]


@pytest.mark.parametrize("frequency", [0, 1e-9, 300])
def test_no_rule_gives_a_message(frequency):
    with pytest.raises(BowknotError, match="no rule fires for"):
        value_of(study_at(frequency, 3), "risk_index")
