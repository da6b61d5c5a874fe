"""The true values of both sides, and a problem with a central path that has the same value as the given one."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import inf

import numpy as np

from ..cones import Orthant
from ..formats._any_problem import AnyProblem, as_problem
from ..problems.problem import Problem
from ..solver import solve
from ._blocks import Block
from ._chain import Chain, classified, reduce
from ._program import Program
from ._reduction import Reduction, facial_reduction, problem_of


@dataclass(frozen=True, eq=False)
class Side:
    """What is true of one side. None stands for undecided."""

    reduction: Reduction

    @cached_property
    def _other_side(self) -> Chain | None:
        """The chain of the regularized dual, if this side is feasible."""
        chain = self.reduction._chain
        return reduce(chain.programs[-1].dual()) if chain.is_feasible else None

    @cached_property
    def problem(self) -> Problem | None:
        """A problem with the same value. It has a central path if that is finite, and a certificate if not.

        Reducing this side gives it an interior, and reducing the dual of the result gives the other side one. That
        second reduction drops conditions, so an optimum of this problem need not be feasible for the given one.
        """
        program, other = self.reduction._chain.programs[-1], self._other_side
        if self.reduction._chain.end is None or (other and other.end is None):
            return None
        if other is None:
            return self.reduction.problem
        program = program.relaxed_to(other.programs[-1])
        return problem_of(program.solved_for(program.idle).without_lines())

    @cached_property
    def _estimate(self) -> float | None:
        chain = self.reduction._chain
        if self.problem is None:
            return None
        if not (self._other_side and self._other_side.is_feasible):  # infeasible, or else unbounded
            return chain.programs[0].sign * (-inf if chain.is_feasible else inf)
        traces = (solve(self.problem, tolerance=tolerance) for tolerance in (1e-11, 1e-8))
        return next((trace.objective for trace in traces if trace.status == "optimal"), None)

    @cached_property
    def _proved(self) -> tuple[Fraction, bool] | None:
        """The value as a fraction and whether it is attained, if a fraction near the estimate proves to be the value.

        This side has an interior in its face. With "no worse than v" added, it keeps one if v is worse than the value,
        and has a certificate if v is better. So v is the value exactly when it becomes weakly feasible or infeasible.
        """
        if self._estimate is None or abs(self._estimate) == inf:
            return None
        nearby = (Fraction(self._estimate).limit_denominator(10**digits) for digits in range(6))
        value = next((each for each in nearby if abs(each - self._estimate) < 1e-8 * max(1.0, abs(float(each)))), None)
        if value is None:
            return None
        chain = _no_worse_than(self.reduction._chain.programs[-1], value)
        return (value, bool(chain.is_feasible)) if chain.feasibility.startswith("weakly") else None

    @property
    def value(self) -> float | None:
        """The optimal value, infinite for an infeasible or unbounded side. It is exact where it is a small fraction."""
        return float(self._proved[0]) if self._proved else self._estimate

    @property
    def is_attained(self) -> bool | None:
        if self.value is None or abs(self.value) == inf:
            return None if self.value is None else False
        if self._proved:
            return self._proved[1]
        return True if self._other_side and not self._other_side.directions else None  # by Slater's condition


@dataclass(frozen=True, eq=False, repr=False)
class Duality:
    primal: Side  # the problem as it was written
    dual: Side

    @property
    def problem(self) -> Problem | None:
        """The reduced problem: see `Side.problem`."""
        return self.primal.problem

    def __repr__(self) -> str:
        sides = (f"{each.reduction.feasibility} with the value {each.value}" for each in (self.primal, self.dual))
        return "<Duality: primal {}, dual {}>".format(*sides)


def regularize(problem: AnyProblem) -> Duality:
    """Return what facial reduction proves of both sides. It has the size limit of `facial_reduction`."""
    problem = as_problem(problem)
    return Duality(*(Side(facial_reduction(problem, side)) for side in ("primal", "dual")))


def _no_worse_than(program: Program, value: Fraction) -> Chain:
    margin = program.sign * (value * np.eye(len(program.objective), dtype=object)[-1] - program.objective)
    blocks = [*((each.name, each.cone, each.table) for each in program.blocks), ("", Orthant(1), margin[None])]
    return classified(replace(program, blocks=tuple(Block.whole(*each, source=k) for k, each in enumerate(blocks))))
