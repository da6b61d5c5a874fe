"""From traces that were solved in Python to the settings that run them again."""

from dataclasses import replace
from itertools import takewhile

import ipm
from ipm.options import GIVEN
from ipm.starts.beginning import natural_mu

from ..settings import Run
from ..settings.settings import MOST_MOVES, MOVE_LENGTH
from .chart import chart_of
from .lab import Lab, Solved

_FIRST_MU = {"center": 1.0, "infeasible": 1e4}  # Python's defaults, in natural units; the Lab has its own


def resumable(lab: Lab) -> Lab:
    """Return the same lab, with settings that also hold each run's start, first mu and steps by hand."""
    main, *pins = (Solved(_whole_run(each.run, each.trace), each.trace, True) for each in (lab.main, *lab.pins))
    return Lab(replace(lab.settings, run=main.run, pins=tuple(each.run for each in pins)), main, tuple(pins))


def _whole_run(run: Run, trace: ipm.Trace) -> Run:
    first, start, parameters = trace.iterates[0], trace.options.start, dict(run.parameters)
    if start in _FIRST_MU and not first._is_enlarged:
        parameters.setdefault("mu0", _FIRST_MU[start] * natural_mu(trace.problem))
    by_hand = ((step.sigma or 0.0, step.length) for step in trace.steps if step.kind == "by-hand")
    moves = tuple(takewhile(lambda move: MOVE_LENGTH.test and MOVE_LENGTH.test(move[1]), by_hand))[:MOST_MOVES]
    point = _place_of(first) if start == GIVEN else ()
    # By way of the fields, so that it equals what a link gives back.
    return Run.from_fields(replace(run, parameters=tuple(parameters.items()), moves=moves, point=point).fields)


def _place_of(first: ipm.Iterate) -> tuple[float, ...]:
    chart = chart_of(first.system.problem)
    if chart.is_too_large:
        return ()
    values = first.system.problem.variables_at(first.x, first.y)[chart.region.free[: chart._dimension]]
    return tuple(float(f"{value:.12g}") for value in values.tolist())
