"""Start on the central path, or on the embedding where the problem has no such path."""

from dataclasses import replace

from ..errors import InputError, NoCentralPath
from ..path import central_point
from ..problems.problem import Problem
from ..step.iterate import Iterate
from ..step.system import Pair
from .beginning import Beginning, natural_mu
from .embedding import embedding


def center(problem: Problem, *, mu0: float | None = None) -> Beginning:
    try:
        return Beginning(Iterate(Pair(problem), central_point(problem, mu0 or natural_mu(problem))))
    except NoCentralPath as reason:
        return replace(embedding(problem), notice=f"{reason} The run uses the self-dual embedding, which has one.")
    except InputError as reason:
        if mu0 and not problem._far_limits:  # then it is the caller's mu that fails
            raise
        return replace(embedding(problem), notice=f"{reason} The run uses the self-dual embedding.")
