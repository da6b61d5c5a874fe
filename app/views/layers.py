"""What a region shows only when asked: the barrier, the Dikin ellipse, and directions as arrows."""

import numpy as np

import ipm
from ipm.arrays import Array
from ipm.directions import ONE_SIDED
from ipm.errors import NUMERICAL_FAILURES, _unflagged
from ipm.geometry.barrier import level_set
from ipm.geometry.region import variables_of
from ipm.step.direction import Direction

from ..lab import Lab
from ..lab.chart import Chart
from . import style
from .markup import number
from .panel import Panel, broken

RISES = np.array([0.1, 0.4, 1.0, 2.0, 3.5, 6.0])  # of the barrier function above its least value
ANGLES = np.linspace(0, 2 * np.pi, 49)
CIRCLE: Array = np.c_[np.cos(ANGLES), np.sin(ANGLES)]
MOST_ARROWS, MOST_ENTRIES = 40, 100  # iterates that get arrows, and the length of x


def draw_layers(panel: Panel, lab: Lab, chart: Chart) -> None:
    if lab.shows("barrier") and chart.path:
        _draw_barrier(panel, chart, sliding_mu(lab))
    if lab.shows("dikin") and chart.inside is not None and chart.region.dimension and not chart.region.contains_a_line:
        _draw_dikin(panel, lab, chart)
    if lab.problem.cone.dimension <= MOST_ENTRIES and lab.shows("run"):
        if lab.shows("parts") or "step" in lab.settings.views:
            _draw_parts(panel, lab, chart)
        if lab.shows("directions"):
            _draw_directions(panel, lab, chart)


def sliding_mu(lab: Lab) -> float:
    """Return the mu of the point that slides along the path: the user's, or else one about half-way."""
    path = lab.chart().path
    return lab.settings.mu or (float(f"{path.natural_mu:.1g}") if path else 1.0)


def _loops(dimension: int) -> Array:
    """Return the unit circle, or the three great circles that outline a ball."""
    if dimension == 2:
        return CIRCLE
    return broken(np.roll(np.c_[CIRCLE, np.zeros(len(CIRCLE))], k, axis=1) for k in range(3))


def _draw_barrier(panel: Panel, chart: Chart, mu: float) -> None:
    region, center = chart.region, chart.centers_at(np.array([mu]))
    if np.isnan(center).any():
        return
    if chart.kind in ("plane", "space"):
        turns = np.linspace(0, 2 * np.pi, 241)
        loops = np.c_[np.cos(turns), np.sin(turns)] if chart.kind == "plane" else _loops(3)
        ways = np.nan_to_num(loops, nan=1.0) @ region.dikin_axes(center[0])
        curves = level_set(region, region.objective / mu, center[0], RISES[:: region.dimension * 2 - 3], ways)
        panel.line(broken(curves + 0 * loops), style.SERIES[3].thin(1.3), "barrier contours")
    panel.dots(chart.place(center), style.PURPLE, f"centre at μ = {number(mu)}", size=14)


def _draw_dikin(panel: Panel, lab: Lab, chart: Chart) -> None:
    """Draw the Dikin ellipse at each strictly feasible frame, or at the sliding point where no run is shown."""
    region, every = chart.region, 1 if len(lab.track.times) < 300 else lab.track.samples
    if lab.shows("run"):
        z = lab.track.variables(chart.dual)[::every, region.free][:400]
    else:
        z = chart.centers_at(np.array([sliding_mu(lab)])) if chart.path else np.zeros((0, region.dimension))
    is_inside = region.cone.eigenvalues(region.slack(np.nan_to_num(z))).min(axis=1) > 0
    if not is_inside.any():
        return
    spread = chart.show(region.dikin_axes(z[is_inside]) @ region.lift)
    _, radii, turns = np.linalg.svd(spread, full_matrices=False)  # a projected ellipsoid is an ellipse
    turns *= np.sign(turns.sum(axis=-1, keepdims=True) + 1e-300)
    loops = _loops(spread.shape[-1])
    shapes = np.full((len(z) + lab.shows("run"), *loops.shape), np.nan)
    root = turns.swapaxes(1, 2) @ (radii[..., None] * turns)  # symmetric, so that it changes smoothly between frames
    shapes[np.flatnonzero(is_inside)] = chart.place(z[is_inside])[:, None] + loops @ root
    look = style.SERIES[3]
    panel.mark(
        "shape", shapes if len(z) == 400 else shapes[: len(z)], look, lab.track.samples // every, "Dikin ellipse"
    )
    panel.key(look, "Dikin ellipse")


