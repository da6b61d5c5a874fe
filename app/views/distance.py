"""The four measures of the distance to the path along every step, against the method's limit."""

import numpy as np

from ..lab import Lab
from . import markup, style
from .markup import number
from .panel import Panel, axis, plane
from .runs import draw_run, shown_runs, step_axis


def distance_view(lab: Lab) -> Panel:
    own, track = lab.neighborhood.name if lab.neighborhood else "frobenius", lab.track
    measures = [each.measures[own] for each, _, _ in shown_runs(lab)] + [
        lab.trial.track.measures[own] if lab.trial else [0]
    ]
    highest = max(float(np.nanmax(values)) for values in measures)
    most = number(float(np.nanmax(track.measures[own])))
    alt = f"The {markup.SYMBOLS[own]} measure along the run. It is at most {most}."
    top = 1.12 * max(highest, lab.beta if lab.neighborhood else 0.1)
    if not lab.pins:
        top = max(top, min(3 * top, 1.05 * float(np.nanmax(track.measures["frobenius"]))))
    panel = Panel("Distance to the path", alt, layout=plane(step_axis(lab), axis("", -0.04 * top, top)))
    if lab.pins:
        panel.note = f"The {markup.SYMBOLS[own]} measure of each run."
        for each, look, label in reversed(list(shown_runs(lab))):
            draw_run(panel, each, np.c_[each.times, each.measures[own]], look, role=label)
    else:
        _draw_measures(panel, lab, own)
    _draw_limit(panel, lab)
    if lab.trial:
        panel.line(np.c_[lab.trial.track.times, lab.trial.track.measures[own]], style.TRIAL, role="trial")
    return panel


def _draw_measures(panel: Panel, lab: Lab, own: str) -> None:
    for name, look in style.NEIGHBORHOODS.items():
        points = np.c_[lab.track.times, lab.track.measures[name]]
        panel.line(points, look.thin(1.5), markup.SYMBOLS[name], hovertemplate="%{y:.3g} at step %{x:.2f}")
        if name == own:
            panel.mark("trail", points, look.thin(2.8), lab.track.samples, role="iterates", head=style.RED)


def _draw_limit(panel: Panel, lab: Lab) -> None:
    track, options = lab.track, lab.trace.options
    if width := options.entry.width:
        widths = width(track.mu, lab.trace.steps, options.arguments)
        panel.line(np.c_[track.times, widths], style.LIMIT, "limit")
    elif lab.neighborhood or lab.trial:
        low, high = panel.layout["xaxis"]["range"]
        panel.line(np.array([[low, lab.beta], [high, lab.beta]]), style.LIMIT, "β")
