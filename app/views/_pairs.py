"""One dot for each linear constraint: its slack across and its multiplier up, on logarithmic scales.

On the path every dot is on the line x s = mu. N_inf is a band around that line, and N_-inf all above its lower edge.
"""

import numpy as np

from ipm.arrays import Array, Indices
from ipm.cones import Cone, Orthant

from ..lab import Lab
from ..lab.track import Track
from . import markup, style
from ._limits import Limits, limits_note, limits_of
from ._moving import zoom_along
from .panel import Panel, axis, broken, message, plane
from .runs import eigenvalue_names, shown_runs

TITLE = "Pairs"
MOST_NAMED, MOST_NUMBERS = 12, 12_000  # dots; dots times frames


def pairs_view(lab: Lab) -> Panel:
    _, rows = _linear_rows(lab.trace.iterates[-1].cone)
    if not any(isinstance(block, Orthant) for block in lab.problem.cone.blocks):
        return message(TITLE, "This picture has a dot for each linear inequality, and this problem has none.")
    dots = _dots(lab, lab.track)
    ranges = _ranges(lab)
    across, up = (
        axis(name, *ends, type="log") for name, ends in zip(("slack x", "multiplier s"), ranges[-1], strict=True)
    )
    alt = f"{len(rows)} slacks against their multipliers. On the central path all lie on the line x s = μ."
    panel = Panel(TITLE, alt, _note(lab, dots.shape[1], len(rows)), plane(across, up))
    zoom_along(panel, ranges, lab.track.samples)
    _draw_band(panel, lab, limits_of(lab), 10 ** (ranges[-1, 0] + [-3, 3]))
    if lab.shows("run"):
        _draw_runs(panel, lab, rows)
    return panel


def _linear_rows(cone: Cone) -> tuple[Indices, Indices]:
    """Return where the linear rows stand in x, and where among the eigenvalues."""
    is_linear = [isinstance(block, Orthant) for block in cone.blocks]
    entries = np.repeat(is_linear, [block.dimension for block in cone.blocks])
    return np.flatnonzero(entries), np.flatnonzero(np.repeat(is_linear, [block.rank for block in cone.blocks]))


def _dots(lab: Lab, track: Track) -> Array:
    """Return the dots, frame by frame. Of very many, take some in order of x s, from the least to the greatest."""
    entries, _ = _linear_rows(track.iterates[-1].cone)
    x, s = (part[:, entries] for part in track._states)
    dots = np.stack([s, x] if lab.problem.is_dual else [x, s], axis=-1)
    if len(entries) <= (count := max(MOST_NAMED, MOST_NUMBERS // len(dots))):
        return dots
    chosen = np.argsort(x * s, axis=1)[:, np.linspace(0, len(entries) - 1, count).round().astype(int)]
    return np.take_along_axis(dots, chosen[..., None], axis=1)


def _ranges(lab: Lab) -> Array:
    """Return ranges that hold every run so far, at the main run's frames and on until the longest run ends."""
    runs, samples = [each for each, _, _ in shown_runs(lab)], lab.track.samples
    timed = [(each, np.floor(each.times * samples + 1e-6).astype(int)) for each in runs]
    if lab.trial:  # it is on show before it is taken
        timed.append((lab.trial.track, np.full(len(lab.trial.track.times), len(lab.track.times) - 1)))
    ends = np.full(
        (1 + max(frames[-1] for _, frames in timed), 2, 2), np.inf
    )  # the least exponents; minus the greatest
    for track, frames in timed:
        exponents = np.fmin.reduce(np.log10(_dots(lab, track))[..., None] * [1, -1], axis=1)
        np.fmin.at(ends, np.r_[0, frames[:-1] + 1].clip(max=frames), exponents)  # from when the dots set out for there
    low, high = np.moveaxis(np.minimum.accumulate(ends) * [1, -1], -1, 0)
    room = 0.35 + 0.1 * (high - low)
    return np.stack([low - room, high + room], axis=-1)


def _lines(mus: Array, slacks: Array) -> Array:
    """Return the line x s = mu for each mu, between two slacks."""
    return np.stack(np.broadcast_arrays(slacks, mus[:, None] / slacks), axis=-1)


def _draw_band(panel: Panel, lab: Lab, limits: Limits | None, slacks: Array) -> None:
    mu, samples = lab.track.mu, lab.track.samples
    if limits:
        lower = _lines(limits.low * mu, slacks)
        upper = _lines(np.minimum(limits.high, 1e60) * mu, slacks)  # with only a floor, far beyond the picture
        band = np.concatenate([lower, upper[:, ::-1]], axis=1)
        panel.mark(
            "shape", np.concatenate([band, lower[:, :1]], axis=1), limits.look, samples, limits.name, opacity=0.15
        )
        panel.area(np.full((1, 2), np.nan), limits.look, 0.15, limits.name)
    panel.mark("shape", _lines(mu, slacks), style.PATH, samples, "x s = μ")
    panel.key(style.PATH, "x s = μ")
    for track, look, name in list(shown_runs(lab))[1:]:
        panel.mark("shape", _lines(track.mu, slacks), look.thin(1), track.samples, f"μ of {name}")


def _draw_runs(panel: Panel, lab: Lab, rows: Indices) -> None:
    names, owners = eigenvalue_names(lab)
    for track, look, label in reversed(list(shown_runs(lab))):
        dots = _dots(lab, track)
        is_whole = dots.shape[1] == len(_linear_rows(track.iterates[-1].cone)[0])
        more: dict[str, object] = {} if is_whole else {"hold": "iterate"}  # its rows change from frame to frame
        if is_whole and track is lab.track:
            more["owners"] = [owners[k] for k in rows]
            more |= {"labels": [markup.text(names[k], 20) for k in rows]} if len(rows) <= MOST_NAMED else {}
        if dots.shape[1] <= MOST_NAMED and is_whole:
            trails = broken(dots.swapaxes(0, 1))
            panel.line(trails, look.thin(1), opacity=0.35, role=f"trails of {label}")
        panel.mark("dot", dots, look, track.samples, label, **more)
        panel.dots(np.full((1, 2), np.nan), look.color, label)
    if lab.trial:
        _draw_trial(panel, lab, lab.trial.track, lab.trial.is_allowed)


def _draw_trial(panel: Panel, lab: Lab, track: Track, is_allowed: bool) -> None:
    dots = _dots(lab, track)
    if dots.shape[1] <= MOST_NAMED:
        panel.line(broken(dots.swapaxes(0, 1)), style.TRIAL.thin(1.4), role="trial")
    panel.dots(dots[-1], style.INK, size=10, symbol="circle-open" if is_allowed else "x", role="end of the trial")
    slacks = 10 ** (np.array(panel.layout["xaxis"]["range"]) + np.array([-3, 3]))
    panel.line(_lines(track.mu[-1:], slacks)[0], style.GUIDE, "the next μ")


def _note(lab: Lab, shown: int, count: int) -> str:
    notes = [
        "One dot for each linear inequality."
        if shown == count
        else f"{shown} of the {count} linear inequalities, in order of x s."
    ]
    if not lab.problem.cone.is_polyhedral:
        notes.append("The other cones count in μ, but have no dot.")
    if lab.pins:
        notes.append("A pinned run has its own line.")
    return " ".join([*notes, limits_note(lab)]).strip()
