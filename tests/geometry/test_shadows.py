import numpy as np
import pytest
from numpy.testing import assert_allclose

import ipm
from ipm.geometry import Shadows, best_pair, dual_region, feasible_region, least_beta, path_of
from ipm.geometry.region import variables_of
from ipm.models.generators import random_lp, random_sdp, redundant_square
from ipm.neighborhoods import NESTED, measure

from support import REFERENCE

PLANAR = {
    name: ipm.example(name) for name in ("textbook", "optimal-edge", "diet", "lens", "spectrahedron", "degenerate")
}
PLANAR |= {f"lp {seed}": ipm.standard_form(random_lp(2, 4 + 3 * seed, seed), as_dual=seed == 1) for seed in range(3)}
PLANAR |= {f"sdp {seed}": ipm.standard_form(random_sdp(2, 3 + seed, seed)) for seed in range(2)}
PLANAR |= {
    "redundant": ipm.standard_form(redundant_square(20)),
    "aimless": ipm.parse("min 0\n 0<=x<=1\n 0<=y<=2\n x+y<=2"),
}


def shadows_of(region):
    return Shadows(region, path_of(region, region.interior_point))


def is_inside(polygon, points):
    """By counting crossings."""
    a, b, p = polygon[:, None], np.roll(polygon, -1, axis=0)[:, None], points[None]
    spans = (a[..., 1] > p[..., 1]) != (b[..., 1] > p[..., 1])
    side = (b - a)[..., 0] * (p - a)[..., 1] - (b - a)[..., 1] * (p - a)[..., 0]
    return np.sum(spans & (side * (b - a)[..., 1] > 0), axis=0) % 2 == 1


@pytest.mark.parametrize("name", NESTED)
def test_least_beta_matches_the_reference(name):
    known = REFERENCE["textbook"]["shadows"]
    found = least_beta(feasible_region(ipm.example("textbook")), np.array([each["at"] for each in known]), name)
    assert_allclose(found, [each[name] for each in known], atol=1e-4)


@pytest.mark.parametrize("name", NESTED)
@pytest.mark.parametrize("problem", PLANAR.values(), ids=PLANAR)
def test_the_closed_form_agrees_with_a_solve_for_the_best_partner(problem, name):
    region = feasible_region(problem)
    edge = shadows_of(region).edge(name, 0.6)
    for z in edge[np.abs(edge).max(axis=1) < 20][len(edge) // 5 : -len(edge) // 5 : 40]:
        pair = best_pair(problem, z, name)
        assert max(np.abs(part).max(initial=0) for part in problem.residuals(pair)) < 1e-8
        found = measure(name, problem.cone.pair_eigenvalues(pair.x, pair.s))
        assert found == pytest.approx(least_beta(region, z[None], name)[0], abs=2e-3)


@pytest.mark.parametrize("name", NESTED)
@pytest.mark.parametrize("problem", PLANAR.values(), ids=PLANAR)
def test_the_drawn_polygon_is_the_shadow_at_every_zoom(problem, name):
    region, rng = feasible_region(problem), np.random.default_rng(0)
    shadows = shadows_of(region)
    anchors = shadows.path.points[shadows.path.mus < 100 * shadows.path.natural_mu]
    anchors = np.r_[anchors[:-8], shadows.path.points[[0] * 20 * shadows.path.is_bounded]].repeat(8, axis=0)
    rays = (rng.standard_normal((len(anchors), 1, 2)) @ region.dikin_axes(anchors))[:, 0]
    points = anchors + rays * (np.minimum(region.reach(anchors, rays), 2) * rng.uniform(0, 0.97, len(rays)))[:, None]
    truth = least_beta(region, points, name)
    for beta in (0.1, 0.5, 0.9):
        edge = shadows.edge(name, beta)
        assert_allclose(least_beta(region, edge, name), beta, atol=0.012)
        clear = np.abs(truth - beta) > 0.025
        assert np.array_equal(is_inside(edge, points[clear]), truth[clear] < beta)


@pytest.mark.parametrize("name", NESTED)
@pytest.mark.parametrize("problem", [*PLANAR.values(), ipm.example("segment")], ids=[*PLANAR, "segment"])
def test_every_iterate_lies_in_its_shadow(problem, name):
    trace = ipm.solve(problem, "long-step", neighborhood=name, beta=0.7, tolerance=1e-6)
    for dual, region in enumerate((feasible_region(problem), dual_region(problem))):
        if region.dimension <= 3 or name == "frobenius":
            z = np.array([variables_of(problem, it.estimate, dual)[region.free] for it in trace.iterates])
            assert np.all(least_beta(region, z, name) <= [it.measures[name] + 1e-5 for it in trace.iterates])


@pytest.mark.parametrize("name", ["polytope", "elliptope", "ice-cream"])
def test_the_tube_lies_on_the_edge_of_the_shadow(name):
    region = feasible_region(ipm.example(name))
    assert_allclose(least_beta(region, shadows_of(region).edge("frobenius", 0.5), "frobenius"), 0.5, atol=0.01)


SPATIAL = {name: ipm.example(name) for name in ("polytope", "klee-minty-3", "elliptope", "ice-cream")}
SPATIAL |= {
    "many faces": ipm.standard_form(random_lp(3, 30, 0)),
    "unbounded": ipm.parse("min x + 2y + z\nx, y, z >= 0\nx + y + z >= 1"),
    "aimless": ipm.parse("min 0\nx, y, z >= 0\nx + y + z <= 1\nx <= 0.5"),
}


@pytest.mark.parametrize("name", ["infinity", "minus_infinity"])
@pytest.mark.parametrize("problem", SPATIAL.values(), ids=SPATIAL)
def test_in_space_the_search_agrees_with_a_solve_for_the_best_partner(problem, name):
    region, rng = feasible_region(problem), np.random.default_rng(1)
    ways = rng.standard_normal((8, 3))
    points = region.interior_point + ways * (0.7 * np.minimum(region.reach(region.interior_point, ways), 1))[:, None]
    pairs = [best_pair(problem, z, name) for z in points]
    truth = [measure(name, problem.cone.pair_eigenvalues(each.x, each.s)) for each in pairs]
    assert_allclose(np.minimum(least_beta(region, points, name), 0.99), np.minimum(truth, 0.99), atol=2e-3)
