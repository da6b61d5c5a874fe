"""What a start hands to the solver."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np

from ..problems.problem import Point, Problem
from ..step.iterate import Iterate
from ..step.steps import Step


@dataclass(frozen=True)
class Beginning:
    point: Iterate
    prelude: Callable[[Iterate], Iterable[Step]] = lambda _: ()  # the steps to take before the method's own
    notice: str = ""


def natural_mu(problem: Problem) -> float:
    """Return the mu of a natural start: 1, unless the data are badly scaled."""
    return float(problem.units.x[0] * problem.units.s[0])


def multiple_of_identity(problem: Problem, mu: float) -> Point:
    """Return x = s = sqrt(mu) e in the problem's natural units: perfectly centred, but seldom feasible."""
    e = np.sqrt(mu / natural_mu(problem)) * problem.cone.identity
    return Point(problem.units.x * e, np.zeros(len(problem.b)), problem.units.s * e)
