"""A linear program whose rows are only known to within a ball, and whose answer must suit every one of them.

(a + u)'x <= b for all |u| <= r says that a'x + r|x| <= b: each uncertain row becomes a second-order cone.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..arrays import Array
from ..problems.model import Model
from . import affine


@dataclass(frozen=True, eq=False)
class RobustLP:
    """The problem of the largest profit'x with rows @ x <= limits and x >= 0. The variables z are x itself."""

    profit: Array
    rows: Array
    limits: Array
    uncertainty: float  # r, the radius of the ball around each row
    labels: tuple[str, ...]  # of the rows

    def model(self) -> Model:
        names = affine.coordinate_names(len(self.profit))
        x = affine.variables(names)
        slacks = affine.constant(self.limits, x) - x @ self.rows.T
        rows = zip(self.labels, slacks.T, strict=True)
        constraints = [affine.norm_at_most(label, self.uncertainty * x, slack) for label, slack in rows]
        constraints += [affine.at_most(f"{name} ≥ 0", -entry, 0) for name, entry in zip(names, x.T, strict=True)]
        return affine.maximize("Robust LP", names, x @ self.profit, constraints)

    def nominal(self) -> "RobustLP":
        """Return the same problem with its rows taken on trust."""
        return replace(self, uncertainty=0.0)

    def reach(self, directions: Array) -> Array:
        """Return how far from the origin each of these unit vectors stays feasible.

        Rows and directions must be nonnegative.
        """
        return np.asarray(1 / ((directions @ self.rows.T + self.uncertainty) / self.limits).max(axis=-1))

    def worst_rows(self, z: Array) -> Array:
        """Return the rows that are hardest on this point: each has moved as far as it may in the point's direction."""
        return np.asarray(self.rows + self.uncertainty * z / (np.linalg.norm(z) or 1.0))

    def worst_slacks(self, z: Array) -> Array:
        """Return the slacks of the worst rows: negative where some row within the uncertainty would be violated."""
        return self.limits - self.worst_rows(z) @ z


def workshop(uncertainty: float = 0.3, price: float = 2.0) -> RobustLP:
    """Return a problem in which two products share three resources. The first sells for 3, the second for `price`."""
    rows, limits = np.array([[2.0, 1.0], [1.0, 1.0], [1.0, 3.0]]), np.array([10.0, 6.0, 15.0])
    return RobustLP(np.array([3.0, price]), rows, limits, uncertainty, ("wood", "labour", "paint"))
