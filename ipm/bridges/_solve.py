"""`ipm.solve`. It turns what a caller has at hand into what the loop in `solver.py` takes."""

from collections.abc import Mapping, Sequence, Sized
from typing import Any

from .. import solver
from ..catalog import look_up
from ..errors import InputError
from ..formats._any_problem import AnyProblem, as_problem
from ..geometry._named_start import named_start
from ..methods import METHODS
from ..options import GIVEN, Options
from ..problems.problem import Point
from ..step.iterate import Iterate
from ..trace import Trace

# What SciPy, CVXPY and their solvers call our arguments.
_TOLERANCES = ("tol", "eps", "abstol", "reltol", "feastol", "atol", "rtol", "eps_abs", "eps_rel")
_HINTS = {
    **dict.fromkeys(_TOLERANCES, "Here it is called tolerance."),
    **dict.fromkeys(("maxiter", "maxiters", "max_iter", "max_iters", "maxit"), "Here it is called max_iterations."),
    **dict.fromkeys(("x0", "initial"), 'Here it is called start, as in start={"x": 1, "y": 2}.'),
    **dict.fromkeys(("callback", "verbose", "disp"), "The trace holds every iterate. To see them come, use watch."),
    **dict.fromkeys(("A_ub", "b_ub", "A_eq", "b_eq", "bounds"), "Give it to ipm.Problem.from_linprog."),
    "options": "Give each one as a keyword, such as tolerance=1e-6 or max_iterations=50.",
}


def solve(
    problem: AnyProblem,
    method: str = "mehrotra",
    direction: str | None = None,
    start: str | Mapping[str, Any] | Point | Iterate | None = None,
    tolerance: float = 1e-8,
    *,
    max_iterations: int = 3_000,
    moves: Sequence[tuple[float, float]] = (),
    watch: solver._Watch = None,
    **parameters: Any,
) -> Trace:
    """Run a method and return everything that it did.

    `problem` is a text, a path, an example's name, a `Model` or a `Problem`. `start` is a key of `ipm.STARTS`, a value
    for each variable by name, or a point of the standard form. `moves` are steps (sigma, t) to take by hand before the
    method begins. `watch(k, iterate)` sees each iterate as it is recorded, and ends the run with the status `limit` by
    returning True. For `parameters` see `ipm.PARAMETERS`.
    """
    moves = list(moves)
    _check(moves, watch, parameters)
    problem = as_problem(problem)
    if isinstance(start, Mapping):
        own = direction or look_up(METHODS, method, "method").direction
        given = {name: value for name, value in parameters.items() if value is not None}
        start = named_start(problem, start, Options(method, own, GIVEN, parameters=given))
    elif not isinstance(start, str | Point | Iterate | None):
        hint = 'Give the name of a start, values by name such as {"x": 1, "y": 2}, or problem.point(x, y, s).'
        raise InputError(f"There is no start called {start!r:.40}.", hint=hint)
    choices = method, direction, start, tolerance
    return solver.solve(problem, *choices, max_iterations=max_iterations, moves=moves, watch=watch, **parameters)


def _check(moves: Sequence[Any], watch: object, parameters: Mapping[str, Any]) -> None:
    if foreign := next((name for name in parameters if name in _HINTS), None):
        raise InputError(f"There is no argument called {foreign}.", hint=_HINTS[foreign])
    if not all(isinstance(move, Sized) and len(move) == 2 for move in moves):
        raise InputError("moves must be a list of pairs (sigma, t), such as [(0.5, 1)].")
    if watch and not callable(watch):
        raise InputError(f"watch is {watch!r}, but it must be a function of the step's number and the iterate.")