def _arrow(lab: Lab, chart: Chart, k: int, name: str, sigma: float) -> Array:
    """Return the arrow from iterate k to the end of the full step; NaN where that direction is not defined."""
    point, track = lab.trace.iterates[k], lab.track
    start = chart.show(track.variables(chart.dual)[k * track.samples])
    direction = _direction(lab, point, name, sigma)
    end = point.along(direction, 1.0) if direction else None
    if end is None or (point.system.is_embedding and end.x[-1] <= 0):
        return np.full((2, len(start)), np.nan)
    return np.array([start, chart.show(variables_of(lab.problem, point.system.estimate(end), chart.dual))])


def _direction(lab: Lab, point: ipm.Iterate, name: str, sigma: float) -> Direction | None:
    if sigma == 0 and name in ONE_SIDED:
        return None
    entry = ipm.DIRECTIONS[name]
    try:
        with _unflagged():
            direction: Direction = entry.function(point, **entry.arguments(dict(lab.main.run.parameters))).direction(
                sigma
            )
            return direction
    except NUMERICAL_FAILURES:
        return None


def _sigmas(lab: Lab) -> list[float]:
    """Return the sigma of the step from each iterate that gets arrows; 0 for a step that has none."""
    steps = [*lab.trace.steps, *([lab.trial.step] if lab.trial else [])][:MOST_ARROWS]
    return [step.sigma or 0.0 for step in steps]


def _draw_parts(panel: Panel, lab: Lab, chart: Chart) -> None:
    """Draw the predictor and the centring direction as arrows.

    The direction for any sigma is the blend (1 - sigma) predictor + sigma centring.
    """
    count = len(_sigmas(lab))
    for sigma, name, look in ((0.0, "predictor, σ = 0", style.SERIES[3]), (1.0, "centring, σ = 1", style.SERIES[5])):
        if arrows := [_arrow(lab, chart, k, lab.trace.options.direction, sigma) for k in range(count)]:
            ending = arrows[-1:] if count < MOST_ARROWS else [np.nan * arrows[0]]
            rows = arrows + ending if lab.trial else [arrows[0], *arrows, *ending]
            panel.mark("arrow", np.array(rows), look, role=name, hold="iterate" if lab.trial else "step")
            panel.key(look, name)


def _draw_directions(panel: Panel, lab: Lab, chart: Chart) -> None:
    """Draw every direction as an arrow, all from the same iterate with the same sigma.

    Directions that agree along the whole run share an arrow.
    """
    groups: list[tuple[list[str], Array]] = []
    for name in ipm.DIRECTIONS if (sigmas := _sigmas(lab)) else ():
        arrows = np.array([_arrow(lab, chart, k, name, sigma) for k, sigma in enumerate(sigmas)])
        same = next((names for names, other in groups if _agree(arrows, other)), None)
        if same is not None:
            same.append(name)
        elif not np.isnan(arrows).all():
            groups.append(([name], arrows))
    for (names, arrows), look in zip(groups, style.SERIES, strict=False):
        label = " = ".join(names)
        panel.mark("arrow", np.vstack([arrows, np.nan * arrows[:1]]), look, role=label, hold="iterate")
        panel.key(look, label)


def _agree(arrows: Array, others: Array) -> bool:
    length = np.abs(others[:, 1] - others[:, 0]).max(axis=1)[:, None, None]
    is_close = np.abs(arrows - others) <= 1e-4 * length + 1e-9 * np.nanmax(np.r_[length.ravel(), 0.0])
    return bool(np.all(is_close | (np.isnan(arrows) & np.isnan(others))))
