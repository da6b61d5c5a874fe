"""A trace as a link to the Lab."""

import re
import warnings
from dataclasses import replace

import numpy as np

import ipm
from ipm.formats import write
from ipm.geometry.region import _constraints_of

from ..lab import Lab
from ..lab._from_python import resumable
from ..settings import Settings, Source
from ..settings.links import to_link

LOCAL = "http://localhost:8501/"
_OTHER_RUN = "The link opens this problem, but its run differs from the trace: {}. show(trace).save() keeps the run."


def lab_address(address: str, name: str) -> str:
    """Return the address of a Lab, ready for a link to follow it."""
    if not re.fullmatch(r"https?://[\w.:\[\]-]+(/[^\s?#]*)?", address):
        raise ipm.InputError(f"{name} is {address!r}, but it must be an address such as {LOCAL}.")
    return address.rstrip("/") + "/"


def link_to(lab: Lab, address: str) -> str:
    """Return the link. It holds settings and no iterates, so its run is tried here, with a warning if it differs."""
    base, settings = lab_address(address, "lab"), resumable(lab).settings
    if not settings.source.example:
        settings = replace(settings, source=Source("", (), write(_model_of(lab.problem))))
    if reason := _difference(lab, settings):
        warnings.warn(_OTHER_RUN.format(reason), stacklevel=3)
    return base + to_link(settings)


def _model_of(problem: ipm.Problem) -> ipm.Model:
    """Return the problem's model, or one that states its standard form."""
    if problem.origin:
        return problem.origin.model
    ones = np.ones(problem.cone.dimension)
    scale = 1 / problem.variables_at(ones, ones)  # x per unit of each variable
    walls, entries = zip(problem.constraint_names, _constraints_of(problem.cone), strict=True), np.diag(scale)
    rows = enumerate(zip(problem.A * scale, problem.b.tolist(), strict=True), 1)
    constraints = (
        *(ipm.Constraint.linear(f"row {k}", row, "=", value) for k, (row, value) in rows),
        *(ipm.Constraint(name, cone, entries[at], np.zeros(len(at))) for name, (cone, at) in walls),
    )
    return ipm.Model(problem.variable_names, problem.c * scale, constraints)


def _difference(lab: Lab, settings: Settings) -> str:
    opened = Lab.of(settings)
    for ours, theirs in zip((lab.main, *lab.pins), (opened.main, *opened.pins), strict=True):
        if _is_beginning_of(ours.trace, theirs.trace):
            continue
        if ours.trace.options.is_given:
            return "a link cannot hold your own iterates"
        if ours.trace.options.start == ipm.options.GIVEN:
            return "a link holds the start's variables, but not its multipliers"
        return "the Lab puts the problem into another standard form"
    return ""


def _is_beginning_of(ours: ipm.Trace, theirs: ipm.Trace) -> bool:
    """Return whether the first iterates agree. Rounding may part later ones, and the Lab has no `max_iterations`."""

    def numbers(trace: ipm.Trace) -> list[float]:
        return [value for each in trace.iterates[:count] for value in (each.mu, each.objective)]

    count = min(4, len(ours.iterates))
    return len(theirs.iterates) >= count and np.allclose(numbers(ours), numbers(theirs), rtol=1e-4, atol=1e-7)
