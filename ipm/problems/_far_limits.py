"""Far limits: linear inequalities, such as x <= 1e20, whose walls lie far beyond the rest of the model.

They often stand for infinity. Any sum with such a constant loses the digits of the other terms, so they are kept out
of the sums where that is possible.
"""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, largest
from .model import Constraint, Model

FAR = 1e5  # the least ratio of distances that sets limits apart from the rest

_found: "WeakKeyDictionary[Model, dict[Constraint, float]]" = WeakKeyDictionary()


def are_far(distances: Array) -> NDArray[np.bool_]:
    """Return which distances lie beyond the first wide gap, counting from 1."""
    ladder = np.sort(np.r_[1.0, distances[distances > 1]])
    return np.asarray(distances >= ladder[1:][ladder[1:] >= FAR * ladder[:-1]].min(initial=np.inf))


def distance_of(coefficients: Array, constant: Array) -> float:
    """Return the distance from the origin to a constraint's wall, roughly."""
    slope = largest(coefficients)
    return largest(constant) / slope if slope else 0.0


def far_limits(model: Model) -> dict[Constraint, float]:
    """Return the model's far limits, each with its distance."""
    if model not in _found:
        distances = np.array([distance_of(each.coefficients, each.constant) for each in model.constraints])
        listed = zip(model.constraints, distances.tolist(), are_far(distances), strict=True)
        _found[model] = {each: distance for each, distance, is_far in listed if is_far and each.is_linear_inequality}
    return _found[model]
