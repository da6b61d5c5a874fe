"""The side view: an iterate is on the wedge's edge exactly when the caption says that it is on the neighborhood's."""

import numpy as np
import pytest

import ipm

from scenes import near, picture
from truth import SYMBOLS, iterates, newton_step

OWN = [
    ({}, "frobenius", "‖λ − μe‖"),
    ({"method": "long-step", "neighborhood": "infinity", "example": "lens"}, "infinity", "max |λ − μ|"),
    ({"method": "long-step", "example": "elliptope"}, "minus_infinity", "μ − min λ"),
    ({"method": "central-region", "example": "transport"}, "central_region", "μ × N(θ, β) measure"),
    ({"method": "mehrotra", "start": "embedding"}, "frobenius", "‖λ − μe‖"),
]


def seen(moments, name):
    return [(each.mu, each.mu * each.measure(name)) for each in moments]


def edge_at(side, mu):
    edge = side.points(side.legend[0])[:-2][::-1]
    return np.interp(mu, *edge.T)


@pytest.mark.parametrize(("fields", "name", "title"), OWN, ids=str)
def test_the_run_is_mu_against_mu_times_the_methods_measure_and_stays_large(fields, name, title):
    side = picture("side", **fields)
    assert side.titles == ["μ", title]
    assert side.mark("iterates").over(side.moments) == near(seen(side.moments, name), abs=1e-6)
    assert not side.points("floor")[:, 1].any() and side.points("tip") == near([(0, 0)])
    for at, place in zip(side.moments, seen(side.moments, name), strict=True):
        assert side.shows_at(at.time, [place, (0, 0)])
        assert at.mu > side.window(at.time)[1, 0] / 4


@pytest.mark.parametrize("example", ["bend", "spectrahedron"])
@pytest.mark.parametrize("method", [name for name, each in ipm.METHODS.items() if each.neighborhood])
def test_an_iterate_is_on_the_edge_when_its_caption_says_so_and_never_above_it(example, method):
    side = picture("side", example=example, method=method, tolerance=1e-5)
    mus, heights = side.points("dots of iterates").T
    is_said = np.array(["on the edge of" in caption for caption in side.captions])
    assert np.all(heights <= edge_at(side, mus) * 1.001)
    assert is_said.any() or method == "short-step"
    assert heights[is_said] == pytest.approx(edge_at(side, mus[is_said]), rel=1e-3)


def test_the_wedge_has_the_slope_beta_and_its_names_stay_on_its_edge_and_its_floor():
    side = picture("side", beta=0.3)
    (far, top), tip, foot, _ = side.points("N_F(0.3)")
    assert (top / far, *tip, *foot) == near((0.3, 0, 0, far, 0)) and far > 10 * side.box[1, 0]
    for playhead in (0, 2.4, 7):
        on_edge, on_floor = side.mark("edge of N_F(0.3)").at(playhead), side.mark("central path").at(playhead)
        assert on_edge[:, 1] == near(0.3 * on_edge[:, 0]) and not on_floor[:, 1].any()
        assert side.shows_at(playhead, [*on_edge, *on_floor])


def test_the_step_under_the_playhead_and_the_one_before_are_named_on_their_own_curves():
    side = picture("side")
    frames = np.array(seen(side.moments, "frobenius"))
    for k, step in enumerate(side.trace.steps[:6]):
        own = frames[k * side.samples + 1 : (k + 1) * side.samples]
        for playhead in (k + 0.2, k + 1, k + 2):
            assert np.abs(side.mark(step.kind).at(playhead)[:, None] - own).max(axis=2).min(axis=1) == near(0, abs=1e-6)
    assert len(side.mark("corrector").at(1)) == 0


def test_a_pinned_run_and_a_step_by_hand_are_measured_like_the_main_run():
    side = picture("side", hand="on", trial_sigma=0.1, trial_t=1, pin1="method=long-step tolerance=1e-3")
    assert side.points("dots of Long step") == near(seen(iterates(side.pins[0]), "frobenius"), abs=1e-6)
    end = seen([newton_step(side.trace, 0, 0.1)], "frobenius")
    assert side.points("end of the trial") == near(end) and side.shows_at(0, end)
    assert ("would leave N_F" in side.captions[0]) == (end[0][1] > edge_at(side, end[0][0]))


@pytest.mark.parametrize("name", ["frobenius", "infinity", "minus_infinity"])
def test_the_bars_that_constraints_light_make_up_the_iterates_height(name):
    side = picture("side", example="lens", method="long-step", neighborhood=name)
    at = side.iterates[2]
    bars = np.array([side.mark("lit", owner).at(2) for owner in range(3)])
    assert bars[:, 0] == near([(at.mu, 0)] * 3)
    assert np.linalg.norm(bars[:, 1, 1], 2 if name == "frobenius" else np.inf) == near(at.mu * at.measure(name))
    assert bars[0, 1, 1] == near(
        max(at.mu - at.values[0], 0) if name == "minus_infinity" else abs(at.mu - at.values[0])
    )
    assert SYMBOLS[name] in side.alt


def test_it_claims_no_optimum_and_no_neighborhood_that_the_run_does_not_have():
    side = picture("side", example="infeasible", method="mehrotra")
    assert [text for text, _ in side.labels("tip")] == ["μ = 0"]
    assert "for scale" in side.note and "enlarged" in side.note
    assert "central region" in picture("side", method="central-region").names
