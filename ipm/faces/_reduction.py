"""`facial_reduction`, and its result in floats and in the problem's own terms."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..arrays import Array, Matrices
from ..catalog import look_up
from ..cones import Semidefinite
from ..errors import InputError
from ..formats import parse, write
from ..formats._any_problem import AnyProblem, as_problem
from ..problems._dual import Dual
from ..problems.model import Model
from ..problems.problem import Problem
from ..problems.standard_form import standard_form
from ._blocks import Block, packing
from ._chain import Chain, Feasibility, classified
from ._exact import Exact, echelon, times
from ._program import Program
from ._search import Found

MOST_ENTRIES = 36  # of x, as in a real matrix of order 8
MOST_ROWS = 40  # variables, and equations


@dataclass(frozen=True, eq=False)
class ReducingDirection:
    """W is in the cone, and the equations alone give <W, X> = `value`. W has only the rows that were left before it."""

    matrices: list[Matrices]  # the blocks of W
    y: Array  # the multipliers of the problem's equations that show this: in a standard form, W = R'(A'y)R
    value: float  # 0 in a step, and negative in a proof of infeasibility
    orders: tuple[int, ...]  # of the blocks after it, with 0 for one that is gone


@dataclass(frozen=True, eq=False, repr=False)
class Reduction:
    """One side of a problem, reduced. Where it is undecided, the steps so far still hold, but there may be more."""

    _chain: Chain = field(repr=False)

    @property
    def feasibility(self) -> Feasibility:
        return self._chain.feasibility

    @cached_property
    def steps(self) -> tuple[ReducingDirection, ...]:
        """The reducing directions. Their number is the level of singularity."""
        return tuple(self._direction(k, found) for k, found in enumerate(self._chain.directions))

    @cached_property
    def certificate(self) -> ReducingDirection | None:
        """The direction that shows that the last face holds no feasible point."""
        end = self._chain.end
        return self._direction(len(self._chain.directions), end) if end and not end.is_interior else None

    @property
    def orders(self) -> list[tuple[int, ...]]:
        """The order of each block, at first and after each step. A linear inequality has order 1, and a norm 2."""
        first = self._chain.programs[0].blocks
        left = ({block.source: len(block.rows) for block in each.blocks} for each in self._chain.programs)
        return [tuple(orders.get(block.source, 0) for block in first) for orders in left]

    @property
    def face_dimension(self) -> int | None:
        """The dimension of the minimal face, or of the last face of an infeasible side; None if undecided."""
        return len(self._chain.programs[-1].slacks) if self._chain.end else None

    @property
    def bases(self) -> list[Matrices]:
        """For each block an R, such that its face is the set of R U R^H; for a norm, the face is spanned by R."""
        left = {block.source: block for block in self._chain.programs[-1].blocks}
        return [_basis(first, left.get(first.source)) for first in self._chain.programs[0].blocks]

    @cached_property
    def problem(self) -> Problem | None:
        """The side restricted to its face, in its own variables: more equations and fewer rows. None if undecided."""
        return problem_of(self._chain.programs[-1]) if self._chain.end else None

    @cached_property
    def regularized_dual(self) -> Problem | None:
        """The dual with R'SR semidefinite in place of S. It attains this side's value, if finite (Corollary 2.7)."""
        if self._chain.end is None:
            return None
        first, dual = self._chain.programs[0], self._chain.programs[0].dual().relaxed_to(self._chain.programs[-1])
        return problem_of(dual.solved_for(dual.variables[len(first.equations) :]))

    def _direction(self, k: int, found: Found) -> ReducingDirection:
        program, orders = self._chain.programs[k], self.orders[min(k + 1, len(self._chain.directions))]
        pairs = zip(program.blocks, found.entries, strict=True)
        matrices = [block.cone.unpack(w.astype(float) * packing(block.cone))[0] for block, w in pairs]
        y = _multipliers(program, found)[: len(self._chain.programs[0].equations)]
        return ReducingDirection(matrices, y.astype(float), float(-found.last), orders)

    def __repr__(self) -> str:
        orders = ", ".join("+".join(map(str, each)) for each in self.orders)
        return f"<Reduction: {self.feasibility}; orders {orders}>"


def facial_reduction(problem: AnyProblem, side: str = "primal") -> Reduction:
    """Return the chain of faces of the problem as it was written, or with side="dual" that of its dual.

    Raises `InputError` for a problem with more than 36 entries in x, or more than 40 variables or equations.
    """
    program_of = look_up({"primal": Program.of, "dual": _dual_of}, side, "side")
    if reason := why_too_large(problem := as_problem(problem)):
        raise InputError(reason)
    return Reduction(classified(program_of(problem)))


def why_too_large(problem: Problem) -> str:
    """Return the limit that the problem exceeds; an empty string if there is none."""
    sizes = problem.cone.dimension, 0, len(problem.b)
    if problem.origin:
        model = problem.origin.model
        entries, equations = (sum(len(c.constant) for c in each) for each in (model.inequalities, model.equations))
        sizes = entries, len(model.variables), equations
    limits = zip(sizes, (MOST_ENTRIES, MOST_ROWS, MOST_ROWS), ("entries in x", "variables", "equations"), strict=True)
    exceeded = (f"it has {size:,} {what}, and the limit is {most}" for size, most, what in limits if size > most)
    return next((f"The problem is too large for exact facial reduction: {each}." for each in exceeded), "")


def _dual_of(problem: Problem) -> Program:
    if problem.origin:
        model = problem.origin.model
        return Program.of_model(Dual(model, model.inequalities, model.equations).model)
    dual = Program.of(problem).dual()
    return dual.solved_for(dual.variables[len(problem.b) :])


def problem_of(program: Program) -> Problem:
    return standard_form(_named(program.model()))


def _named(model: Model) -> Model:
    """Return the model with each constraint that has no label named as the typed format writes it."""
    origin = parse(write(model), "typed").origin
    assert origin
    names = (each.name for each in origin.model.constraints)
    return replace(model, constraints=tuple(replace(each, name=next(names)) for each in model.constraints))


def _multipliers(program: Program, found: Found) -> Exact:
    """Return the y for which y @ equations is the affine function <W, X(z)> - value."""
    w = np.concatenate([np.zeros(0, object), *found.entries]) * program.multiplicities
    wanted = times(w[None], program.slacks)[0]
    wanted[-1] += found.last
    rows, pivots = echelon(np.vstack([program.equations, wanted]).T)
    y = np.zeros(len(program.equations), object)
    y[pivots] = rows[:, -1]
    return y


def _basis(first: Block, left: Block | None) -> Matrices:
    cone = first.cone
    if left is None:
        return np.zeros((cone.order if isinstance(cone, Semidefinite) else cone.dimension, 0))
    embedding = left.embedding.astype(float)
    if not isinstance(cone, Semidefinite):
        return np.asarray(embedding)
    # R has an identity in the rows that are left, so it is those columns of R I R^H.
    return cone.unpack(embedding @ left.cone.identity * packing(cone))[0][:, list(left.rows)]
