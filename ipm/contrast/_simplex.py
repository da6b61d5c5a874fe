"""The simplex method (Dantzig), with the first phase of Chvátal, "Linear Programming", chapter 3.

At a vertex, d constraints are tight: their slacks are the nonbasic variables. A pivot lets one of them grow, and so
moves along an edge, until another constraint becomes tight.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..arrays import Array, Indices
from ..errors import Breakdown, InputError
from ..formats._any_problem import AnyProblem
from ..geometry.region import _sum_with_exact_zeros
from ._program import independent_rows, program_of

MOST_PIVOTS = 20_000  # a Klee-Minty cube of 30 dimensions would take a day
NOISE = 1e-11  # of its terms: what rounding may leave of a sum that is zero


def simplex(problem: AnyProblem, with_phase_one: bool = False) -> Array:
    """Return a vertex for each basis, from the first feasible one to the optimum. A degenerate pivot repeats one.

    `with_phase_one` puts the points of the first phase before them, which lie outside the feasible set.
    """
    with program_of(problem) as program:
        search, tight = first_vertex(program.G, program.h)
        walk = [z for z, _ in pivots(program.G, program.h, program.cost, tight)]
        return program.variables(search + walk if with_phase_one else walk)


def pivots(G: Array, h: Array, cost: Array, tight: Indices) -> Iterator[tuple[Array, Indices]]:
    """Yield each vertex with its tight constraints, until one is optimal.

    Dantzig's rule frees the slack with the most negative reduced cost. It can cycle among degenerate pivots, so when a
    basis comes round again, Bland's rule takes over, which cannot.
    """
    visits = Counter[frozenset[int]]()
    has_cycled = False
    for _ in range(MOST_PIVOTS):
        # Column j raises the slack of tight[j] by 1, and keeps the others at 0.
        edges = np.linalg.inv(G[tight]).astype(float)
        edges[np.abs(edges) < 1e-14 * np.abs(edges).max(axis=0, initial=0.0)] = 0.0
        z = product(edges, -h[tight])
        yield z, tight
        visits[basis := frozenset(tight)] += 1
        has_cycled |= visits[basis] > 1
        if visits[basis] > 2:
            raise Breakdown("Rounding errors have made even Bland's rule cycle.")
        reduced = product(cost, edges)
        if not len(improving := np.flatnonzero(reduced < 0)):
            return
        entering = improving[tight[improving].argmin()] if has_cycled else reduced.argmin()
        rates = product(G, edges[:, entering])
        if not len(falling := np.setdiff1d(np.flatnonzero(rates < 0), tight)):
            raise Breakdown("No constraint stops this edge, so the cost falls for ever.")
        ratios = np.maximum(slacks(G, h, z)[falling], 0) / -rates[falling]
        tight = np.where(np.arange(len(z)) == entering, falling[ratios.argmin()], tight)
    raise InputError(f"The simplex method has not reached an optimum after {MOST_PIVOTS:,} pivots.")


def first_vertex(G: Array, h: Array) -> tuple[list[Array], Indices]:
    """Return the points of the first phase, and the tight constraints of the vertex that it finds.

    It begins where the simplest constraints cross: at the origin, if the variables are nonnegative.
    """
    order = np.lexsort((G.max(axis=1, initial=0.0) <= 0, np.count_nonzero(G, axis=1), h != 0))
    tight = order[independent_rows(G[order])]
    slack = slacks(G, h, np.linalg.solve(G[tight], -h[tight]).astype(float))
    return phase_one(G, h, tight, slack) if slack.min() < 0 else ([], tight)


def phase_one(G: Array, h: Array, tight: Indices, slack: Array) -> tuple[list[Array], Indices]:
    """Add an artificial variable a to each violated constraint, and minimise it. Row 0 is a >= 0."""
    a = np.eye(G.shape[1] + 1)[-1]
    wider = np.vstack([a, np.c_[G, slack < 0]])
    *search, (last, tight) = pivots(wider, np.r_[0.0, h], a, np.r_[tight, slack.argmin()] + 1)
    if 0 not in tight and last[-1] > NOISE * -slack.min():
        raise Breakdown("The artificial variable stays positive, so no point is feasible.")
    tight = tight[tight > 0] - 1
    return [z[:-1] for z, _ in search], tight[independent_rows(G[tight])]


def slacks(G: Array, h: Array, z: Array) -> Array:
    return _sum_with_exact_zeros(h, G, z, NOISE)


def product(left: Array, right: Array) -> Array:
    return _sum_with_exact_zeros(0.0, left, right, NOISE)
