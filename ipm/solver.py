"""The one loop: take a method's steps, record them, and stop when there is something true to say."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, TypeAlias

from .catalog import PARAMETERS, Parameter, look_up
from .directions import DIRECTIONS, ONE_SIDED
from .errors import NUMERICAL_FAILURES, Breakdown, InputError, _unflagged
from .formats._any_problem import AnyProblem, as_problem
from .methods import METHODS
from .options import GIVEN, Options, _why_not_on
from .path import centering_steps, why_no_path
from .problems import limits
from .problems._balancing import rebalanced
from .problems.problem import Point, Problem
from .problems.standard_form import _without_far_limits
from .starts import STARTS
from .starts.beginning import Beginning
from .starts.big_m import big_m
from .starts.embedding import embedding
from .step.direction import Direction
from .step.iterate import Iterate
from .step.steps import Step, step_of_length
from .step.system import Pair
from .trace import Trace
from .verdicts._review import reviewed
from .verdicts.certificates import _some, certificate_from_y
from .verdicts.endings import Ending, is_small, stalled, verdict, without_optimum

ROUNDING = "Rounding errors have overwhelmed the Newton system."
LEFT_OUT = "Limits far beyond the rest of the problem would swamp its digits, so the run leaves some out: {}."
LENGTH = Parameter("", "above 0", lambda value: value > 0)

_Watch: TypeAlias = Callable[[int, Iterate], bool | None] | None


def solve(
    problem: Problem,
    method: str = "mehrotra",
    direction: str | None = None,
    start: str | Point | Iterate | None = None,
    tolerance: float = 1e-8,
    *,
    max_iterations: int = 3_000,
    moves: Sequence[tuple[float, float]] = (),
    watch: _Watch = None,
    **parameters: Any,
) -> Trace:
    """Run a method on a standard form, and return everything that it did. `ipm.solve` describes the arguments."""
    entry = look_up(METHODS, method, "method")
    start_name = GIVEN if isinstance(start, Point | Iterate) else entry.start if start is None else start
    given = {name: value for name, value in parameters.items() if value is not None}
    options = Options(method, direction or entry.direction, start_name, tolerance, max_iterations, given)
    if reason := _why_not_on(problem, entry):
        raise InputError(reason, hint="Choose another method.")
    with _unflagged():
        trace = _run(problem, options, start, moves, watch)
        if trace.status in ("stalled", "ill_posed") and start_name != GIVEN and not moves:
            retries = _retries(trace, lambda each: _run(each, options, start, moves, watch))
            return next((each for each in retries if each.status in ("optimal", "primal_infeasible", "limit")), trace)
    return trace


def _retries(failed: Trace, run: Callable[[Problem], Trace]) -> Iterator[Trace]:
    """Yield runs on forms of the problem that cost fewer digits: without far limits, then with balanced squares."""
    yield from map(run, _without_far_limits(failed.problem))
    for _ in range(3):
        if balanced := rebalanced(failed.problem, failed.iterates[-1].estimate):
            yield (failed := run(balanced))


def _run(problem: Problem, options: Options, start: object, moves: Iterable[Sequence[float]], watch: _Watch) -> Trace:
    beginning = _begin(problem, options, start)
    point = replace(beginning.point, theta=options.theta)
    iterates, steps, ending = _record(point, _steps(point, beginning, options, moves), options, watch)
    ending, second_opinion = reviewed(ending, iterates, options.tolerance, _second_opinion)
    notices = [*_notices(problem), beginning.notice, second_opinion]
    notices += [f"{name} has no effect on this run." for name in options.unused]
    said = tuple(filter(None, notices))
    return Trace(problem, options, tuple(iterates), tuple(steps), *ending[:4], said, ending.has_objective)


def _notices(problem: Problem) -> list[str]:
    if problem.origin is None:
        return []
    model, kept = problem.origin.model, set(problem.origin.inequalities)
    left_out = [each.name for each in model.inequalities if each not in kept]
    return [*model.notices, LEFT_OUT.format(_some(left_out, most=4)) if left_out else ""]


def search_direction(
    problem: AnyProblem, point: Point, target_mu: float, name: str = "nt", **parameters: Any
) -> Direction:
    """Return the named direction at a point inside the cone, towards the centre at `target_mu`."""
    look_up(DIRECTIONS, name, "direction")
    Parameter("", "at least 0", lambda value: value >= 0).checked("target_mu", target_mu)
    if name in ONE_SIDED and target_mu == 0:
        raise InputError(f"The {name} direction divides by its target, so target_mu must be above 0.")
    here = _inside(Pair(as_problem(problem)), point)
    with _unflagged():
        return Options("damped", name, GIVEN, parameters=parameters).newton(here).direction(target_mu / here.mu)


def _inside(system: Pair, given: Point | Iterate) -> Iterate:
    problem = system.problem
    point = problem.point(given.x, given.y, given.s)
    for name, part in (("x", point.x), ("s", point.s)):
        if not problem.cone.has_inside(part):
            least = problem.cone.eigenvalues(part).min()
            raise InputError(f"{name} must lie strictly inside the cone, but its least eigenvalue is {least:g}.")
    return Iterate(system, point)


def _begin(problem: Problem, options: Options, start: object) -> Beginning:
    if isinstance(start, Point | Iterate):
        return Beginning(_inside(Pair(problem), start))
    entry = look_up(STARTS, options.start, "start")
    beginning: Beginning = entry.function(problem, **entry.arguments(options.parameters))
    if options.entry.is_one_sided and beginning.point.system.is_embedding:  # where `center` goes if there is no path
        return replace(big_m(problem), notice=f"{why_no_path(problem)} The run uses the big-M problem.".strip())
    return beginning


def _steps(point: Iterate, beginning: Beginning, options: Options, moves: Iterable[Sequence[float]]) -> Iterator[Step]:
    """Yield the start's own steps, the user's, those that lead into the neighborhood, and then the method's."""
    method, region = options.entry, options.neighborhood

    def is_ready(it: Iterate) -> bool:
        if method.is_one_sided:
            return it.system._is_feasible_for_user(it.state)
        return (it.is_feasible or not method.needs_feasibility) and (not region or region.contains(it.eigenvalues))

    for stage in (beginning.prelude, lambda it: _by_hand(it, options, moves), lambda it: centering_steps(it, is_ready)):
        for step in stage(point):
            yield step
            point = step.end
    yield from method.function(point, options.newton, **options.arguments)


