"""Eigenvalues along the run: those of XS over mu, and those of X and S themselves against mu."""

import numpy as np

from ..lab import Lab
from . import markup, style
from .convergence import falling_mu_axis
from .markup import number
from .panel import Panel, axis, broken, log_axis, plane
from .runs import eigenvalue_names, step_axis
from .spokes import shown_ratios

MOST_LINES, MOST_NAMED = 24, 8


def eigenvalues_view(lab: Lab) -> Panel:
    track, (names, owners) = lab.track, eigenvalue_names(lab)
    ratios = shown_ratios(track, MOST_LINES)
    least, most, is_whole = float(np.nanmin(ratios)), float(np.nanmax(ratios)), ratios.shape[1] == lab.n
    alt = f"Each eigenvalue over μ along the run, from {number(least)} to {number(most)}. On the path all are 1."
    note = "" if is_whole else f"{ratios.shape[1]} of the {lab.n} eigenvalues, in order of size."
    top = 1.08 * max(most, 1 + lab.beta)
    panel = Panel("Eigenvalues", alt, note, plane(step_axis(lab), axis("λ/μ", 0, top)))
    _draw_bands(panel, lab)
    for k, series in enumerate(ratios.T):
        is_named, points = is_whole and lab.n <= MOST_NAMED, np.c_[track.times, series].astype(np.float32)
        look = style.SERIES[k] if is_named else style.RUN
        name = markup.text(names[k], 18) if is_named else ""
        panel.line(points, look.thin(1.8 if is_named else 1), name, role="eigenvalue")
        if is_whole:
            panel.mark("shape", points[None], style.LIT, role="lit", owner=owners[k])
    panel.mark(
        "shape",
        np.array([[[t, 0], [t, top]] for t in track.times[[0, -1]]]),
        style.RUN.thin(1.5),
        1 / max(1, len(track.steps)),
        role="playhead",
    )
    return panel


def _draw_bands(panel: Panel, lab: Lab) -> None:
    (left, right), looks, drawn = panel.layout["xaxis"]["range"], style.NEIGHBORHOODS, lab.drawn_neighborhoods
    if "infinity" in drawn:
        low, high = 1 - lab.beta, 1 + lab.beta
        band = np.array([[left, low], [right, low], [right, high], [left, high]])
        panel.area(band, looks["infinity"].thin(1), 0.08, role="band")
    floors = {"minus_infinity": (1 - lab.beta, "1 − β"), "central_region": (lab.theta**2, "θ²")}
    for name, (floor, label) in floors.items():
        if name in drawn:
            panel.line(np.array([[left, floor], [right, floor]]), looks[name], label)


def spectra_view(lab: Lab) -> Panel:
    cone, iterates = lab.problem.cone, lab.trace.iterates
    mus = np.array([it._mu_and_gap[0] for it in iterates])
    shown = np.unique(np.linspace(0, cone.rank - 1, MOST_LINES).round())
    spectra = [cone.eigenvalues(np.array([getattr(it, part) for it in iterates])) for part in "xs"]
    if cone.rank > MOST_LINES:
        spectra = [np.sort(values, axis=1)[:, shown.astype(int)] for values in spectra]
    spectra = [np.where(values > 0, values, np.nan) for values in spectra]
    alt = "The eigenvalues of X and of S against μ, on logarithmic scales."
    note = "A flat line stays positive, and one parallel to the guide vanishes like μ."
    layout = plane(falling_mu_axis(mus), log_axis("", np.concatenate(spectra).ravel()))
    panel = Panel("Eigenvalues of X and S", alt, note, layout)
    panel.line(np.c_[mus, mus], style.GUIDE, "μ")
    for values, name, look in zip(spectra, "XS", (style.SERIES[0], style.SERIES[7]), strict=True):
        lines = np.stack(np.broadcast_arrays(mus[:, None], values), axis=-1)
        panel.line(broken(lines.swapaxes(0, 1)).astype(np.float32), look.thin(1.6), name)
        panel.mark("dot", lines.astype(np.float32), look, role=name)
    return panel
