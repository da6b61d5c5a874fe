"""What the theory promises about a step or a run, beside what happened.

A bound is only claimed where its hypotheses hold; otherwise `unmet` names the one that fails.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil, isnan, log, log1p, nan, sqrt

import numpy as np

from .arrays import Array
from .directions import _same_direction
from .methods._one_sided import relative_change
from .methods._potential_reduction import SURE_FALL, potential
from .methods._primal_barrier import GAIN, decrement_after, fall
from .methods._target_following import aim_of
from .methods.barrier_update import size_and_descent
from .methods.central_region import WIDEST_BETA
from .methods.long_step import _sure_long_length
from .methods.predictor_corrector import _sure_predictor_length
from .methods.short_step import safe_sigma
from .neighborhoods import Neighborhood, barrier, project_onto_central_region, proximity
from .step.steps import Step
from .trace import Trace

NARROW = Neighborhood("frobenius", 1 / 2)
PRELUDE = ("phase-one", "handover", "centering", "by-hand")  # the kinds of step that are not the method's own


@dataclass(frozen=True)
class Guarantee:
    """The claim is `actual relation bound`. Where `unmet` is not empty there is no claim, and the bound is NaN."""

    quantity: str
    actual: float
    relation: str  # "≤" or "≥"
    bound: float
    source: str
    unmet: str = ""
    rounding: float = 0.0

    @property
    def applies(self) -> bool:
        return not self.unmet

    @property
    def is_broken(self) -> bool:
        excess = self.actual - self.bound if self.relation == "≤" else self.bound - self.actual
        return self.applies and not excess <= self.rounding + 1e-7 * max(1.0, abs(self.bound))


def for_step(step: Step) -> list[Guarantee]:
    """Return every guarantee that is about this kind of step."""
    if step.changes_system:
        return []
    if step.kind in _OWN_THEORY:
        return list(_OWN_THEORY[step.kind](step))
    found = [_OF_KIND[step.kind](step)] if step.kind in _OF_KIND else []
    if step.first_move:  # the other claims are about a single Newton step
        return found
    found.insert(0, _measure_after(step))
    if step.sigma == 1 and step.length == 1:
        found.append(_quadratic_centering(step))
    return [*_barrier(step), *found] if step.kind == "barrier" else found


def _claim(step: Step, quantity: str, actual: float, relation: str, bound: float, source: str, unmet: str) -> Guarantee:
    rounding = 100 * max(step.start.rounding, step.end.rounding)
    return Guarantee(quantity, actual, relation, nan if unmet else bound, source, unmet, rounding)


def _first_unmet(*hypotheses: tuple[bool, str]) -> str:
    return next((reason for holds, reason in hypotheses if not holds), "")


def _not_newton(step: Step, also: tuple[str, ...] = ()) -> str:
    """Return the first unmet hypothesis of those common to all of Sturm's chapter 3, or an empty string."""
    name = step.direction.name
    return _first_unmet(
        (step.sigma is not None or step.first_move is not None, "the step's direction is not known"),
        (step.start.is_feasible, "the point is not feasible"),
        (name in also or _same_direction(name, "nt", step.start.cone), f"the direction is {name}, not nt"),
        (step.predictor is None, "the direction has a second-order correction"),
    )


def _not_narrow(step: Step) -> str:
    return _not_newton(step) or _first_unmet(
        (step.neighborhood in (None, NARROW), f"the neighborhood is {step.neighborhood}, not {NARROW}"),
        (NARROW.contains(step.start.eigenvalues), f"the step starts outside {NARROW}"),
    )


def measure_bound(step: Step, t: Array) -> Array:
    """Return an upper bound on the N_F measure along a Newton step from a measure below 1 (Lemma 3.6)."""
    d, sigma, n = step.start.measures["frobenius"], step.sigma or 0.0, step.start.n
    bend = sigma**2 * d**2 / (1 - d) + n * (1 - sigma) ** 2
    return ((1 - t) * d + t**2 / 2 * bend) / np.maximum(1 - t + sigma * t, 1e-300)


def _measure_after(step: Step) -> Guarantee:
    unmet = _not_newton(step) or _first_unmet(
        (step.start.measures["frobenius"] < 1, "the N_F measure is not below 1"),
        ((step.sigma or 0) <= 1 and step.length <= 1, "σ or t is above 1"),
    )
    bound = nan if unmet else float(measure_bound(step, np.array(step.length)))
    return _claim(step, "N_F measure after", step.end.measures["frobenius"], "≤", bound, "Sturm, Lemma 3.6", unmet)


