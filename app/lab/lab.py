"""What the views draw from: the settings, with the runs that they ask for already solved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import ipm
from ipm.neighborhoods import NESTED

from ..settings import MOST_PINS, Run, Settings
from .by_hand import Trial, trial_after
from .caches import cached
from .chart import Chart, chart_of
from .problems import problem_of
from .runs import _OUT_OF_TIME, solve_run, start_offset
from .track import Track


@dataclass(frozen=True, eq=False)
class Solved:
    run: Run
    trace: ipm.Trace

    @cached_property
    def track(self) -> Track:
        return Track(self.trace.iterates[0], self.trace.steps, offset=start_offset(self.trace, self.run))


class _CutShort(Exception):
    """A run that ran out of time, raised to carry it past the cache.

    How far it got in its time depends on the machine's load, not on the settings.
    """


@cached(16)
def _finished(problem: ipm.Problem, run: Run) -> Solved:
    solved = Solved(run, solve_run(problem, run))
    if solved.trace.message.endswith(_OUT_OF_TIME):
        raise _CutShort(solved)
    return solved


def _solved(problem: ipm.Problem, run: Run) -> Solved:
    try:
        return _finished(problem, run)
    except _CutShort as cut:
        solved: Solved = cut.args[0]
        return solved


def _on_one_problem(problem: ipm.Problem, runs: tuple[Run, ...]) -> list[Solved]:
    """Solve the runs on one problem. They share their pictures, so if one had to leave out far limits, all do."""
    found = [_solved(problem, run) for run in runs]
    relaxed = next((each.trace.problem for each in found if each.trace.problem is not problem), None)
    return _on_one_problem(relaxed, runs) if relaxed and len(runs) > 1 else found


def _run_of(trace: ipm.Trace) -> Run:
    """Return the settings nearest to the trace's. For given iterates, a method with no neighborhood stands in."""
    options = trace.options
    start = options.start if options.start in ipm.STARTS else Run.start
    method = "damped" if options.is_given else options.method
    parameters = tuple((name, ipm.PARAMETERS[name].checked(name, v)) for name, v in options.parameters.items())
    return Run(method, options.direction, start, options.tolerance, parameters)


def _is_same(one: ipm.Problem, other: ipm.Problem) -> bool:
    return one.cone == other.cone and all(np.array_equal(getattr(one, part), getattr(other, part)) for part in "cAb")


@dataclass(frozen=True, eq=False)
class Lab:
    settings: Settings
    main: Solved
    pins: tuple[Solved, ...] = ()

    @classmethod
    def of(cls, settings: Settings) -> "Lab":
        """Return the lab for the settings, solving the main run and the pinned ones."""
        main, *pins = _on_one_problem(problem_of(settings.source), (settings.run, *settings.pins))
        return cls(settings, main, tuple(pins))

    @classmethod
    def around(cls, trace: ipm.Trace, settings: Settings, pins: Sequence[ipm.Trace] = ()) -> "Lab":
        """Return the lab of traces that were solved elsewhere. Only the views and layers of the settings count."""
        if len(pins) > MOST_PINS:
            raise ipm.InputError(f"There are {len(pins)} pinned runs, and a screen holds {MOST_PINS}.")
        for k, pin in enumerate(pins):
            if not _is_same(pin.problem, trace.problem):
                raise ipm.InputError(f"pins[{k}] is a run on another problem, so it cannot share these pictures.")
        main, *pinned = (Solved(_run_of(each), each) for each in (trace, *pins))
        return cls(replace(settings, run=main.run, pins=tuple(each.run for each in pinned)), main, tuple(pinned))

    @property
    def trace(self) -> ipm.Trace:
        return self.main.trace

    @property
    def track(self) -> Track:
        return self.main.track

    @property
    def problem(self) -> ipm.Problem:
        return self.trace.problem

    @property
    def n(self) -> int:
        return self.trace.iterates[-1].n

    @cached_property
    def neighborhood(self) -> ipm.Neighborhood | None:
        return self.trace.options.neighborhood

    @cached_property
    def beta(self) -> float:
        """The width at which neighborhoods are drawn: the method's, or 1/2 where it has none."""
        return float(dict(self.main.run.parameters).get("beta", self.neighborhood.beta if self.neighborhood else 0.5))

    @property
    def theta(self) -> float:
        return self.trace.options.theta

    @cached_property
    def drawn_neighborhoods(self) -> list[str]:
        """The names of the neighborhoods to draw, widest first.

        A central region method shows its own in place of the other three.
        """
        stand_in = "" if self.trace.options.entry.is_one_sided else "frobenius"
        own = self.neighborhood.name if self.neighborhood else stand_in
        drawn = [
            name
            for name in ("central_region", *reversed(NESTED))
            if self.shows(name) or (name == own and self.shows("own"))
        ]
        return [own] if own == "central_region" and drawn else drawn

    @cached_property
    def trial(self) -> Trial | None:
        """The step by hand that is being considered."""
        is_open = self.settings.run.by_hand and self.trace.status == "limit"
        return trial_after(self.trace, self.track, *self.settings.trial) if is_open else None

    def shows(self, layer: str) -> bool:
        return layer in self.settings.layers

    def chart(self, dual: bool = False) -> Chart:
        return chart_of(self.problem, dual, () if dual else self.settings.axes)
