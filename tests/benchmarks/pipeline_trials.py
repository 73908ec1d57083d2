"""10,000 trials of the pipeline sample, beside one check of it by a million simulated hits. Run by `make bench`."""

from timeit import repeat

from engine import load
from engine.analysis.monte_carlo import Plan, simulate
from engine.edits.opinions import spread
from engine.models.compiled import CompiledStudy
from engine.sampling.kept_draws import forget

compiled = CompiledStudy(spread(load("pipeline_damage"), ["wall", "depth_scale", "length_scale", "dent_scale"], 1.1))
function, model = compiled.function("rupture", "leak"), compiled.models["pipeline"]
ours = min(repeat(lambda: simulate(function, Plan(10_000)), setup=forget, number=1, repeat=3))
hits = min(repeat(lambda: model.cross_check(compiled.best_values("pipeline"), 10**6), number=1, repeat=3))
print(f"10,000 pipeline trials: {ours:.3f} s; one trial by a million hits: {hits:.3f} s; ratio {ours / hits:.2f}")
