"""Drawn boundaries and paths lie on the true ones."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linprog
from scipy.spatial import ConvexHull

import ipm
from ipm.geometry import dual_region, feasible_region, path_of
from ipm.geometry.barrier import analytic_center
from ipm.geometry.outline import outline, projected_outline, support_points
from ipm.geometry.region import variables_of
from ipm.geometry.solid import solid

BOX = np.full(2, -50.0), np.full(2, 50.0)


def region_of(name):
    return feasible_region(ipm.example(name))


def least_slack(region, points):
    return region.cone.eigenvalues(region.slack(points)).min(axis=1)


@pytest.mark.parametrize("name", ["textbook", "diet", "lens", "elliptope", "transport", "segment", "sturm-5.1"])
@pytest.mark.parametrize("dual", [False, True])
def test_the_drawn_path_consists_of_central_points(name, dual):
    problem = ipm.example(name)
    region = (dual_region if dual else feasible_region)(problem)
    path = path_of(region, region.interior_point)
    assert path.mus[-1] < 2e-9 * path.natural_mu or len(path.mus) == 1
    for mu, z in list(zip(np.minimum(path.mus, 1e9), path.points, strict=True))[::9]:
        assert_allclose(
            z, variables_of(problem, ipm.central_point(problem, mu), dual)[region.free], rtol=1e-5, atol=1e-6
        )


def test_the_path_begins_at_the_analytic_centre():
    assert_allclose(path_of(region_of("textbook"), np.array([0.1, 0.1])).points[0], [2 / 3, 1])


def test_a_polygon_has_exactly_its_vertices():
    assert sorted(np.round(outline(region_of("textbook"), *BOX), 9).tolist()) == [
        [0, 0],
        [0, 2],
        [1, 0],
        [1, 2],
        [2, 1],
    ]
    assert len(outline(region_of("infeasible"), *BOX)) == 0
    assert {tuple(corner) for corner in np.round(outline(region_of("no-interior"), *BOX), 9)} == {(0, 2), (2, 0)}


def test_a_curve_lies_on_the_boundary_and_is_fine_near_the_optimum():
    optimum = -np.array([1, 2]) / np.sqrt(5)
    points = outline(region_of("disc-matrix"), *BOX, focus=optimum)
    assert_allclose(np.linalg.norm(points, axis=1), 1, atol=1e-12)
    middles = (points + np.roll(points, 1, axis=0)) / 2
    assert np.all(1 - np.linalg.norm(middles, axis=1) < 1e-3 * np.linalg.norm(middles - optimum, axis=1) + 1e-10)


def test_the_corners_of_a_curved_set_are_found():
    assert np.linalg.norm(outline(region_of("lens"), *BOX) - [0, np.sqrt(3)], axis=1).min() < 2e-3


@pytest.mark.parametrize(
    ("name", "volume"),
    [("elliptope", np.pi**2 / 2), ("ice-cream", np.pi / 3), ("hermitian", 4 * np.pi / 3), ("klee-minty-3", 4 / 9)],
)
def test_a_solid_has_its_vertices_on_the_boundary_and_the_right_volume(name, volume):
    region = region_of(name)
    shape = solid(region, region.interior_point)
    assert_allclose(least_slack(region, np.vstack([shape.vertices, *shape.lines])), 0, atol=1e-9)
    assert np.linalg.det(shape.vertices[shape.triangles]).sum() / 6 == pytest.approx(volume, rel=0.01)


def test_the_elliptope_has_its_four_corners():
    region = region_of("elliptope")
    vertices = solid(region, np.zeros(3)).vertices
    for corner in [(1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1)]:
        assert np.linalg.norm(vertices - corner, axis=1).min() < 1e-4


def test_a_projection_reaches_as_far_as_the_set_in_every_direction():
    region = region_of("transport")
    axes = region.lift[:, [0, 4]]
    polygon = projected_outline(region, axes, region.interior_point)
    assert ConvexHull(polygon).volume > 1
    for direction in np.random.default_rng(0).standard_normal((30, 2)):
        farthest = -linprog(-axes @ direction, -region.directions.T, region.constant, bounds=(None, None)).fun
        assert (polygon @ direction).max() == pytest.approx(farthest, abs=1e-3)


def test_the_farthest_point_is_found_beside_a_sharp_tip():
    """The cones say t^4 <= x s^3. Newton's method crawls there if the objective is turned up too soon."""
    cones = "norm(2g, x - s) <= x + s; norm(2h, 0) <= 2s; norm(2t, g - h) <= g + h"
    region = feasible_region(ipm.parse(f"max 0x + t; x + s <= 4; {cones}"))
    angles, x = np.linspace(-0.5, 0.5, 21), np.linspace(0, 4, 100_001)
    ways, axes = np.c_[np.cos(angles), np.abs(np.sin(angles))], region.lift[:, :2]
    found = support_points(region, ways @ axes.T, analytic_center(region, region.interior_point)) @ axes
    farthest = (ways @ [x, (x * (4 - x) ** 3) ** 0.25]).max(axis=1)
    assert len(found) == len(ways) and (found * ways).sum(axis=1) == pytest.approx(farthest, abs=1e-4)


def test_the_norm_of_one_variable_bounds_a_polygon_and_a_polytope():
    flat, spatial = (
        feasible_region(ipm.parse(f"min y + 0x{more}; norm(x) <= y; y <= 1")) for more in ("", " + 0z; norm(z) <= 1")
    )
    corners = outline(flat, np.full(2, -9.0), np.full(2, 9.0))
    assert set(map(tuple, corners.round(9))) == {(0, 0), (1, 1), (1, -1)}
    vertices = solid(spatial, np.array([0.5, 0, 0])).vertices
    assert set(map(tuple, vertices.round(9))) == {(y, x, z) for y, x in ((0, 0), (1, 1), (1, -1)) for z in (1, -1)}
