"""The potential F: its fall beside the guaranteed line, and its contours in V-space."""

from math import sqrt

import numpy as np

from ipm.arrays import Array
from ipm.geometry.barrier import _lengths_to_rises
from ipm.geometry.sections import TRIANGLE
from ipm.methods._potential_reduction import SURE_FALL, potential

from ..lab import Lab
from ..lab.track import Track
from . import style
from ._primal import kinds_of
from .markup import number
from .panel import Panel, axis, broken, plane
from .runs import draw_runs, shown_runs, step_axis, windows

CONTOUR = style.Style(style.BLUE, width=1.3)
MOST_ROWS, LEVELS = 100, 6
TURNS = np.r_[0, 0.001, 0.006, np.linspace(0.02, 0.98, 63), 0.994, 0.999, 1]  # fractions of the way from wall to wall


def fall_view(lab: Lab) -> Panel:
    def place(track: Track) -> Array:
        return np.column_stack([track.times, potential(track.eigenvalues)])

    values = np.concatenate([place(track)[:, 1] for track, _, _ in shown_runs(lab)])
    low, high, own = float(np.nanmin(values)), float(np.nanmax(values)), place(lab.track)[:: lab.track.samples, 1]
    room = 0.08 * (high - low) or 1.0
    alt = f"The potential against the steps. It goes from {number(own[0], 4)} to {number(own[-1], 4)}."
    note = "F = (n + √n) log ⟨x, s⟩ − Σ log λ. The gap is at most exp((F − n log n)/√n)."
    panel = Panel("Potential", alt, note, plane(step_axis(lab), axis("F", low - room, high + room)))
    if steps := [k for k, step in enumerate(lab.trace.steps) if step.kind == "potential"]:
        ends = np.array([steps[0], steps[-1] + 1])
        panel.line(
            np.c_[ends, own[ends[0]] - SURE_FALL * (ends - ends[0])], style.GUIDE.thin(2), "guaranteed: 0.2 a step"
        )
    draw_runs(panel, lab, place, named=True)
    return panel


def contours_view(lab: Lab) -> Panel:
    """Cut V-space with the plane through the central path and the iterate. F is exact on it, for every n."""
    track, n = lab.track, lab.n
    v = np.sqrt(track.eigenvalues)
    size, top = (
        float(np.nanmax(np.linalg.norm(v, axis=1), initial=1e-300)),
        float(np.nanmax(potential(v**2), initial=-700)),
    )
    low, high = size * np.array([-0.06, -0.5]), size * np.array([1.2, 0.62])
    across, up = (
        axis(name, *ends, showgrid=False)
        for name, *ends in zip(("along the path", "away from it"), low, high, strict=True)
    )
    spacing = float(f"{0.6 * sqrt(n):.1g}")
    alt = "Nested contours of the potential, all of which pass through the origin. The run goes down through them."
    note = f"The plane through the path and the iterate turns with it. Thin contours differ in F by {number(spacing)}."
    panel = Panel("Potential in V-space", alt, note, plane(across, up, equal=True))
    panel.line(np.array([[0, 0], [40 * size, 0]]), style.PATH, "central path")
    _draw_planes(panel, track, top - spacing * np.arange(-1, LEVELS - 1), 40 * size)
    draw_runs(panel, lab, lambda each: _in_plane(each, n) if each is track else np.full((len(each.times), 2), np.nan))
    panel.windows = windows(track, _in_plane(track, n), np.zeros(2), low, high)
    values = potential(track.eigenvalues[:: track.samples]).tolist()
    panel.readings = [f"Iterate {k}: F = <b>{number(value, 4)}</b>" for k, value in enumerate(values)]
    return panel


def _in_plane(track: Track, n: int) -> Array:
    v = np.sqrt(track.eigenvalues)
    return np.column_stack([v.sum(axis=1) / sqrt(n), sqrt(n) * v.std(axis=1)])


def _draw_planes(panel: Panel, track: Track, levels: Array, far: float) -> None:
    """Draw the contours and the walls v = 0 for some frames. The plane turns about the path as the iterate does."""
    every = -(-len(track.times) // MOST_ROWS)
    every = next(
        (k for k in range(every, track.samples) if track.samples % k == 0), -(-every // track.samples) * track.samples
    )
    frames = np.minimum(np.arange(0, len(track.times) + every - 1, every), len(track.times) - 1)
    v, samples = np.sqrt(track.eigenvalues[frames]), track.samples / every
    rays, values = _rays(v)

    def contour(level: Array) -> Array:  # along a ray, F grows by 2 sqrt n log r
        return np.asarray(rays * np.exp((level[:, None] - values) / (2 * sqrt(v.shape[1])))[..., None], np.float32)

    # Each begins and ends at the origin, so they can be joined.
    panel.mark("shape", np.hstack([contour(np.array([level])) for level in levels]), CONTOUR, samples, "contours")
    panel.mark("shape", contour(potential(v**2)), CONTOUR.thin(3), samples, "contour of the iterate", opacity=0.1)
    walls = np.stack([far * rays[:, 0], 0 * rays[:, 0], far * rays[:, -1]], axis=1)
    panel.mark("shape", walls, style.BOUNDARY, samples, "walls")
    panel.key(CONTOUR.thin(3), "F as at the iterate")
    panel.key(style.BOUNDARY, "some v = 0")


def _rays(v: Array) -> tuple[Array, Array]:
    """Return unit vectors from wall to wall in the plane of each row of v, and F at their tips."""
    n = v.shape[1]
    away = v - v.mean(axis=1, keepdims=True)
    lengths = np.linalg.norm(away, axis=1, keepdims=True)
    is_off = lengths[:, 0] > 1e-9 * v[:, 0]
    later = away[is_off][0] if is_off.any() else np.eye(n)[0] - 1 / n  # on the path any plane will do
    away = np.where(is_off[:, None] | np.isnan(lengths), away / lengths, later / np.linalg.norm(later))
    first, last = (np.arctan(-1 / (sqrt(n) * ends))[:, None] for ends in (away.max(axis=1), away.min(axis=1)))
    angles = first + (last - first) * TURNS
    tips = np.cos(angles)[..., None] / sqrt(n) + np.sin(angles)[..., None] * away[:, None]
    values = potential(tips**2)
    values[:, [0, -1]] = np.inf
    return np.stack([np.cos(angles), np.sin(angles)], axis=-1), values


def draw_contours(panel: Panel, lab: Lab) -> None:
    """Add contours to V-space of two or three dimensions, under a run that lowers the potential."""
    if "potential" not in kinds_of(lab.track):
        return
    if lab.n == 2:
        ways = np.c_[np.cos(np.pi / 2 * TURNS), np.sin(np.pi / 2 * TURNS)]
        levels = float(np.nanmax(potential(lab.track.eigenvalues))) - np.arange(-1, LEVELS - 1)
        radii = np.exp((levels[:, None] - potential(ways**2)) / (2 * sqrt(2)))
        panel.line(broken(radii[..., None] * ways), CONTOUR, "F, in steps of 1")
    else:
        angles = np.linspace(0, 2 * np.pi, 121)
        ways = np.c_[np.cos(angles), np.sin(angles)]
        radii = _lengths_to_rises(ways @ TRIANGLE, 0.0, np.log([1.1, 1.5, 3, 10]))  # of -sum log(lambda/mu)
        panel.line(broken(radii[..., None] * ways), CONTOUR, "F, at a fixed gap")
