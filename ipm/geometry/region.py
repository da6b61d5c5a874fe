"""One side of a problem as a set of points z with no equations left: {z: constant + z @ directions in K}."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Indices
from ..cones import Cone, Orthant, product_of
from ..problems.model import Constraint, Model
from ..problems.problem import Origin, Point, Problem
from ..solver import solve

THIN = 1e-8  # a set with less room than this, relative to its data, counts as having no interior


@dataclass(frozen=True, eq=False)
class Region:
    """A feasible set, with its objective.

    The coordinates z are those of `variables` that the equations leave free; the others follow from them.
    """

    cone: Cone
    constant: Array
    directions: Array  # row j is the change of the slack per unit of z[j]
    objective: Array  # to be minimised
    names: tuple[str, ...]  # of the constraints
    owners: Indices  # for each eigenvalue of the slack, the index of its constraint
    variables: tuple[str, ...]
    free: Indices
    lift: Array  # all variables = offset + z @ lift
    offset: Array

    @property
    def dimension(self) -> int:
        return len(self.directions)

    def slack(self, z: Array) -> Array:
        return self.constant + z @ self.directions

    @cached_property
    def _half_spaces(self) -> tuple[Array, Array]:
        """G and h of a polyhedron G z + h >= 0. The cone |u| <= t of a single u gives two, in other coordinates."""
        return self.cone._diagonal_of(self.directions).T, self.cone._diagonal_of(self.constant)

    def contains(self, z: Array) -> bool:
        """Return whether z is strictly inside."""
        return self.cone.has_inside(self.slack(z))

    def _least(self, z: Array) -> Array:
        """Return the least eigenvalue of the slack, which is positive inside and negative outside."""
        return np.asarray(self.cone.eigenvalues(self.slack(z)).min(axis=-1))

    def seen_from(self, z: Array, directions: Array | None = None) -> Array:
        """Return X^-1/2 D X^-1/2 for each axis, or each given direction. Their Gram matrix is the barrier's Hessian."""
        changes = self.directions if directions is None else directions @ self.directions
        return self.cone.relative(self.slack(z)[..., None, :], changes)

    def reach(self, z: Array, direction: Array) -> Array:
        """Return how far one can go from z along the direction; infinity along an unbounded ray."""
        return self.cone.step_to_boundary(self.slack(z), direction @ self.directions)

    def dikin_axes(self, z: Array) -> Array:
        """Return rows E such that z + u @ E, |u| <= 1, is the Dikin ellipsoid: the barrier Hessian's unit ball."""
        return np.asarray(np.linalg.inv(np.linalg.qr(self.seen_from(z).swapaxes(-1, -2), mode="r")).swapaxes(-1, -2))

    @cached_property
    def contains_a_line(self) -> bool:
        sizes = np.maximum(np.abs(self.directions).max(axis=1, keepdims=True), 1e-300)
        return self.dimension > 0 and bool(np.linalg.matrix_rank(self.directions / sizes) < self.dimension)

    @cached_property
    def interior_point(self) -> Array | None:
        """A strictly feasible z, from max t with slack(z) - t e in K and t <= 1; None if there is none."""
        units = Problem(self.constant, -self.directions, np.zeros(self.dimension), self.cone).units
        A = np.block([[-self.directions, np.zeros((self.dimension, 1))], [units.s * self.cone.identity, 1.0]])
        answer = solve(
            Problem(np.r_[self.constant, 1.0], A, np.eye(len(A))[-1], product_of([self.cone, Orthant(1)]))
        ).answer
        return answer.y[:-1] if answer and answer.y[-1] > 10 * THIN and self.contains(answer.y[:-1]) else None

    def within(self, low: Array, high: Array) -> "Region":
        """Return the region cut down to a box in its first coordinates, whose walls are a last, nameless constraint."""
        walls = np.eye(self.dimension, len(low))
        return replace(
            self,
            cone=product_of([self.cone, Orthant(2 * len(low))]),
            constant=np.r_[self.constant, -low, high],
            directions=np.c_[self.directions, walls, -walls],
            owners=np.r_[self.owners, np.full(2 * len(low), len(self.names))],
        )

    @cached_property
    def parts(self) -> list["Region"]:
        """The set of each constraint alone."""
        return [
            replace(
                self,
                cone=cone,
                constant=self.constant[at],
                directions=self.directions[:, at],
                names=(name,),
                owners=np.zeros(cone.rank, dtype=np.intp),
            )
            for (cone, at), name in zip(_constraints_of(self.cone), self.names, strict=True)
        ]


def _constraints_of(whole: Cone) -> list[tuple[Cone, Indices]]:
    """Return the cone and the entries of each constraint: a block, or one entry of an orthant."""
    cones = [c for b in whole.blocks for c in ([Orthant(1)] * b.rank if isinstance(b, Orthant) else [b])]
    columns = np.split(np.arange(whole.dimension), np.cumsum([cone.dimension for cone in cones])[:-1])
    return list(zip(cones, columns, strict=True))


