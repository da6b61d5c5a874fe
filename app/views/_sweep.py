"""The fan of central paths in a region. At step k of the playhead, the objective has taken k + 1 directions."""

import numpy as np

from ipm.arrays import Array
from ipm.geometry._sweep import Fan

from ..lab import Lab
from ..lab._sweep import is_sweeping, sweep_of, why_no_sweep
from ..lab.chart import Chart
from . import style
from .markup import number
from .panel import Panel, broken

FAN = style.Style(style.BLUE, width=1.5)


def draw_sweep(panel: Panel, lab: Lab, chart: Chart, size: Array) -> None:
    if reason := why_no_sweep(chart):
        panel.note = f"{panel.note} {reason}".strip()
        return
    fan, is_turning = sweep_of(chart), is_sweeping(lab)
    lines = broken(fan.paths)
    panel.line(lines, FAN.thin(1), "the path of each objective", opacity=0.25 if is_turning else 0.55)
    if is_turning:
        length = fan.paths.shape[1]
        # Row k (length + 1) of the trail is the end of path k; the first path is there from the start.
        panel.mark("trail", lines[length - 1 : -1], FAN, length + 1, "paths so far", head=style.RED)
        panel.mark("shape", fan.paths[:1], FAN, role="first path")
        panel.mark("shape", fan.paths, style.RUN.thin(3.4), role="this path", hold="step")
        foot = np.asarray(chart.inside if chart.center is None else chart.center)
        tips = foot + 0.2 * fan.ways / np.linalg.norm(fan.ways / size, axis=1, keepdims=True)
        arrows = np.stack(np.broadcast_arrays(foot, tips), axis=1)
        panel.mark("arrow", arrows, style.PATH.thin(3), role="better", hold="step")
        panel.key(style.PATH, "arrow: better")
        panel.key(style.RUN, "its central path")


def sweep_captions(fan: Fan, chart: Chart) -> list[str]:
    """Return what becomes of the path of each direction."""
    tiny = 1e-4 * float(np.ptp(chart.landmarks, axis=0).max())
    return [
        f"<b>The objective improves along {_listed(way, 5e-3, 2)}.</b> "
        + ("It is unbounded, or level along a ray, so there is no path." if np.isnan(path).all() else _end(path, tiny))
        for way, path in zip(fan.ways, fan.paths, strict=True)
    ]


def _end(path: Array, tiny: float) -> str:
    return f"Its path ends at {_listed(path[np.isfinite(path[:, 0])][-1], tiny, 3)}."


def _listed(values: Array, tiny: float, digits: int) -> str:
    return f"({', '.join(number(value if abs(value) > tiny else 0.0, digits) for value in values.tolist())})"
