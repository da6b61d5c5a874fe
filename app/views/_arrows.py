"""Directions as arrows in a region: the two parts of every Newton direction, and the fan of all directions."""

import numpy as np

import ipm
from ipm.arrays import Array
from ipm.directions import ONE_SIDED
from ipm.errors import NUMERICAL_FAILURES, _unflagged
from ipm.step.direction import Direction

from ..lab import Lab
from ..lab.chart import Chart
from . import style
from ._moving import zoom_along
from .panel import Panel

MOST_ARROWS = 40  # iterates that get arrows
LONGEST_TITLE, MOST_NAMES = 10, 3  # at one tip


def _arrow(lab: Lab, chart: Chart, k: int, name: str, sigma: float) -> Array:
    """Return the arrow from iterate k to the end of the full step; NaN where that direction is not defined."""
    point, track = lab.trace.iterates[k], lab.track
    start = chart._positions(track)[k * track.samples]
    direction = _direction(lab, point, name, sigma)
    end = point.along(direction, 1.0) if direction else None
    if end is None or (point.system.is_embedding and end.x[-1] <= 0):
        return np.full((2, len(start)), np.nan)
    return np.array([start, chart.show(chart._variables_at(point.system.estimate(end)))])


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


def draw_parts(panel: Panel, lab: Lab, chart: Chart) -> None:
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


def draw_fan(panel: Panel, lab: Lab, chart: Chart) -> None:
    """Draw every direction as an arrow, all from the same iterate with the same sigma, and zoom to them.

    Directions that agree along the whole run share an arrow, in the colour of the first.
    """
    groups: list[tuple[list[str], Array]] = []
    for name in ipm.DIRECTIONS if (sigmas := _sigmas(lab)) else ():
        arrows = np.array([_arrow(lab, chart, k, name, sigma) for k, sigma in enumerate(sigmas)])
        same = next((names for names, other in groups if _agree(arrows, other)), None)
        if same is not None:
            same.append(name)
        elif not np.isnan(arrows).all():
            groups.append(([name], arrows))
    for names, arrows in groups:
        rows, titles = np.vstack([arrows, np.nan * arrows[:1]]), list(map(short_title, names))
        label = " = ".join(titles) if len(names) <= MOST_NAMES else f"{titles[0]} and {len(names) - 1} more"
        panel.mark("arrow", rows, style._DIRECTIONS[names[0]], role=" = ".join(names), hold="iterate", label=label)
        if len(names) > MOST_NAMES:
            panel.key(style._DIRECTIONS[names[0]], " = ".join(titles))
    if groups:
        zoom_along(panel, _boxes(panel, np.concatenate([arrows for _, arrows in groups], axis=1)), 1, hold="iterate")


def short_title(name: str) -> str:
    """Return a direction's title, or its initials where that is long."""
    title = ipm.DIRECTIONS[name].title
    return title if len(title) <= LONGEST_TITLE else name.upper()


def _boxes(panel: Panel, points: Array) -> Array:
    """Return ranges around each iterate's points, in the shape of the whole picture, and then those of the whole.

    Arrows that are too short to be drawn get the whole picture too.
    """
    axes = panel.layout.get("scene", panel.layout)
    whole = np.array([axes[f"{letter}axis"]["range"] for letter in "xyz"[: points.shape[-1]]])
    low, high, half = np.fmin.reduce(points, axis=1), np.fmax.reduce(points, axis=1), np.ptp(whole, axis=1) / 2
    fractions = (0.8 * (high - low) / half).max(axis=1)[:, None, None]
    boxes = (low + high)[..., None] / 2 + fractions * half[:, None] * [-1, 1]
    deepest = 3e-3 if len(whole) == 3 else 1e-7  # WebGL computes in single precision
    return np.concatenate([np.where(fractions > deepest, boxes, whole), whole[None]])


def _agree(arrows: Array, others: Array) -> bool:
    length = np.abs(others[:, 1] - others[:, 0]).max(axis=1)[:, None, None]
    is_close = np.abs(arrows - others) <= 1e-4 * length + 1e-9 * np.nanmax(np.r_[length.ravel(), 0.0])
    return bool(np.all(is_close | (np.isnan(arrows) & np.isnan(others))))
