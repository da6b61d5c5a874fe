"""From a run's settings to its trace."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import TypeAlias

import numpy as np

import ipm
from ipm.arrays import Array
from ipm.geometry._named_start import measure_for
from ipm.geometry.partner import best_pair, outside_pair

from ..settings import Run
from .chart import chart_of

MOST_STEPS = 2_000
_OUT_OF_TIME = "The Lab's time for one run is up. `ipm solve` on the command line has no time limit."

Watch: TypeAlias = Callable[[int, ipm.Iterate], bool | None]
_watch: ContextVar[Watch | None] = ContextVar("watch", default=None)


@contextmanager
def watching(watch: Watch) -> Iterator[None]:
    """Let `watch` see every iterate computed within the block, as in `ipm.solve`."""
    token = _watch.set(watch)
    try:
        yield
    finally:
        _watch.reset(token)


def first_mu(problem: ipm.Problem, run: Run) -> float | None:
    """Return the user's first mu, or else one at which the picture shows most of the path.

    None leaves the choice to the start.
    """
    given = dict(run.parameters).get("mu0")
    return chart_of(problem).first_mu if given is None else float(given)


def solve_run(problem: ipm.Problem, run: Run, _start: ipm.Iterate | None = None) -> ipm.Trace:
    """Return the run's trace. `_start` is a pair that the settings cannot hold, and takes the place of theirs."""
    unused = {*run.options.unused, *({"mu0"} - run.options.entry.defaults.keys())}
    parameters = {name: value for name, value in run.parameters if name not in unused}
    if not (run.point or _start) and "mu0" in ipm.STARTS[run.start].defaults and (mu := _start_mu(problem, run)):
        parameters["mu0"] = mu
    watch, stops = _watch.get(), list[bool | None]()

    def noting(k: int, point: ipm.Iterate) -> bool | None:
        stops.append(watch(k, point) if watch else None)
        return stops[-1]

    trace = ipm.solve(
        problem,
        run.method,
        run.direction,
        _start or (_pair_at(problem, run) if run.point else run.start),
        run.tolerance,
        max_iterations=len(run.moves) if run.by_hand else MOST_STEPS,
        moves=run.moves,
        watch=noting,
        **parameters,
    )
    if trace.status == "limit" and any(stops):
        return replace(trace, message=f"{trace.message} {_OUT_OF_TIME}")
    is_waiting = run.by_hand and trace.status == "limit"
    return replace(trace, message="Choose σ and t for the next step.") if is_waiting else trace


def _start_mu(problem: ipm.Problem, run: Run) -> float | None:
    """Return the mu0 for the start.

    Phase one only searches as far out as it starts, so it keeps its own large default.
    """
    return None if run.start == "two-phase" and "mu0" not in dict(run.parameters) else first_mu(problem, run)


def _pair_at(problem: ipm.Problem, run: Run) -> ipm.Point:
    chart = chart_of(problem)
    if len(run.point) != chart._dimension:
        raise ipm.InputError(f"The starting point has {len(run.point)} coordinates, but it needs {chart._dimension}.")
    z = chart._start_at(np.array(run.point))
    if chart.path is None or not chart.is_well_inside(z):
        return outside_pair(problem, z, first_mu(problem, run) or 1.0)
    return best_pair(problem, z, measure_for(run.options))


def start_offset(trace: ipm.Trace, run: Run) -> Array | None:
    """Return how far the chosen point is from the one that its slacks describe, which had to be made positive."""
    if not run.point:
        return None
    chart, first = chart_of(trace.problem), trace.iterates[0]
    chosen = chart.region.offset + chart._start_at(np.array(run.point)) @ chart.region.lift
    return np.asarray(chosen - trace.problem.variables_at(first.x, first.y))
