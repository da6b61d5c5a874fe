"""What several applications need to know about a symmetric matrix."""

import numpy as np

from ..arrays import Array, dot

OUTLINE_POINTS = 121


def form(matrix: Array, points: Array) -> Array:
    """Return p' matrix p for a point, or for each of a stack of points."""
    return dot(points @ matrix, points)


def square_root(matrix: Array) -> Array:
    """Return the symmetric root, which unlike a matrix of eigenvectors moves smoothly from one iterate to the next.

    An infeasible iterate may have negative eigenvalues; they count as zero.
    """
    values, frame = np.linalg.eigh(matrix)
    return np.asarray((frame * np.sqrt(np.maximum(values, 0))) @ frame.T)


def ellipse(matrix: Array, linear: Array, constant: float) -> Array:
    """Return points around the plane curve p' matrix p + linear'p + constant = 0; none if it is not an ellipse."""
    values, frame = np.linalg.eigh(matrix)
    if values[0] <= 0:
        return np.zeros((0, 2))
    center = -frame @ (linear @ frame / values) / 2
    level = float(form(matrix, center)) - constant
    if level <= 0:
        return np.zeros((0, 2))
    angles = np.linspace(0, 2 * np.pi, OUTLINE_POINTS)
    circle = np.column_stack([np.cos(angles), np.sin(angles)])
    return np.asarray(center + circle @ (frame * np.sqrt(level / values)) @ frame.T)
