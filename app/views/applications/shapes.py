"""Simple curves in the plane."""

import numpy as np

from ipm.arrays import Array

ORIGIN = np.zeros(2)


def unit_vectors(angles: Array) -> Array:
    return np.column_stack([np.cos(angles), np.sin(angles)])


def circle(center: Array, radius: float, count: int = 97) -> Array:
    return center + radius * unit_vectors(np.linspace(0, 2 * np.pi, count))


def segments(starts: Array, ends: Array) -> Array:
    """Return the segments as one broken line, which may be empty."""
    return np.stack([starts, ends, np.full_like(starts, np.nan)], axis=1).reshape(-1, 2)


def line(normal: Array, level: float, half_length: float) -> Array:
    """Return the two ends of a piece of normal'p = level, around its point nearest to the origin."""
    size = np.linalg.norm(normal)
    along = np.array([-normal[1], normal[0]]) / size
    return np.asarray(level * normal / size**2 + half_length * np.array([-along, along]))


def crosses(points: Array, size: float) -> Array:
    rising, falling = size * np.array([[1, 1], [1, -1]])
    return np.vstack([segments(points - arm, points + arm) for arm in (rising, falling)])
