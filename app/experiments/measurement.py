"""What every experiment measures: the steps that one run takes to shrink its gap by a given factor."""

from collections.abc import Iterable
from math import nan
from statistics import fmean
from typing import NamedTuple

import ipm
from ipm import guarantees

MOST_STEPS = 2_000


class Measurement(NamedTuple):
    series: str  # the method or the direction
    family: str  # of the problem
    n: int
    steps: int | None  # None if the run ended before its gap had fallen far enough
    bound: float | None  # the most steps that theory allows for this run's fall; None where it promises nothing


def run_until(fall: float, problem: ipm.Problem, method: str, start: str, direction: str | None = None) -> ipm.Trace:
    """Solve up to the first iterate whose gap is `fall` times smaller than the first. The tolerance keeps out of it."""
    gaps: list[float] = []

    def has_fallen(_: int, point: ipm.Iterate) -> bool:
        gaps.append(point.gap)
        return point.gap <= gaps[0] / fall

    return ipm.solve(problem, method, direction, start, tolerance=1e-16, max_iterations=MOST_STEPS, watch=has_fallen)


def measure(series: str, family: str, trace: ipm.Trace, fall: float) -> Measurement:
    """Return the steps of a run from `run_until`, beside the most that theory allows."""
    first, last = trace.iterates[0], trace.iterates[-1]
    if last.gap > first.gap / fall:
        return Measurement(series, family, first.n, None, None)
    promise = guarantees.for_run(trace)
    return Measurement(series, family, first.n, len(trace.steps), promise.bound if promise.applies else None)


def mean(values: Iterable[float | None]) -> float:
    """Return the mean of the values that are known; NaN if none is."""
    known = [value for value in values if value is not None]
    return fmean(known) if known else nan
