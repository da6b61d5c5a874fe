"""Start anywhere inside the cone, and let each step of length t remove that fraction of the residuals."""

from ..problems.problem import Problem
from ..step.iterate import Iterate
from ..step.system import Pair
from .beginning import Beginning, multiple_of_identity, natural_mu


def infeasible(problem: Problem, *, mu0: float | None = None) -> Beginning:
    """Begin at a multiple of the identity. It should be larger than the solution, or the first steps are short."""
    return Beginning(Iterate(Pair(problem), multiple_of_identity(problem, mu0 or 1e4 * natural_mu(problem))))
