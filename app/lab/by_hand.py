"""A step by hand before it is taken: where it would land, and which neighborhoods it would leave."""

from dataclasses import dataclass

import ipm
from ipm.errors import NUMERICAL_FAILURES, _unflagged
from ipm.step.steps import boundary_of, step_of_length

from .track import Track


@dataclass(frozen=True, eq=False)
class Trial:
    step: ipm.Step  # cut short where the step that was asked for would leave the cone
    track: Track
    asked_length: float

    @property
    def is_allowed(self) -> bool:
        return self.step.length == self.asked_length

    def leaves(self, neighborhood: ipm.Neighborhood) -> bool:
        """Return whether the step would end outside the neighborhood."""
        return not neighborhood.contains(self.step.end.eigenvalues)


def trial_after(trace: ipm.Trace, track: Track, sigma: float, length: float) -> Trial | None:
    """Return the step by hand from the last iterate, or None where the direction is not defined."""
    point = trace.iterates[-1]
    try:
        with _unflagged():
            direction = trace.options.newton(point).direction(sigma)
            boundary = boundary_of(point, direction)
            allowed = length if length < boundary * (1 - 1e-6) else boundary * (1 - 1e-4)
            step = step_of_length("by-hand", point, direction, allowed, "user")
            _ = step.end.v  # scaling the new point proves that it is in the cone
    except NUMERICAL_FAILURES:
        return None
    offset = None if track.offset is None else track.offset * track.infeasibility[-1]
    return Trial(step, Track(point, (step,), len(trace.steps), offset), length)
