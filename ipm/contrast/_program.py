"""The form that the three methods work on: min cost'z with G z + h >= 0, where z is free and G has full rank."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, Indices
from ..catalog import Parameter
from ..errors import InputError
from ..geometry import feasible_region
from ..options import TOLERANCE
from ..problems import limits
from ..problems.problem import Problem

MOST_VARIABLES = 200
STEPS = Parameter("", "a whole number up to 1,000,000", lambda value: value.is_integer() and 0 <= value <= 1e6)
NOT_LINEAR = (
    "Simplex, the ellipsoid method and PDHG are offered for linear programs only, and this one has a curved cone."
)
INFEASIBLE = "No point is feasible, so there is no optimum to race to."
UNBOUNDED = "The objective is unbounded, so there is no optimum to race to."


@dataclass(frozen=True, eq=False)
class Program:
    G: Array
    h: Array
    cost: Array
    lift: Array  # the user's variables are offset + z @ lift
    offset: Array
    improves_along_a_line: bool  # one that no constraint stops, and that z leaves out

    def variables(self, z: Array | list[Array]) -> Array:
        return self.offset + np.asarray(z) @ self.lift

    def with_unit_rows(self) -> tuple[Array, Array]:
        """Return G and h, scaled so that each slack is the distance to its wall."""
        lengths = np.linalg.norm(self.G, axis=1)
        return self.G[lengths > 0] / lengths[lengths > 0, None], self.h[lengths > 0] / lengths[lengths > 0]


def program_of(problem: Problem) -> Program:
    """Return the LP with its equations solved. The constraints keep the scale in which they were written."""
    if not problem.cone.is_polyhedral:
        raise InputError(NOT_LINEAR)
    region = feasible_region(problem)
    limits.require(region.dimension, MOST_VARIABLES, "free variables for these methods")
    (G, h), cost, kept = region._half_spaces, region.objective, independent_rows(region.directions)
    combined = cost[kept] @ np.linalg.lstsq(G[:, kept], G)[0]  # the cost, if no line changes it
    is_open = not np.allclose(combined, cost, rtol=1e-7, atol=1e-11 * np.abs(cost).max(initial=0.0))
    return Program(G[:, kept], h, cost[kept], region.lift[kept], region.offset, is_open)


def independent_rows(rows: Array) -> Indices:
    """Return the numbers of the rows that do not depend on those before them."""
    sizes = np.abs(rows).max(axis=0, initial=1e-300)
    rest = rows / sizes
    lengths, found = np.linalg.norm(rest, axis=1), []
    while (is_new := np.linalg.norm(rest, axis=1) > 1e-10 * lengths).any():
        found.append(k := int(is_new.argmax()))
        rest = rest - np.outer(rest @ rest[k], rest[k]) / (rest[k] @ rest[k])
    return np.array(found, dtype=np.intp)


def check_limits(tolerance: float, max_steps: int) -> None:
    TOLERANCE.checked("tolerance", tolerance)
    STEPS.checked("max_steps", max_steps)
