"""The drawing board: the grid on which corners are clicked, and the corners of a finished polygon."""

import numpy as np

from ipm.arrays import Array

from ..settings._drawing import GRID, Drawing
from . import style
from .panel import Json, Panel, axis, plane

SIDE = 10.0


def board_box(drawing: Drawing, margin: float = 1.2) -> tuple[Array, Array]:
    """Return a box that stays the same for as long as the corners stay on the board."""
    points = np.array([(0.0, 0.0), (SIDE, SIDE), *drawing.corners])
    return points.min(axis=0) - margin, points.max(axis=0) + margin


def board_of(drawing: Drawing) -> Json:
    """Return what `app/stage/board.js` needs to take the gestures."""
    is_sketch = drawing.state == "sketch"
    middles = [] if is_sketch else [np.mean(edge, axis=0).tolist() for edge in drawing.edges]
    return {"corners": drawing.corners, "middles": middles, "grid": GRID, "is_sketch": is_sketch}


def sketch_panel(drawing: Drawing) -> Panel:
    (low, high), corners = board_box(drawing, 0.5), np.array(drawing.corners).reshape(-1, 2)
    layout = plane(axis("x", low[0], high[0]), axis("y", low[1], high[1]), equal=True)
    panel = Panel("Your region", f"A grid with {len(corners)} corners on it.", layout=layout, board=board_of(drawing))
    if len(corners) > 2:
        panel.area(corners, style.GUIDE, 0.09, role="closed")
    panel.line(corners if len(corners) else np.full((1, 2), np.nan), style.PATH.thin(2.6), role="edges")
    return panel
