"""The claims of the lesson on ill-posed problems."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import null_space

import ipm
from ipm.app.course.loading import BUILT_IN
from ipm.cones import Orthant, product_of
from ipm.verdicts.endings import slopes

from lesson_support import Claims

claims = Claims("14-duality-fails")
EXAMPLES = ("4.1", "4.2", "4.3", "4.4", "4.5", "4.6", "2.4")


def sturm(number):
    return claims.figure("cases", example=f"sturm-{number}")


def table():
    """Sturm's table as the lesson prints it, by the states of (P) and of (D)."""
    lines = (BUILT_IN / "14-duality-fails.md").read_text("utf-8").splitlines()
    head, *rows = ([cell.strip(" *") for cell in line.split("|")[1:-1]] for line in lines if line.startswith("| "))
    return {(head[k][4:], row[0][4:]): row[k] for row in rows for k in range(1, 5)}


def state(cone, point, directions):
    """Of an affine set, from the best least eigenvalue among its points of trace up to 10, and up to 1000."""
    e = cone.identity

    def depth(size):
        A = np.vstack([np.c_[-directions, directions @ e], np.r_[e, len(e)]])
        problem = ipm.Problem(np.r_[point, size - point @ e], A, np.eye(len(A))[-1], product_of([cone, Orthant(1)]))
        return ipm.solve(problem, tolerance=1e-7).objective

    if (near := depth(10)) > -1e-6:
        return "strictly feasible" if near > 1e-3 else "weakly feasible"
    return "weakly infeasible" if depth(1000) > near / 2 else "strongly infeasible"


def test_the_value_of_the_hyperbola_is_not_attained():
    claims.says("The value is 0, but no point has it", "it climbs out of the picture")
    lab = claims.figure("hyperbola")
    u, w = lab.track.variables()[-1]
    assert lab.trace.status == "ill_posed" and 0 < u < 1e-3 and w > 1e3


def test_a_tilt_changes_the_kind_of_answer():
    claims.says("slightly down, and there is an ordinary optimum", "slightly up, and the problem is unbounded")
    assert claims.figure("hyperbola", objective="-1,-0.05").trace.objective == approx(2 * 0.05**0.5)
    assert claims.figure("hyperbola", objective="-1,0.05").trace.status == "dual_infeasible"


def test_weak_and_strong_infeasibility():
    claims.says("tend to zero although nothing is feasible", r"$\kappa$ survives, and the residuals do not fall away")
    weak, strong = claims.figure("weak").trace.iterates[-1], claims.figure("weak", example="infeasible").trace
    assert max(weak.residuals) < 1e-5 and weak.x.max() > 1e5 and weak.state.x.max() < 10
    assert strong.iterates[-1].kappa > 0.5 and min(strong.iterates[-1].residuals) > 0.1


def test_a_certificate_bounds_the_residual_from_below():
    claims.says(r"\lVert b - Ax \rVert \ge \frac{1}{\lVert y \rVert}")
    trace = claims.figure("weak", example="infeasible").trace
    A, b, y = trace.problem.A, trace.problem.b, trace.certificate.y
    assert b @ y == approx(1) and min(-y @ A) >= 0
    assert min(np.linalg.norm(b - A @ it.x) for it in trace.iterates) >= 1 / np.linalg.norm(y)


def test_the_estimates_inside_a_gap():
    claims.says("both residuals below $10^{-6}$", "It settles at 0.236", "even the dual's estimate is 1")
    late = [it for it in claims.figure("gap").trace.iterates if max(it.residuals) < 1e-6]
    assert late[0].objective == approx(0.236, abs=5e-4) == late[-1].objective
    last = claims.figure("gap", example="sturm-4.6").trace.iterates[-1]
    assert max(last.gap, *last.residuals) < 1e-5
    assert [last.objective, last.system.problem.bound_at(last.estimate)] == approx([1, 1], abs=1e-4)


def test_the_dual_of_example_4_2():
    claims.says(r"0 & -y_2 & 0 \\ -y_2 & -y_1 & 0 \\ 0 & 0 & 1 - y_2")
    problem, y = sturm("4.2").problem, np.array([0.3, 0.7])
    S = np.array([[0, -y[1], 0], [-y[1], -y[0], 0], [0, 0, 1 - y[1]]])
    assert np.sort(problem.cone.eigenvalues(problem.c - y @ problem.A)) == approx(np.linalg.eigvalsh(S))
    assert problem.b @ y == approx(y[1])


@pytest.mark.parametrize("number", EXAMPLES)
def test_each_example_is_in_its_cell(number):
    problem = sturm(number).problem
    primal = state(problem.cone, np.linalg.lstsq(problem.A, problem.b)[0], null_space(problem.A).T)
    dual = state(problem.cone, problem.c, problem.A)
    assert [place for place, cell in table().items() if number in cell] == [(primal, dual)]


def test_the_table_is_symmetric():
    cells = {place: cell.split(":")[0] for place, cell in table().items()}
    assert len(cells) == 16
    for (primal, dual), cell in cells.items():
        assert cells[dual, primal] == cell.translate(str.maketrans("PD", "DP"))


@pytest.mark.parametrize("number", EXAMPLES)
def test_the_slopes(number):
    claims.says("The two slopes always add up to 1", "4.2, 4.4 and 2.4 all give one half", r"fall like $\sqrt\mu$")
    trace = sturm(number).trace
    tau, kappa = slopes(trace.iterates, 1e-6, 1e-9)
    assert trace.status == "ill_posed"
    assert tau + kappa == approx(1, abs=0.005)
    assert (abs(tau - 0.5) < 0.005) == (number in ("4.2", "4.4", "2.4"))


def test_deleting_the_zero_row_closes_the_gap():
    claims.says("which is strictly feasible, and the gap is gone")
    trace = ipm.solve(ipm.parse("minimize x33\nx33 = 1\n[[x11, x13], [x13, x33]] >> 0"))
    assert trace.status == "optimal" and trace.objective == approx(1)


def test_the_challenge_needs_centring():
    claims.says("so $X$ must grow")
    lengths = (0.37, 0.3, 0.24, 0.2, 0.15, 0.12, 0.1, 0.08)  # each 0.6 of the way to the boundary
    greedy = claims.figure("almost", moves=",".join(f"0.1:{t}" for t in lengths)).trace
    patient = claims.figure("almost", moves=",".join(["1:0.25"] * 8)).trace
    assert len(greedy.steps) == len(patient.steps) == 8
    assert max(patient.iterates[-1].residuals) < 0.18 < max(greedy.iterates[-1].residuals)
    assert patient.iterates[-1].x.max() > 2 * greedy.iterates[-1].x.max()
