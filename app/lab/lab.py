"""What the views draw from: the settings, with the runs that they ask for already solved."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

import ipm
from ipm.neighborhoods import NESTED

from ..settings import MOST_PINS, Run, Settings
from .by_hand import Trial, trial_after
from .caches import cached
from .chart import Chart, chart_of
from .problems import _kept_problem, problem_of
from .runs import _OUT_OF_TIME, solve_run, start_offset
from .track import Track

_kept: ContextVar["Lab | None"] = ContextVar("kept", default=None)


@dataclass(frozen=True, eq=False)
class Solved:
    run: Run
    trace: ipm.Trace
    _has_callers_start: bool = False  # then `run.point` only says roughly where it is

    @cached_property
    def track(self) -> Track:
        offset = None if self._has_callers_start else start_offset(self.trace, self.run)
        return Track(self.trace.iterates[0], self.trace.steps, offset=offset)

    def _start_for(self, run: Run) -> ipm.Iterate | None:
        """Return this run's first iterate if a caller gave it, and if the other run has not moved its start."""
        ours, theirs = ((each.start, each.point, dict(each.parameters).get("mu0")) for each in (self.run, run))
        return self.trace.iterates[0] if self.trace.options.start == ipm.options.GIVEN and ours == theirs else None


class _CutShort(Exception):
    """A run that ran out of time, raised to carry it past the cache.

    How far it got in its time depends on the machine's load, not on the settings.
    """


@cached(16)
def _finished(problem: ipm.Problem, run: Run, start: ipm.Iterate | None) -> Solved:
    solved = Solved(run, solve_run(problem, run, start), start is not None)
    if solved.trace.message.endswith(_OUT_OF_TIME):
        raise _CutShort(solved)
    return solved


def _solved(problem: ipm.Problem, run: Run, start: ipm.Iterate | None = None) -> Solved:
    try:
        return _finished(problem, run, start)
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
        if kept := _kept.get():
            if kept.settings.source == settings.source and (found := kept._resumed(settings)):
                return found
            given = [each.run for each in kept.pins if each.trace.options.is_given]  # they cannot be run again
            settings = replace(settings, pins=tuple(pin for pin in settings.pins if pin not in given))
        main, *pins = _on_one_problem(problem_of(settings.source), (settings.run, *settings.pins))
        return cls(settings, main, tuple(pins))

    def _resumed(self, settings: Settings) -> "Lab | None":
        """Return the lab for other settings on this problem, with our own traces for the runs that are unchanged.

        Return None if a new run has to leave out far limits, so that it cannot share their pictures.
        """
        found, pins = list[Solved](), list(self.pins)
        for run in (settings.run, *settings.pins):
            same = next((each for each in (*(pins if found else ()), self.main) if each.run == run), None)
            pins = [each for each in pins if each is not same]
            found.append(same or _solved(self.problem, run, self.main._start_for(run)))
            if not same and found[-1].trace.problem is not self.problem:
                return None
        return Lab(settings, found[0], tuple(found[1:]))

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


@contextmanager
def _keeping(lab: Lab) -> Iterator[None]:
    """Within the block, let the lab's settings stand for its very problem and traces, which no link can hold."""
    of_lab, of_problem = _kept.set(lab), _kept_problem.set((lab.settings.source, lab.problem))
    try:
        yield
    finally:
        _kept.reset(of_lab)
        _kept_problem.reset(of_problem)
