"""What the playhead shows between two iterates."""

from itertools import pairwise

import numpy as np
import pytest

import ipm

from scenes import Scene, near, picture
from truth import least_slack, newton_step


@pytest.mark.parametrize("method", [name for name, each in ipm.METHODS.items() if not each.is_one_sided])
@pytest.mark.parametrize("start", ["center", "embedding", "two-phase"])
def test_in_every_view_the_frames_lie_on_the_true_step(method, start):
    scene = Scene(example="spectrahedron", method=method, start=start, tolerance=1e-1, views="region,gap,distance")
    moments = scene.moments
    assert scene["region"].mark("iterates").over(moments) == near([each.z for each in moments])
    assert scene["gap"].points("iterates") == near([(each.time, each.gap) for each in moments])
    assert scene["distance"].points("N_F") == near([(m.time, m.measure("frobenius")) for m in moments], abs=1e-6)


def test_the_gap_falls_evenly_on_its_logarithmic_axis_within_a_step():
    gap = picture("gap", method="long-step")
    falls = np.diff(np.log(gap.points("iterates")[:, 1])).reshape(len(gap.trace.steps), -1)
    assert falls.shape[1] >= 8
    assert falls == near(np.repeat(falls[:, :1], falls.shape[1], axis=1))


def test_even_a_long_run_of_the_central_region_method_shows_the_point_after_each_first_move():
    region = picture("region", method="central-region", beta=8e-5, theta=1, tolerance=1e-6)
    assert len(region.trace.steps) > 240
    turns = [region.problem.variables_at(step.intermediate.x, step.intermediate.y) for step in region.trace.steps]
    assert region.points("iterates")[1::2] == near(turns)


@pytest.mark.parametrize("method", ["long-step", "central-region"])
def test_a_start_outside_the_set_is_drawn_where_it_was_put_and_its_error_falls_with_the_residual(method):
    region = picture("region", point="2,0", method=method)
    first, drawn = region.moments[0], region.points("iterates")
    left = np.array([each.residuals[0] / first.residuals[0] for each in region.moments])
    assert drawn == near([each.z for each in region.moments] + np.outer(left, [2, 0] - first.z))
    assert least_slack(region.problem, drawn[left < 1e-9][0]) > 0
    for before, after in pairwise(range(0, len(drawn), region.samples)) if method == "long-step" else ():
        assert np.linalg.matrix_rank(drawn[before : after + 1] - drawn[before], tol=1e-9) <= 1


def test_a_step_by_hand_from_outside_goes_on_from_where_the_run_is_drawn():
    region = picture("region", point="2,0", method="damped", hand="on", moves="0.5:0.1", trial_t=0.05)
    error = [2, 0] - region.iterates[0].z
    ends = [region.iterates[1].z + 0.9 * error, newton_step(region.trace, 1, 0.5, 0.05).z + 0.9 * 0.95 * error]
    assert region.points("trial")[[0, -1]] == near(ends)


def test_the_error_of_a_start_outside_is_not_added_to_the_dual():
    dual = picture("dual", point="2,0", method="long-step")
    assert dual.points("iterates") == near([each.point.y for each in dual.moments])


def test_v_space_shows_nothing_while_phase_one_has_another_n():
    vspace = picture("vspace", example="triangle", start="two-phase")
    is_drawn = [len(vspace.mark("iterates").at(each.time)) == 1 for each in vspace.moments]
    assert is_drawn == [len(each.values) == 3 for each in vspace.moments]
    assert not is_drawn[0] and is_drawn[-1]
