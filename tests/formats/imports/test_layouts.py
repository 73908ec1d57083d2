"""Random studies, written in each layout, give the results that are worked out from the studies themselves."""

import math
from itertools import product
from random import Random

import pytest

from engine import BowknotError, evaluate
from tests.formats.imports.support import as_csv, as_xlsx, opened, said, values
from tests.support import close

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SEEDS = range(12)


def respelled(name, random):
    return random.choice([name, name.upper(), name.lower(), name.replace(" ", "  ")])


def saved(rows, random):
    if random.random() < 0.25:
        return as_xlsx({"Sheet": rows})
    text = as_csv(rows)
    if random.random() < 0.5:
        cells = (
            [str(cell).replace(".", ",") if isinstance(cell, float) else str(cell) for cell in row] for row in rows
        )
        text = "\n".join(map("\t".join, cells))
    return text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16"]))


def unknown_heading(random):
    return "".join(random.choices("bcdfgjkqvwxz", k=7)).capitalize()


def random_tree(random):
    chances = {f"event {n}": random.randint(1, 90) / 100 for n in range(random.randint(4, 7))}
    gates, loose = {}, list(chances)
    while len(loose) > 1:
        inputs = [loose.pop() for _ in range(min(len(loose), random.randint(2, 3)))]
        shared = [name for name in random.sample(list(chances), 1) if name not in (*inputs, *loose)]
        gates[name := f"gate {len(gates)}" if loose else "top"] = random.choice(["and", "or"]), inputs + shared
        loose.insert(0, name)
    return chances, gates


def by_enumeration(chances, gates):
    total = 0
    for states in product([False, True], repeat=len(chances)):
        state = dict(zip(chances, states, strict=True))
        weight = math.prod(chance if state[name] else 1 - chance for name, chance in chances.items())
        for name, (kind, inputs) in gates.items():
            state[name] = (all if kind == "and" else any)(state[one] for one in inputs)
        total += weight * state["top"]
    return total


def tree_layouts(chances, gates, random):
    nodes = [[name, kind, ""] for name, (kind, _) in gates.items()] + [[n, "basic", p] for n, p in chances.items()]
    inputs = {row[0]: [respelled(one, random) for one in gates.get(row[0], ("", []))[1]] for row in nodes}
    parents = {row[0]: [name for name, (_, own) in gates.items() if row[0] in own] or [""] for row in nodes}
    first = ["Id", "Type", "Probability"]
    yield [[*first, "Inputs"], *([*row, "; ".join(inputs[row[0]])] for row in nodes)]
    yield [[*first, *(f"Input {n}" for n in range(1, 5))], *([*row, *inputs[row[0]]] for row in nodes)]
    yield [[*first, "Inputs"], *([*row, one] for row in nodes for one in inputs[row[0]] or [""])]
    yield [[*first, "Parent"], *([*row, respelled(one, random)] for row in nodes for one in parents[row[0]])]


@pytest.mark.parametrize("seed", SEEDS)
def test_trees(seed):
    tree = random_tree(random := Random(seed))
    for rows in tree_layouts(*tree, random):
        assert values(saved(rows, random)) == close({"top": by_enumeration(*tree)}), rows


def random_lopa(random):
    """Each cause as (scenario, name, frequency, modifier, layers), and each layer as (name, PFD, is an IPL)."""
    names = ["High alarm", "Relief valve", "Bund wall", "Operator round"]
    return [
        (
            scenario,
            cause,
            random.choice([0.5, 0.1, 0.02]),
            random.choice([1.0, 0.5, 0.1]),
            [(name, random.choice([0.1, 0.01]), random.random() < 0.7) for name in random.sample(names, count)],
        )
        for scenario in ("Pool fire", "Gas cloud")
        for cause, count in (("Hose bursts", 3), ("Seal leaks", random.randint(0, 2)))
    ]


