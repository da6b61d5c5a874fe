"""What a chart shows in place of its region where there are helpers: the set in the user's own variables."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import ipm
from ipm.arrays import Array, Indices
from ipm.geometry import Path, Region
from ipm.geometry._own import OwnSet, lifted_start, own_set, walls_of
from ipm.geometry._own_solid import own_solid
from ipm.geometry.barrier import analytic_center
from ipm.geometry.outline import projected_outline
from ipm.geometry.solid import Solid
from ipm.problems._helpers import objective_as_written, with_tight_helpers
from ipm.problems.problem import Origin

from ._own_extent import box_around, ends_of_axes, landmarks_of_walls, middles_of_pieces, near_to, outermost
from .extent import MOST_CROSSING, padded


@dataclass(frozen=True, eq=False)
class OwnChart:
    """A point z of the region is (w, helpers), where w has the user's free variables."""

    problem: ipm.Problem
    origin: Origin
    region: Region
    inside: Array | None  # a strictly feasible z
    path: Path | None

    @property
    def model(self) -> ipm.Model:
        return self.origin.model

    @property
    def dimension(self) -> int:
        return self.region.dimension - len(self.model._helpers)

    @cached_property
    def walls(self) -> dict[int, ipm.Constraint]:
        return walls_of(self.origin)

    @cached_property
    def whole(self) -> OwnSet:
        """The feasible set."""
        return own_set(self.model, self.walls.values())

    @cached_property
    def parts(self) -> dict[int, Region | OwnSet]:
        """The set of each wall alone. One without helpers is a region like any other."""
        sets = {k: own_set(self.model, [wall]) for k, wall in self.walls.items()}
        return {k: each.lifted if each.is_plain else each for k, each in sets.items()}

    def has_own_slack(self, number: int) -> bool:
        """Return whether a wall is just where the slack of the region's constraint with that number vanishes."""
        return self.walls[number] in self.model.constraints and isinstance(self.parts[number], Region)

    def variables(self, w: Array) -> Array:
        """Return all the variables at a point w or a stack of them, with each helper at the value of its piece."""
        return with_tight_helpers(self.model, self.region.offset + w @ self.region.lift[: self.dimension])

    def start_at(self, w: Array) -> Array:
        """Return a point z over w. If w is strictly feasible, so is z, with the helpers that the barrier likes best."""
        z = lifted_start(self.region, w, self.path.natural_mu) if self.path else None
        return np.asarray(self.variables(w)[self.region.free]) if z is None else z

    @cached_property
    def optimum(self) -> Array | None:
        """An optimal w, whatever the method and its tolerance."""
        trace = ipm.solve(self.problem)
        if trace.status != "optimal":
            return None
        return np.array(list(trace.variables.values()))[self.region.free[: self.dimension]]

    @cached_property
    def _lifted_inside(self) -> Array | None:
        """A strictly feasible point of `whole.lifted`."""
        if self.inside is None:
            return None
        variables = self.region.offset + self.inside @ self.region.lift
        return np.asarray(variables[self.whole.columns][self.whole.lifted.free])

    @cached_property
    def _lifted_center(self) -> Array | None:
        return None if self._lifted_inside is None else analytic_center(self.whole.lifted, self._lifted_inside)

    @property
    def is_bounded(self) -> bool:
        """Whether the set has an interior and is bounded. The region need not be: a helper may grow for ever."""
        return self._lifted_center is not None

    @property
    def middle(self) -> Array | None:
        """A strictly feasible w, deep inside a bounded set."""
        z = self._lifted_inside if self._lifted_center is None else self._lifted_center
        return None if z is None else z[: self.dimension]

    @cached_property
    def landmarks(self) -> Array:
        """Points w that the picture should take in."""
        if self.dimension == 0:
            return np.zeros((1, 0))
        best = np.zeros((0, self.dimension)) if self.optimum is None else self.optimum[None]
        if self._lifted_inside is None:
            return box_around(landmarks_of_walls(self.model, self.walls.values(), best), 0.1)
        lifted_middle = self._lifted_inside if self._lifted_center is None else self._lifted_center
        edge, middle = outermost(self.whole, lifted_middle), lifted_middle[: self.dimension]
        pieces = middles_of_pieces(self.model, self.region, middle if self.optimum is None else self.optimum)
        pieces = pieces if self.dimension <= 3 else pieces[:0]  # a projection has no level curves
        if self.is_bounded:  # the objective's own middle is worth a little room
            return np.vstack([edge, near_to(edge, pieces, 1.0)])
        ahead = self.path.points[self.path.mus <= self.path.natural_mu, : self.dimension] if self.path else middle[None]
        points = np.vstack([edge, best, pieces, ahead])
        walls = near_to(box_around(points, 0.0), ends_of_axes(self.whole, ahead[0] if len(ahead) else middle), 3.0)
        return box_around(np.vstack([points, walls]), 0.2)

    def frame_in_plane(self, points: Array) -> Array:
        """Return the points of a line, and the middles of the objective's pieces, which may lie off it."""
        plane = replace(self.region, lift=np.eye(2, len(self.model.variables)), offset=0 * self.region.offset)
        points = np.vstack([points, middles_of_pieces(self.model, plane, points.mean(axis=0))])
        return box_around(points, 0.15)

    def frame_of_graph(self) -> Array:
        """Return the corners of a box around the objective's graph over the landmarks, with room for the path."""
        across = np.linspace(*padded(self.landmarks, 0.1), 41)
        low, high = padded(objective_as_written(self.model, self.variables(across))[:, None], 0.0)
        room = 0.3 * (high - low)
        return np.hstack([across[[0, -1]], [low - room, high] if self.model.maximize else [low, high + room]])

    @property
    def focus(self) -> Array | None:
        """The w at which curves are finest, because "Follow" zooms in there."""
        return self.path.points[-1, : self.dimension] if self.path else self.optimum

    def outline(self, low: Array, high: Array) -> Array:
        """Return points w: the corners of a set in the plane, or the ends of a smaller one, within a box."""
        if self.dimension == 2:
            return self.whole.outline(low, high, self.focus, self.middle)
        if self.dimension == 0:
            return np.zeros((int(self.optimum is not None), 0))
        if self.middle is None:
            return self.whole.ends(low, high)
        ways = np.array([[-1.0], [1.0]])
        return np.asarray(np.clip(self.middle + ways * self.whole.reach(self.middle, ways)[:, None], low, high))

    def named_ends(self) -> list[tuple[str, Array, float]]:
        """Return the name, the w and the side of each end of a segment; without an interior, of each wall's own."""
        if self.middle is not None:
            return _ends_of(self.whole, self.middle)
        alone = [own_set(self.model, [wall]) for wall in list(self.walls.values())[:MOST_CROSSING]]
        return [end for each in alone if (z := each.lifted.interior_point) is not None for end in _ends_of(each, z[:1])]

    def projection(self, axes: Indices, low: Array, high: Array) -> Array:
        """Return the polygon that the part of the set within a box covers in two of the variables."""
        if self._lifted_inside is None:
            return np.zeros((0, 2))
        lifted, center = self.whole.lifted, self._lifted_center
        if center is None:
            lifted = lifted.within(low, high)
            center = analytic_center(lifted, self._lifted_inside)
        ways = lifted.lift[:, axes]
        view = padded(self.landmarks @ ways[: self.dimension], 0.0)
        corners = projected_outline(lifted, ways, self._lifted_inside if center is None else center, view)
        return np.asarray(corners + lifted.offset[axes])

    def solid(self, low: Array, high: Array) -> Solid | None:
        """Return the surface within a box. Its owners are numbers of the region's constraints."""
        if self.inside is None or (shape := own_solid(self.whole, low, high)) is None:
            return None
        numbers = {wall.name: k for k, wall in reversed(self.walls.items())}
        # A root's limit that a user's wall repeats has no number of its own.
        owners = np.array([numbers.get(name, -1) for name in self.whole.names])
        return replace(shape, owners=owners[shape.owners])


def _ends_of(shape: OwnSet, inside: Array) -> list[tuple[str, Array, float]]:
    sides = np.array([-1.0, 1.0])
    ends = inside + (sides * shape.reach(inside, sides[:, None]))[:, None]
    return [
        (shape.names[int(shape.margins(end).argmin())], end, side)
        for end, side in zip(ends, sides.tolist(), strict=True)
        if np.isfinite(end).all()
    ]
