import pytest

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
        ("液位计LT-101故障", ["LT-101"]),
        ("H2S above 10ppm at 1.5bar, 24V 3-way valve on line2, SIL2 to IEC 61511, 1e-3", []),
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
