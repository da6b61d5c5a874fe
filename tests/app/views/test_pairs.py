"""The pairs: each constraint's slack against its multiplier, beside the line x s = mu and its band."""

import numpy as np
import pytest

from scenes import near, numbers, picture
from truth import iterates, newton_step, slacks

AS_DUAL = "2\n1\n-3\n1 2\n0 1 3 3 -1\n1 1 1 1 1\n1 1 3 3 -1\n2 1 2 2 1\n2 1 3 3 -1\n"  # a triangle, as an SDPA file


def states(moments):
    return [np.c_[each.point.state.x, each.point.state.s] for each in moments]


@pytest.mark.parametrize("fields", [{}, {"start": "embedding"}, {"start": "big-m"}, {"example": "transport"}], ids=str)
def test_each_dot_is_a_slack_and_its_multiplier_and_stays_in_sight(fields):
    pairs = picture("pairs", method="long-step", **fields)
    assert pairs.titles == ["slack x", "multiplier s"] and {axis["type"] for axis in pairs.axes} == {"log"}
    assert pairs.mark("iterates").over(pairs.moments) == near(states(pairs.moments), abs=0)
    for at, dots in zip(pairs.moments, states(pairs.moments), strict=True):
        line = pairs.mark("x s = μ").at(at.time)
        assert pairs.shows_at(at.time, dots) and line.prod(axis=1) == near([at.mu] * 2, abs=0)
        assert line[0, 0] < pairs.window(at.time)[0, 0] and pairs.window(at.time)[1, 0] < line[1, 0]


@pytest.mark.parametrize("fields", [{"example": "production"}, {"example": "robust-lp"}, {"text": AS_DUAL}], ids=str)
def test_each_dot_bears_the_name_of_the_constraint_whose_slack_it_shows(fields):
    pairs = picture("pairs", **fields)
    dots, truth = pairs.mark("iterates"), slacks(pairs.problem, pairs.iterates[3].z)
    assert dots.at(3)[:, 0] == near([truth[name] for name in dots.sent["labels"]])
    assert [pairs.problem.constraint_names[owner] for owner in dots.sent["owners"]] == dots.sent["labels"]
    assert ("no dot" in pairs.note) == (not pairs.problem.cone.is_polyhedral)


@pytest.mark.parametrize("size", [9, 200])
@pytest.mark.parametrize(("name", "label"), [("infinity", "N_∞(0.6)"), ("minus_infinity", "N_−∞(0.6)")])
def test_a_dot_touches_the_band_when_the_caption_says_that_the_step_ends_on_the_edge(size, name, label):
    pairs = picture(
        "pairs", example="random-lp", inequalities=size, method="long-step", neighborhood=name, beta=0.6, tolerance=1e-2
    )
    assert sum("on the edge" in caption for caption in pairs.captions) > 1
    for at, caption in zip(pairs.iterates, pairs.captions, strict=True):
        low, also_low, high, also_high, _ = pairs.mark(label).at(at.time).prod(axis=1)
        products = pairs.mark("iterates").at(at.time).prod(axis=1)
        assert (low, also_low, high) == near((0.4 * at.mu, low, also_high))
        assert high == near(1.6 * at.mu) if name == "infinity" else high > 1e30
        room = min(products.min() / low, high / products.max())
        assert room == near(1) if "on the edge" in caption else room > 1
    assert size == 9 or numbers(pairs.note, "{} of the {} linear") == [len(products), 200]


def test_other_neighborhoods_get_the_band_that_holds_them_or_their_floor_and_a_note():
    narrow, central = picture("pairs", layers="run,own"), picture("pairs", method="central-region", theta=0.8)
    assert "N_∞(0.5)" in narrow.legend and "keeps to the narrower N_F" in narrow.note
    assert central.mark("CR(0.8)").at(2)[0].prod() == near(0.64 * central.iterates[2].mu)
    assert picture("pairs", layers="run").legend == ["x s = μ", "iterates"]


def test_a_pinned_run_and_a_step_by_hand_have_their_own_dots_and_lines():
    pairs = picture(
        "pairs", hand="on", moves="0.5:1", trial_sigma=0.3, trial_t=0.9, pin1="method=mehrotra tolerance=1e-3"
    )
    pinned, end = iterates(pairs.pins[0]), newton_step(pairs.trace, 1, 0.3, 0.9)
    assert pairs.mark("Mehrotra").over(pinned) == near(states(pinned))
    assert pairs.mark("μ of Mehrotra").at(2).prod(axis=1) == near([pinned[2].mu] * 2)
    assert pairs.points("end of the trial") == near(*states([end]))
    assert pairs.points("the next μ").prod(axis=1) == near([end.mu] * 2)
    assert pairs.shows_at(1, *states([end])) and not pairs.shows_at(1, *states(pinned[-1:]))
    assert all(pairs.shows_at(each.time, *states([each])) for each in pinned)


def test_a_problem_without_linear_rows_gets_a_sentence():
    assert "has none" in picture("pairs", example="elliptope", start="embedding").text
