"""Sets in the user's own variables, for a model whose last variables are the helpers of convex pieces.

A point w has those of the user's variables that the equations leave free. They come first in a point z of a `Region`.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Indices
from ..problems._helpers import domains, with_tight_helpers
from ..problems.model import Constraint, Model
from ..problems.problem import Origin, Problem
from ..solver import solve
from . import _rays
from .barrier import centers
from .outline import outline
from .region import Region, _inequalities_of, _region_within


@dataclass(frozen=True, eq=False)
class OwnSet:
    """The points w at which the walls hold, with each helper at the value of its piece. Make one with `own_set`."""

    model: Model  # with only the helpers that the walls need
    columns: Indices  # where its variables stand among those of the whole model

    @cached_property
    def walls(self) -> list[Constraint]:
        return [each for each in self.model.inequalities if not each._defines]

    @cached_property
    def lifted(self) -> Region:
        """The region in w and the helpers, of which this set is the projection. It is bounded if the set is."""
        return _region_within(self.model, self.walls + [each for each in self.model.constraints if each._defines])

    @property
    def names(self) -> tuple[str, ...]:
        return self.lifted.names

    @property
    def is_plain(self) -> bool:
        """Whether no helper is needed, so that `lifted` is the set itself."""
        return not self.model._helpers

    @property
    def dimension(self) -> int:
        return self.lifted.dimension - len(self.model._helpers)

    def variables(self, w: Array) -> Array:
        """Return all the model's variables at a point or a stack of points."""
        return with_tight_helpers(self.model, self.lifted.offset + w @ self.lifted.lift[: self.dimension])

    def margins(self, w: Array) -> Array:
        """Return the least eigenvalue of each wall's slack."""
        z = self.variables(w)
        values = [each.cone.eigenvalues(each.slack(z)).min(axis=-1) for each in self.walls if each.cone]
        return np.stack(values or [np.ones(w.shape[:-1])], axis=-1)

    def _least(self, w: Array) -> Array:
        return np.asarray(self.margins(w).min(axis=-1))

    def reach(self, w: Array, directions: Array) -> Array:
        """Return how far one can go from w along each direction; infinity along an unbounded ray."""
        return self.lifted.reach(w, directions) if self.is_plain else _rays.reach(self._least, w, directions)

    def outline(self, low: Array, high: Array, focus: Array | None = None, inside: Array | None = None) -> Array:
        """Return the corners of the part within a box, as `outline` does for a region in the plane."""
        if self.is_plain:
            return outline(self.lifted, low, high, focus, inside)
        inside = self.lifted.within(low, high).interior_point if inside is None else inside
        if inside is None:
            return self._without_room(low, high)
        return _rays.traced(self._least, inside[:2], low, high, focus)

    def _without_room(self, low: Array, high: Array) -> Array:
        """Return the outline where no point is strictly inside. It may still have an area, as max(x, 0) <= 0 has."""
        boxed = self.lifted.within(low, high)
        if (middle := lowest(boxed, np.zeros(boxed.dimension))) is None:
            return np.zeros((0, 2))
        rounding = 1e-12 * (np.abs(boxed.constant).max() * np.abs(boxed.directions).max())
        corners = _rays.traced(lambda w: self._least(w) + rounding, middle[:2], low, high)
        has_area = len(corners) and np.linalg.matrix_rank((corners - middle[:2]) / (high - low), tol=1e-4) == 2
        return corners if has_area else self.ends(low, high)

    def ends(self, low: Array, high: Array) -> Array:
        """Return the ends, within a box, of a set that is a segment or a point; none if it is empty."""
        boxed, axes = self.lifted.within(low, high), np.eye(self.dimension, self.lifted.dimension)
        found = [lowest(boxed, way) for way in (*axes, *-axes)]
        points = np.array([z[: self.dimension] for z in found if z is not None]).reshape(-1, self.dimension)
        if len(points) == 0:
            return points
        along = points[:, (np.ptp(points, axis=0) / (high - low)).argmax()]
        return np.asarray(points[[along.argmin(), along.argmax()]])


def own_set(model: Model, walls: Iterable[Constraint], with_objective: bool = False) -> OwnSet:
    """Return the set within some walls and the model's equations, where the pieces in those walls are defined.

    The walls keep their order. `with_objective` keeps the objective's pieces too.
    """
    walls, own = list(walls), len(model._own_variables)
    is_used = model.stack(walls)[0].any(axis=0) | ((model.objective != 0) & with_objective)
    is_used[:own] = True
    definitions: list[Constraint] = []
    for k in reversed(range(own, len(model.variables))):
        if is_used[k]:
            definitions = [each for each in model.constraints if each._defines == model.variables[k]] + definitions
            is_used |= model.stack(definitions)[0].any(axis=0)
    walls += [domain for root, domain in domains(model).items() if root in definitions]
    kept, constraints = np.flatnonzero(is_used), (*walls, *definitions, *model.equations)
    smaller = replace(
        model,
        variables=tuple(model.variables[k] for k in kept),
        objective=model.objective[kept],
        constraints=tuple(replace(each, coefficients=each.coefficients[:, kept]) for each in constraints),
        _helpers=tuple(model._helpers[k - own] for k in kept[own:]),
    )
    return OwnSet(smaller, kept)


def walls_of(origin: Origin) -> dict[int, Constraint]:
    """Return the user's inequalities by their numbers in the feasible region, and any further limits that roots set."""
    inequalities, of_roots = _inequalities_of(origin), domains(origin.model)
    walls = {k: each for k, each in enumerate(inequalities) if not each._defines}
    for k, each in enumerate(inequalities):
        if each in of_roots and not any(_is_same_wall(of_roots[each], wall) for wall in walls.values()):
            walls[k] = of_roots[each]
    return walls


def _is_same_wall(one: Constraint, other: Constraint) -> bool:
    if not other.is_linear_inequality:
        return False
    first, second = (np.r_[each.coefficients[0], each.constant] for each in (one, other))
    return bool(np.allclose(first * np.abs(second).max(), second * np.abs(first).max(), rtol=1e-12, atol=0))


def as_good_as(model: Model, value: float) -> OwnSet:
    """Return the set where the user's objective is at least as good as a value, whatever the inequalities say."""
    relation = ">=" if model.maximize else "<="
    return own_set(model, [Constraint.linear("", model.objective, relation, value - model.constant)])


def lifted_start(region: Region, w: Array, mu: float | None) -> Array | None:
    """Return a strictly feasible z over w, if there is one, with the helpers that the barrier likes best at mu."""
    known = len(w)
    above = replace(region, constant=region.constant + w @ region.directions[:known])
    above = replace(above, directions=region.directions[known:])
    if (inside := above.interior_point) is None:
        return None
    helpers = centers(above, region.objective[None, known:] / mu, inside)[0] if mu else inside
    return np.concatenate([w, inside if np.isnan(helpers).any() else helpers])


def lowest(region: Region, cost: Array) -> Array | None:
    """Return a point z of a region with the least cost, or the solver's best estimate; None if there is neither."""
    trace = solve(Problem(region.constant, -region.directions, -cost, region.cone))
    return trace.answer.y if trace.answer and trace.has_objective else None
