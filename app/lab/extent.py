"""How much of the plane or of space a picture must take in."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations

import numpy as np

from ipm.arrays import Array, Indices
from ipm.geometry import Region
from ipm.geometry.outline import outline, support_points
from ipm.geometry.solid import Solid, solid

from .caches import cached

MOST_CROSSING = 16  # constraints whose crossings are all tried


@dataclass(frozen=True)
class BoundedSet:
    """The shape of a bounded region, whatever its objective, so that turning the objective does not redo it."""

    key: tuple[object, ...]
    region: Region = field(compare=False)
    center: Array = field(compare=False)
    ways: Array = field(compare=False)  # in z, those in which the picture's coordinates grow

    @cached_property
    def landmarks(self) -> Array:
        region, center = self.region, self.center
        if region.dimension == 2 and region.cone.is_polyhedral:  # the set lies within n Dikin radii of its centre
            reach = 1.1 * region.cone.rank * np.linalg.norm(region.dikin_axes(center), axis=0)
            return outline(region, center - reach, center + reach)
        return np.vstack([center, support_points(region, np.vstack([self.ways, -self.ways]), center)])

    @cached_property
    def solid(self) -> Solid:
        return solid(self.region, self.center)


def bounded_set(region: Region, center: Array, axes: Indices) -> BoundedSet:
    """Return the shape of a bounded region, from the cache if an equal one has been seen."""
    ways = region.lift[:, axes].T
    key = (region.cone, *(part.tobytes() for part in (region.constant, region.directions, region.owners, ways)))
    return _cached_set(BoundedSet(key, region, center, ways[ways.any(axis=1)]))


@cached(24)
def _cached_set(shape: BoundedSet) -> BoundedSet:
    return shape


def open_landmarks(region: Region, inside: Array | None) -> Array:
    """Return the corners of a set that is unbounded or has no interior, and some room around a point within it."""
    rays = np.vstack([np.eye(region.dimension), -np.eye(region.dimension)])
    crossings = _crossings(region)
    if inside is None:
        return crossings if len(crossings) else rays
    least = region.cone.eigenvalues(region.slack(crossings)).min(axis=1)
    is_corner = least > -1e-9 * (1 + np.abs(region.constant).max())
    lengths = np.minimum(region.reach(inside, rays), 1 + np.abs(inside).max())
    return np.vstack([crossings[is_corner], inside + rays * lengths[:, None]])


def _crossings(region: Region) -> Array:
    """Return the points where the flat constraints meet."""
    found = []
    if region.cone.is_polyhedral and region.dimension <= 3 and region.cone.rank <= MOST_CROSSING:
        G, h = region._half_spaces
        for chosen in map(list, combinations(range(region.cone.rank), region.dimension)):
            if np.linalg.cond(normals := G[chosen]) < 1e6:
                found.append(np.linalg.solve(normals, -h[chosen]))
    return np.array(found, dtype=float).reshape(-1, region.dimension)


def padded(points: Array, share: float) -> tuple[Array, Array]:
    """Return the box around some points, grown by the fraction `share` of its size and never flat."""
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    size, scale = high - low, np.maximum(np.abs(low), np.abs(high))
    is_flat = size <= 1e-5 * scale + 1e-9 * size.max(initial=0.0)
    stand_in = size[~is_flat].max() if not is_flat.all() else max(1.0, scale.max(initial=0.0))
    room = np.where(is_flat, stand_in * (0.5 + share), size * share)
    return low - room, high + room
