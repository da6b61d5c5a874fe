"""Minimisers of the barrier function g'z - log det slack(z), for many objectives g at once.

With g = objective/mu they are the central path, with g = 0 the analytic centre, and with a long g a support point.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array, dot
from .region import Region

MOST_ROUNDS = 120
GROWTH = 12.0  # of the objective's share, each time a point is close to its centre
DEPTH = 1e-9  # the path is followed down to this fraction of its natural mu
TRIALS = np.array([0.3, 0.6, 0.8, 0.92, 0.97])  # fractions of the way to the boundary, for the line search


def centers(
    region: Region,
    objectives: Array,
    start: Array,
    weights: Array | None = None,
    *,
    close: float = 1e-4,
    rounds: int = MOST_ROUNDS,
) -> Array:
    """Return one minimiser for each row of `objectives`; NaN where there is none.

    `start` is one strictly feasible point, or one for each row. Newton's method would crawl along the boundary to a
    distant minimiser, so each objective is turned up in stages.

    `weights` multiply the logarithms of the eigenvalues, a row for each objective. They are at least 1, and equal
    within a constraint.

    A point is found one step after its Newton decrement is below `close`, and given up after so many `rounds`.
    """
    z = np.broadcast_to(start, objectives.shape).copy()
    if region.dimension == 0:
        return z
    axes = region.dikin_axes(start)
    pull = np.linalg.norm((axes @ objectives[..., None])[..., 0], axis=1)
    share, active = 3 / np.maximum(pull, 3) if start.ndim == 1 else np.ones(len(z)), np.arange(len(z))
    horizon = 1e13 * (1 + np.abs(start).max() + np.abs(axes).max())
    for _ in range(rounds):
        active_weights = None if weights is None else weights[active]
        z[active], decrement = _newton_step(region, z[active], share[active, None] * objectives[active], active_weights)
        is_done = (share[active] == 1) & (decrement < close)  # the step just taken has squared the decrement
        is_close = decrement < 1  # only then does the decrement bound the distance to the centre
        share[active] = np.minimum(1.0, np.where(is_close, GROWTH, 1.0) * share[active])
        is_lost = ~(np.abs(z[active]).max(axis=1) < horizon) | ~_is_inside(region, np.nan_to_num(z[active]))
        z[active[is_lost]] = np.nan
        if len(active := active[~is_done & ~is_lost]) == 0:
            return z
    z[active] = np.nan
    return z


def _is_inside(region: Region, z: Array) -> NDArray[np.bool_]:
    """Return whether each row of z is inside, by more than the rounding error of a matrix's eigenvalues."""
    values = region.cone.eigenvalues(region.slack(z))
    return np.asarray(values.min(axis=1) > (0.0 if region.cone.is_polyhedral else 4e-16 * values.max(axis=1)))


def _newton_step(region: Region, z: Array, objectives: Array, weights: Array | None) -> tuple[Array, Array]:
    """Return the next points, and the Newton decrements at the present ones."""
    cone, seen = region.cone, region.seen_from(z)
    root = 1.0 if weights is None else np.sqrt(weights[:, None, cone.pairs[0]])
    triangle = np.linalg.qr((root * seen).swapaxes(1, 2), mode="r")
    inverse = np.linalg.inv(triangle + 1e-300 * np.eye(region.dimension))
    scaled = (root**2 * seen @ cone.identity - objectives)[:, None, :] @ inverse
    step, decrement = (scaled @ inverse.swapaxes(1, 2))[:, 0], np.sqrt(dot(scaled, scaled))[:, 0]
    rates = cone.eigenvalues((step[:, None, :] @ seen)[:, 0])
    boundary = 1 / np.maximum(-rates.min(axis=1, keepdims=True), 0.05)
    lengths = np.concatenate(
        [np.minimum(1.0, 0.97 * boundary), 1 / (1 + decrement[:, None]), TRIALS * boundary], axis=1
    )
    logs = np.log1p(lengths[:, :, None] * rates[:, None, :])
    weighted = logs if weights is None else weights[:, None] * logs
    gains = weighted.sum(axis=2) - lengths * dot(objectives, step)[:, None]
    best = np.where(decrement < 0.1, 0, gains.argmax(axis=1))
    return z + lengths[np.arange(len(z)), best, None] * step, decrement


@dataclass(frozen=True, eq=False)
class Path:
    """Points of the central path, mu falling. In a bounded region the first is the analytic centre: mu = infinity."""

    mus: Array
    points: Array
    natural_mu: float  # about where the path is half-way

    @property
    def is_bounded(self) -> bool:
        return bool(np.isinf(self.mus[0]))


def analytic_center(region: Region, start: Array) -> Array | None:
    """Return the minimiser of the barrier alone, from a strictly feasible start; None if the region is unbounded."""
    if region.contains_a_line:
        return None
    center = centers(region, np.zeros((1, region.dimension)), start)[0]
    return None if np.isnan(center).any() else center


def path_of(region: Region, start: Array) -> Path:
    """Return the central path, from any strictly feasible start. The region must have a path, and no line in it."""
    center = analytic_center(region, start)
    start = start if center is None else center
    pull = float(np.linalg.norm(region.dikin_axes(start) @ region.objective)) if region.dimension else 0.0
    if pull == 0:
        return Path(np.array([np.inf]), start[None], 1.0)
    tail = np.geomspace(1 / 80, DEPTH, 40)
    if center is None:
        mus = pull * np.r_[np.geomspace(1e5, 1e2, 12, endpoint=False), np.geomspace(1e2, 1 / 64, 76), tail]
    else:  # even steps in mu/(mu + pull) are about even along the path
        fractions = np.linspace(1, 0, 65)[1:-1]
        mus = np.r_[np.inf, pull * fractions / (1 - fractions), pull * tail]
    points = centers(region, region.objective / mus[:, None], start)
    found = ~np.isnan(points[:, 0])
    return Path(mus[found], points[found], pull)


def level_set(region: Region, objective: Array, center: Array, rises: Array, directions: Array) -> Array:
    """Return the points where objective'z - log det slack(z) is each rise above its least value, at `center`.

    There is one point for each rise and each direction.
    """
    rates = region.cone.eigenvalues(region.seen_from(center, directions))
    return np.asarray(center + _lengths_to_rises(rates, directions @ objective, rises)[..., None] * directions)


def _lengths_to_rises(rates: Array, slopes: Array | float, rises: Array) -> Array:
    """Return the t at which t slope - sum log(1 + t rate) is each rise, for each row of rates."""
    low = np.zeros((len(rises), len(rates)))
    high = low + 1 / np.maximum(-rates.min(axis=1), 1e-3 * np.abs(rates).max(axis=1))
    for _ in range(36):
        t = (low + high) / 2
        is_below = t * slopes - np.log1p(t[..., None] * rates).sum(axis=-1) < rises[:, None]
        low, high = np.where(is_below, t, low), np.where(is_below, high, t)
    return low
