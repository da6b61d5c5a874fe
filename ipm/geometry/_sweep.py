"""The central paths of one region, as its objective turns through every direction."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from .barrier import centers
from .region import Region

AROUND, OVER = 60, 80  # directions on the circle, and on the sphere
MOST_WALLS = 24
CLOSE = 0.03  # the error is about its square, times the distance to the boundary
STAGES = 7  # each begins its Newton steps where the one before has ended
# The objective's length as seen from the start, which is 1/mu. The first ones are about evenly spaced along a path.
PULLS = np.r_[0.3, 0.6, 0.95, 1.35, 1.8, 2.4, 3.2, 4.3, 6, 8.5, 13, 20, 35, 70, 150, 400, 1.5e3, 1e4, 1e6]
FAR_PULLS = np.geomspace(0.004, 0.2, 9)  # where the path of an unbounded region comes from


@dataclass(frozen=True, eq=False)
class Fan:
    ways: Array  # unit vectors in the order of the sweep: the objective improves that way
    paths: Array  # for each way, points of its path with mu falling; NaN where there is no path


def fan_of(region: Region, start: Array, is_bounded: bool) -> Fan:
    """Return the fan of a region in the plane or in space. `start` is the analytic centre, if there is one."""
    axes = region.dikin_axes(start)
    ways = _directions(region, axes) @ np.linalg.inv(axes).T
    pulls = PULLS if is_bounded else np.r_[FAR_PULLS, PULLS]
    # A decrement below 1 proves that there is a minimiser.
    has_path = (
        np.full(len(ways), True) if is_bounded else ~np.isnan(centers(region, -ways, start, close=0.9, rounds=10)[:, 0])
    )
    paths = np.full((len(ways), len(pulls), region.dimension), np.nan)
    latest = start
    for stage in np.array_split(np.arange(len(pulls)), STAGES) if has_path.any() else ():
        objectives = -ways[has_path] * pulls[stage, None, None]
        starts = latest if latest.ndim == 1 else np.tile(latest, (len(stage), 1))
        found = centers(region, objectives.reshape(-1, region.dimension), starts, close=CLOSE).reshape(objectives.shape)
        paths[np.ix_(has_path, stage)] = found.swapaxes(0, 1)
        latest = np.where(np.isnan(found[-1]), latest, found[-1])
    if is_bounded:
        paths = np.concatenate([np.broadcast_to(start, paths[:, :1].shape), paths], axis=1)
    return Fan(ways / np.linalg.norm(ways, axis=1, keepdims=True), paths)


def _directions(region: Region, axes: Array) -> Array:
    """Return unit vectors, in the coordinates in which Dikin's ellipsoid is round.

    They are evenly spread, but the nearest to each flat wall's normal gives way to it: only that path ends on the wall.
    """
    ways = _circle(axes) if region.dimension == 2 else _spiral()
    flat = [part.directions[:, 0] for part in region.parts if part.cone.rank == 1 and part.directions.any()]
    even = ways.copy()
    for normal in flat if len(flat) <= MOST_WALLS else ():
        outward = -axes @ normal
        ways[(even @ outward).argmax()] = outward / np.linalg.norm(outward)
    return ways


def _circle(axes: Array) -> Array:
    """Return directions that go anticlockwise in the user's variables, from that of the first axis."""
    first, turn = axes[:, 0], np.sign(np.linalg.det(axes))
    angles = np.arctan2(first[1], first[0]) + turn * np.linspace(0, 2 * np.pi, AROUND, endpoint=False)
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _spiral() -> Array:
    """Return neighbouring points from pole to pole (Bauer, "Distribution of points on a sphere")."""
    heights = 1 - (2 * np.arange(OVER) + 1) / OVER
    angles, radii = np.sqrt(OVER * np.pi) * np.arccos(heights), np.sqrt(1 - heights**2)
    return np.column_stack([radii * np.cos(angles), radii * np.sin(angles), heights])