def _quadratic_centering(step: Step) -> Guarantee:
    before, after = step.start.measures["frobenius"], step.end.measures["frobenius"]
    return _claim(step, "N_F measure after centring", after, "≤", before**2, "Sturm, Lemma 3.8", _not_narrow(step))


def _short(step: Step) -> Guarantee:
    safe = safe_sigma(step.start.n)
    unmet = _not_narrow(step) or _first_unmet((safe - 1e-12 <= (step.sigma or 0) < 1, f"σ is not in [{safe:.3g}, 1)"))
    return _claim(step, "N_F measure stays", step.end.measures["frobenius"], "≤", 1 / 2, "Sturm, Lemma 3.10", unmet)


def _predictor(step: Step) -> Guarantee:
    unmet = _not_narrow(step) or _first_unmet(
        (step.start.measures["frobenius"] <= 1 / 4, "it starts outside N_F(0.25)")
    )
    return _claim(step, "t", step.length, "≥", _sure_predictor_length(step.start.n), "Sturm, 3.5.2", unmet)


def _largest(step: Step) -> Guarantee:
    return _claim(step, "σ", step.sigma or 0.0, "≤", safe_sigma(step.start.n), "Sturm, 3.5.3", _not_narrow(step))


def _long(step: Step) -> Guarantee:
    region, sigma, values = step.neighborhood or NARROW, step.sigma or 0.0, step.start.eigenvalues
    unmet = _not_newton(step, also=("hkm", "dual-hkm")) or _first_unmet(
        (region.name == "minus_infinity", f"the neighborhood is {region}, not N_−∞"),
        (0 < sigma < 1, "σ is not strictly between 0 and 1"),
    )
    bound, source = _sure_long_length(step.start.n, region.beta, sigma), "Sturm, Lemma 3.9"
    if step.direction.name != "nt" and not step.start.cone.is_polyhedral:
        bound, source = bound / sqrt(values[-1] / values[0]), "notes on practical path following, Proposition 4"
    return _claim(step, "t", step.length, "≥", min(1.0, bound), source, unmet)


def _central_region(step: Step) -> Guarantee:
    region, point = step.neighborhood or NARROW, step.start
    p = project_onto_central_region(point.v, region.theta)
    size = float(np.linalg.norm(step.direction.scaled_x + step.direction.scaled_s)) / 2  # |D|
    bound = region.beta * region.theta * float(np.linalg.norm(p)) / (10 * sqrt(point.n) * size)
    unmet = _not_newton(step) or _first_unmet((region.beta <= WIDEST_BETA + 1e-12, "β is above 1/√5"))
    return _claim(step, "t", step.length, "≥", bound, "Sturm, Lemma 7.7", unmet)


def _landing(step: Step) -> Iterator[Guarantee]:
    u = aim_of(step)
    before, after = (float(np.linalg.norm(u - it.v) / u.min()) for it in (step.start, step.end))
    unmet = _first_unmet((step.start.is_feasible, "the point is not feasible"))
    yield _claim(
        step, "distance to the target, over its least entry", after, "≤", before**2, "Sturm, Corollary 7.1", unmet
    )


def _newton(step: Step) -> Iterator[Guarantee]:
    a, source = relative_change(step), "Boyd and Vandenberghe, 9.6.4"
    before, after = float(np.linalg.norm(a)), decrement_after(step)
    sure = GAIN / 2 * before**2 / (1 + before)
    yield _claim(step, "fall of the barrier function", fall(a, step.length), "≥", sure, source, "")
    unmet = _first_unmet((before <= (1 - 2 * GAIN) / 4, "the decrement is not yet below 0.245"))
    yield _claim(step, "Newton decrement after", after, "≤", 2 * before**2, source, unmet)


def _dikin(step: Step) -> Iterator[Guarantee]:
    unmet = _first_unmet((step.limited_by != "level", "the objective is level"))
    yield _claim(step, "radii to the boundary", step.boundary, "≥", 1.0, "Dikin's ellipsoid is feasible", unmet)


def _potential(step: Step) -> Iterator[Guarantee]:
    before, after = (float(potential(it.eigenvalues)) for it in (step.start, step.end))
    source, unmet = "Kojima, Mizuno and Yoshise", _not_newton(step)
    yield _claim(step, "fall of the potential F", before - after, "≥", SURE_FALL, source, unmet)


