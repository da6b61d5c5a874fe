"""The ellipses of X and of mu S^-1, and the ring between them."""

import numpy as np
import pytest
from scipy.linalg import eigh

from scenes import near, picture
from truth import iterates, newton_step

INVERSE = "μS^−1"


def shape(mark, playhead):
    """The matrix M whose ellipse is drawn: the points z with z' M^-1 z = 1."""
    axes = mark.at(playhead)[1:]
    return axes.T @ axes


def matrices(problem, at, block=0):
    state, size = at.point.state, problem.cone.dimension
    X, S = (problem.unpack(part[:size])[block] for part in (state.x, state.s))
    return X, at.mu * np.linalg.inv(S)


@pytest.mark.parametrize("fields", [{}, {"start": "embedding"}, {"start": "two-phase"}], ids=str)
def test_one_block_of_order_two_is_drawn_to_scale_and_stays_in_sight(fields):
    view = picture("ellipses", example="disc-matrix", method="long-step", neighborhood="infinity", **fields)
    for at in view.iterates if fields else view.moments:
        X, partner = matrices(view.problem, at)
        assert shape(view.mark("X"), at.time) == near(X) and shape(view.mark(INVERSE), at.time) == near(partner)
        reach = np.sqrt(np.diag(shape(view.mark("N_∞(0.9)"), at.time)))
        assert view.shows_at(at.time, [reach, -reach]) if view.panel["tracking"] else view.shows([reach, -reach])
    assert "scaleanchor" in view.axes[1] and shape(view.mark("lit", 0), 1) == near(shape(view.mark("X"), 1))


@pytest.mark.parametrize("example", ["disc-matrix", "elliptope", "lyapunov"])
@pytest.mark.parametrize(("name", "label"), [("infinity", "N_∞(0.6)"), ("minus_infinity", "N_−∞(0.6)")])
def test_they_coincide_on_the_path_and_x_touches_the_ring_when_the_caption_says_so(example, name, label):
    view = picture("ellipses", example=example, method="long-step", neighborhood=name, beta=0.6)
    for own, partner in zip(view.marks("X"), view.marks(INVERSE), strict=True):
        assert shape(own, 0) == near(shape(partner, 0), abs=1e-6)
    assert sum("on the edge" in caption for caption in view.captions) > 1
    for k, caption in enumerate(view.captions):
        rooms = []
        for own, partner, ring in zip(*map(view.marks, ("X", INVERSE, label)), strict=True):
            inner = ring.sent.get("hole", 1) ** 2 * shape(ring, k)
            assert inner == near(0.4 * shape(partner, k))
            rooms.append(eigh(shape(own, k), inner)[0].min())
            if name == "infinity":
                assert shape(ring, k) == near(1.6 * shape(partner, k))
                rooms.append(eigh(shape(ring, k), shape(own, k))[0].min())
        assert min(rooms) == near(1, rel=1e-4) if "on the edge" in caption else min(rooms) > 1


@pytest.mark.parametrize(("example", "words"), [("elliptope", "scaled to fit"), ("lyapunov", "its own scale")])
def test_ellipsoids_and_several_blocks_keep_their_shapes_and_fit_their_places(example, words):
    view = picture("ellipses", example=example)
    assert words in view.note
    for block, (own, partner, ring) in enumerate(zip(*map(view.marks, ("X", INVERSE, "N_∞(0.5)")), strict=True)):
        for at in view.iterates:
            truth = np.array(matrices(view.problem, at, block))
            scale = np.trace(shape(own, at.time)) / np.trace(truth[0])
            assert [shape(own, at.time), shape(partner, at.time)] == near(scale * truth)
            assert np.linalg.eigvalsh(shape(ring, at.time)).max() == near(1)
        assert view.shows([own.at(0)[0] - 1, own.at(0)[0] + 1])
    if example == "lyapunov":
        names = view.labels("names of the blocks")
        assert [text for text, _ in names] == list(view.problem.constraint_names)
        assert [place[0] for _, place in names] == near([each.at(0)[0, 0] for each in view.marks("X")])


def test_a_block_behind_linear_rows_is_found_and_the_others_are_said_to_be_missing():
    view = picture("ellipses", text="min x + y\nx >= -1\nx + y <= 9\n[[2 + x, y], [y, 1]] >> 0")
    assert shape(view.mark("lit", 2), 2) == near(matrices(view.problem, view.iterates[2], 1)[0])
    assert "not drawn" in view.note


def test_a_pinned_run_and_a_step_by_hand_have_their_own_pair():
    view = picture("ellipses", example="disc-matrix", hand="on", trial_sigma=0.2, pin1="method=mehrotra tolerance=1e-3")
    drawn = [shape(view.mark(f"{name} of Mehrotra"), 2) for name in ("X", INVERSE)]
    assert drawn == near(matrices(view.problem, iterates(view.pins[0])[2]))
    drawn = [shape(view.mark(f"next {name}"), 0) for name in ("X", INVERSE)]
    assert drawn == near(matrices(view.problem, newton_step(view.trace, 0, 0.2)))


@pytest.mark.parametrize("example", ["textbook", "hermitian", "random-sdp"])
def test_other_problems_get_a_sentence(example):
    assert "has none" in picture("ellipses", example=example).text


def test_an_inverse_that_would_be_rounding_is_left_out_and_the_note_says_so():
    view = picture("ellipses", example="disc-matrix", method="mehrotra", tolerance=1e-15)
    last = len(view.trace.steps)
    assert len(view.mark(INVERSE).at(last)) < 3 == len(view.mark("X").at(last)) == len(view.mark(INVERSE).at(3))
    assert "left out" in view.note and "left out" not in picture("ellipses", example="disc-matrix").note
