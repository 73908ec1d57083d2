"""How a common-cause group splits each member's total probability among the sets of members that fail together."""

from itertools import combinations
from math import comb, prod

import numpy as np

from ...study.fault_trees import CommonCauseGroup
from ...study.laws import Array, Values


def failing_sets(group: CommonCauseGroup) -> list[tuple[str, ...]]:
    count = len(group.members)
    sizes = (1, count) if group.method == "beta" else range(1, count + 1)
    return [members for size in sizes for members in combinations(group.members, size)]


def fraction(group: CommonCauseGroup, size: int, values: Values) -> Array:
    """Q_k / Q for one particular set of k members out of m, with C = (m - 1 choose k - 1).

    Beta: 1 - beta alone, beta for all.   MGL: rho_1 ... rho_k (1 - rho_(k+1)) / C, with rho_1 = 1.
    Alpha: k alpha_k / (C sum(j alpha_j)); staggered, alpha_k / (C sum(alpha_j)).
    Dividing by the sums keeps the total right when the factors are sampled.
    Phi: phi_k, as SCRAM has it. From three members up a member's total is then more than Q.
    """
    factors = [values[factor] for factor in group.factors]
    count = len(group.members)
    sets = comb(count - 1, size - 1)
    if group.method == "beta":
        return 1 - factors[0] if size == 1 else factors[0]
    if group.method == "phi":
        return factors[size - 1]
    if group.method == "mgl":
        stops = 1 - factors[size - 1] if size < count else 1
        return prod(factors[: size - 1], start=np.ones(1)) * stops / sets
    weighted = factors if group.staggered else [failing * alpha for failing, alpha in enumerate(factors, start=1)]
    return weighted[size - 1] / sum(weighted) / sets
