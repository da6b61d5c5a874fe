"""The two-phase start: an auxiliary problem finds a strictly feasible x; then centre, and follow the path."""

from collections.abc import Iterator

import numpy as np

from ..directions.weighted import nt
from ..errors import Breakdown
from ..path import centering_steps
from ..problems.problem import Point, Problem
from ..step.direction import Direction
from ..step.iterate import Iterate
from ..step.steps import Step, damped_step, step_of_length
from ..step.system import Pair
from .beginning import Beginning, multiple_of_identity, natural_mu
from .big_m import enlarged


def two_phase(problem: Problem, *, mu0: float | None = None) -> Beginning:
    """Begin phase one, which minimises the artificial variable a. It starts at 2; x is feasible where it is 1."""
    guess = multiple_of_identity(problem, mu0 or 1e4 * natural_mu(problem))
    return Beginning(enlarged(problem, np.zeros_like(problem.c), guess, artificial=2.0), _phase_one)


def _phase_one(point: Iterate) -> Iterator[Step]:
    first_mu, is_feasible = point.mu, False
    while not is_feasible:
        if point.mu < 1e-9 * first_mu:
            raise Breakdown("Phase one found no strictly feasible point. There is none, or none as small as the start.")
        step = damped_step("phase-one", point, nt(point).direction(sigma=0.3), fraction=0.9)
        if is_feasible := bool(step.end.state.x[-2] <= 1):
            length = float((1 - point.state.x[-2]) / step.direction.x[-2])
            step = step_of_length("phase-one", point, step.direction, length, "feasibility")
        yield step
        point = step.end
    yield (step := _handover(point))
    yield from centering_steps(step.end, lambda it: it.is_feasible and it.measures["frobenius"] <= 1 / 4)


def _handover(point: Iterate) -> Step:
    """Keep x, and give it the partner mu X^-1. Centring then makes that partner feasible."""
    problem, x = point.system.problem, point.x
    partner = Point(x, np.zeros(len(problem.b)), 10 * natural_mu(problem) * problem.cone.power(x, -1))
    no_move = np.zeros_like(point.state.x)
    direction = Direction(no_move, np.zeros_like(point.state.y), no_move, no_move, no_move, factorizations=0)
    return Step("handover", point, Iterate(Pair(problem), partner, point.theta), direction, 0.0, "feasibility")
