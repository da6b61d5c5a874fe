"""Iterative refinement for an ill-conditioned step: solve again for whatever a solution leaves of its equations."""

from ..arrays import Array
from .row_space import RowSpace

ROUNDS = 2


def _refined(qr: RowSpace, B: Array, u: Array, right: Array) -> tuple[Array, Array]:
    """Return the w and y with w = u + B'y and B w = right. QR's errors are small only beside the largest entries."""
    w, y = qr.nearest(u, right)
    for _ in range(ROUNDS):
        more_w, more_y = qr.nearest(u + y @ B - w, right - w @ B.T)
        w, y = w + more_w, y + more_y
    return w, y
