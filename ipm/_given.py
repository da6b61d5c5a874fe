"""Turns iterates that were computed elsewhere into a trace."""

from collections.abc import Iterable
from itertools import islice, pairwise
from typing import Any

from .errors import NUMERICAL_FAILURES, InputError, _unflagged
from .formats._any_problem import AnyProblem, as_problem
from .options import _YOURS, GIVEN, Options
from .problems import limits
from .problems.problem import Point
from .solver import _inside, _notices, _second_opinion
from .step.direction import Direction
from .step.iterate import Iterate
from .step.steps import Step
from .step.system import Pair
from .trace import Trace
from .verdicts._review import reviewed
from .verdicts.endings import Ending, error, verdict


def trace_of(problem: AnyProblem, points: Iterable[Any], tolerance: float = 1e-8) -> Trace:
    """Return a trace of somebody else's iterates, measured like our own and ready to be shown.

    Each point is (x, y, s) of the problem's standard form, strictly inside the cone but not necessarily feasible.
    The status is `optimal` if the last one passes the test that ends our own runs, and `limit` otherwise.
    """
    problem = as_problem(problem)
    options, system = Options(_YOURS, "nt", GIVEN, tolerance), Pair(problem)
    most = min(limits.ITERATES, limits.RECORDED_ENTRIES // problem.cone.dimension) + 1
    with _unflagged():
        iterates = [_checked(k, point, system) for k, point in enumerate(islice(points, most + 1))]
        if not iterates:
            raise InputError("There are no points.", hint="Give a list of (x, y, s), with the start first.")
        if len(iterates) > most:
            raise InputError(f"There are more than {most:,} points.", hint="Cut an endless run with itertools.islice.")
        steps = tuple(_line_between(*pair) for pair in pairwise(iterates))
        ending, notice = _ending(iterates, tolerance)
    notices = tuple(filter(None, [*_notices(problem), notice]))
    return Trace(problem, options, tuple(iterates), steps, *ending[:4], notices, ending.has_objective)


def _checked(index: int, given: Any, system: Pair) -> Iterate:
    try:
        x, y, s = (given.x, given.y, given.s) if isinstance(given, Point | Iterate) else given
    except (TypeError, ValueError):
        raise InputError(f"points[{index}] must have three parts: (x, y, s).") from None
    try:
        point = _inside(system, Point(x, y, s))
        _ = point.scaling
    except InputError as failure:
        raise InputError(f"points[{index}]: {failure.message}", hint=failure.hint) from None
    except NUMERICAL_FAILURES:
        raise InputError(f"points[{index}] is too close to the boundary of the cone for floating point.") from None
    return point


def _line_between(start: Iterate, end: Iterate) -> Step:
    """Return the straight move as a step of length 1. What it aimed at, and what it cost, is not known."""
    dx, dy, ds, scaling = end.x - start.x, end.y - start.y, end.s - start.s, start.scaling
    direction = Direction(dx, dy, ds, scaling.scale_x(dx), scaling.scale_s(ds), _YOURS, factorizations=0)
    return Step(_YOURS, start, end, direction, 1.0, "user")


def _ending(iterates: list[Iterate], tolerance: float) -> tuple[Ending, str]:
    ending, last = verdict(iterates, tolerance), iterates[-1]
    if ending and ending.status == "optimal":
        return reviewed(ending, iterates, tolerance, _second_opinion)
    reached = f"The given iterates end with a relative error of {error(last):.1e}."
    short = f" An optimum needs {tolerance:g}." if error(last) > tolerance else ""
    return Ending("limit", reached + short, last), ""
