"""How time and memory grow at ten times the size, and at ten times the iterates, against the dense counts.

Each row compares two factors of growth: the measured one, and that of the operations or the numbers that a dense
method needs. Time is process CPU time on one BLAS thread, the least of several turns; memory is the peak that
tracemalloc sees during a run. A run includes the measures of every iterate.
"""

import time
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from threadpoolctl import threadpool_limits

import ipm
from ipm.cones import Orthant, Semidefinite
from ipm.models.generators import random_problem

from benchmarks.rows import at_most

TURNS = 7
NOISE = 1.1  # without this allowance, a time that grows exactly like its count would miss half the time


@dataclass(frozen=True)
class Case:
    problem: ipm.Problem
    options: dict = field(default_factory=dict)

    def run(self) -> ipm.Trace:
        trace = ipm.solve(replace(self.problem), **self.options)  # a fresh copy has nothing cached
        for iterate in trace.iterates:
            _ = iterate.measures
        return trace

    def seconds(self) -> float:
        began = time.process_time()
        self.run()
        return time.process_time() - began

    def peak_bytes(self) -> int:
        tracemalloc.start()
        try:
            self.run()
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    def dense_counts(self) -> tuple[int, int]:
        """The leading terms. Each step scales the m rows of A and factorises them; A or the iterates fill memory."""
        (m, dimension), cone, steps = self.problem.A.shape, self.problem.cone, len(self.run().steps)
        scale_a_row = 4 * cone.order**3 if isinstance(cone, Semidefinite) else dimension
        return steps * (m * scale_a_row + 2 * m**2 * dimension), max(m * dimension, steps * (2 * dimension + m))


def lp(rows: int, **options: object) -> Case:
    return Case(random_problem(Orthant(2 * rows), rows, seed=0), options)


def sdp(order: int) -> Case:
    return Case(random_problem(Semidefinite(order), order, seed=0))


def short_steps(count: int) -> Case:
    """The same way down the path in more steps, so that the steps of both runs are equally hard."""
    return lp(30, method="short-step", sigma=1e-3 ** (1 / count), max_iterations=count)


def row(what: str, measured: list[float], counted: list[int], most: float) -> dict:
    return at_most(most, what, measured[1] / measured[0], counted[1] / counted[0], "times")


def compare(what: str, small: Case, large: Case, report: Callable[[str], None]) -> list[dict]:
    operations, numbers = zip(small.dense_counts(), large.dense_counts(), strict=True)
    turns = [(small.seconds(), large.seconds()) for _ in range(TURNS)]
    seconds, peaks = [min(each) for each in zip(*turns, strict=True)], [small.peak_bytes(), large.peak_bytes()]
    report(
        f"{what}: {1e3 * seconds[0]:.1f} to {1e3 * seconds[1]:.1f} ms, {peaks[0] / 1e6:.2f} to {peaks[1] / 1e6:.2f} MB"
    )
    return [
        row(f"growth of time, {what}", seconds, operations, NOISE),
        row(f"growth of memory, {what}", peaks, numbers, 1),
    ]


def measure(report: Callable[[str], None] = lambda _: None) -> list[dict]:
    with threadpool_limits(1):
        return [
            *compare("LP rows 30 to 300", lp(30), lp(300), report),
            *compare("SDP order 5 to 50", sdp(5), sdp(50), report),
            *compare("iterates 100 to 1,000", short_steps(100), short_steps(1000), report),
        ]
