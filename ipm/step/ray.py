"""The line that a step moves along, and the exact place where it first leaves a neighborhood."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, dot
from ..cones import Cone
from ..neighborhoods import Neighborhood
from .direction import Direction
from .iterate import Iterate

# Fractions of a segment, dense at both ends: exits lie near t = 0 when a method jams, and near t = 1 when it converges.
_END = np.geomspace(1e-9, 1 / 32, 9)
SAMPLES = np.r_[_END, np.linspace(0, 1, 33)[2:-2], 1 - _END[::-1], 1.0]
POWERS = np.add.outer([0, 1, 1, 2], [0, 1, 1, 2]).ravel()  # of u, in the square of (X + u X')(S + u S')


@dataclass(frozen=True, eq=False)
class Ray:
    """X(t) = x + t dx and S(t) = s + t ds in scaled coordinates, where nothing is small by cancellation."""

    cone: Cone
    x: Array
    s: Array
    dx: Array
    ds: Array

    @classmethod
    def along(cls, point: Iterate, direction: Direction, after: Direction | None = None) -> "Ray":
        """Return the ray from the point, or from where a full step along `after` leads."""
        v = point.cone.diagonal(point.scaling.v)
        x, s = (v + after.scaled_x, v + after.scaled_s) if after else (v, v)
        return cls(point.cone, x, s, direction.scaled_x, direction.scaled_s)

    def at(self, t: float | Array) -> tuple[Array, Array]:
        t = np.asarray(t)[..., None]
        return self.x + t * self.dx, self.s + t * self.ds

    def eigenvalues(self, t: float | Array) -> Array:
        """Return the eigenvalues of X(t) S(t), for t short of the boundary."""
        return np.maximum(self.cone.pair_eigenvalues(*self.at(t)), 1e-300)

    @cached_property
    def boundary(self) -> float:
        """The t at which X(t) or S(t) reaches the boundary of the cone."""
        return float(self.cone.step_to_boundary(np.array([self.x, self.s]), np.array([self.dx, self.ds])).min())

    def time_to_shrink(self, factor: float) -> float:
        """Return the t at which the gap has fallen by this factor, to first order; exactly if <dx, ds> = 0."""
        slope = float(self.x @ self.ds + self.s @ self.dx)
        return (factor - 1) * float(self.x @ self.s) / slope if slope < 0 else np.inf

    def exit(self, neighborhood: Neighborhood, end: float) -> float:
        """Return the largest t <= end for which the whole segment [0, t] stays in the neighborhood."""
        if neighborhood.name == "frobenius":
            return self._exit_frobenius(neighborhood.beta, end)
        return first_crossing(lambda t: neighborhood.measure(self.eigenvalues(t)) - neighborhood.beta, end)

    def _exit_frobenius(self, beta: float, end: float) -> float:
        """Return the first root of a quartic: sum (lambda - mu)^2 = |sym XS - mu I|^2 - |skew XS|^2 = beta^2 mu^2.

        The measure ignores scale, so write the segment as X(0) + u X(end) with u = t/(end - t). In u the roots stay
        well apart even where mu(end) is almost zero.
        """
        cone, (x_end, s_end) = self.cone, self.at(end)
        xs, ss = np.array([self.x, self.x, x_end, x_end]), np.array([self.s, s_end, self.s, s_end])
        mu = dot(xs, ss)[:, None] / cone.rank
        deviation, skew = cone.product(xs, ss) - mu * cone.identity, cone.commutator(xs, ss)
        gram = deviation @ deviation.T - skew @ skew.T - beta**2 * mu @ mu.T
        quartic = np.bincount(POWERS, gram.ravel())[::-1]
        quartic[-1] = min(quartic[-1], -1e-15 * mu[0, 0] ** 2)  # a start on the edge is inside
        roots = np.roots(quartic / np.abs(quartic).max())
        exits = roots.real[(roots.imag == 0) & (roots.real > 0)]
        return end * float(exits.min() / (1 + exits.min())) if len(exits) else end


def first_crossing(excess: Callable[[Array], Array], end: float) -> float:
    """Return the first t in (0, end] at which `excess` turns positive, or `end`.

    A scan finds the first sample that is outside, and regula falsi (Illinois) closes in on the root from both sides.
    The result is the inner end of the last bracket, so it is never outside.
    """
    times = end * SAMPLES
    values = excess(times)
    # From a start on the edge, the first samples differ from it by less than rounding error.
    outside = np.flatnonzero(values > np.where(SAMPLES < 1e-3, np.clip(values[0], 0, 1e-3) + 1e-7, 0.0))
    if len(outside) == 0:
        return end
    inside = np.flatnonzero(values[: outside[0]] <= 0)
    if len(inside) == 0:
        return 0.0
    low, high, f_low, f_high = times[inside[-1]], times[outside[0]], values[inside[-1]], values[outside[0]]
    was_inside = None
    for _ in range(60):
        t = (low * f_high - high * f_low) / (f_high - f_low)
        if not low < t < high or f_low > -1e-14:
            break
        value = float(excess(np.array([t]))[0])
        damping, was_inside = 0.5 if was_inside == (value <= 0) else 1.0, value <= 0
        low, f_low, high, f_high = (
            (t, value, high, damping * f_high) if was_inside else (low, damping * f_low, t, value)
        )
    return float(low)
