"""Our methods as a conic solver for CVXPY: `model.solve(solver=(solver := CentralPath()))`, and then `solver.trace`."""

from functools import partial
from time import perf_counter
from typing import Any, ClassVar

import numpy as np

from ..errors import InputError
from ..methods import METHODS
from ..problems._prices import contradiction_multipliers, multipliers
from ..problems.problem import Problem
from ..problems.standard_form import standard_form
from ..step.iterate import Iterate
from ..trace import Trace
from ..verdicts.endings import error
from ._solve import solve

try:
    import cvxpy
except ModuleNotFoundError as missing:
    message = "The bridge needs CVXPY 1.9. Install the extra called cvxpy, or run: pip install cvxpy"
    raise ModuleNotFoundError(message, name=missing.name) from None

from cvxpy import settings
from cvxpy.constraints import PSD, SOC, NonNeg, Zero
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver

from ._cvxpy_model import Translation, translated
from ._cvxpy_names import Naming

__all__ = ["CentralPath"]

_INACCURATE = 1e-4  # the relative error up to which a run that cannot go on still gives its point
_METHOD = "_method"  # CVXPY keeps the keyword `method` for itself


class CentralPath(ConicSolver):  # type: ignore[misc]
    """A solver for linear, second-order and semidefinite cones, which keeps its last run as `trace`.

    The keywords are those of `ipm.solve`. They can be given here or to `model.solve`, which wins.
    """

    MIP_CAPABLE = False
    # Bounds come as rows. For a solver that takes them apart, CVXPY 1.9.4 infers wrong ones, as for pos(1 - 2 A w).
    BOUNDED_VARIABLES = False
    SUPPORTED_CONSTRAINTS: ClassVar[list[type]] = [Zero, NonNeg, SOC, PSD]

    def __init__(self, method: str = "mehrotra", **options: Any) -> None:
        super().__init__()
        self.trace: Trace | None = None
        self._options = {"method": method, **options}
        self._next_naming = Naming()
        self._namings: dict[int, Naming] = {}

    def name(self) -> str:
        return "CENTRAL_PATH"

    def import_solver(self) -> None:
        """Do nothing: this package is the solver."""

    def cite(self, data: Any) -> str:
        return "@misc{central_path_lab, title = {Central Path Lab}}"

    def can_solve(self, problem_form: Any) -> bool:
        """Return CVXPY's own judgement. No other call sees the model as it was written, so its names are noted here."""
        is_in_logarithms = getattr(problem_form, "_gp", False)
        self._next_naming = Naming.of(None if is_in_logarithms else getattr(problem_form, "_problem", None))
        return bool(super().can_solve(problem_form))

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> dict[str, Any]:
        """Run the method, and return the trace with what `invert` needs. `warm_start` has no effect."""
        self.trace, began = None, perf_counter()
        # A model that is solved again keeps its compiled form, and `can_solve` is not asked again.
        naming = self._namings.setdefault(data[settings.PARAM_PROB].x.id, self._next_naming)
        try:
            translation = translated(data, naming)
            problem = standard_form(translation.model)
        except InputError as failure:
            raise cvxpy.SolverError(f"The solver {self.name()} cannot solve this problem. {failure}") from None
        given = {"method" if name == _METHOD else name: value for name, value in solver_opts.items()}
        given.pop("use_quad_obj", None)  # CVXPY's own
        self.trace = solve(problem, **{"watch": _print_iterate if verbose else None, **self._options, **given})
        return {"trace": self.trace, "translation": translation, "seconds": perf_counter() - began}

    def apply(self, problem: Any) -> tuple[Any, Any]:
        """Return CVXPY's data for a conic solver, with the objective's constant, which the trace should show."""
        data, inverse_data = super().apply(problem)
        return data | {settings.OFFSET: inverse_data[settings.OFFSET]}, inverse_data

    def invert(self, solution: dict[str, Any], inverse_data: Any) -> Solution:
        """Return the trace's ending as CVXPY's solution."""
        trace: Trace = solution["trace"]
        translation: Translation = solution["translation"]
        problem, answer, status = trace.problem, trace.answer, _status(trace)
        assert problem.origin
        statistics = {settings.SOLVE_TIME: solution["seconds"], settings.NUM_ITERS: len(trace.steps)}
        statistics[settings.EXTRA_STATS] = trace
        if status == settings.SOLVER_ERROR:
            raise cvxpy.SolverError(f"Solver '{self.name()}' failed. {trace.message}")
        if answer is None or status not in settings.SOLUTION_PRESENT:
            return failure_solution(status, statistics, _proof(problem, trace, translation))
        z = problem.variables_at(answer.x, answer.y)
        duals = translation.duals(problem.origin.model, multipliers(problem, answer.estimate))
        value = translation.model.sign * answer.objective
        return Solution(status, value, {inverse_data[self.VAR_ID]: translation.primal(z)}, duals, statistics)


def _status(trace: Trace) -> Any:
    if trace.status in ("stalled", "ill_posed"):
        if trace.status == "ill_posed" and not trace.has_objective:
            return settings.INFEASIBLE_INACCURATE
        is_close = trace.answer is not None and trace.has_objective and error(trace.answer) <= _INACCURATE
        return settings.OPTIMAL_INACCURATE if is_close else settings.SOLVER_ERROR
    return {
        "optimal": settings.OPTIMAL,
        "primal_infeasible": settings.INFEASIBLE,
        "dual_infeasible": settings.UNBOUNDED,
        "limit": settings.USER_LIMIT,
    }[trace.status]


def _proof(problem: Problem, trace: Trace, translation: Translation) -> dict[int, Any]:
    """Return the multipliers with which the constraints contradict each other, if they do."""
    proof = trace.certificate
    if not proof or proof.kind != "contradiction":
        return {}
    assert problem.origin
    dual_slack = proof.x if proof.y is None else -proof.y @ problem.A
    return translation.duals(problem.origin.model, contradiction_multipliers(problem.origin, np.asarray(dual_slack)))


def _print_iterate(k: int, point: Iterate) -> None:
    print(f"{k:>4}  objective {point.objective:<16.9g} gap {point.gap:.2e}  residual {max(point.residuals):.1e}")


def _solve_by(method: str, model: Any, solver: Any = None, **options: Any) -> Any:
    if not isinstance(solver, CentralPath):
        raise cvxpy.SolverError(f"The method {method} needs solver=CentralPath().")
    return model.solve(solver=solver, **{_METHOD: method}, **options)


# CVXPY looks `method` up among its own ways to solve, so `model.solve(solver=..., method="long-step")` needs these.
for _name in METHODS:
    cvxpy.Problem.register_solve(_name, partial(_solve_by, _name))
