"""The form that the three methods work on: min cost'z with G z + h >= 0, where z is free and G has full rank.

They are written to be read, and have no defence against numbers of very different sizes. So the interior-point solver,
which has one, says beforehand whether there is an optimum, and afterwards whether they have reached it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..arrays import Array, Indices
from ..catalog import Parameter
from ..errors import NUMERICAL_FAILURES, Breakdown, InputError, _unflagged
from ..formats._any_problem import AnyProblem, as_problem
from ..geometry import feasible_region
from ..options import TOLERANCE
from ..problems import limits
from ..problems.problem import Problem
from ..solver import solve

MOST_VARIABLES = 200
STEPS = Parameter("", "a whole number up to 1,000,000", lambda value: value.is_integer() and 0 <= value <= 1e6)
NOT_LINEAR = "Simplex, the ellipsoid method and PDHG are for linear programs only, and this one has a curved cone."
NO_OPTIMUM = {
    "primal_infeasible": "No point is feasible, so there is no optimum to race to.",
    "dual_infeasible": "The objective is unbounded, so there is no optimum to race to.",
}
EXTREME = "Rounding errors lead this method astray, because the problem's numbers differ too much in size."


@dataclass(frozen=True, eq=False)
class Program:
    G: Array
    h: Array
    cost: Array
    lift: Array  # the user's variables are offset + z @ lift
    offset: Array
    optimum: float

    def variables(self, points: list[Array], tolerance: float = 0.0, max_steps: float = np.inf) -> Array:
        """Return a run's points in the user's variables. Unless it was cut short, the last must be optimal."""
        allowed = max(1e-5, 1e3 * tolerance) * (1 + abs(self.optimum) + np.abs(self.cost).sum())
        if len(points) <= max_steps and not abs(self.cost @ points[-1] - self.optimum) <= allowed:
            raise Breakdown("The last point is not optimal.")
        return self.offset + np.array(points) @ self.lift

    def with_unit_rows(self) -> tuple[Array, Array]:
        """Return G and h, scaled so that each slack is the distance to its wall."""
        lengths = np.linalg.norm(self.G, axis=1)
        return self.G[lengths > 0] / lengths[lengths > 0, None], self.h[lengths > 0] / lengths[lengths > 0]


_programs: WeakKeyDictionary[Problem, Program] = WeakKeyDictionary()  # so that a race of all three solves once


@contextmanager
def program_of(problem: AnyProblem, tolerance: float = 1e-8, max_steps: int = 0) -> Iterator[Program]:
    """Yield the LP with its equations solved, and turn a failure within the block into a sentence.

    The constraints keep the scale in which they were written.
    """
    TOLERANCE.checked("tolerance", tolerance)
    STEPS.checked("max_steps", max_steps)
    if (problem := as_problem(problem)) not in _programs:
        _programs[problem] = _built(problem)
    try:
        with _unflagged():
            yield _programs[problem]
    except NUMERICAL_FAILURES:
        raise InputError(EXTREME) from None


def _built(problem: Problem) -> Program:
    if not problem.cone.is_polyhedral:
        raise InputError(NOT_LINEAR)
    region = feasible_region(problem)
    limits.require(region.dimension, MOST_VARIABLES, "free variables for these methods")
    if (trace := solve(problem)).status != "optimal" or trace.answer is None:
        raise InputError(NO_OPTIMUM.get(trace.status, EXTREME))
    optimum = float(region.objective @ trace.problem.variables_at(trace.answer.x, trace.answer.y)[region.free])
    (G, h), kept = region._half_spaces, independent_rows(region.directions)  # along a line, nothing changes
    own = len(problem._own_names)
    return Program(G[:, kept], h, region.objective[kept], region.lift[kept, :own], region.offset[:own], optimum)


def independent_rows(rows: Array) -> Indices:
    """Return the numbers of the rows that do not depend on those before them."""
    sizes = np.abs(rows).max(axis=0, initial=1e-300)
    rest = rows / sizes
    lengths, found = np.linalg.norm(rest, axis=1), []
    while (is_new := np.linalg.norm(rest, axis=1) > 1e-10 * lengths).any():
        found.append(k := int(is_new.argmax()))
        rest = rest - np.outer(rest @ rest[k], rest[k]) / (rest[k] @ rest[k])
    return np.array(found, dtype=np.intp)
