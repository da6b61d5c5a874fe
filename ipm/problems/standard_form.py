"""A model as a problem that the methods can run on. `_conversion.py` works out its c, A and b."""

from collections.abc import Iterator
from dataclasses import replace

from ._conversion import MANY_ROWS as MANY_ROWS
from ._conversion import converted
from ._far_limits import far_limits
from .model import Model
from .problem import Problem


def standard_form(model: Model, as_dual: bool = False) -> Problem:
    """Return the model as (P), or as (D) if asked or if (P) would have many more rows. (D) takes no equations."""
    return Problem(*converted(model, as_dual))


def _without_far_limits(problem: Problem) -> Iterator[Problem]:
    """Yield the problem without its far limits, and then with more and more of them, the nearest first.

    Each keeps the whole model as its origin, so an answer to it counts only if it satisfies every limit.
    """
    if problem.origin is None:
        return
    model, present = problem.origin.model, {*problem.origin.inequalities, *problem.origin.model.equations}
    left_out = {each: distance for each, distance in far_limits(model).items() if each in present}
    while left_out:
        kept = tuple(each for each in model.constraints if each in present and each not in left_out)
        relaxed = standard_form(replace(model, constraints=kept), problem.is_dual)
        assert relaxed.origin
        yield replace(relaxed, origin=replace(relaxed.origin, model=model))
        nearest = min(left_out.values())
        left_out = {each: distance for each, distance in left_out.items() if distance > 100 * nearest}
