"""The views that plot a number along the run: distance, gap, eigenvalues, spectra, and tau and kappa."""

from math import log, sqrt

import numpy as np
import pytest

from scenes import near, numbers, picture, points_of, rounded
from support import ILL_POSED_SLOPES
from truth import SYMBOLS, eigenvalues, iterates, newton_step

OWN = {  # the measure that a method keeps, and its limit
    "predictor-corrector": ("frobenius", 0.5),
    "long-step": ("minus_infinity", 0.9),
    "central-region": ("central_region", 1 / sqrt(5)),
    "mehrotra": ("frobenius", None),
}
# The factor by which a step provably shrinks the gap for n = 5, with each method's default parameters.
RATES = {
    "short-step": 1 / (1 + 1 / sqrt(10)),
    "largest-step": 1 / (1 + 1 / sqrt(10)),
    "predictor-corrector": sqrt(1 - 2 / (1 + sqrt(41))),
    "long-step": 1 - 0.9 * 2 * 0.9 * 0.1 / (5 * (0.9 * 0.1**2 / 0.1 + 0.9**2)),
}


def spans_the_picture(view, line):
    return line[:, 0].min() <= view.box[0, 0] and view.box[1, 0] <= line[:, 0].max()


@pytest.mark.parametrize("example", ["textbook", "lens"])
@pytest.mark.parametrize("name", SYMBOLS)
def test_each_curve_of_the_distance_is_the_measure_that_names_it(example, name):
    distance = picture("distance", example=example, method="long-step", theta=0.8)
    expected = [(each.time, each.measure(name)) for each in distance.moments]
    assert distance.points(SYMBOLS[name]) == near(expected, abs=1e-6)
    assert max(value for _, value in expected) > 0.5


@pytest.mark.parametrize("method", OWN)
def test_the_moving_point_rides_the_methods_own_measure_under_its_limit(method):
    distance, (name, beta) = picture("distance", method=method), OWN[method]
    expected = np.array([(each.time, each.measure(name)) for each in distance.moments])
    assert distance.mark("iterates").over(distance.moments) == near(expected)
    assert distance.shows(expected)
    assert numbers(distance.alt, f"The {SYMBOLS[name]} measure along the run. It is at most {{}}.") == rounded(
        [expected[:, 1].max()]
    )
    assert ("β" in distance.legend) == bool(beta)
    if beta:
        assert distance.points("β")[:, 1] == near([beta] * 2) and spans_the_picture(distance, distance.points("β"))
        assert distance.shows([1, beta])


@pytest.mark.parametrize(("fields", "r"), [({}, 2), ({"r": 1, "switch": 0.7}, 1), ({"point": "1.6,1", "r": 3}, 3)])
def test_the_superlinear_limit_narrows_with_mu_and_predictors_end_on_it(fields, r):
    distance = picture("distance", method="superlinear", **fields)
    own = [step for step in distance.trace.steps if step.kind != "centering"]
    switch, limit = fields.get("switch", own[0].start.mu), distance.points("limit")
    assert limit == near([(each.time, min(0.5, (each.mu / switch) ** 0.5**r)) for each in distance.moments])
    for k, step in enumerate(distance.trace.steps, 1):
        if (step.kind, step.limited_by) == ("predictor", "neighborhood"):
            assert limit[k * distance.samples, 1] == pytest.approx(distance.iterates[k].measure("frobenius"), 1e-4)


def test_with_pins_the_distance_shows_the_main_runs_measure_for_every_run():
    distance = picture("distance", method="long-step", pin1="method=mehrotra tolerance=1e-3", pin2="tolerance=1e-3")
    assert distance.note == "The N_−∞ measure of each run."
    for label, trace in zip(
        ("Long step", "Mehrotra", "Predictor–corrector"), (distance.trace, *distance.pins), strict=True
    ):
        expected = [(each.time, each.measure("minus_infinity")) for each in iterates(trace)]
        assert distance.mark(label).over(iterates(trace)) == near(expected)
        assert distance.shows(expected)


@pytest.mark.parametrize("view", ["distance", "gap"])
def test_a_step_by_hand_carries_the_curve_on_to_the_next_step(view):
    shown = picture(view, method="long-step", hand="on", moves="0.5:1,0.5:1", trial_sigma=0.1, trial_t=0.8)
    ends = shown.iterates[2], newton_step(shown.trace, 2, 0.1, 0.8)
    values = [each.gap if view == "gap" else each.measure("minus_infinity") for each in ends]
    assert shown.points("trial")[[0, -1]] == near(np.c_[[2, 3], values])
    assert shown.shows(shown.points("trial"))