# The kinds of step that Sturm's chapter 3 says nothing about.
_OWN_THEORY = {"target": _landing, "newton": _newton, "affine": _dikin, "potential": _potential}
_OF_KIND = {
    "short": _short,
    "predictor": _predictor,
    "largest": _largest,
    "long": _long,
    "central-region": _central_region,
}


def _psi(t: float) -> float:
    return t - log1p(t)


def _barrier(step: Step) -> Iterator[Guarantee]:
    point, source = step.start, "de Klerk, Peng, Roos and Terlaky, Lemma"
    target = (step.sigma or 1.0) * point.mu
    delta, before = proximity(point.eigenvalues, target), barrier(point.eigenvalues, target)
    rho = delta + sqrt(1 + delta**2)
    # psi(-2 delta/rho) in a form that does not cancel, since 1 - 2 delta/rho = 1/rho^2
    yield _claim(step, "barrier Φ before", before, "≥", 2 * log(rho) - 2 * delta / rho, f"{source} 4.3", "")
    yield _claim(step, "barrier Φ before", before, "≤", _psi(2 * delta * rho), f"{source} 4.3", "")
    sure = _psi(sqrt(max(0.0, size_and_descent(point, step.direction, target)[1])) / rho)
    actual = before - barrier(step.end.eigenvalues, target)
    yield _claim(step, "fall of Φ", actual, "≥", sure, f"{source} 4.2", _not_sgn(step))


def _not_sgn(step: Step) -> str:
    is_sgn = _same_direction(step.direction.name, "sgn", step.start.cone)
    return _first_unmet((step.start.is_feasible, "the point is not feasible"), (is_sgn, "the direction is not sgn"))


def worst_case_rate(trace: Trace) -> tuple[float, str]:
    """Return the factor by which each step of the method provably shrinks the gap, on average.

    With it comes the hypothesis that fails, if any. Where no rate is known, it is NaN.
    """
    own = [step for step in trace.steps if step.kind not in PRELUDE]
    if not own:
        return nan, "the method took no step"
    first, options, rate_of = own[0], trace.options, trace.options.entry.worst_rate
    if rate_of is None or isnan(rate := rate_of(first, options.arguments)):
        whose = "given iterates" if options.is_given else f"{options.method} with these parameters"
        return nan, f"no worst-case count is known for {whose}"
    if first.kind in ("predictor", "corrector"):
        is_narrow = options.neighborhood == NARROW
        return rate, _not_narrow(first) or _first_unmet((is_narrow, f"the neighborhood is not {NARROW}"))
    return rate, _not_sgn(first) if first.kind == "barrier" else _OF_KIND[first.kind](first).unmet


def for_run(trace: Trace) -> Guarantee:
    """Return the count of the method's own steps, beside the most that theory allows for the same fall of the gap."""
    own, (rate, unmet) = [step for step in trace.steps if step.kind not in PRELUDE], worst_case_rate(trace)
    if own and (count := trace.options.entry.most_steps):
        bound = count(own, trace.options.arguments)
        unmet = _first_unmet((not isnan(bound), "the method does not begin on the central path"))
        return Guarantee("steps", len(own), "≤", float(np.ceil(bound - 1e-6)), "the sure fall of each step", unmet)
    if unmet:
        return Guarantee("steps", len(own), "≤", nan, "", unmet)
    first, last, method = own[0].start, own[-1].end, trace.options.entry
    goal = last.n * last.mu
    if trace.status == "optimal" and not last._is_enlarged:
        goal = max(goal, min(trace.options.tolerance * max(1, abs(last.objective)), own[-1].start.gap))
    distance = log(method.spare_fall * first.n * first.mu / goal)
    most = ceil(distance / -log(rate) - 1e-6) + method.spare_steps
    return Guarantee("steps", len(own), "≤", most, "the rate of each step")


def observed_order(trace: Trace) -> float:
    """Return q in mu_next = C mu^q, from the last two predictors that went to the edge; NaN if there are fewer."""
    falls = [log(step.end.mu / step.start.mu) for step in trace.steps if _is_clean_fall(step)]
    return falls[-1] / falls[-2] if len(falls) > 1 else nan


def _is_clean_fall(step: Step) -> bool:
    return step.kind not in PRELUDE and step.limited_by != "precision" and step.end.mu < 0.999 * step.start.mu
