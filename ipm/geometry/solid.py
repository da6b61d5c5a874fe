"""The surface of a region in space, as triangles with their corners on the true boundary."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import ConvexHull, HalfspaceIntersection, QhullError

from ..arrays import Array, Indices
from .outline import support_points
from .region import Region


@dataclass(frozen=True, eq=False)
class Solid:
    vertices: Array
    triangles: Indices
    owners: Indices  # the constraint that each triangle lies on
    lines: list[Array]  # the edges of a polytope; level curves of the last coordinate on a curved surface


def solid(region: Region, inside: Array) -> Solid:
    """Return the surface of a region, given a strictly feasible point.

    The region must be bounded. Walls added by `Region.within` are left open, so an unbounded set looks it.
    """
    axes = region.dikin_axes(inside)
    try:
        points = _corners(region, inside) if region.cone.is_polyhedral else _samples(region, inside, axes)
        hull = ConvexHull((points - inside) @ np.linalg.inv(axes))  # round coordinates, for the sake of rounding
    except QhullError as failure:
        raise np.linalg.LinAlgError("the set is too flat for floating point") from failure
    triangles = _turned_outwards(points, hull.simplices.astype(np.intp), inside)
    rays = points[triangles].mean(axis=1) - inside
    owners = region.owners[region.cone.eigenvalues(region.seen_from(inside, rays)).argmin(axis=1)]
    is_real = owners < len(region.names)
    lines = _edges(points, hull, is_real) if region.cone.is_polyhedral else _level_curves(region, points)
    return Solid(points, triangles[is_real], owners[is_real], lines)


def _corners(region: Region, inside: Array) -> Array:
    G, h = region._half_spaces
    return np.asarray(HalfspaceIntersection(-np.c_[G, h][G.any(axis=1)], inside).intersections)


def _sphere(count: int) -> Array:
    """Return evenly spread unit vectors (the Fibonacci lattice)."""
    height, angle = np.linspace(1, -1, 2 * count + 1)[1::2], np.pi * (1 + np.sqrt(5)) * np.arange(count)
    return np.column_stack([np.sqrt(1 - height**2) * np.cos(angle), np.sqrt(1 - height**2) * np.sin(angle), height])


def _samples(region: Region, inside: Array, axes: Array) -> Array:
    """Return points of a curved boundary.

    Rays cover the flat parts. Support points gather in the corners and along the sharp edges, which rays miss.
    """
    rays = _sphere(900) @ axes
    extreme = support_points(region, _sphere(400) @ np.linalg.inv(axes).T, inside)
    cells = np.round((extreme - inside) @ np.linalg.inv(axes), 3)
    distinct = np.unique(cells, axis=0, return_index=True)[1]
    return np.vstack([inside + rays * region.reach(inside, rays)[:, None], extreme[distinct]])


def _turned_outwards(points: Array, triangles: Indices, inside: Array) -> Indices:
    is_inward = np.linalg.det(points[triangles] - inside) < 0
    return np.where(is_inward[:, None], triangles[:, ::-1], triangles)


def _edges(points: Array, hull: ConvexHull, is_real: NDArray[np.bool_]) -> list[Array]:
    """Return the sides shared by two real triangles that are not in one plane."""
    return [
        points[np.delete(hull.simplices[one], corner)]
        for one, neighbours in enumerate(hull.neighbors)
        for corner, other in enumerate(neighbours)
        if one < other
        and is_real[one]
        and is_real[other]
        and np.abs(hull.equations[one] - hull.equations[other]).max() > 1e-6
    ]


def _level_curves(region: Region, points: Array) -> list[Array]:
    bottom, top, middle = points[points[:, 2].argmin()], points[points[:, 2].argmax()], points.mean(axis=0)
    heights = np.linspace(bottom[2], top[2], 11)[1:-1]
    heights = np.r_[bottom[2] + 1e-3 * (top[2] - bottom[2]), heights, top[2] - 1e-3 * (top[2] - bottom[2])]
    spine = np.array([bottom, middle, top])
    origins = np.stack([np.interp(heights, spine[:, 2], spine[:, axis]) for axis in range(3)], axis=1)
    angles = np.linspace(0, 2 * np.pi, 97)
    curves = []
    for origin in origins:
        flat = np.linalg.inv(np.linalg.qr(region.seen_from(origin, np.eye(3)[:2]).T, mode="r")).T @ np.eye(3)[:2]
        rays = np.c_[np.cos(angles), np.sin(angles)] @ flat
        curve = origin + rays * region.reach(origin, rays)[:, None]
        is_wall = region.owners[region.cone.eigenvalues(region.seen_from(origin, rays)).argmin(axis=1)] == len(
            region.names
        )
        curves.append(np.where(is_wall[:, None], np.nan, curve))
    return curves
