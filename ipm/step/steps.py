"""A step, and the three rules for its length: in full, to a neighborhood's edge, or part of the way to the boundary."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..errors import Breakdown
from ..neighborhoods import Neighborhood
from .direction import Direction
from .iterate import Iterate
from .ray import Ray


@dataclass(frozen=True, eq=False)
class Step:
    """From `start` to `end` = start + first_move + length * direction, in the coordinates of `Iterate.state`."""

    kind: str
    start: Iterate
    end: Iterate
    direction: Direction
    length: float
    limited_by: str  # what set the length, such as "full step", "neighborhood", "boundary", "precision" or "user"
    neighborhood: Neighborhood | None = None  # the one that the length was chosen to stay in
    first_move: Direction | None = None  # a full step taken first, in the same scaling
    predictor: Direction | None = None  # computed to choose the direction, but not taken
    is_one_sided: bool = False  # only the user's side follows the direction; the other is estimated anew at the end

    @property
    def sigma(self) -> float | None:
        return self.direction.sigma

    @property
    def _shown_sigma(self) -> float | None:
        """None where the target is no multiple of the start's mu, because the method has no use for that."""
        return None if self.is_one_sided else self.sigma

    @cached_property
    def ray(self) -> Ray:
        return Ray.along(self.start, self.direction, self.first_move)

    @property
    def boundary(self) -> float:
        """The length at which the step would reach the boundary of the cone."""
        if not self.is_one_sided:
            return self.ray.boundary
        ray = self.ray
        side = (ray.s, ray.ds) if self.start.system.problem.is_dual else (ray.x, ray.dx)
        return float(ray.cone.step_to_boundary(*side))

    @cached_property
    def intermediate(self) -> Iterate | None:
        """The point after `first_move`."""
        return self.start.moved(self.first_move, 1.0) if self.first_move else None

    @property
    def changes_system(self) -> bool:
        """True for the jump from one phase to the next, which moves along no line."""
        return self.start.system is not self.end.system


def step_of_length(kind: str, point: Iterate, direction: Direction, length: float, limited_by: str) -> Step:
    """Take a step whose length was fixed beforehand. Raises `Breakdown` if it would leave the cone."""
    boundary = boundary_of(point, direction)
    if boundary <= length * (1 - 1e-9):
        raise Breakdown(
            f"A step of length {length:.3g} would leave the cone: this direction reaches its boundary at "
            f"t = {boundary:.3g}. Newton's linear model is only good near the path and for a nearby target."
        )
    if boundary <= length * (1 + 1e-9):  # it lands on the boundary itself, perhaps on the optimum
        length, limited_by = boundary * (1 - smallest_shrink(point)), "precision"
    return Step(kind, point, point.moved(direction, length), direction, length, limited_by)


def full_step(kind: str, point: Iterate, direction: Direction) -> Step:
    return step_of_length(kind, point, direction, 1.0, "full step")


def damped_step(
    kind: str, point: Iterate, direction: Direction, fraction: float, predictor: Direction | None = None
) -> Step:
    """Go that fraction of the way to the boundary of the cone, but no more than a full step."""
    length = min(1.0, fraction * boundary_of(point, direction))
    limited_by = "full step" if length == 1 else "boundary"
    return Step(kind, point, point.moved(direction, length), direction, length, limited_by, predictor=predictor)


def step_to_edge(kind: str, point: Iterate, direction: Direction, neighborhood: Neighborhood) -> Step:
    """Go as far as the whole segment stays in the neighborhood, but no more than a full step."""
    ray = Ray.along(point, direction)
    length, limited_by = longest(point, ray, 1.0, lambda end: ray.exit(neighborhood, end))
    return Step(kind, point, point.moved(direction, length), direction, length, limited_by, neighborhood)


def longest(point: Iterate, ray: Ray, cap: float, exit_before: Callable[[float], float]) -> tuple[float, str]:
    """Return the length of a step that goes on until it exits, and what stopped it."""
    precision = min(ray.time_to_shrink(smallest_shrink(point)), ray.boundary * (1 - 1e-11))
    end = min(cap, precision)
    length = exit_before(end)
    if length < 1e-12:
        raise Breakdown("The direction leads straight out of the neighborhood, so no step along it is allowed.")
    return length, "neighborhood" if length < end else "full step" if length == cap else "precision"


def boundary_of(point: Iterate, direction: Direction) -> float:
    """Return the t at which the step meets the boundary: `Ray.boundary`, cheaply, as the ray starts at V."""
    rate = -float(point.scaling.relative_eigenvalues(np.array([direction.scaled_x, direction.scaled_s])).min())
    return 1 / rate if rate > 0 else np.inf


def smallest_shrink(point: Iterate) -> float:
    """Return the least fraction of mu that a step may leave. Below it the eigenvalues would be mostly rounding."""
    return min(max(1e6 * point.rounding, 1e-7), 0.01)
