import pytest

from engine import answer_check, list_checks
from engine.edits.elements import put
from engine.edits.lopa import add_layer
from engine.suggest.tags import tags_in
from tests.support import close, value_of
from tests.together.systems import Part, System, entered


@pytest.mark.parametrize(
    ("name", "tags"),
    [
        ("Trip closes V101", ["V101"]),
        ("PT-21-0045 trip, then PSV-101-B.", ["PT-21-0045", "PSV-101-B"]),
        ("Alarm on 10LAB10CL001", ["10LAB10CL001"]),
        ("Trip on LT-101/102 or P-7A/B", ["LT-101", "LT-102", "P-7A", "P-7B"]),
        ("LT-101/LT-102 voting 1oo2", ["LT-101", "LT-102"]),
        ("Compressor 101-J surges", ["101-J"]),
        ("high-level-LT-101-based trip", ["LT-101"]),
        ("Отказ ДТ-101 при 24В", ["ДТ-101"]),
        ("液位计LT-101故障", ["LT-101"]),
        ("Above 10ppm at 1.5bar, 24V 3-way valve on line2, SIL2 to IEC 61511, 1e-3", []),
    ],
)
def test_tags_are_read_whole_in_any_convention(name, tags):
    assert [tag.text for tag in tags_in(name)] == tags


@pytest.mark.parametrize(
    ("cause", "layer", "earns_credit"),
    [
        ("V-101 sticks open", "Operator isolates with V-101", False),
        ("V-101 jams open", "Operator isolates with V-101", False),
        ("V-101 klemmt", "Interlock on V-101", False),
        ("Tank overflows into bund", "Bund", True),
        ("Bund drain is left open", "Bund", False),
        ("Fault in level control", "Level control", False),
        ("LT-101-PV freezes", "Trip on LT-101-HH", False),
        ("U1-LT-101 drifts", "Trip on LT-101", False),
        ("LIC-101 fails", "LSHH-101A trip", False),
        ("LIC-101 fails", "LSHH-102 trip", True),
        ("PIC-101 fails", "PSV-101", True),
        ("PIC-101 fails", "Breather PV-101", True),
        ("LT-101A drifts", "Trip on LT-101B", True),
    ],
)
def test_what_takes_a_layers_credit(cause, layer, earns_credit):
    study = entered(System([Part("c", cause, 0.1)], [Part("s", layer, 0.01)]), "lopa")
    assert value_of(study, "harm") == close(1e-3 if earns_credit else 0.1)


def lopa(cause, layer, form="lopa"):
    return entered(System([Part("c", cause, 0.1)], [Part("s", layer, 0.1)]), form)


@pytest.mark.parametrize("form", ["lopa", "lines"])
@pytest.mark.parametrize(
    ("cause", "layer"),
    [
        ("ДТ-101 отказ", "Блокировка ДТ-101"),
        ("Βλάβη ΔΠ-12", "Διακοπή ΔΠ 12"),
        ("21-4501 fails", "Trip on 21-4501"),
        ("Sensor 4.12.7 fails", "Trip from 4.12.7"),
        ("Transmitter 4711 fails", "Trip on transmitter 4711"),
        ("Transmitter 4711 fails", "Trip on 4711"),
        ("Transmitter 4711 fails", "Trip on LT-4711"),
        ("Valve 7 sticks", "Operator closes valve 7"),
        ("Valve No. 7 sticks", "Operator closes valve #7"),
        ("Ventil 7A klemmt", "Bediener schließt Ventil 7A"),
        ("阀门7故障", "关闭阀门7"),
        ("Pump 2 trips", "Auto-restart of P-2"),
        ("Pump A trips", "Restart pump A"),
        ("Valve 7 sticks", "Operator closes valves 7 and 8"),
        ("\uff2c\uff34-\uff11\uff10\uff11 故障", "LT-101 trip"),
        ("C2 compressor trips", "Restart C2"),
        ("S2 sticks", "Operator closes S2"),
        ("HS2 fails", "Operator presses HS2"),
        ("Loop 101 fails", "LAH-101 alarm"),
    ],
)
def test_a_shared_identifier_takes_the_credit_until_its_check_is_answered(cause, layer, form):
    study = lopa(cause, layer, form)
    (check,) = list_checks(study)
    assert (value_of(study, "harm"), check["otherwise"]["harm"]) == close((0.1, 0.01))
    assert list_checks(answer_check(study, check["id"], as_assumed=False)) == []


@pytest.mark.parametrize(
    ("cause", "layer", "checks"),
    [
        ("Valve 7 sticks", "Operator closes valve 8", 0),
        ("Valve 7 sticks", "Operator starts pump 7", 0),
        ("Pressure exceeds 100 bar", "Trip if it exceeds 100 bar", 0),
        ("Swings of 10-20 %", "Trip on swings of 10-20 %", 0),
        ("Tank 101 overflows", "LAH-101 alarm", 0),
        ("Loop 1 fails", "Trip 1", 0),
        ("Pump A trips", "Start pump B", 0),
        ("Loop 101 fails", "PSV-101", 0),
        ("Tank 3 overflows", "Kerb around tank 3", 1),
        ("H2S release", "H2S detector", 1),
    ],
)
def test_a_quantity_a_place_or_a_substance_takes_none(cause, layer, checks):
    study = lopa(cause, layer)
    assert (value_of(study, "harm"), len(list_checks(study))) == (close(0.01), checks)


def test_a_numbered_thing_goes_with_its_name():
    study = lopa("Valve 7 sticks", "Operator closes valve 7")
    study = answer_check(study, list_checks(study)[0]["id"])
    assert value_of(put(study, study.layers[0].changed(name="Operator closes valve 8")), "harm") == close(0.01)


def test_a_new_layer_does_not_make_the_protected_vessel_a_shared_cause():
    study = add_layer(lopa("V-101 high pressure", "PSV-7 on V-101"), ("c",), "Operator drains V-101", 0.1)
    assert value_of(study, "harm") == close(1e-3)
    assert [check["id"] for check in list_checks(study)] == ["protected/all"]
