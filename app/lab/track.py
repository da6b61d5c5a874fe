"""A run cut into frames, so that the stage can show the inside of each step without computing anything."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np
from numpy.typing import NDArray

import ipm
from ipm.arrays import Array
from ipm.geometry.region import variables_of
from ipm.methods._one_sided import begins_without_partner
from ipm.neighborhoods import SYMBOLS, measure
from ipm.step.direction import Direction

FRAMES = 480  # about the most for a whole run
MOST_SAMPLES = 16
MOST_NUMBERS = 200_000  # frames times the length of x


@dataclass(frozen=True, eq=False)
class Stretch:
    """Consecutive frames on one system."""

    point: ipm.Point  # a stack of estimates
    eigenvalues: Array
    _state: ipm.Point | None = None  # the points that the method moves, if they are others


@dataclass(frozen=True, eq=False)
class Track:
    """The frames of one run.

    Frame j * samples is iterate j. Between iterates, frames lie on the true step, evenly spaced in log mu.
    """

    first: ipm.Iterate
    steps: tuple[ipm.Step, ...]
    begins_at: int = 0  # on the playhead
    offset: Array | None = None  # of the first position, for a start outside the feasible set

    @property
    def iterates(self) -> list[ipm.Iterate]:
        return [self.first, *(step.end for step in self.steps)]

    @cached_property
    def samples(self) -> int:
        count = max(1, len(self.steps))
        least = 2 if any(step.first_move for step in self.steps) else 1
        return max(least, min(MOST_SAMPLES, FRAMES // count, MOST_NUMBERS // (count * self.first.cone.dimension)))

    @cached_property
    def times(self) -> Array:
        return self.begins_at + np.arange(len(self.steps) * self.samples + 1) / self.samples

    @cached_property
    def progress(self) -> tuple[Array, Array]:
        """The fraction of `first_move` that is done, and t, for each step and each of its frames."""
        count = np.arange(1, self.samples + 1)
        early = np.array([max(1, self.samples // 4) * bool(step.first_move) for step in self.steps])[:, None]
        fractions = np.maximum(count - early, 0) / (self.samples - early)
        shrinks = [1.0 if step.is_one_sided else step.end.mu / step.start.mu for step in self.steps]
        falls = np.minimum(shrinks, 0.999)[:, None]
        lengths = np.array([step.length for step in self.steps])[:, None]
        return np.minimum(count / np.maximum(early, 1), 1.0), lengths * (1 - falls**fractions) / (1 - falls)

    @cached_property
    def stretches(self) -> list[Stretch]:
        stretches = [_still_stretch(self.first, 1)]
        for jumps, group in groupby(range(len(self.steps)), lambda k: self.steps[k].changes_system):
            numbers = list(group)
            step = self.steps[numbers[0]]
            stretches += (
                [_still_stretch(step.start, self.samples - 1), _still_stretch(step.end, 1)]
                if jumps
                else [self._moving_stretch(numbers)]
            )
        return stretches

    def _moving_stretch(self, numbers: list[int]) -> Stretch:
        steps, (done, t) = [self.steps[k] for k in numbers], (part[numbers, :, None] for part in self.progress)

        def along(starts: list[Array], part: str) -> Array:
            here = np.array(starts)[:, None] + t * _stack([step.direction for step in steps], part)
            if any(step.first_move for step in steps):
                here += done * _stack([step.first_move or step.direction * 0.0 for step in steps], part)
            return here

        system, ends = steps[0].start.system, np.array([step.end.scaling.v**2 for step in steps])[:, None]
        if self.samples > 1:  # in scaled coordinates, where nothing is small by cancellation
            v = list(system.cone.diagonal(np.array([step.start.scaling.v for step in steps])))
            inner = system.cone.pair_eigenvalues(along(v, "scaled_x")[:, :-1], along(v, "scaled_s")[:, :-1])
            ends = np.concatenate([inner, ends], axis=1)
        state = ipm.Point(*(_flat(along([getattr(step.start.state, part) for step in steps], part)) for part in "xys"))
        return Stretch(system.estimate(state), _flat(ends), state)

    @cached_property
    def points(self) -> ipm.Point:
        """The frames on the problem itself. In place of a stand-in comes the true estimate c - A'y, or for (D) NaN."""
        x, y, s = (np.vstack([getattr(each.point, part) for each in self.stretches]) for part in "xys")
        problem, is_alone = self.first.system.problem, ~self._has_pair
        if problem.is_dual:
            x[is_alone] = np.nan
        elif is_alone.any():
            s[is_alone] = np.nan if self.iterates[-1]._is_enlarged else problem.c - y[is_alone] @ problem.A
        return ipm.Point(x, y, s)

    @cached_property
    def _has_pair(self) -> NDArray[np.bool_]:
        """For each frame, whether x has a partner. Within a step it needs one at both ends, for its target."""
        rows = np.ones((len(self.steps), self.samples), bool)
        for row, step in zip(rows, self.steps, strict=True):
            row[:] = step.start.has_partner and step.end.has_partner and not begins_without_partner(step)
            row[-1] = step.end.has_partner
        return np.append(self.first.has_partner, rows)

    def _paired(self, values: Array) -> Array:
        """Return a row for each frame, with NaN where x has no partner."""
        return np.where(self._has_pair, values.T, np.nan).T

    @cached_property
    def _states(self) -> tuple[Array, Array]:
        """The x and s that the method moves. A first phase with other added entries has NaN for the last phase's."""
        size, own = self.iterates[-1].cone.dimension, self.first.system.problem.cone.dimension

        def fitted(part: Array) -> Array:
            return part if part.shape[1] == size else np.c_[part[:, :own], np.full((len(part), size - own), np.nan)]

        states = [each._state or each.point for each in self.stretches]
        x, s = np.vstack([fitted(each.x) for each in states]), np.vstack([fitted(each.s) for each in states])
        return (self._paired(x), s) if self.first.system.problem.is_dual else (x, self._paired(s))

    @cached_property
    def eigenvalues(self) -> Array:
        """The eigenvalues of XS, constraint by constraint; NaN during a first phase that has another n."""
        n = self.stretches[-1].eigenvalues.shape[1]
        parts = [each.eigenvalues for each in self.stretches]
        fitted = [part if part.shape[1] == n else np.full((len(part), n), np.nan) for part in parts]
        return self._paired(np.vstack(fitted))

    @cached_property
    def mu(self) -> Array:
        """Where x has no partner, the last mu that was known."""
        latest = np.maximum.accumulate(np.where(self._has_pair, np.arange(len(self.times)), 0))
        return np.asarray(np.concatenate([each.eigenvalues.mean(axis=1) for each in self.stretches])[latest])

    @cached_property
    def ratios(self) -> Array:
        """The ratios lambda/mu, frame by frame."""
        return self.eigenvalues / self.mu[:, None]

    @cached_property
    def measures(self) -> dict[str, Array]:
        parts, theta = [each.eigenvalues for each in self.stretches], self.first.theta
        return {name: self._paired(np.concatenate([measure(name, part, theta) for part in parts])) for name in SYMBOLS}

    @cached_property
    def gap(self) -> Array:
        return self._paired(np.sum(self.points.x * self.points.s, axis=1))

    @cached_property
    def infeasibility(self) -> Array:
        """The fraction of the first residuals that is left: a step of length t removes the fraction t of them."""
        if not self.steps:
            return np.ones(1)
        done, t = self.progress
        within = np.where(np.array([bool(step.first_move) for step in self.steps])[:, None], 1 - done, 1 - t)
        return np.append(1.0, np.cumprod(np.append(1.0, within[:-1, -1]))[:, None] * within)

    def variables(self, dual: bool = False) -> Array:
        """Return the variables of the feasible region or of the dual region, frame by frame."""
        values = variables_of(self.first.system.problem, self.points, dual)
        return values if dual or self.offset is None else values + self.infeasibility[:, None] * self.offset


def _still_stretch(point: ipm.Iterate, frames: int) -> Stretch:
    state = ipm.Point(*(np.tile(getattr(point.state, part), (frames, 1)) for part in "xys"))
    return Stretch(point.system.estimate(state), np.tile(point.v**2, (frames, 1)), state)


def _stack(directions: list[Direction], part: str) -> Array:
    return np.array([getattr(direction, part) for direction in directions])[:, None]


def _flat(frames: Array) -> Array:
    return frames.reshape(frames.shape[0] * frames.shape[1], frames.shape[2])
