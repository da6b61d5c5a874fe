"""The central path: the feasible pairs whose eigenvalues of XS all equal mu."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from .arrays import largest
from .catalog import PARAMETERS
from .directions.weighted import nt
from .errors import NUMERICAL_FAILURES, Breakdown, InputError, NoCentralPath, _unflagged
from .formats._any_problem import AnyProblem, as_problem
from .neighborhoods import proximity
from .problems.problem import Point, Problem
from .step.iterate import Iterate
from .step.steps import Step, damped_step
from .step.system import Pair

RUNAWAY = 1e9  # x or s growing by this factor on the way to a centre means that there is none
GROWN = 1e4  # a search that fails while it aims no further out than this says nothing about the problem
MOST_STEPS = 120
_FEW_STEPS = 8  # each damped step keeps at least a fifth of every eigenvalue, so these keep more than 1e-6
UNDECIDED = "No central path was found, because the search for a centre was beyond floating point."

_first_centers: "WeakKeyDictionary[Problem, Point | str]" = WeakKeyDictionary()
_paths_known: "WeakKeyDictionary[Problem, bool]" = WeakKeyDictionary()


def central_point(problem: AnyProblem, mu: float) -> Point:
    """Return the centre at mu. Raises `NoCentralPath`, with the reason, where there is none."""
    return central_path(problem, [mu])[0]


def central_path(problem: AnyProblem, mus: Iterable[float]) -> list[Point]:
    """Return the centre for each mu, each found from the one before."""
    problem = as_problem(problem)
    point, centers = Iterate(Pair(problem), point_near_path(problem)), []
    for mu in mus:
        try:
            with _unflagged():
                point = _slide(point, PARAMETERS["mu0"].checked("mu", mu))
        except NUMERICAL_FAILURES:
            raise InputError(f"The centre at mu = {mu:g} is too close to the boundary for floating point.") from None
        centers.append(point.state)
    return centers


def point_near_path(problem: Problem) -> Point:
    """Return a strictly feasible pair close to some centre."""
    if reason := why_no_path(problem):
        raise NoCentralPath(reason)
    found = _first_centers[problem]
    assert isinstance(found, Point)
    return found


def why_no_path(problem: Problem) -> str:
    """Return why there is no path, or "". It exists exactly when both sides have a strictly feasible point."""
    if problem not in _first_centers:
        center, has_run_off = _any_center(problem)
        _first_centers[problem] = center or (_explain(problem) if has_run_off else UNDECIDED)
    found = _first_centers[problem]
    return found if isinstance(found, str) else ""


def centering_steps(point: Iterate, is_done: Callable[[Iterate], bool], target: float | None = None) -> Iterator[Step]:
    """Yield damped Newton steps to one fixed centre. If it exists, they reach it from any point inside the cone."""
    target, size = target or point.mu, max(1.0, _size(point.system.problem, point.estimate))
    for _ in range(MOST_STEPS):
        if is_done(point):
            return
        if _size(point.system.problem, point.estimate) > RUNAWAY * size:
            break
        yield (step := damped_step("centering", point, nt(point).direction(target / point.mu), fraction=0.8))
        point = step.end
    raise Breakdown("Centring does not reach the path, as when the problem or its dual has no strictly feasible point.")


def _size(problem: Problem, point: Point) -> float:
    return max(largest(point.x / problem.units.x), largest(point.s / problem.units.s))


def _settle(point: Iterate, target: float) -> Iterate:
    """Return a feasible point from which Newton's method converges quadratically to the centre."""
    for step in centering_steps(point, lambda it: proximity(it.eigenvalues, target) <= 1 / 2, target):
        point = step.end
    return point


def _slide(point: Iterate, mu: float) -> Iterate:
    target = point.mu
    while target != mu:
        target = float(np.clip(mu, target / 20, target * 20))
        point = _settle(point, target)
    for _ in range(8):
        distance = proximity(point.eigenvalues, mu)
        if distance > 1e-14:
            point = damped_step("centering", point, nt(point).direction(mu / point.mu), fraction=0.99).end
        if distance < 1e-7:  # that step has squared it
            break
    return point


def _has_path(problem: Problem) -> bool:
    """Return whether the path exists. This can be quicker than `why_no_path`, which needs a centre or a reason."""
    if problem in _first_centers:
        return not why_no_path(problem)
    if problem not in _paths_known:
        _paths_known[problem] = _any_center(problem, wants_center=False)[0] is not None
    return _paths_known[problem]


def _any_center(problem: Problem, wants_center: bool = True) -> tuple[Point | None, bool]:
    """Return a centre, or else whether the search ran off to infinity, as it must where there is none."""
    if problem.rows.contradiction is not None:
        return None, True
    center, size = _search(problem, 1.0, wants_center)
    if center is None and problem.origin and (far := problem._far_limits):
        # The units are those of the far limits, and a set of ordinary size looks flat in them.
        has_one_scale = not any(each.constant.any() for each in problem.origin.model.constraints if each not in far)
        return _search(problem, 1 / max(far.values()), wants_center)[0], has_one_scale and size > GROWN
    return center, size > GROWN


def _search(problem: Problem, fraction: float, wants_center: bool) -> tuple[Point | None, float]:
    """Return the centre at that fraction of the natural mu, if it is found, and how far out the last step aimed.

    Unless a centre is wanted, a feasible pair will do that lies further inside than rounding errors could explain.
    """
    e = problem.cone.identity
    point = Iterate(Pair(problem), Point(problem.units.x * e, np.zeros(len(problem.b)), problem.units.s * e))
    target, aim = fraction * point.mu, 1.0
    with _unflagged(), suppress(*NUMERICAL_FAILURES):
        for k, step in enumerate(centering_steps(point, lambda _: False, target)):
            point, aim = step.end, _size(problem, point.along(step.direction, 1.0))
            # Only a full step proves feasibility: without an interior the residuals shrink for ever, but never vanish.
            if step.length == 1:
                will_do = k < _FEW_STEPS and not wants_center
                return (point if will_do else _slide(_settle(point, target), target)).state, 1.0
    return None, aim


def _explain(problem: Problem) -> str:
    """Return which side has no interior. To test the user's alone, the other gets a strictly feasible point."""
    e, units = problem.cone.identity, problem.units
    alone = replace(problem, b=problem.A @ (units.x * e)) if problem.is_dual else replace(problem, c=units.s * e)
    center, has_run_off = _any_center(alone)
    if center is None:
        flat = "There is no central path, because no point satisfies all the inequalities strictly."
        return flat if has_run_off else UNDECIDED
    return (
        "There is no central path, because the dual has no strictly feasible point: the feasible set runs off to "
        "infinity in a direction along which the objective does not get worse."
    )
