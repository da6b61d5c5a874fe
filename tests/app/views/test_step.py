"""The views with a page for each step: its curve, and what theory guarantees for it."""

from math import ceil, log, sqrt

import numpy as np
import pytest

import ipm

from scenes import near, numbers, picture, plain, rounded, the
from truth import SYMBOLS, Moment, boundary, moved, newton_step

OWN = {"predictor-corrector": "frobenius", "long-step": "minus_infinity", "central-region": "central_region"}


def upright(page, word):
    """Where the line that the legend calls so stands. The legend must give that number."""
    label = the([each for each in page.legend if each.startswith(word)], word)
    (t, low), (same, high) = page.points(label)
    assert t == same and low <= 0 < page.box[1, 1] <= high
    assert numbers(label, word + " {}") == rounded([t])
    return t


def lemma_3_6(d, sigma, t, n=5):
    return ((1 - t) * d + t**2 / 2 * (sigma**2 * d**2 / (1 - d) + n * (1 - sigma) ** 2)) / (1 - t + sigma * t)


def claims(page):
    return [plain(each) for each in page.panel["html"].split("<li")[1:]]


def claim(page, words):
    return numbers(" ".join(claims(page)), words)


@pytest.mark.parametrize("example", ["textbook", "spectrahedron"])
@pytest.mark.parametrize("method", OWN)
def test_the_page_of_a_step_draws_the_methods_measure_against_t(example, method):
    view, name = picture("step", example=example, method=method, tolerance=0.1), OWN[method]
    assert len(view.panel["pages"]) == len(view.iterates) and f"The {SYMBOLS[name]} measure" in view.alt
    for k, step in [(0, view.trace.steps[0]), *enumerate(view.trace.steps[:4], 1)]:
        page, start = view.page(k), step.intermediate or step.start
        t, values = page.points(f"{SYMBOLS[name]} measure")[:-8:5].T
        assert values == near([Moment(moved(start, (each, step.direction))).measure(name) for each in t], abs=1e-6)
        assert t[0] == 0 and upright(page, "taken") == step.length
        assert page.points("β")[:, 1] == near([view.trace.options.neighborhood.beta] * 2)
        assert page.shows([(step.length, Moment(step.end).measure(name)), (0, page.points("β")[0, 1])])
        if (end := boundary(start, step.direction)) < 1.2:
            assert upright(page, "boundary") == pytest.approx(end)


@pytest.mark.parametrize("method", ["predictor-corrector", "long-step"])
def test_the_dot_moves_along_the_curve_of_the_page_that_is_open(method):
    view = picture("step", method=method)
    expected = [(each.t, each.measure(OWN[method])) for each in view.moments]
    assert view.mark("iterates").over(view.moments) == near(expected)
    assert view.mark("iterates").at(1.001) == near([expected[view.samples + 1]])  # it does not glide back from t = 1


@pytest.mark.parametrize(("method", "k"), [("predictor-corrector", 2), ("predictor-corrector", 3), ("short-step", 3)])
def test_the_bound_on_the_curve_is_lemma_3_6(method, k):
    view = picture("step", method=method)
    page, sigma = view.page(k), view.trace.steps[k - 1].sigma
    t, bound = page.points("its bound").T
    expected = lemma_3_6(view.iterates[k - 1].measure("frobenius"), sigma, t)
    assert t.max() <= 1 and np.minimum(bound, 2) == near(np.minimum(expected, 2))
    assert "its bound" not in picture("step", method="long-step").page(k).legend


def test_the_guaranteed_length_is_the_theorems():
    assert upright(picture("step").page(3), "guaranteed") == pytest.approx(2 / (1 + sqrt(1 + 8 * 5)))
    long = picture("step", method="long-step", beta=0.5, sigma=0.4).page(2)
    assert upright(long, "guaranteed") == pytest.approx(2 * 0.5 * 0.4 / (5 * (0.4**2 + 0.6**2)))
    assert not [each for each in picture("step").page(2).legend if each.startswith("guaranteed")]


def test_a_superlinear_predictor_is_drawn_against_its_own_width():
    view = picture("step", method="superlinear")
    k, step = [(k, step) for k, step in enumerate(view.trace.steps, 1) if step.kind == "predictor"][-1]
    assert view.page(k).points("β")[:, 1] == near([(step.end.mu / view.iterates[0].mu) ** 0.25] * 2)


def test_a_step_by_hand_takes_the_last_page():
    view = picture("step", hand="on", moves="0.5:1,0.6:0.9", trial_sigma=0.1, trial_t=0.7)
    assert (upright(view.page(1), "taken"), upright(view.page(2), "tried")) == (1, 0.7)
    end = newton_step(view.trace, 2, 0.1, 0.7).measure("frobenius")
    assert np.interp(0.7, *view.page(2).points("N_F measure").T) == pytest.approx(end)


@pytest.mark.parametrize("view", ["step", "newton"])
def test_steps_beyond_the_last_page_say_so_and_do_not_repeat_it(view):
    long = picture(view, method="short-step", sigma=0.95, tolerance=1e-2)
    assert len(long.trace.steps) > 121 and len(long.panel["pages"]) == 122
    assert [("not shown in detail" in long.page(k).text) for k in (120, 121)] == [False, True]


def test_the_guarantees_of_a_predictor_and_of_its_corrector():
    view = picture("guarantees")
    before, middle, after = (each.measure("frobenius") for each in view.iterates[2:5])
    t = view.trace.steps[2].length
    assert claim(view.page(3), "N_F measure after: {} ≤ {} holds. Sturm, Lemma 3.6") == rounded(
        [middle, lemma_3_6(before, 0, t)]
    )
    assert claim(view.page(3), ">t: {} ≥ {} holds.") == rounded([t, 2 / (1 + sqrt(41))])
    assert claim(view.page(4), "N_F measure after centring: {} ≤ {} holds.") == rounded([after, middle**2])


def test_the_whole_runs_count_stands_on_every_page_beside_its_bound():
    view = picture("guarantees", method="short-step")
    most = ceil(log(view.iterates[0].gap / 1e-3) / log(1 + 1 / sqrt(10)))
    for k in (0, len(view.trace.steps)):
        assert claim(view.page(k), "Steps of the whole run: {} ≤ {} holds.") == [len(view.trace.steps), most]


def test_a_guarantee_whose_hypothesis_fails_is_not_claimed():
    view = picture("guarantees", beta=0.8)
    assert claim(view.page(1), ">t: {}. No guarantee: the neighborhood is N_F(0.8)") == rounded(
        [view.trace.steps[0].length]
    )


def test_a_broken_guarantee_would_be_called_broken(monkeypatch):
    false = ipm.guarantees.Guarantee("t", 0.25, "≥", 0.5, "nobody")
    monkeypatch.setattr(ipm.guarantees, "for_step", lambda step: [false])
    assert claims(picture("guarantees").page(1))[0] == ' class="broken">t: 0.25 ≥ 0.5 broken. nobody'
