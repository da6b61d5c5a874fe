"""The trust-region subproblem: minimise x'Hx/2 + g'x over a ball, where H need not be semidefinite.

The relaxation puts a matrix X in place of xx', and asks only that Y = [[1, x'], [x, X]] be semidefinite. It loses
nothing: any feasible Y is a weighted mean of rank-one matrices from points of the ball, and the best of these points
is at least as good as Y (the rank-one decomposition; see Xing, Linear Conic Optimization IV).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..problems.model import Model
from . import affine
from .quadratic_forms import form, square_root


class Mixture(NamedTuple):
    """Points of the ball with weights.

    At a feasible iterate, Y is the sum of weight * (1, point)(1, point)', and the weights add up to 1.
    """

    weights: Array
    points: Array  # one a row, each in the ball


@dataclass(frozen=True, eq=False)
class TrustRegion:
    """A quadratic over a ball, and its relaxation. The variables z are x and then the upper triangle of X."""

    hessian: Array
    gradient: Array
    radius: float

    def model(self) -> Model:
        count = len(self.gradient)
        names = [f"x{k + 1}" for k in range(count)] + affine.entry_names("X", count)
        z = affine.variables(names)
        Y = affine.symmetric(np.column_stack([affine.constant(1, z), z]), count + 1)
        x, X = Y[:, 0, 1:], Y[:, 1:, 1:]
        objective = np.tensordot(X, self.hessian / 2) + x @ self.gradient
        constraints = [affine.at_most("ball", affine.trace(X), self.radius**2), affine.semidefinite("lifting", Y)]
        return affine.minimize("Trust-region subproblem", names, objective, constraints)

    def value(self, points: Array) -> Array:
        """Return the quadratic at a point, or at each of a stack of points."""
        return form(self.hessian, points) / 2 + points @ self.gradient

    def matrix(self, z: Array) -> Array:
        """Return Y."""
        return affine.symmetric(np.r_[1.0, z], len(self.gradient) + 1)

    def mean(self, z: Array) -> Array:
        """Return the x of the relaxation. In the hard case it lies between two minimisers, and is not one itself."""
        return z[: len(self.gradient)]

    def spread(self, z: Array) -> float:
        """Return the root mean square distance from the mean to the points of any mixture: 0 where Y has rank one."""
        variance = np.trace(self.matrix(z)[1:, 1:]) - self.mean(z) @ self.mean(z)
        return float(np.sqrt(max(variance, 0.0)))

    def mixture(self, z: Array) -> Mixture:
        """Return weighted points of the ball whose rank-one matrices add up to Y, if the iterate is feasible."""
        ball = np.diag(np.r_[self.radius**2, -np.ones(len(self.gradient))])  # (1, x) ball (1, x)' >= 0 in the ball
        pieces = rank_one_decomposition(self.matrix(z), ball)
        heads, tails = pieces[:, 0], pieces[:, 1:]
        # Only at an infeasible iterate is the second size the larger; it draws the point back onto the ball.
        sizes = np.maximum(np.abs(heads), np.linalg.norm(tails, axis=1) / self.radius)
        return Mixture(heads**2, tails / np.copysign(np.where(sizes > 0, sizes, 1), heads)[:, None])

    def point(self, z: Array) -> Array:
        """Return the best point of the mixture: at the optimum, a global minimiser."""
        points = self.mixture(z).points
        return np.asarray(points[self.value(points).argmin()])


def rank_one_decomposition(Y: Array, G: Array) -> Array:
    """Return rows p with sum pp' = Y, such that each p'Gp is the same part of <G, Y>.

    Rotating two rows keeps the sum. Each rotation takes a row above the mean and one below, and settles the first.
    """
    pieces = square_root(Y)
    mean, unsettled = float(form(G, pieces).mean()), list(range(len(Y)))
    while len(unsettled) > 1:
        values = form(G, pieces[unsettled])
        pair = [unsettled[values.argmax()], unsettled[values.argmin()]]
        if values.max() > values.min():
            pieces[pair] = _rotation(pieces[pair] @ G @ pieces[pair].T, mean) @ pieces[pair]
        unsettled.remove(pair[0])
    return pieces


def _rotation(M: Array, mean: float) -> Array:
    """Return R with (R M R')_11 = mean. As R turns by an angle a, that entry is middle + swing * cos(2a - phase)."""
    middle, half_difference = (M[0, 0] + M[1, 1]) / 2, (M[0, 0] - M[1, 1]) / 2
    swing, phase = np.hypot(half_difference, M[0, 1]), np.arctan2(M[0, 1], half_difference)
    angle = (phase + np.arccos(np.clip((mean - middle) / swing, -1, 1))) / 2 if swing else 0.0
    return np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])


def saddle(curvature: float = -1.0, slope: float = 0.5, radius: float = 1.0) -> TrustRegion:
    """Return a problem in the plane, with this curvature and this slope along the first axis.

    With a negative curvature, no slope and a radius above 1/(2 - curvature), this is the hard case: two minimisers.
    """
    return TrustRegion(np.diag([curvature, 2.0]), np.array([slope, 1.0]), radius)
