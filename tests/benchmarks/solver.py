"""`mehrotra`, with its full trace, against CVXOPT; and what BLAS threads do to tiny problems.

Each solver gets the problem in its own input form, its default tolerances (ours are the tighter) and one BLAS thread.
Our time includes the scaling, the checks of the answer and the measures of every iterate. CVXOPT gets the better of
its times with dense and with sparse data. Times are process CPU times: the solvers take turns, and the least counts.
The problem files come from the folder in IPM_CORPUS.
"""

import os
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import isclose
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import cvxopt
import cvxopt.solvers
import numpy as np
from threadpoolctl import threadpool_limits

import ipm
from ipm.cones import Orthant, Semidefinite
from ipm.models.generators import random_lp, random_sdp

from benchmarks.rows import at_most

CORPUS = Path(os.environ.get("IPM_CORPUS", Path(__file__).resolve().parents[3] / "shared" / "corpus"))
VERDICTS = {"optimal": "optimal", "primal infeasible": "primal_infeasible", "dual infeasible": "dual_infeasible"}


class Run(NamedTuple):
    iterations: int
    status: str
    objective: float | None
    seconds: float = 0.0

    def agrees_with(self, other: "Run") -> bool:
        """A run that stalls short of its tighter tolerance counts if its estimate is the other's optimum."""
        if self.objective is None or other.objective is None:
            return self.status == other.status
        return isclose(self.objective, other.objective, rel_tol=1e-4, abs_tol=1e-4)


def timed(work: Callable[[], Run]) -> Run:
    began = time.process_time()
    return work()._replace(seconds=time.process_time() - began)


def quickest(*works: Callable[[], Run]) -> list[Run]:
    """The quickest run of each. Taking turns exposes them to the same noise of the machine."""
    rounds, began = [], time.process_time()
    while len(rounds) < 3 or time.process_time() - began < 0.3 * len(works):
        rounds.append([timed(work) for work in works])
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]


def ours(problem: ipm.Problem, method: str = "mehrotra") -> Run:
    trace = ipm.solve(problem, method)
    for iterate in trace.iterates:
        _ = iterate.measures
    return Run(len(trace.steps), trace.status, trace.objective)


def cvxopt_form(model: ipm.Model) -> tuple[list[np.ndarray], dict]:
    """c, G, h, A, b and the cone of: min c'z with h - G z in the cone and A z = b."""
    linear = [each for each in model.inequalities if isinstance(each.cone, Orthant)]
    blocks = [each for each in model.inequalities if isinstance(each.cone, Semidefinite)]
    rows = [np.column_stack(model.stack(linear))]
    for each in blocks:
        matrices = each.cone.matrices(np.c_[each.coefficients, each.constant].T)
        rows.append(matrices.reshape(len(matrices), -1).T)
    data, (A, minus_b) = np.vstack(rows), model.stack(model.equations)
    dimensions = {"l": len(rows[0]), "q": [], "s": [each.cone.order for each in blocks]}
    return [model.sign * model.objective, -data[:, :-1], data[:, -1], A, -minus_b], dimensions


def theirs(model: ipm.Model, data: tuple) -> Run:
    try:
        answer = cvxopt.solvers.conelp(*data, options={"show_progress": False})
    except (ValueError, ArithmeticError):  # it refuses dependent equations
        return Run(0, "failed", None)
    objective = model.constant + model.sign * answer["primal objective"] if answer["status"] == "optimal" else None
    return Run(answer["iterations"], VERDICTS.get(answer["status"], "failed"), objective)


def race(problem: ipm.Problem) -> tuple[Run, Run]:
    """Our run, on a fresh copy that has nothing cached, and CVXOPT's best."""
    model = problem.origin.model
    arrays, dimensions = cvxopt_form(model)
    c, G, h, A, b = (cvxopt.matrix(np.array(array, order="F")) for array in arrays)
    forms = (c, G, h, dimensions, A, b), (c, cvxopt.sparse(G), h, dimensions, cvxopt.sparse(A), b)
    mine, *others = quickest(lambda: ours(replace(problem)), *(partial(theirs, model, form) for form in forms))
    return mine, min(others, key=lambda run: (run.status == "failed", run.seconds))


