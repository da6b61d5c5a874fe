"""Iterative refinement: solve again for whatever a solution leaves of its equations."""

from collections.abc import Callable

from ..arrays import Array


def _refined(
    solve: Callable[[Array, Array], tuple[Array, Array]], B: Array, u: Array, right: Array, rounds: int
) -> tuple[Array, Array]:
    """Return the w and y with w = u + B'y and B w = right, after that many rounds of refinement."""
    w, y = solve(u, right)
    for _ in range(rounds):
        more_w, more_y = solve(u + y @ B - w, right - w @ B.T)
        w, y = w + more_w, y + more_y
    return w, y
