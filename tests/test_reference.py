"""Against values computed by a separate implementation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ipm
from ipm.neighborhoods import measure, project_onto_central_region

from support import REFERENCE


@pytest.fixture(params=["textbook", "elliptope"])
def known(request):
    return REFERENCE[request.param]


@pytest.fixture(params=["typed", "arrays"])
def problem(request, known):
    is_lp = known is REFERENCE["textbook"]
    if request.param == "typed":
        return ipm.example("textbook" if is_lp else "elliptope")
    return (ipm.Problem.lp if is_lp else ipm.Problem.sdp)(known["c"], known["A"], known["b"])


def test_central_points(problem, known):
    for expected in known["central_points"]:
        point = ipm.central_point(problem, expected["mu"])
        assert_allclose(problem.unpack(point.x)[0], expected["x"], atol=1e-8)
        assert_allclose(point.y, expected["y"], atol=1e-8)


def test_measures(problem, known):
    off = known["off_center"]
    first = ipm.solve(problem, start=problem.point(off["x"], off["y"], off["s"]), theta=0.9).iterates[0]
    assert_allclose(first.eigenvalues, off["eigenvalues"], atol=1e-8)
    assert first.mu == pytest.approx(off["mu"])
    assert first.measures == pytest.approx(
        off["measures"] | {"central_region": off["central_region"]["measure"]}, abs=1e-8
    )
    projection = project_onto_central_region(np.sqrt(first.eigenvalues), 0.9)
    assert_allclose(projection, off["central_region"]["projection_of_v"], atol=1e-8)


@pytest.mark.parametrize("name", REFERENCE["textbook"]["off_center"]["directions"])
def test_directions(problem, known, name):
    off = known["off_center"]
    point = problem.point(off["x"], off["y"], off["s"])
    direction = ipm.search_direction(problem, point, off["target_mu"], name, tau=off["tseng_tau"])
    assert_allclose(problem.unpack(direction.x)[0], off["directions"][name]["x"], atol=1e-8)
    assert_allclose(direction.y, off["directions"][name]["y"], atol=1e-8)


@pytest.mark.parametrize("method", REFERENCE["textbook"]["runs"])
def test_runs(problem, known, method):
    mus = [1.0]
    for iterate in ipm.solve(problem, method, start=ipm.central_point(problem, 1.0)).iterates:
        if 1e-4 < iterate.mu < mus[-1] * (1 - 1e-6):
            mus.append(iterate.mu)
    assert_allclose(mus, known["runs"][method], rtol=1e-6)


@pytest.mark.parametrize("theta", [0.1, 0.5, 0.9, 1.0])
def test_projection_meets_its_optimality_conditions(theta):
    rng = np.random.default_rng(1)
    v = rng.random((200, 6)) ** 3 + 1e-6
    p = project_onto_central_region(v, theta)
    assert np.all(measure("minus_infinity", p**2) <= 1 - theta**2 + 1e-12)
    assert_allclose(np.sum(p * (v - p), axis=1), 0, atol=1e-12)
    assert ((v - p) @ p.T).max() < 1e-12  # no other point of the cone is at an acute angle


def test_neighborhoods_nest():
    values = np.random.default_rng(2).random((500, 7))
    frobenius, infinity, minus = (measure(name, values) for name in ("frobenius", "infinity", "minus_infinity"))
    assert np.all(frobenius >= infinity) and np.all(infinity >= minus)