def collection(folder: str, stand_ins: Callable[[int], ipm.Model]) -> tuple[str, dict[str, ipm.Problem]]:
    if files := sorted((CORPUS / folder).glob("*")):
        return folder, {file.stem: ipm.read(file) for file in files}
    print(f"There are no files in {CORPUS / folder}, so seeded random problems stand in. Set IPM_CORPUS to use files.")
    return "random", {f"seed {seed}": ipm.standard_form(stand_ins(seed), as_dual=True) for seed in range(1, 7)}


def of_order(order: int) -> dict[str, ipm.Problem]:
    """Three seeded SDPs with one dense block of that order, and as many variables."""
    return {f"{order}, no. {k}": ipm.standard_form(random_sdp(order, order, k), as_dual=True) for k in (1, 2, 3)}


def compare(problems: dict[str, ipm.Problem], report: Callable[[str], None]) -> list[tuple[Run, Run]]:
    """Both runs on each problem where CVXOPT succeeds."""
    pairs = []
    for name, problem in problems.items():
        mine, other = race(problem)
        cells = (f"{1e3 * run.seconds:7.1f} ms {run.iterations:3} steps {run.status:18}" for run in (mine, other))
        report(f"{name:9} ours {'CVXOPT '.join(cells)}")
        if other.status != "failed":
            pairs.append((mine, other))
    return pairs


def mean_row(what: str, pairs: list[tuple[Run, Run]], field: str, most: float) -> dict:
    """A run of ours that misses CVXOPT's answer fails the target, however quick it was."""
    factor, unit = (1e3, "ms") if field == "seconds" else (1, "iterations")
    means = (factor * geometric_mean(getattr(run, field) for run in runs) for runs in zip(*pairs, strict=True))
    agree = all(mine.agrees_with(other) for mine, other in pairs)
    return at_most(most, f"{what}: geometric mean of {len(pairs)}, against CVXOPT", *means, unit, agree)


def against_cvxopt(report: Callable[[str], None]) -> list[dict]:
    sdp_source, sdps = collection("sdplib", lambda seed: random_sdp(10 * seed, 5 * seed + 5, seed))
    lp_source, lps = collection("netlib", lambda seed: random_lp(20 * seed, 50 * seed, seed))
    sdp_runs, lp_runs = compare(sdps, report), compare(lps, report)
    by_order = {order: compare(of_order(order), report) for order in (3, 10, 30)}
    return [
        mean_row(f"mehrotra time, {sdp_source} SDPs", sdp_runs, "seconds", 1.0),
        mean_row(f"mehrotra iterations, {sdp_source} SDPs", sdp_runs, "iterations", 1.1),
        mean_row(f"mehrotra time, {lp_source} LPs", lp_runs, "seconds", 2.0),
        *(mean_row(f"mehrotra time, order {order}", runs, "seconds", 1.0) for order, runs in by_order.items()),
    ]


def tiny_runs(report: Callable[[str], None]) -> None:
    """What the Lab repeats on every move of a slider."""
    for name in ("textbook", "elliptope"):
        problem = ipm.example(name)
        for method in ("predictor-corrector", "short-step", "long-step", "mehrotra"):
            (run,) = quickest(partial(ours, problem, method))
            report(f"{name:10} {method:20} {1e3 * run.seconds:6.1f} ms {run.iterations:3} steps")


def blas_threads(report: Callable[[str], None]) -> dict:
    """Waiting threads spin, so the cost shows in CPU time even where the wall clock hides it."""
    problem, cores, cpu = ipm.standard_form(random_sdp(10, 10, 0)), os.cpu_count() or 1, []
    for threads in (1, cores):
        with threadpool_limits(threads):
            ours(problem)
            began = time.process_time(), time.perf_counter()
            for _ in range(5):
                ours(problem)
            cpu.append(1e3 * (time.process_time() - began[0]) / 5)
            wall = 1e3 * (time.perf_counter() - began[1]) / 5
        report(f"an SDP of order 10 with {threads} BLAS threads: {cpu[-1]:.1f} ms of CPU, {wall:.1f} ms on the clock")
    return at_most(1.1, f"CPU time of a tiny SDP: one BLAS thread against {cores}", *cpu, "ms")


def measure(report: Callable[[str], None] = lambda _: None) -> list[dict]:
    with threadpool_limits(1):
        rows = against_cvxopt(report)
        tiny_runs(report)
    return [*rows, blas_threads(report)]
