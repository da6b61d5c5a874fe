"""Shapes that move with the playhead. They have many points each, so they are drawn at fewer frames than a trail."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from ipm.arrays import Array

from ...lab import Lab
from ..panel import Panel
from ..style import Style

MOST_FRAMES = 100


@dataclass(frozen=True, eq=False)
class Animation:
    """Some frames of the main run. They include every iterate, unless the run is very long."""

    panel: Panel
    variables: Array  # of the model, one row a frame
    samples: float  # frames in a step
    is_shown: bool

    def draw(
        self, shapes: Sequence[Array], look: Style, name: str = "", kind: str = "shape", role: str = "", **more: Any
    ) -> None:
        """Draw one shape for each frame, perhaps an empty one.

        Nothing is blended: a mean of two shapes may be neither.
        """
        if not self.is_shown:
            return
        points: Array = np.full((len(shapes), max(2, *map(len, shapes)), 2), np.nan, np.float32)
        for row, shape in zip(points, shapes, strict=True):
            row[: len(shape)] = shape
        self.panel.mark(kind, points, look, self.samples, name or role, **{"hold": "step", **more})
        if name:
            self.panel.key(look, name)


def animation_of(lab: Lab, panel: Panel) -> Animation:
    variables, samples = lab.track.variables(), lab.track.samples
    last = len(variables) - 1
    stride = next(k for k in count(1) if last <= k * MOST_FRAMES and (samples % k == 0 or k % samples == 0))
    if stride > samples and lab.shows("run"):
        panel.note += f" In this long run the shapes move once in {stride // samples} steps."
    kept = np.minimum(np.arange(0, last + stride, stride), last)
    return Animation(panel, variables[kept], samples / stride, lab.shows("run"))