@pytest.mark.parametrize("example", ["textbook", "elliptope"])
def test_the_gap_is_the_difference_of_the_two_objectives_on_a_logarithmic_axis(example):
    gap = picture("gap", example=example)
    expected = [(m.time, gap.problem.c @ m.point.x - gap.problem.b @ m.point.y) for m in gap.moments]
    assert gap.mark("iterates").over(gap.moments) == near(expected)
    assert gap.axes[1]["type"] == "log" and gap.shows(expected)
    assert numbers(gap.alt, "It goes from {} to {}.") == rounded([expected[0][1], expected[-1][1]])
    assert gap.legend == ["worst case", "gap"]


@pytest.mark.parametrize("start", ["infeasible", "embedding", "big-m", "two-phase"])
def test_each_residual_is_its_own_sides_and_an_enlarged_problem_shows_its_own_gap(start):
    gap = picture("gap", method="mehrotra", start=start)
    residuals = np.maximum([each.residuals for each in gap.iterates], 1e-16)
    for name, values in zip(("primal residual", "dual residual"), residuals.T, strict=True):
        if values.max() < 1e-12:
            assert name not in gap.names
        else:
            assert gap.points(name) == near(list(enumerate(values)), abs=1e-12)
            assert gap.shows(gap.points(name))
    if start in ("embedding", "big-m"):
        assert gap.points("nμ, enlarged problem") == near([(each.time, each.values.sum()) for each in gap.moments])
    else:
        assert "nμ, enlarged problem" not in gap.names


def test_a_step_by_hand_shows_the_residuals_that_it_would_leave():
    gap = picture("gap", method="damped", start="infeasible", hand="on", trial_t=0.25)
    for name, first in zip(("primal", "dual"), gap.iterates[0].residuals, strict=True):
        assert gap.points(f"next {name} residual") == near([(1, 0.75 * first)])


@pytest.mark.parametrize("method", RATES)
def test_the_worst_case_starts_at_the_gap_and_falls_at_the_theorems_rate(method):
    gap = picture("gap", method=method)
    first, steps = gap.iterates[0].gap, len(gap.trace.steps)
    assert gap.points("worst case") == near([(0, first), (steps, first * RATES[method] ** steps)])


@pytest.mark.parametrize(
    ("fields", "head_start"),
    [
        *(({"method": method}, 1) for method in [*RATES, "central-region"]),
        ({"point": "1.6,1"}, 1),
        ({"start": "embedding"}, 1),
        ({"method": "barrier-update", "update": "small", "tolerance": 0.1}, 2.5),
    ],
    ids=str,
)
def test_the_run_stays_under_its_worst_case_from_the_methods_first_step(fields, head_start):
    gap = picture("gap", **fields)
    first = next(k for k, step in enumerate(gap.trace.steps) if step.kind not in ("centering", "corrector"))
    (steps, bounds), gaps = gap.points("worst case").T, [each.values.sum() for each in gap.iterates[first:]]
    assert (*steps, bounds[0]) == near([first, len(gap.trace.steps), head_start * gaps[0]])
    assert np.all(np.log(gaps) <= np.linspace(*np.log(bounds), len(gaps)) + 1e-9)


def test_without_a_theorem_no_worst_case_is_drawn_and_the_note_says_why():
    gap = picture("gap", beta=0.8)
    assert "worst case" not in gap.names
    assert gap.note == "No bound is drawn: the neighborhood is N_F(0.8), not N_F(0.5)."


def test_the_observed_order_is_that_of_the_last_two_predictors():
    gap = picture("gap", method="superlinear")
    *_, before, last = (log(step.end.mu / step.start.mu) for step in gap.trace.steps if step.kind == "predictor")
    assert numbers(gap.note, "Observed order of convergence: {}.") == rounded([last / before])


@pytest.mark.parametrize(
    "fields",
    [{}, {"start": "embedding"}, {"start": "infeasible", "method": "long-step"}, {"method": "mehrotra"}],
    ids=str,
)
def test_the_note_explains_every_line_beside_the_gap_and_no_other(fields):
    gap = picture("gap", **fields)
    meanings = {
        "worst case": "worst case",
        "primal residual": "residual",
        "dual residual": "residual",
        "nμ, enlarged problem": "nμ is the",
    }
    drawn = {meanings[name] for name in gap.names if name not in ("gap", "iterates", "dots of iterates")}
    assert drawn == {words for words in meanings.values() if words in gap.note}


def test_pinned_gaps_share_axes_that_hold_them_all():
    gap = picture("gap", method="mehrotra", pin1="method=short-step mu0=1000 tolerance=1e-6")
    expected = [(each.time, each.gap) for each in iterates(gap.pins[0])]
    assert gap.points("dots of Short step, tolerance 1e−6, first μ = 1000") == near(expected)
    assert gap.shows(expected)


