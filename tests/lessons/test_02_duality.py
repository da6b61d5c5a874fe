"""What lesson 2 claims."""

import numpy as np
import pytest
from pytest import approx

from lesson_support import Claims

claims = Claims("02-duality")


def centre(mu):
    return claims.figure("run", mu0=mu).trace.iterates[0]


def test_the_standard_form_and_the_optimum():
    claims.says("x_1 + x_2 + x_3 = 3", "x_1 - x_2 + x_4 = 1", "s_1 = -3 - y_1 - y_2", "s_2 = -1 - y_1 + y_2")
    claims.says("maximises $3y_1 + y_2$", "Here it is $-7$, at $(x_1, x_2) = (2, 1)$", "the slack that vanishes on it")
    lab = claims.figure("two-paths")
    assert lab.problem.A.tolist() == [[1, 1, 1, 0], [1, -1, 0, 1]]
    assert (lab.problem.b.tolist(), lab.problem.c.tolist()) == ([3, 1], [-3, -1, 0, 0])
    assert lab.trace.objective == approx(-7)
    assert lab.shows("slacks")
    assert lab.chart(dual=True).region.variables == ("multiplier of x1 + x2 ≤ 3", "multiplier of x1 - x2 ≤ 1")


def test_the_two_sides_close_in_on_different_walls():
    claims.says("$x_3$ and $x_4$ vanish, and in the dual the other two, $s_1$ and $s_2$", "This one is unbounded")
    lab = claims.figure("two-paths")
    assert lab.trace.answer.x == approx([2, 1, 0, 0], abs=1e-6)
    assert lab.trace.answer.s == approx([0, 0, 2, 1], abs=1e-6)
    assert not lab.chart(dual=True).path.is_bounded


def test_the_table():
    point = centre(0.1)
    for name, values in (("x", point.x), ("s", point.s)):
        claims.says(f"| ${name}_i$ | " + " | ".join(f"{value:.3f}" for value in values) + " |")
    assert point.x.round(3) * point.s.round(3) == approx([0.1] * 4, abs=0.001)


@pytest.mark.parametrize("mu", [0.01, 0.1, 3])
def test_the_centres_of_the_two_barriers_are_one_pair(mu):
    claims.says("The two centres are one **pair**", r"\text{gap} = x^T s = n\mu")
    lab = claims.figure("two-paths")
    z, y = (lab.chart(dual).centers_at(np.array([mu]))[0] for dual in (False, True))
    x, s = lab.chart().region.slack(z), lab.problem.c - y @ lab.problem.A
    assert x * s == approx([mu] * 4, rel=1e-5)
    assert lab.problem.c @ x - lab.problem.b @ y == approx(4 * mu, rel=1e-5)


def test_each_step_halves_a_gap_that_traps_the_optimum():
    claims.says("The gap goes $4, 2, 1, 0.5$", r"Each step halves $\mu$")
    lab = claims.figure("run")
    for k, point in enumerate(lab.trace.iterates):
        primal, dual = lab.problem.c @ point.x, lab.problem.b @ point.y
        assert dual < -7 < primal
        assert [primal - dual, point.gap, 4 * point.mu] == approx([4 / 2**k] * 3, rel=1e-5)


def test_every_copy_adds_mu_to_the_gap():
    claims.says("has a gap of $0.04$", "$0.64$, since every copy counts", "Their $s_i$ is zero at the optimum")
    assert claims.figure("copies").trace.iterates[0].gap == approx(0.04)
    trace = claims.figure("copies", copies=60).trace
    assert trace.iterates[0].x * trace.iterates[0].s == approx([0.01] * 64)
    is_copy = [name.startswith("copy") for name in trace.problem.constraint_names]
    assert trace.answer.s[is_copy] == approx([0] * 60, abs=1e-5)


def test_the_challenge_needs_copies_and_leaves_room():
    claims.says("goal: start_1 <= 0.01", "goal: start_2 <= 0.01", "goal: start_gap >= 0.07")
    mus = 10 ** np.arange(-3, -1, 0.02)

    def wins(copies):
        lab = claims.figure("cautious", copies=copies)
        return np.sum((lab.chart().centers_at(mus).max(axis=1) <= 0.01) & (lab.n * mus >= 0.07))

    assert wins(0) == wins(5) == 0
    assert min(wins(30), wins(60)) >= 5


def test_the_run_stops_on_the_relative_gap_and_has_no_residuals():
    claims.says("the gap divided by the size of the objective, if that is above 1", "Ours are zero until lesson 13")
    lab = claims.figure("run")
    *_, before, last = lab.trace.iterates
    assert last.gap / 7 < 1e-6 < min(last.gap, before.gap / 7)
    assert "relative gap and residuals" in lab.trace.message
    assert np.concatenate(lab.problem.residuals(last.estimate)) == approx(0, abs=1e-12)
    *_, before, last = claims.figure("copies").trace.iterates
    assert last.gap < 1e-6 < before.gap
