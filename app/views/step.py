"""One step under the microscope: its measure against t, beside the theory's bound and the lengths that matter."""

import numpy as np

import ipm
from ipm import guarantees

from ..lab import Lab
from . import markup, style
from ._primal import step_page
from .markup import fraction
from .pages import shown_steps
from .panel import Json, Panel, axis, message, plane
from .style import Style

FRACTIONS = np.r_[np.linspace(0, 0.9, 37), 1 - np.geomspace(0.09, 1e-6, 24)]  # of the way to the cone's boundary


def step_view(lab: Lab) -> Panel:
    steps, track = shown_steps(lab), lab.track
    if not steps:
        return message("This step", "No step has been taken.")
    own = lab.neighborhood.name if lab.neighborhood else "frobenius"
    alt = f"The {markup.SYMBOLS[own]} measure against the step length t, with the step that was taken."
    panel = Panel("This step", alt, pages=[_page(step, own, lab) for step in steps])
    if any(step.is_one_sided for step in track.steps):
        panel.alt = "What the method lowers, against the step length t, with the step that was taken."
    elif track.steps and not lab.trial:
        frames = np.c_[np.r_[0.0, track.progress[1].ravel()], track.measures[own]]
        panel.mark("dot", frames[:, None], style.RUN, track.samples, "iterates", hold="step")
    return panel


def _page(step: ipm.Step | None, name: str, lab: Lab) -> Json:
    if step is None or step.changes_system:
        return {"html": '<p class="absent">This step is not shown in detail.</p>'}
    if step.is_one_sided:
        page = step_page(step)
        return {"data": page.data, "layout": page.layout}
    end = min(step.boundary, max(1.0, 1.3 * step.length) * 1.25)
    t = np.sort(np.r_[end * FRACTIONS, step.length, min(1.0, end * FRACTIONS[-1])])
    values = ipm.Neighborhood(name, lab.beta, lab.theta).measure(step.ray.eigenvalues(t))
    top = 1.5 * max(lab.beta, float(values[t <= step.length].max()))
    page = Panel("", layout=plane(axis("step length t", 0, 1.04 * end), axis("", -0.02 * top, top)))
    page.line(np.c_[t, values], style.NEIGHBORHOODS[name].thin(2.6), f"{markup.SYMBOLS[name]} measure")
    claims = [each for each in guarantees.for_step(step) if each.applies]
    if name == "frobenius" and any(each.source.endswith("Lemma 3.6") for each in claims):
        inner = t[t <= 1] if step.sigma else t[t < 1]
        page.line(np.c_[inner, np.minimum(guarantees.measure_bound(step, inner), 10 * top)], style.GUIDE, "its bound")
    if region := step.neighborhood or lab.neighborhood:
        page.line(np.array([[0, region.beta], [2 * end, region.beta]]), style.LIMIT, "β")
    for claim in claims:
        if claim.quantity == "t":
            _draw_vertical(page, claim.bound, top, Style(style.PURPLE, "dash"), "guaranteed")
    _draw_vertical(
        page, step.length, top, style.RUN.thin(2), "tried" if lab.trial and step is lab.trial.step else "taken"
    )
    if step.boundary <= end:
        _draw_vertical(page, step.boundary, top, style.BOUNDARY, "boundary")
    return {"data": page.data, "layout": page.layout}


def _draw_vertical(page: Panel, t: float, top: float, look: Style, name: str) -> None:
    page.line(np.array([[t, -top], [t, top]]), look, f"{name} {fraction(t)}")
