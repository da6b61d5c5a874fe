"""The methods that move x alone: the staircase of the gap, iterates with no partner, and a step in detail."""

import numpy as np

import ipm
from ipm.arrays import Array
from ipm.methods._one_sided import begins_without_partner, relative_change, slope_of
from ipm.methods._primal_barrier import GAIN, centerings, fall

from ..lab import Lab
from ..lab.track import Track
from . import style
from .markup import fraction, number
from .panel import Panel, axis, plane


def partner_readings(lab: Lab) -> list[str]:
    """Return a line for each iterate, for a picture of pairs; none unless the run moves x alone."""
    if not lab.trace.options.entry.is_one_sided or not lab.shows("run"):
        return []
    start = f"The start has a dual partner, with μ = {number(lab.trace.iterates[0].mu)}."
    return [start, *(_partner_reading(k, step) for k, step in enumerate(lab.trace.steps, 1))]


def _partner_reading(k: int, step: ipm.Step) -> str:
    if not step.end.has_partner:
        return f"Iterate {k} has an infeasible dual estimate: <b>no point to show</b>."
    if begins_without_partner(step) or not step.start.has_partner:
        return f"Step {k} begins with an infeasible estimate: <b>no point to show</b>."
    return f"Iterate {k} has a dual partner, with μ = {number(step.end.mu)}."


def kinds_of(track: Track) -> set[str]:
    return {step.kind for step in track.steps}


def progress_along(track: Track) -> Array:
    """Return the gap at each frame, or what a primal method has in its place.

    The barrier method knows its gap when a centring ends. Affine scaling may never, and is judged afterwards.
    """
    if "affine" in kinds_of(track):
        problem = track.first.system.problem
        values = track.points.y @ problem.b if problem.is_dual else track.points.x @ problem.c
        errors = np.abs(values - values[-1])
        return np.where((track.times <= len(track.steps) - 1) & (errors > 0), errors, np.nan)
    stairs = track.gap.copy()
    for group in centerings(track.steps):
        first, last = (track.steps.index(step) * track.samples for step in (group[0], group[-1]))
        stairs[first : last + track.samples] = stairs[first]
    return stairs


def progress_notes(tracks: list[Track]) -> list[str]:
    notes, kinds = [], set[str]().union(*map(kinds_of, tracks))
    if "newton" in kinds:
        counts = [len(group) for group in centerings(tracks[0].steps)]
        summary = f": {len(counts)} of them take {sum(counts)} Newton steps" if len(tracks) == 1 else ""
        is_enlarged = any(track.iterates[-1]._is_enlarged for track in tracks)  # then nμ is another problem's gap
        notes.append(f"Each stair is one centring{summary}.{'' if is_enlarged else ' At its end the gap is nμ.'}")
    if "affine" in kinds:
        notes.append("Affine scaling seldom has a gap. Its line is the objective's distance from its last value.")
    return notes


def step_page(step: ipm.Step) -> Panel:
    """Return what the step lowers against its length t, beside the rule that chose t."""
    a, end = relative_change(step), min(step.boundary, max(1.0, step.length) * 1.25)
    t = np.sort(np.r_[end * np.linspace(0, 1, 60)[:-1], end * (1 - np.geomspace(0.01, 1e-6, 8)), step.length])
    is_newton = step.kind == "newton"
    values = np.array([-fall(a, each) for each in t]) if is_newton else t * slope_of(step)
    low = float(values.min()) or -1.0
    page = Panel("", layout=plane(axis("step length t", 0, 1.04 * end), axis("", 1.15 * low, -0.5 * low)))
    page.line(
        np.c_[t, values], style.SERIES[0].thin(2.6), f"change of {'the barrier function' if is_newton else 'the cost'}"
    )
    if is_newton:
        page.line(np.c_[t, -GAIN * t * (a @ a)][[0, -1]], style.GUIDE, "enough")
    lengths = [(step.length, style.RUN.thin(2), "taken"), (step.boundary, style.BOUNDARY, "boundary")]
    for length, look, name in [*lengths, *([] if is_newton else [(1.0, style.SERIES[3], "ellipsoid")])]:
        if length <= end * (1 + 1e-9):
            page.line(np.array([[length, 2 * low], [length, -low]]), look, f"{name} {fraction(length)}")
    return page
