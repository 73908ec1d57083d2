"""A million Monte Carlo trials of the sample, beside the same sum written directly in NumPy."""

import json
import resource
import subprocess
import sys
import time

import numpy as np

TRIALS = 1_000_000
RANGES = [(1e-3, 2e-3, 3e-3), (1.33e-3, 1.5e-3, 1.67e-3), (0.85, 0.9, 0.95), (0.6, 0.8, 1), (0.5, 0.6, 0.7)]


def bowknot():
    flags = ["run", "transformer_oil_spill", "--json", "--samples", str(TRIALS)]
    result = json.loads(subprocess.check_output([sys.executable, "-m", "engine", *flags]))
    return result["seconds"]["monte_carlo"], result["measures"]["oil_spill"]["monte_carlo"]["mean"]


def by_hand():
    started, generator = time.perf_counter(), np.random.default_rng(0)
    wear, strike, bare, large, near = (generator.triangular(*ends, TRIALS) for ends in RANGES)
    spill = 25 * (wear + strike - wear * strike) * bare * (large * (100 + 150 * near) + (1 - large) * (1 + 9 * near))
    np.quantile(spill, [0.05, 0.5, 0.95])
    return time.perf_counter() - started, spill.mean()


if __name__ == "__main__":
    (ours, our_mean), (theirs, their_mean) = (sorted(run() for _ in range(5))[2] for run in (bowknot, by_hand))
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    print(f"Bowknot, all 7 measures: {ours:.2f} s, peak {peak:.0f} MB, mean {our_mean:.3f}")
    print(f"NumPy by hand, 1 measure: {theirs:.2f} s, mean {their_mean:.3f}; ratio {ours / theirs:.1f}")
