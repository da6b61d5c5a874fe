"""Shadows: the points z that have some feasible dual partner with which they lie in a neighborhood.

Let a be the eigenvalues of X^-1/2 D X^-1/2 for a direction d. The least beta for which z is in the shadow is

    max over d with objective'd >= 0   of   max(0, -sum a) / h(a)

where h is |a - mean a| for N_F, sum |a - median a| for N_inf, and n (max a - mean a) for N_-inf.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Array, Indices, dot
from .barrier import Path
from .region import Region

GOLDEN = (np.sqrt(5) - 1) / 2
TINY = 1e-150
# Where the field is sampled along a ray, as fractions of the way to the boundary; closest at both ends.
FRACTIONS = (1 - np.cos(np.linspace(0, np.pi, 27))) / 2
RING = 28  # rays around the path in three dimensions


def least_beta(region: Region, z: Array, name: str, rounds: int = 30) -> Array:
    """Return the least beta whose shadow holds z, for each strictly feasible row of z.

    N_F works in any dimension; the other two in up to three.
    """
    seen = region.seen_from(z, level_basis(region))
    if name == "frobenius":
        return _frobenius(region, seen)
    if region.dimension > 3:
        raise ValueError("Above three dimensions only the N_F shadow has a closed form; use `best_pair`.")
    ratio = _ratio(region, name)
    if region.dimension == 1:
        return np.maximum(ratio(seen[:, 0]), 0.0 if region.objective.any() else ratio(-seen[:, 0]))
    search = _half_plane if region.dimension == 2 else _half_space
    if not region.objective.any():
        return np.maximum(search(region, seen, ratio, rounds), search(region, -seen, ratio, rounds))
    return search(region, seen, ratio, rounds)


def level_basis(region: Region) -> Array:
    """Return orthonormal rows: the directions that keep the objective as it is, and last the one that worsens it."""
    if not region.objective.any():
        return np.eye(region.dimension)
    basis = np.linalg.svd(region.objective[None])[2]
    return np.asarray(np.sign(basis[0] @ region.objective) * basis[::-1])


def _frobenius(region: Region, seen: Array) -> Array:
    """Return the least beta for N_F.

    Orthonormalise the centred directions; the maximum is then the norm of their sums, or of the allowed ones.
    """
    e = region.cone.identity
    sums = seen @ e
    centered = seen - sums[..., None] * e / region.cone.rank
    for j in range(region.dimension):
        size = np.sqrt(dot(centered[:, j], centered[:, j])) + TINY
        centered[:, j], sums[:, j] = centered[:, j] / size[:, None], sums[:, j] / size
        overlap = dot(centered[:, j + 1 :], centered[:, j, None])
        centered[:, j + 1 :] -= overlap[..., None] * centered[:, j, None]
        sums[:, j + 1 :] -= overlap * sums[:, j, None]
    if region.objective.any():
        sums[:, -1] = np.minimum(sums[:, -1], 0.0)
    return np.sqrt(dot(sums, sums))


def _ratio(region: Region, name: str) -> Callable[[Array], Array]:
    """Return the function max(0, -sum a)/h(a) for N_inf or N_-inf.

    Both h are weighted sums of the sorted eigenvalues.
    """
    n = region.cone.rank
    weights = np.sign(np.arange(n) - (n - 1) / 2) if name == "infinity" else n * np.eye(n)[-1] - 1

    def ratio(direction: Array) -> Array:
        a = np.sort(region.cone.eigenvalues(direction), axis=-1)
        return np.asarray(np.maximum(-a @ np.ones(n), 0.0) / np.maximum(a @ weights, TINY))

    return ratio


def _half_plane(region: Region, seen: Array, ratio: Callable[[Array], Array], rounds: int) -> Array:
    """Return the largest ratio over the half-plane of directions d.

    The ratio has one peak as d turns from along the level line to against the objective; mostly at the start.
    """
    e = region.cone.identity
    level = seen[:, 0] * (np.where(seen[:, 0] @ e > 0, -1.0, 1.0) / np.sqrt(dot(seen[:, 0], seen[:, 0])))[:, None]
    across = seen[:, 1] - dot(seen[:, 1], level)[:, None] * level
    across /= np.sqrt(dot(across, across))[:, None] + TINY
    best = ratio(level)
    cap = np.flatnonzero(ratio(level + 1e-6 * across) > best)
    level, across = level[cap], across[cap]
    last_angle = np.arctan2(np.abs(level @ e), across @ e)  # beyond it, sum a is positive
    peak = _golden_maximum(lambda t: ratio(_turned(level, across, t)), last_angle, rounds)
    best[cap] = np.maximum(best[cap], peak)
    return best


def _half_space(region: Region, seen: Array, ratio: Callable[[Array], Array], rounds: int) -> Array:
    """Return the largest ratio over the half-space of directions d, by one search within another.

    One level direction has sum a = 0. The ratio has one peak on each half-circle from it to its opposite, and these
    peaks have one peak as the half-circle tilts out of the level plane; mostly at the start.
    """
    e = region.cone.identity
    first, second, across = np.linalg.qr(seen.swapaxes(1, 2))[0].transpose(2, 0, 1)
    across = across * np.sign(dot(across, seen[:, 2]))[:, None]
    turn = np.arctan2(-second @ e, -first @ e)
    level, idle = _turned(first, second, turn), _turned(second, -first, turn)

    extra = 4 if region.cone.is_polyhedral else 0  # there the peak is a kink, which needs a finer search

    def peak(rows: Indices | slice, tilt: Array) -> Array:
        middle, end = _turned(level[rows], across[rows], tilt), idle[rows]
        return _golden_maximum(lambda t: ratio(_turned(end, middle, t)), np.full(len(tilt), np.pi), rounds + extra)

    last_tilt = np.arctan2(np.abs(level @ e), across @ e)  # beyond it, sum a is positive
    best = peak(slice(None), 0 * last_tilt)
    cap = np.flatnonzero(peak(slice(None), last_tilt * 0.3 * GOLDEN ** (rounds / 2)) > best)
    best[cap] = np.maximum(best[cap], _golden_maximum(lambda tilt: peak(cap, tilt), last_tilt[cap], 2 * rounds // 3))
    return best


def _turned(start: Array, towards: Array, angle: Array) -> Array:
    return np.asarray(np.cos(angle)[:, None] * start + np.sin(angle)[:, None] * towards)


def _golden_maximum(function: Callable[[Array], Array], end: Array, rounds: int) -> Array:
    """Return the maxima of many functions on [0, end], by golden-section search.

    The better inner point is kept nearer `near`.
    """
    near, far = end, np.zeros_like(end)
    inner = far + GOLDEN * (near - far)
    best = function(inner)
    for _ in range(rounds):
        trial = near + GOLDEN * (far - near)
        value = function(trial)
        better = value > best
        near, far = np.where(better, inner, trial), np.where(better, far, near)
        inner, best = np.where(better, trial, inner), np.maximum(value, best)
    return best


@dataclass(frozen=True, eq=False)
class Shadows:
    """The least beta, sampled once along rays that start on the path and sweep the whole region.

    From each point of the path, rays run along the objective's level set; from the analytic centre, they fan out over
    the cap beyond it. The rays crowd towards the optimum as the path's points do, so a shadow stays sharp under zoom.
    The samples do not depend on beta: a new beta only moves a contour.
    """

    region: Region
    path: Path
    _fields: dict[str, Array] = field(default_factory=dict)

    @cached_property
    def _rays(self) -> tuple[Array, Array]:
        """Origins and vectors to the boundary: in order around the shadow in the plane, ring after ring in space."""
        sweep = {1: self._sweep_line, 2: self._sweep_plane, 3: self._sweep_space}[self.region.dimension]
        origins, directions = sweep()
        return origins, directions * self.region.reach(origins, directions)[:, None]

    def _round_axes(self, z: Array) -> Array:
        """Return the level basis, rescaled so that the region looks round from z. All rows but the last stay level."""
        basis = level_basis(self.region)
        triangle = np.linalg.qr(self.region.seen_from(z, basis).swapaxes(-1, -2), mode="r")
        triangle = triangle * np.sign(np.diagonal(triangle, axis1=-2, axis2=-1))[..., None]
        return np.asarray(np.linalg.inv(triangle).swapaxes(-1, -2) @ basis)

    def _sweep_line(self) -> tuple[Array, Array]:
        """Return the rays for a region on a line. The path itself has beta = 0, so only the cap needs a ray."""
        signs = [[1.0]] if self.region.objective.any() else [[1.0], [-1.0]]
        count = len(signs) if self.path.is_bounded else 0
        return self.path.points[[0] * count], (signs * level_basis(self.region))[:count]

    def _sweep_plane(self) -> tuple[Array, Array]:
        points, level = self.path.points, np.tile(level_basis(self.region)[0], (len(self.path.points), 1))
        turn = np.pi if len(points) > 1 else 2 * np.pi
        angles = np.arange(0, turn, np.pi / 96)[1 : None if self.path.is_bounded else 1]
        fan = np.c_[np.cos(angles), np.sin(angles)] @ self._round_axes(points[0])
        origins, directions = [points[::-1], points[[0] * len(fan)], points], [level, fan, -level]
        sides = 3 if len(points) > 1 else 2
        return np.vstack(origins[:sides]), np.vstack(directions[:sides])

    def _sweep_space(self) -> tuple[Array, Array]:
        points, around = self.path.points[::3], np.linspace(0, 2 * np.pi, RING, endpoint=False)
        lowest = 0.0 if len(points) > 1 else -np.pi / 2
        cap = np.arange(np.pi / 2, lowest - 1e-9, -np.pi / 16) if self.path.is_bounded else np.zeros(1)
        heights, origins = (
            np.r_[cap, np.zeros(len(points) - 1)][:, None],
            np.vstack([points[[0] * len(cap)], points[1:]]),
        )
        sphere = np.broadcast_arrays(
            np.cos(heights) * np.cos(around), np.cos(heights) * np.sin(around), np.sin(heights)
        )
        directions = np.stack(sphere, axis=-1) @ self._round_axes(origins)
        return np.repeat(origins, RING, axis=0), directions.reshape(-1, 3)

    def _bracket(self, name: str, beta: float) -> tuple[Array, Indices]:
        """Return the samples, and for each ray the first that is above beta.

        Bisection takes only those that it needs.
        """
        origins, spans = self._rays
        # The field is 0 on the path, and on the region's boundary no beta below 1 will do.
        unknown = np.tile(np.r_[0.0, np.full(len(FRACTIONS) - 2, np.nan), 1.0], (len(origins), 1))
        values, columns = self._fields.setdefault(name, unknown), np.arange(len(FRACTIONS))
        while True:
            after = (values > beta).argmax(axis=1)
            before = np.where(np.isnan(values) | (columns >= after[:, None]), 0, columns).max(axis=1)
            if len(rays := np.flatnonzero(after - before > 1)) == 0:
                return values, after
            at = (before + after)[rays] // 2
            found = least_beta(self.region, origins[rays] + FRACTIONS[at, None] * spans[rays], name, rounds=14)
            values[rays, at] = np.nan_to_num(found, nan=1.0)

    def edge(self, name: str, beta: float) -> Array:
        """Return where each ray leaves the shadow: a polygon in the plane, rings of `RING` points in space."""
        (origins, spans), (values, after) = self._rays, self._bracket(name, beta)
        low, high = (values[np.arange(len(origins)), at] for at in (after - 1, after))
        fraction = FRACTIONS[after - 1] + (beta - low) / (high - low) * (FRACTIONS[after] - FRACTIONS[after - 1])
        return np.asarray(origins + fraction[:, None] * spans)
