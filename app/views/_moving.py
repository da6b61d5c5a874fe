"""Two things that go with the playhead besides marks: a picture's own zoom, and names."""

from typing import Any

import numpy as np

from ipm.arrays import Array

from .panel import Panel
from .style import Style


def zoom_along(panel: Panel, ranges: Array, samples: float, **more: Any) -> None:
    """Make the picture show other ranges at each frame, until the user chooses their own.

    A row of `ranges` has the low and the high end of each axis, as exponents on a logarithmic one.
    """
    panel.tracking = {"ranges": np.asarray(ranges, float), "samples": samples, **more}


def name_along(panel: Panel, places: Array, text: str, position: str, color: str, samples: float, **more: Any) -> None:
    """Add a name that moves. A row of `places` has the points that it may stand beside, the best first."""
    panel.mark(
        "name", places.astype(np.float32), Style(color, width=0), samples, text, label=text, position=position, **more
    )
