"""The barrier method (Boyd and Vandenberghe, Algorithm 11.1), whose t is 1/nu and whose mu is `factor`.

Newton's method minimises f(x) = <c, x>/nu - sum log x, with dx = x a and a = 1 - x s/nu. At the minimiser a = 0, so the
estimate s is feasible, and the gap is n nu.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import log, log2, nan
from typing import Any

import numpy as np

from ..arrays import Array
from ..directions import NewtonAt
from ..step.iterate import Iterate
from ..step.steps import Step
from ._one_sided import Estimate, step_between, target_of

GAIN, CLOSE = 0.01, 1e-10  # their alpha of the line search, and their epsilon of Newton's method


def primal_barrier(point: Iterate, _: NewtonAt, *, factor: float = 10.0, mu0: float | None = None) -> Iterator[Step]:
    """Centre x for nu by Newton's method, divide nu by the factor, and begin again."""
    nu = mu0 or point.mu
    here = Estimate.at(point, nu)
    while True:
        if is_centered(here):
            nu /= factor
            here = Estimate.at(point, nu)
        t = 1.0
        while fall(here.a, t) < GAIN * t * here.size**2:
            t /= 2
        here = here.after(t)
        end = replace(here.iterate(), _may_end=is_centered(here))
        yield step_between("newton", point, end, t, "full step" if t == 1 else "backtracking", nu)
        point = end


def is_centered(here: Estimate) -> bool:
    """Return whether the Newton decrement |a| is negligible, or as small as rounding errors allow."""
    return here.size**2 / 2 <= CLOSE or here.size <= min(0.1, 30 * here.point.rounding)


def fall(a: Array, t: float) -> float:
    """Return f(x) - f(x + t dx), which is minus infinity outside the cone. The slope of f along dx is -|a|^2."""
    return float(t * a @ a + np.sum(np.log1p(t * a) - t * a)) if t * a.min() > -1 else -np.inf


def decrement_after(step: Step) -> float:
    """Return the Newton decrement at a step's end, for the same nu; NaN where x has no partner there."""
    return float(np.linalg.norm(1 - step.end.eigenvalues / target_of(step)))


def centerings(steps: Sequence[Step]) -> list[list[Step]]:
    """Return the Newton steps of a run, grouped by their nu."""
    groups: list[list[Step]] = []
    for step in (each for each in steps if each.kind == "newton"):
        if not groups or target_of(step) < (1 - 1e-9) * target_of(groups[-1][0]):
            groups.append([])
        groups[-1].append(step)
    return groups


def most_newton_steps(steps: Sequence[Step], arguments: Mapping[str, Any]) -> float:
    """Return the bound of their section 11.5 for these centrings; NaN unless the first begins on the path."""
    first, factor = steps[0], float(arguments["factor"])
    if not is_centered(Estimate.at(first.start, factor * target_of(first))):
        return nan
    return len(centerings(steps)) * most_in_a_centering(first.start.n, factor)


def most_in_a_centering(n: int, factor: float) -> float:
    least_fall = GAIN * (1 - 2 * GAIN) ** 2 / 2 / (20 - 8 * GAIN)  # their gamma, for steps that are halved
    return n * (factor - 1 - log(factor)) / least_fall + log2(log2(1 / CLOSE))
