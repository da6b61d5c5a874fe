"""Neighborhoods in V-space. They are cones, so each is known by its section at mu = 1."""

import numpy as np

from ..arrays import Array
from ..neighborhoods import Neighborhood

# An orthonormal basis of the deviations r for n = 3, which sum to zero; the first eigenvalue points up.
TRIANGLE = np.array([[0, -1, 1] / np.sqrt(2), [2, -1, -1] / np.sqrt(6)])


def section(neighborhood: Neighborhood, n: int) -> Array:
    """Return the edge of the section, as rows of lambda/mu.

    There are two rows for n = 2, and a polygon through every corner for n = 3.
    """
    angles = np.linspace(0, 2 * np.pi, 144, endpoint=False)
    ways = np.array([[1.0, -1.0], [-1.0, 1.0]]) if n == 2 else np.c_[np.cos(angles), np.sin(angles)] @ TRIANGLE
    ways = ways / -ways.min(axis=1, keepdims=True)  # 1 + way is on the boundary of the cone
    if neighborhood.name != "central_region":  # the other measures grow in proportion to r
        return np.asarray(1 + ways * (neighborhood.beta / neighborhood.measure(1 + ways))[:, None])
    low, high = np.zeros((len(ways), 1)), np.ones((len(ways), 1))
    for _ in range(24):
        middle = (low + high) / 2
        is_inside = neighborhood.measure(1 + middle * ways)[:, None] <= neighborhood.beta
        low, high = np.where(is_inside, middle, low), np.where(is_inside, high, middle)
    return np.asarray(1 + low * ways)
