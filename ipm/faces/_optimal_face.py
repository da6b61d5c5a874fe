"""The set of all optimal points, its level of singularity, and how far a point is from it (Sturm, chapter 5)."""

from dataclasses import dataclass
from functools import cached_property
from math import inf, nan

import numpy as np

from ..arrays import Array
from ..cones import SecondOrder
from ..errors import InputError
from ..formats._any_problem import AnyProblem, as_problem
from ..geometry.barrier import analytic_center
from ..geometry.region import Region, feasible_region
from ..problems.model import Constraint, Model
from ..problems.problem import Point, Problem
from ..problems.standard_form import standard_form
from ..solver import solve
from ..step.iterate import Iterate
from ._blocks import packing
from ._chain import reduce
from ._duality import Side
from ._program import Program
from ._reduction import facial_reduction, problem_of

UNDECIDED = "The optimal set is undecided: it is found exactly only where the value and the face have small fractions."


@dataclass(frozen=True, eq=False)
class OptimalFace:
    value: float
    level: int  # of singularity: the steps that facial reduction takes once "objective = value" is added
    problem: Problem  # its feasible set is the optimal set, and has an interior
    _given: Problem

    @property
    def exponent(self) -> float:
        """The q for which bounded points with the error eps are within O(eps^q) of the set.

        It is 1 in an LP (Hoffman), and otherwise 2^-level (Sturm, "Error bounds for linear matrix inequalities").
        """
        return 1.0 if self._given.cone.is_polyhedral else 2.0**-self.level

    @cached_property
    def _region(self) -> Region:
        return feasible_region(self.problem)

    @cached_property
    def _across(self) -> Array:
        """The projection on the directions that leave the set's affine hull."""
        along = np.linalg.qr(self._region.lift.T)[0]
        return np.asarray(np.eye(len(along)) - along @ along.T, float)

    @cached_property
    def center(self) -> dict[str, float] | None:
        """The analytic centre of the set; None if that is unbounded."""
        region = self._region
        inside = region.interior_point if region.dimension else np.zeros(0)
        z = inside if inside is None or not region.dimension else analytic_center(region, inside)
        return (
            None if z is None else dict(zip(region.variables, (region.offset + z @ region.lift).tolist(), strict=True))
        )

    def distance(self, point: Point | Iterate) -> float:
        """Return the Euclidean distance to the set from a point or an iterate, in the problem's variables."""
        return self._distance(self._variables(point))

    def _variables(self, point: Point | Iterate) -> Array:
        """Return the variables of `problem` at a point of the given problem, or at a stack of points."""
        given = self._given
        return given.variables_at(point.x, point.y) if given.origin else point.x / packing(given.cone)

    def _beside(self, center: Iterate) -> Point:
        """Return the point of a centre's Dikin ellipsoid that lies farthest across the set, with the centre's partner.

        The ellipsoid is feasible, and a fixed multiple of it holds every point that is as good as the centre.
        """
        cone, is_dual = center.cone, self._given.is_dual
        ways = center.solver()(np.eye(cone.dimension), residuals=False)  # their Dx and Ds are orthogonal projections
        moves = ways * float(center.v[0])  # so these span the ellipsoid, as V is a multiple of I

        def moved(weights: Array) -> Point:
            there = center.along(moves.combine(weights), 1.0)
            return Point(center.x, there.y, there.s) if is_dual else Point(there.x, center.y, center.s)

        spread = (self._variables(moved(np.eye(cone.dimension))) - self._variables(center)) @ self._across
        longest = np.linalg.svd(spread)[0][:, 0]
        ends = moved(longest), moved(-longest)
        return max(ends, key=lambda end: np.linalg.norm((self._variables(end) - self._region.offset) @ self._across))

    def _distance(self, variables: Array) -> float:
        region = self._region
        away = (variables - region.offset) @ self._across
        if region.contains((variables - away)[region.free]):  # the nearest point of the hull is in the set
            return float(np.linalg.norm(away))
        # Otherwise it is the least t with |variables - offset - z @ lift| <= t, for z in the set.
        units, inside = np.eye(region.dimension + 1), np.c_[region.directions.T, 0 * region.constant]
        gaps = np.vstack([units[-1], -region.lift.T @ units[:-1]]), np.r_[0.0, variables - region.offset]
        norm = Constraint("", SecondOrder(len(variables) + 1), *gaps)
        names = tuple(map(str, range(len(units))))
        trace = solve(
            standard_form(Model(names, units[-1], (norm, Constraint("", region.cone, inside, region.constant))))
        )
        return max(trace.objective or 0.0, float(np.linalg.norm(away))) if trace.status == "optimal" else nan


def optimal_face(problem: AnyProblem) -> OptimalFace:
    """Return the optimal set of a problem within the size limit of `facial_reduction`.

    Raises `InputError` if no point is optimal, or if the set is undecided.
    """
    side = Side(facial_reduction(problem := as_problem(problem)))
    if side.is_attained is False:
        reason = "is infinite" if abs(side.value or 0.0) == inf else "is not attained"
        raise InputError(f"No point is optimal: the problem's value {reason}.")
    if side._proved is None:
        raise InputError(UNDECIDED)
    value, program = side._proved[0], Program.of(problem)
    chain = reduce(program.with_equations([np.r_[program.objective[:-1], program.objective[-1] - value]]))
    if not chain.is_feasible:
        raise InputError(UNDECIDED)
    return OptimalFace(float(value), len(chain.directions), problem_of(chain.programs[-1]), problem)