def _by_hand(point: Iterate, options: Options, moves: Iterable[Sequence[float]]) -> Iterator[Step]:
    for sigma, length in moves:
        direction = options.newton(point).direction(PARAMETERS["sigma"].checked("sigma", sigma))
        yield (step := step_of_length("by-hand", point, direction, LENGTH.checked("t", length), "user"))
        point = step.end


def _record(
    point: Iterate, source: Iterator[Step], options: Options, watch: _Watch
) -> tuple[list[Iterate], list[Step], Ending]:
    problem, iterates, steps = point.system.problem, [point], list[Step]()
    if problem.rows.contradiction is not None and (proof := certificate_from_y(problem, problem.rows.contradiction)):
        return iterates, steps, without_optimum(problem, proof)
    most = min(options.max_iterations, limits.RECORDED_ENTRIES // point.cone.dimension)
    try:
        while not (ending := verdict(iterates, options.tolerance, options.entry.may_climb)):
            if (watch and watch(len(steps), point)) or len(steps) >= most:
                return iterates, steps, Ending("limit", f"Stopped after {len(steps)} steps, unfinished.", point)
            step = next(source)
            point = step.end
            if not (point.mu > 0 and point.scaling):  # scaling the new point proves that it is in the cone
                raise Breakdown(ROUNDING)
            iterates.append(point)
            steps.append(step)
    except NUMERICAL_FAILURES as failure:
        is_genuine = isinstance(failure, Breakdown) and (not steps or iterates[-1].rounding < 1e-2)
        ending = stalled(iterates, str(failure) if is_genuine else ROUNDING)
    return iterates, steps, ending


def _second_opinion(problem: Problem) -> Ending:
    """Return the ending of a run close to the path of the embedding, whose tau and kappa tell all cases apart."""
    problem = replace(problem, always_balanced=is_small(problem))
    options, beginning = Options("predictor-corrector", "nt", "embedding"), embedding(problem)
    return _record(beginning.point, _steps(beginning.point, beginning, options, ()), options, None)[2]
