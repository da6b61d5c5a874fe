from dataclasses import replace

import numpy as np
import pytest

from ipm.app.lab.problems import instance_of
from ipm.app.scene.goals import QUANTITIES
from ipm.models.max_cut import sides

from lesson_support import Claims

claims = Claims("16-relaxations")


def run(figure, **change):
    lab = claims.figure(figure, **change)
    assert lab.trace.status == "optimal"
    return instance_of(lab.settings.source), lab.track.variables()


def cut(graph, z, hyperplane):
    return float(graph.weight(sides(*replace(graph, hyperplane=hyperplane).side_view(z))))


def test_the_triangle():
    claims.says("$X_{ij} = -1/2$", "which makes 2.25", "each cuts two edges", "begin almost at right angles in space")
    graph, z = run("triangle")
    assert [*z[-1], graph.relaxed_cut(z[-1]), graph.largest_cut()] == pytest.approx([-0.5] * 3 + [2.25, 2], abs=1e-4)
    assert {cut(graph, z[-1], k) for k in range(31)} == {2}
    first, last = (np.linalg.norm(graph.side_view(each).vectors, axis=1) for each in z[[0, -1]])
    assert np.abs(z[0]).max() < 0.1 and first.min() < 0.8 and last == pytest.approx(1, abs=1e-4)


def test_the_least_ratio():
    claims.says("1 at 90° and at 180°", "0.8786, near 134°")
    degrees = np.arange(1, 181)
    ratios = degrees / 180 / ((1 - np.cos(np.radians(degrees))) / 2)
    assert (round(ratios.min(), 4), degrees[ratios.argmin()]) == (0.8786, 134)
    assert ratios[[89, 179]] == pytest.approx(1)


def test_one_hyperplane_is_unlucky_and_the_next_proves_itself_best():
    claims.says("Hyperplane 0 cuts only 5 edges", "grey bar at 7.06", "Hyperplane 1 cuts 8", "The relaxation is 8.03")
    graph, (*_, z) = run("luck")
    assert (cut(graph, z, 0), cut(graph, z, 1), graph.largest_cut()) == (5, 8, 8)
    assert (graph.guaranteed_cut(z), graph.relaxed_cut(z)) == pytest.approx((7.06, 8.03), abs=0.005)
    assert graph.guaranteed_cut(z) < graph.expected_cut(z) < 8


def test_the_objective_is_the_average_over_the_mixture_and_the_weight_gathers():
    claims.says(r"-\frac12 x_1^2 + x_2^2 + 0.5\,x_1 + x_2", "all the weight gathers at the lowest point of the ball")
    region, frames = run("mixture")
    for z in frames[::16]:
        weights, (x1, x2) = region.mixture(z).weights, region.mixture(z).points.T
        assert weights @ (-(x1**2) / 2 + x2**2 + x1 / 2 + x2) == pytest.approx(region.model().objective @ z)
        assert np.hypot(x1, x2).max() <= 1 + 1e-9
        assert [weights @ x1, weights @ x2, weights.sum()] == pytest.approx([*z[:2], 1])
    rim = np.exp(1j * np.linspace(0, 2 * np.pi, 10_000)).view(float).reshape(-1, 2)
    assert frames[-1, :2] == pytest.approx(rim[region.value(rim).argmin()], abs=2e-3)
    assert region.spread(frames[0]) > 0.5 and region.spread(frames[-1]) < 0.01


def test_the_hard_case_is_strictly_complementary():
    claims.says("ends with rank 2 and its dual with rank 1")
    answer = claims.figure("hard").trace.answer
    X, S = (next(each for each in answer.cone.unpack(part) if each.ndim == 2) for part in (answer.x, answer.s))
    assert [np.linalg.matrix_rank(each, tol=1e-3) for each in (X, S)] == [2, 1]


def test_the_hard_case():
    claims.says("$q$ is only $-0.22$", "where it is $-0.67$", "even mixture", "one notch either way")
    region, (*_, z) = run("hard")
    weights, points = region.mixture(z)
    assert (region.value(z[:2]), region.value(region.point(z))) == pytest.approx((-0.22, -0.67), abs=0.005)
    assert (z[0], weights[points[:, 0] > 0.9].sum(), weights[points[:, 0] < -0.9].sum()) == pytest.approx(
        (0, 0.5, 0.5), abs=1e-3
    )
    for slope in (-0.05, 0.05):
        region, (*_, z) = run("hard", slope=slope)
        assert region.spread(z) < 0.02 and z[0] * np.sign(slope) < -0.9


@pytest.mark.parametrize(
    ("curvature", "slope", "spread"),
    [(-1, 0, 0), (-3, 0.05, 0), (-2, 0, np.sqrt(0.3**2 - 1 / 4**2)), (-3, 0, np.sqrt(0.3**2 - 1 / 5**2))],
)
def test_the_challenge_needs_both_symmetry_and_curvature(curvature, slope, spread):
    claims.says("Symmetry alone is not enough here")
    lab = claims.figure("split", curvature=curvature, slope=slope)
    assert QUANTITIES["spread"][1](lab) == pytest.approx(spread, abs=0.01)
