"""Iterative refinement: solve again for whatever the first solution leaves of the feasibility equations."""

from collections.abc import Callable
from math import sqrt

import numpy as np

from ..arrays import Array
from .direction import Direction

ROUNDS = 3
CLEAN = 1e-12  # relative to the direction; the next step removes so small an error with the other residuals


def refined(
    solve: Callable[[Array, Array, Array], Direction], A: Array, primal: Array, dual: Array, right: Array
) -> Direction:
    direction, previous = solve(primal, dual, right), np.inf
    for _ in range(ROUNDS):
        primal_error, dual_error = primal - direction.x @ A.T, dual - direction.y @ A - direction.s
        error = max(_share(primal_error, direction.x), _share(dual_error, direction.s))
        if error <= CLEAN or error > previous / 10:
            break
        direction, previous = direction + solve(primal_error, dual_error, np.zeros_like(right)), error
    return direction


def _share(error: Array, whole: Array) -> float:
    return sqrt(np.vdot(error, error) / (np.vdot(whole, whole) + 1e-200))
