"""The answer to Sweep against that to a slider, on every example that can be swept."""

from statistics import median
from time import process_time

from threadpoolctl import threadpool_limits

from ipm.app.gallery import exhibits
from ipm.app.lab._sweep import why_no_sweep
from ipm.app.lab.caches import clear_caches
from ipm.app.lab.chart import chart_of
from ipm.app.lab.problems import problem_of
from ipm.app.server.service import Request, answer
from ipm.app.settings import Source

from benchmarks.rows import at_most


def milliseconds(link, change):
    """With the screen already open, and nothing else in the caches."""
    clear_caches()
    answer(Request(link))
    began = process_time()
    assert answer(Request(link, change)).startswith('{"scene"')
    return 1e3 * (process_time() - began)


def times(name):
    link = f"?v=1&example={name}&views=region,side,problem&layers=run,own"
    turns = [[milliseconds(link, change) for change in ({"do": "sweep"}, {"beta": "0.4"})] for _ in range(5)]
    return tuple(map(median, zip(*turns, strict=True)))


def measure():
    with threadpool_limits(1):
        found = {name: times(name) for name in exhibits() if not why_no_sweep(chart_of(problem_of(Source(name))))}
    ranked = sorted(found, key=lambda name: found[name][0] / found[name][1])
    cases = {"first screen": "bend", "median": ranked[len(ranked) // 2], f"worst of {len(ranked)}": ranked[-1]}
    for what, name in cases.items():
        yield at_most(5, f"sweep, {what}: {name}", *found[name], "ms")
