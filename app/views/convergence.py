"""How fast the run ends: the gap and the residuals beside the worst case, and the embedding's tau and kappa."""

import numpy as np

from ipm import guarantees
from ipm.arrays import Array
from ipm.verdicts.endings import slopes

from ..lab import Lab
from . import markup, style
from ._primal import kinds_of, progress_along, progress_notes
from .markup import number
from .panel import Json, Panel, log_axis, message, plane
from .runs import draw_runs, shown_runs, step_axis

FLOOR = 1e-16  # residuals below it are rounding error
_MEANINGS = {  # of every line besides the gap, by a part of its name
    "residual": "A residual is the error in that side's equations.",
    "enlarged": "nμ is the gap of the enlarged problem, which the method works on.",
    "worst case": "Theory promises that {} falls at least as fast as the worst case.",
}


def gap_view(lab: Lab) -> Panel:
    track = lab.track
    known = (values := progress_along(track))[np.isfinite(values)].tolist() or [np.nan]
    alt = f"The gap on a logarithmic scale. It goes from {number(known[0])} to {number(known[-1])}."
    panel = Panel("Error of the objective" if "affine" in kinds_of(track) and not lab.pins else "Duality gap", alt)
    if "newton" in kinds_of(track) and not lab.pins:
        _draw_estimates(panel, lab)
    if not lab.pins and not lab.trace.options.entry.is_one_sided:
        _draw_residuals(panel, lab)
    tracks = [each for each, _, _ in shown_runs(lab)]
    gaps = [progress_along(each) for each in tracks] + ([lab.trial.track.gap] if lab.trial else [])
    panel.layout = plane(step_axis(lab), log_axis("", np.concatenate(gaps + [each["y"] for each in panel.data])))
    if not lab.pins:
        _draw_worst_case(panel, lab)
    driven = "nμ" if lab.trace.iterates[-1]._is_enlarged else "the gap"
    notes = [
        words.format(driven) for name, words in _MEANINGS.items() if any(name in each["name"] for each in panel.data)
    ]
    if not lab.pins and (panel.data or lab.trial or "newton" in kinds_of(track)):
        panel.key(style.RUN, "gap at the last centre" if "newton" in kinds_of(track) else "gap")
    if lab.trial:
        panel.key(style.TRIAL, "next step")
    draw_runs(panel, lab, lambda each: np.c_[each.times, progress_along(each)])
    if lab.trace.options.entry.is_superlinear and np.isfinite(order := guarantees.observed_order(lab.trace)):
        panel.note = f"Observed order of convergence: {number(order)}."
    panel.note = " ".join([*notes, *progress_notes(tracks), panel.note]).strip()
    return panel


def _draw_estimates(panel: Panel, lab: Lab) -> None:
    """Draw the gaps that the barrier method could have known earlier, had it looked."""
    iterates = enumerate(lab.trace.iterates)
    if gaps := [(k, it.gap) for k, it in iterates if it.has_partner and it.is_feasible and not it._is_enlarged]:
        panel.dots(np.array(gaps), style.BLUE, "gap of a feasible estimate", size=8, symbol="circle-open")


def _draw_residuals(panel: Panel, lab: Lab) -> None:
    iterates = [*lab.trace.iterates, *([lab.trial.step.end] if lab.trial else [])]
    steps, is_enlarged = np.arange(len(iterates)), lab.n != lab.problem.cone.rank
    if is_enlarged or not iterates[0].is_feasible or iterates[0].n != lab.n:
        residuals = np.maximum([it.residuals for it in iterates], FLOOR)
        for values, name, look in zip(residuals.T, ("primal", "dual"), style.RESIDUALS, strict=False):
            if values.max() > 1e-12:
                panel.line(np.c_[steps, values], look.thin(1.6), f"{name} residual")
                if lab.trial:
                    panel.dots(
                        np.c_[steps, values][-1:],
                        look.color,
                        size=12,
                        symbol="circle-open",
                        role=f"next {name} residual",
                    )
    if is_enlarged:
        panel.line(np.c_[lab.track.times, lab.n * lab.track.mu], style.PATH.thin(1.4), "nμ, enlarged problem")


def _draw_worst_case(panel: Panel, lab: Lab) -> None:
    rate, unmet = guarantees.worst_case_rate(lab.trace)
    if unmet:
        panel.note = "" if lab.trial or not lab.neighborhood else f"No bound is drawn: {markup.sentence(unmet)}."
        return
    steps = lab.trace.steps
    first = next(k for k, step in enumerate(steps) if step.kind not in (*guarantees.PRELUDE, "corrector"))
    gap = lab.n * steps[first].start.mu * lab.trace.options.entry.spare_fall
    ends = np.array([first, len(steps)])
    panel.line(np.c_[ends, gap * rate ** (ends - first)], style.GUIDE, "worst case")


def tau_kappa_view(lab: Lab) -> Panel:
    iterates = lab.trace.iterates
    if not iterates[0].system.is_embedding:
        return message("τ and κ", "τ and κ belong to the self-dual embedding. Choose it as the start.")
    mus, values = np.array([it.mu for it in iterates]), np.array([(it.tau, it.kappa) for it in iterates], dtype=float)
    alt = f"τ and κ against μ, on logarithmic scales. They end at {number(values[-1, 0])} and {number(values[-1, 1])}."
    panel = Panel("τ and κ", alt, layout=plane(falling_mu_axis(mus), log_axis("", values.ravel())))
    low = max(float(mus.min()), 1e-9 * mus[0])
    fitted = slopes(iterates, 1e3 * low, low * (1 - 1e-9))
    for series, name, slope, look in zip(values.T, "τκ", fitted, style.SERIES, strict=False):
        label = f"{name}, slope {number(round(slope, 2))}" if any(fitted) else name
        panel.line(np.c_[mus, series], look.thin(1.4), label, hovertemplate="%{y:.3g} at μ = %{x:.3g}")
        panel.mark("trail", np.c_[mus, series], look.thin(2.6), role=name)
    if any(fitted):
        panel.note = f"Slopes are fitted between μ = {number(1e3 * low, 1)} and {number(low, 1)}."
    return panel


def falling_mu_axis(mus: Array) -> Json:
    """Return a logarithmic axis on which mu falls from left to right, as it does along a run."""
    found = log_axis("μ", mus, floor=1e-300)
    return found | {"range": found["range"][::-1]}