def mitigated(causes):
    found = {"pool_fire": 0, "gas_cloud": 0}
    for scenario, _, frequency, modifier, layers in causes:
        credit = math.prod(pfd for _, pfd, counts in layers if counts)
        found[scenario.lower().replace(" ", "_")] += frequency * modifier * credit
    return found


def lopa_layouts(causes, random):
    first = ["Scenario", "Initiating event", "Frequency (per year)", "Conditional modifier", "Target"]
    repeated, blanked, wide, factors = [], [], [], []
    for scenario, *rest, layers in causes:
        start = [respelled(scenario, random), *rest, 1e-5]
        cells = [[name, pfd, "Yes" if counts else "No"] for name, pfd, counts in layers] or [["None", "N/A", ""]]
        repeated += [start + own for own in cells]
        blanked += [start + cells[0], *([""] * 5 + own for own in cells[1:])]
        wide.append(start + [cell for own in cells for cell in own])
        factors.append(start + [cell for name, pfd, counts in layers if counts for cell in (name, round(1 / pfd))])
    yield [[*first, "Safeguard", "PFD", "Is it an IPL?"], *repeated]
    yield [[*first, "Protection layer", "PFDavg", "IPL?"], *blanked]
    yield [first + [f"IPL {n}{part}" for n in (1, 2, 3) for part in ("", " PFD", " credited")], *wide]
    yield [first + ["Layer", "RRF"] * 3, *factors]


@pytest.mark.parametrize("seed", SEEDS)
def test_lopa(seed):
    causes = random_lopa(random := Random(seed))
    for rows in lopa_layouts(causes, random):
        found = values(saved(rows, random))
        assert {key: value for key, value in found.items() if "/" not in key} == close(mitigated(causes)), rows


@pytest.mark.parametrize("seed", SEEDS)
def test_hazop(seed):
    random = Random(seed)
    study = [
        (node, word, parameter, f"Cause {n}", tuple(random.sample(["Alarm", "Trip (2; tested)", "Bund"], k)))
        for node in ("Mixer", "Dryer")
        for word, parameter in random.sample([("No", "Flow"), ("More", "Flow"), ("Less", "Level")], 2)
        for n, k in enumerate(random.choices(range(4), k=2))
    ]
    headings = ["Guide word", "Parameter", "Possible causes", "Existing controls"]
    listed = [[*row[:4], "; ".join(row[4]) or "None"] for row in study]
    continued = []
    for node, word, parameter, cause, safeguards in study:
        subject = [node, word, parameter] if cause == "Cause 0" else ["", "", ""]
        continued += [[*subject, cause, *safeguards[:1]], *(["", "", "", "", one] for one in safeguards[1:])]
    sheets = {node: [headings, *(row[1:] for row in listed if row[0] == node)] for node in ("Mixer", "Dryer")}
    expected = [(node.lower(), f"{word} {what.lower()}", (cause,), own) for node, word, what, cause, own in study]
    for content in (*(saved([["Node", *headings], *rows], random) for rows in (listed, continued)), as_xlsx(sheets)):
        assert [(r.node, r.name, r.causes, r.safeguards) for r in opened(content).study.hazop_rows] == expected


def is_right_or_named(rows, heading, expected):
    try:
        result = opened(as_csv(rows))
    except BowknotError as error:
        return f'"{heading}' in str(error) and "--column" in str(error)
    found = evaluate(result.study)
    return {key: found[key] for key in expected} == close(expected) or f'column "{heading}": it is not' in said(result)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_column_that_matters_is_never_passed_over(seed):
    random = Random(seed)
    tree, causes = random_tree(random), random_lopa(random)
    tables = [(rows, {"top": by_enumeration(*tree)}) for rows in tree_layouts(*tree, random)]
    tables += [(rows, mitigated(causes)) for rows in lopa_layouts(causes, random)]
    for rows, expected in tables:
        for column in range(3, len(rows[0])):
            heading = unknown_heading(random)
            renamed = [[*rows[0][:column], heading, *rows[0][column + 1 :]], *rows[1:]]
            assert is_right_or_named(renamed, heading, expected), renamed
