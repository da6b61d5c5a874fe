import numpy as np
import pytest

from ipm.app.lab import Lab
from ipm.app.lab.problems import instance_of
from ipm.app.scene.goals import QUANTITIES
from ipm.app.settings.links import from_link

from lesson_support import Claims

claims = Claims("15-modelling")


def run(figure, **change):
    lab = claims.figure(figure, **change)
    assert lab.trace.status == "optimal"
    return instance_of(lab.settings.source), lab.track.variables()


def test_the_quotient_is_a_second_order_cone():
    claims.says(r"\|(2u,\; s - t)\| \le s + t")
    u, s, t = np.random.default_rng(0).uniform(-2, 2, (3, 2000))
    assert np.array_equal(np.hypot(2 * u, s - t) <= s + t, (s > 0) & (u**2 / s <= t))


@pytest.mark.parametrize("example", ["convex-quadratic", "reciprocal", "quadratic-over-linear"])
def test_t_comes_down_to_a_convex_graph(example):
    claims.says("$t$ starts well above the graph and ends on it")
    shown, z = run("epigraph", example=example)
    assert shown.bound(z[0]) > shown.function(z[0]) + 1
    assert shown.bound(z[-1]) == pytest.approx(shown.function(z[-1]), abs=1e-3)


@pytest.mark.parametrize("example", ["root-of-determinant", "geometric-mean"])
def test_t_climbs_to_a_concave_graph(example):
    claims.says("the run climbs to the graph from below")
    shown, z = run("concave", example=example)
    assert shown.bound(z[0]) < shown.function(z[0]) - 0.3
    assert shown.bound(z[-1]) == pytest.approx(shown.function(z[-1]), abs=1e-3)


def test_the_missing_entry():
    claims.says("0.8 and 0.5 beside it", "the best $x$ is 0.4", "eight helper variables")
    shown, z = run("concave")
    assert (z[-1, 0], z.shape[1]) == (pytest.approx(0.4, abs=1e-3), 2 + 8)
    assert shown.function(z[-1]) ** 3 == pytest.approx((1 - 0.8**2) * (1 - 0.5**2), abs=1e-4)


def test_the_price_of_safety():
    claims.says("the corner $(4, 2)$, with profit 17", "At 0.5 it lies on a curved side, and earns 12.4")
    program, z = run("robust", uncertainty=0)
    assert [*z[-1], z[-1] @ program.profit] == pytest.approx([4, 2, 17], abs=0.01)
    program, z = run("robust")
    assert z[-1] @ program.profit == pytest.approx(12.4, abs=0.05)
    assert (program.worst_slacks(z[-1]) < 0.01).sum() == 1 and z[-1].min() > 1


def test_a_kink_costs_no_steps():
    claims.says("the optimum is the kink at $x = 0.4$", "between 11 and 15 steps")
    family, z = run("kink")
    assert z[-1, 0] == pytest.approx(0.4, abs=1e-3)
    assert family.spectrum(z[-1, :1])[:2] == pytest.approx([0.8, 0.8], abs=1e-3)
    steps = [len(claims.figure("kink", coupling=k / 20).trace.steps) for k in range(21)]
    assert (min(steps), max(steps)) == (11, 15)


@pytest.mark.parametrize(
    ("x", "y", "wins"), [(-3, -3, True), (-3, -2, True), (3, 1.9, True), (3, 3, False), (3, -3, False), (-3, 3, False)]
)
def test_the_stray_point_must_leave_through_a_gap_in_the_ring(x, y, wins):
    claims.says(r"$A \succeq 0.1\,I$", "trace of $A$ at 2", "keep a margin (the objective) of 0.4")
    lab = claims.figure("stray", stray_x=x, stray_y=y)
    z = lab.track.variables()[-1]
    assert (z[0] + z[2], instance_of(lab.settings.source).roundness) == pytest.approx((2, 0.1))
    assert QUANTITIES["stray_distance"][1](lab) == pytest.approx(np.hypot(x, y))
    assert lab.trace.objective > 0.4 if wins else lab.trace.objective < 0


def test_both_motions_cross_the_linked_ellipse_inwards():
    link = "?example=lyapunov&views=application,gap"
    claims.says("two linear motions both cross inwards", link)
    lab = Lab.of(from_link(link))
    system = instance_of(lab.settings.source)
    P = system.matrix(lab.track.variables()[-1])
    assert np.linalg.eigvalsh(P).min() > 0
    assert [np.linalg.eigvalsh(A.T @ P + P @ A).max() < 0 for A in system.modes] == [True, True]