def test_each_eigenvalue_over_mu_has_the_curve_that_bears_its_constraints_name():
    view = picture("eigenvalues", method="long-step")
    times, ratios = [each.time for each in view.moments], np.array([each.ratios for each in view.moments])
    for k, name in enumerate(view.problem.constraint_names):
        assert view.points(name) == near(np.c_[times, ratios[:, k]])
        assert view.mark("lit", owner=k).at(2) == near(view.points(name))
        assert view.shows(view.points(name))
    assert numbers(view.alt, "from {} to {}.") == rounded([ratios.min(), ratios.max()])
    for playhead in (0, 2.25, len(view.trace.steps)):
        assert view.mark("playhead").at(playhead) == near([(playhead, 0), (playhead, view.box[1, 1])])


def test_the_band_is_at_one_plus_and_minus_beta_and_the_floors_are_where_they_say():
    view = picture("eigenvalues", beta=0.3, theta=0.8, layers="run,infinity,minus_infinity,central_region")
    for name, heights in {"band": [0.7, 0.7, 1.3, 1.3, 0.7], "1 − β": [0.7] * 2, "θ²": [0.64] * 2}.items():
        assert view.points(name)[:, 1] == near(heights)
        assert spans_the_picture(view, view.points(name)) and view.shows(view.points(name))
    assert not {"band", "1 − β", "θ²"} & set(picture("eigenvalues", layers="run,frobenius").names)


def test_of_many_eigenvalues_the_least_and_the_greatest_are_among_those_shown():
    view = picture("eigenvalues", example="random-lp", inequalities=47, method="long-step")
    curves = np.array([points_of(each)[:, 1] for each in view.curves("eigenvalue")]).T
    assert numbers(view.note, "{} of the {} eigenvalues") == [24, 47]
    assert curves == near([np.sort(each.ratios)[::2] for each in view.moments])


@pytest.mark.parametrize("fields", [{"example": "no-strict-complementarity"}, {"start": "embedding"}], ids=str)
@pytest.mark.parametrize("name", "XS")
def test_the_spectra_are_the_eigenvalues_of_each_side_against_mu(fields, name):
    view = picture("spectra", **fields)
    values = [eigenvalues(view.problem.cone, getattr(each.point, name.lower())) for each in view.iterates]
    expected = np.array([[(each.mu, value) for value in row] for each, row in zip(view.iterates, values, strict=True)])
    assert view.pieces(name) == near(expected.swapaxes(0, 1))
    assert view.mark(name).over(view.iterates) == near(expected)
    assert view.points("μ") == near([(each.mu, each.mu) for each in view.iterates])
    assert view.shows(expected) and [axis["type"] for axis in view.axes] == ["log", "log"]
    assert view.axes[0]["range"][0] > view.axes[0]["range"][1], "mu falls from left to right"


def test_a_large_spectrum_keeps_its_order_and_both_its_ends():
    view = picture("spectra", example="random-lp", inequalities=47, method="mehrotra")
    expected = [np.sort(each.point.x)[::2] for each in view.iterates]
    assert view.mark("X").over(view.iterates)[..., 1] == near(expected)


@pytest.mark.parametrize("example", ["sturm-4.1", "sturm-4.3", "sturm-4.5"])
def test_tau_and_kappa_are_drawn_against_mu_with_the_slopes_of_the_theory(example):
    view = picture("tau-kappa", example=example, start="embedding", tolerance=1e-8)
    high, low = numbers(view.note, "Slopes are fitted between μ = {} and {}.")
    assert (high, low) == (1e-6, 1e-9)
    for name, label, side, slope in zip("τκ", view.legend, "xs", ILL_POSED_SLOPES[example], strict=True):
        expected = [(each.mu, getattr(each.state, side)[-1]) for each in view.trace.iterates]
        assert numbers(label, f"{name}, slope {{}}") == near([slope], abs=0.02)
        assert view.points(label) == near(expected, abs=0) and view.shows(expected)
        assert view.mark(name).over(view.iterates) == near(expected, abs=0)
    last = view.trace.iterates[-1].state
    assert numbers(view.alt, "They end at {} and {}.") == rounded([last.x[-1], last.s[-1]], abs=0)
    assert view.curve(label)["hovertemplate"] == "%{y:.3g} at μ = %{x:.3g}"


def test_where_there_is_an_optimum_tau_stays_and_kappa_falls_like_mu():
    view = picture("tau-kappa", start="embedding", method="long-step", tolerance=1e-8)
    assert view.legend == ["τ, slope 0", "κ, slope 1"]
    assert "belong to the self-dual embedding" in picture("tau-kappa").text
