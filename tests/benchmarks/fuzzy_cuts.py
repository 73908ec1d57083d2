"""21 cuts of a 300-event coherent tree, beside 42 single evaluations of it. Run by `make bench`."""

from random import Random
from timeit import repeat

from engine.analysis.fuzzy import propagate
from engine.models.compiled import CompiledStudy
from tests.support import gate, tree

random = Random(0)
chances = {f"e{n}": (p / 2, p, 2 * p) for n in range(300) for p in [random.uniform(1e-4, 1e-2)]}
# Neighbouring trains share events, so the tree does not fall apart into independent pieces.
trains = [gate(f"t{n}", "or", *(f"e{(5 * n + k) % 300}" for k in range(7))) for n in range(60)]
systems = [gate(f"s{n}", "at_least", *(f"t{3 * n + k}" for k in range(3)), k=2) for n in range(20)]
function = CompiledStudy(tree(chances, gate("g", "or", *(one.id for one in systems)), *systems, *trains)).function(
    "top"
)
assert propagate(function).exact
ours = min(repeat(lambda: propagate(function), number=1, repeat=5))
plain = min(repeat(function, number=42, repeat=5))
print(f"21 fuzzy cuts, 300 events: {ours:.3f} s; 42 single evaluations: {plain:.3f} s; ratio {ours / plain:.2f}")