def feasible_region(problem: Problem) -> Region:
    """Return the feasible set as the user wrote it."""
    if problem.origin is None:
        return _region_of_x(problem, problem.variable_names)
    return _region_within(problem.origin.model, _inequalities_of(problem.origin))


def _inequalities_of(origin: Origin) -> list[Constraint]:
    """Return the inequalities, without the half-line that is added for a variable that nothing holds back."""
    written = set(origin.model.constraints)
    return [each for each in origin.inequalities if each in written or not each.coefficients.any()]


def _region_within(model: Model, inequalities: list[Constraint]) -> Region:
    kept = inequalities or [Constraint.linear("0 ≤ 1", np.zeros(len(model.variables)), "<=", 1.0)]
    names = tuple(each.name for each in kept)
    return _region_of_model(
        model, kept, names, np.repeat(np.arange(len(kept)), [each.cone.rank for each in kept if each.cone])
    )


def dual_region(problem: Problem) -> Region:
    """Return the feasible set of the other side: of y where the user's problem is (P), and of x where it is (D)."""
    if problem.is_dual:
        return _region_of_x(problem, tuple(f"w{k + 1}" for k in range(problem.cone.dimension)))
    rows, count = problem.rows.independent, len(problem.b)
    names = tuple(f"dual of {name}" for name in problem.constraint_names)
    variables, lift = tuple(f"y{k + 1}" for k in range(count)), np.eye(count)[rows]
    A, b = problem.A[rows], problem.b[rows]
    return Region(problem.cone, problem.c, -A, -b, names, problem.owners, variables, rows, lift, np.zeros(count))


def variables_of(problem: Problem, point: Point, dual: bool = False) -> Array:
    """Return the values of `variables` of the feasible region, or of the dual one, at a point or a stack of points."""
    if not dual:
        return problem.variables_at(point.x, point.y)
    if problem.is_dual:
        return point.x
    rows = problem.rows.independent
    if len(rows) == len(problem.b):
        return point.y
    same_slack = np.zeros_like(point.y)  # a dependent row's multiplier is moved to the rows that it depends on
    same_slack[..., rows] = point.y @ problem.A @ np.linalg.pinv(problem.A[rows])
    return same_slack


def _region_of_x(problem: Problem, variables: tuple[str, ...]) -> Region:
    ones = np.ones(problem.cone.dimension)
    scale = ones if problem.is_dual else 1 / problem.variables_at(ones, ones)  # x per unit of each variable
    constraints = (
        Constraint("", None, problem.A * scale, -problem.b),
        Constraint("", problem.cone, np.diag(scale), 0 * ones),
    )
    model = Model(variables, problem.c * scale, constraints)
    return _region_of_model(model, model.inequalities, problem.constraint_names, problem.owners)


def _region_of_model(model: Model, inequalities: list[Constraint], names: tuple[str, ...], owners: Indices) -> Region:
    free, lift, offset = _solve_equations(*model.stack(model.equations))
    coefficients, constant = model.stack(inequalities)
    cone = product_of(each.cone for each in inequalities if each.cone)
    slack = _sum_with_exact_zeros(constant, coefficients, offset)
    directions = _sum_with_exact_zeros(0.0, lift, coefficients.T)
    objective = _sum_with_exact_zeros(0.0, lift, model.sign * model.objective)
    if any(each.violation(offset) > 1e-8 for each in model.equations):  # they contradict each other: the set is empty
        slack, directions = -cone.identity, 0 * directions
    return Region(cone, slack, directions, objective, names, owners, model.variables, free, lift, offset)


def _sum_with_exact_zeros(constant: Array | float, left: Array, right: Array, noise: float = 1e-12) -> Array:
    """Return constant + left @ right, with an exact zero wherever the terms cancel."""
    total = constant + left @ right
    return np.where(np.abs(total) > noise * (np.abs(constant) + np.abs(left) @ np.abs(right)), total, 0.0)


def _solve_equations(rows: Array, constants: Array) -> tuple[Indices, Array, Array]:
    """Solve for the last variables, so that the first ones stay as the axes of the picture."""
    count = rows.shape[1]
    sizes = np.maximum(np.abs(rows).max(axis=1, keepdims=True, initial=0.0), 1e-300)
    rows, constants, rest, solved = rows / sizes, constants / sizes[:, 0], rows / sizes, []
    for column in reversed(range(count)):
        if (norm := np.linalg.norm(rest[:, column])) > 1e-9:
            rest = rest - np.outer(rest[:, column] / norm, rest[:, column] / norm @ rest)
            solved.append(column)
    free = np.setdiff1d(np.arange(count), solved)
    lift, offset = np.eye(count)[free], np.zeros(count)
    if solved:
        solution = np.linalg.lstsq(rows[:, solved], -np.c_[rows[:, free], constants])[0]
        solution[np.abs(solution) < 1e-14 * np.abs(solution).max(axis=0)] = 0.0
        lift[:, solved], offset[solved] = solution[:, :-1].T, solution[:, -1]
    return free, lift, offset
