"""The race, the sweep and the barrier's surface show their true numbers."""

import numpy as np
import pytest

from ipm.contrast import ellipsoid, ellipsoids, pdhg, simplex

import truth
from app_support import reply_to
from scenes import TOLERANCE, Scene, near, numbers, picture, plain, points_of, rounded

SWEEP = {"views": "region", "layers": "sweep"}


@pytest.mark.parametrize("example", ["klee-minty-2", "klee-minty-3", "diet", "transport"])
def test_the_racers_points_counts_and_values_are_on_the_shared_playhead(example):
    scene = Scene(example=example, views="region,race")
    region, race, problem = scene["region"], scene["race"], scene.problem
    shown, objective = [problem.variable_names.index(each) for each in region.titles], problem.origin.model.objective
    runs = {"simplex": simplex(problem, True), "ellipsoid method": ellipsoid(problem, TOLERANCE)}
    runs["PDHG"] = pdhg(problem, TOLERANCE)
    assert scene.sent["steps"] == max(map(len, runs.values())) - 1
    assert f"interior point: {len(scene.trace.steps)} steps" in race.legend
    for name, points in runs.items():
        assert [region.mark(name).at(k)[0] for k in range(len(points))] == near(points[:, shown])
        assert race.points(f"{name}: {len(points) - 1} steps")[:, 1] == near(points @ objective)
    for k in (0, 2, scene.sent["steps"]):
        values = [each[min(k, len(each) - 1)] @ objective for each in ([at.z for at in scene.iterates], *runs.values())]
        words = "interior point {}, simplex {}, ellipsoid {}, PDHG {}"
        assert numbers(plain(race.panel["readings"][k]), words) == rounded(values, 4)
        assert race.window(k)[1, 0] >= k
    for k, (middle, shape) in enumerate(list(zip(*ellipsoids(problem, TOLERANCE), strict=True))[:9]):
        center, *axes = region.mark("ellipsoid").at(k)
        assert center == near(middle[shown])
        assert np.transpose(axes) @ axes == near(shape[:, shown].T @ shape[:, shown])


def test_a_racer_is_also_a_layer_by_itself():
    region = picture("region", example="production", layers="simplex")
    assert "simplex: 2 steps" in region.legend and not region.marks("PDHG")
    assert [plain(each) for each in region.panel["readings"]] == [
        f"Objective: simplex {value}" for value in (0, 30, 36)
    ]


def test_a_racer_that_does_not_finish_says_so():
    assert "ellipsoid method: over 1,000 steps" in picture("race", example="transport", tolerance=1e-9).legend


@pytest.mark.parametrize(
    ("example", "words"),
    [("infeasible", "No point is feasible"), ("unbounded", "is unbounded"), ("lens", "curved cone")],
)
def test_where_there_is_no_race_a_sentence_says_why(example, words):
    assert words in picture("race", example=example).text
    assert words in picture("region", example=example, layers="run,pdhg").note


def test_the_klee_minty_cubes_open_on_the_race_from_the_list_too():
    for name in ("klee-minty-2", "klee-minty-3"):
        assert "views=region,race,problem" in reply_to({"example": name}, views="table")["scene"]["link"]


def gradient(problem, z):
    """Of log det slack, by differences."""

    def value(point):
        inequalities = problem.origin.model.inequalities
        return sum(np.log(truth.eigenvalues(each.cone, each.slack(point))).sum() for each in inequalities)

    return np.array([value(z + step) - value(z - step) for step in 1e-7 * np.eye(len(z))]) / 2e-7


@pytest.mark.parametrize("example", ["bend", "diet", "lens", "spectrahedron", "polytope", "elliptope"])
def test_each_path_of_the_fan_is_the_central_path_of_its_arrow(example):
    region = picture("region", example=example, **SWEEP)
    steps, found = region.sent["steps"], 0
    for k in range(0, steps + 1, 4):
        (foot, tip), path = region.mark("better").at(k), region.mark("this path").at(k)
        way = (tip - foot) / np.linalg.norm(tip - foot)
        assert numbers(region.captions[k], f"along ({', '.join(['{}'] * len(way))})") == near(way, abs=6e-3)
        assert ("no path" in region.captions[k]) == (len(path) == 0)
        if len(path):
            found += 1
            assert region.mark("paths so far").at(k)[0] == near(path[-1])
            assert 0 < truth.least_slack(region.problem, path[-1]) < 1e-3
            for z in path[[3, 9, 12]]:  # there the barrier pushes straight against the objective
                push = gradient(region.problem, z)
                assert -push / np.linalg.norm(push) == near(way, abs=2e-3)
    assert found >= 4


def test_the_objective_goes_once_round_and_the_paths_reach_every_vertex_and_edge():
    region = picture("region", example="textbook", **SWEEP)
    ways = np.diff(region.mark("better").rows, axis=1)[:, 0] @ [1, 1j]
    turns = np.angle(np.roll(ways, -1) / ways)
    assert turns.min() > 0 and turns.max() < 0.3 and turns.sum() == near(2 * np.pi)
    paths, (G, h) = np.array(region.pieces("the path of each objective")), truth.linear_rows(region.problem)
    assert paths[:, 0] - region.points("analytic centre") == near(0)
    faces = np.unique(paths[:, -1] @ G.T + h < 1e-3, axis=0)
    assert sorted(faces.sum(axis=1)) == [1] * 5 + [2] * 5


def test_in_space_the_objective_covers_the_sphere():
    ways = np.diff(picture("region", example="klee-minty-3", **SWEEP).mark("better").rows, axis=1)[:, 0]
    tries = np.random.default_rng(0).normal(size=(200, 3))
    ways, tries = (each / np.linalg.norm(each, axis=1, keepdims=True) for each in (ways, tries))
    assert (tries @ ways.T).max(axis=1).min() > np.cos(np.radians(25))


def test_beside_a_run_the_fan_stands_still_and_an_export_keeps_it():
    region = picture("region", layers="run,sweep")
    assert len(region.pieces("the path of each objective")) == 60 and not region.marks("this path")
    assert region.sent["steps"] == len(region.trace.steps)
    assert "paths so far" in reply_to(export="html", **SWEEP)["file"]


@pytest.mark.parametrize(
    ("example", "words"), [("transport", "two or three dimensions"), ("no-interior", "no interior")]
)
def test_where_there_is_no_fan_a_sentence_says_why(example, words):
    assert words in reply_to({"do": "sweep"}, example=example)["error"]
    assert words in picture("region", example=example, **SWEEP).note


@pytest.mark.parametrize(("example", "mu"), [("bend", 2), ("bend", 0.05), ("diet", 0.5), ("spectrahedron", 0.3)])
def test_the_surface_is_the_barrier_function_and_the_path_runs_through_its_minima(example, mu):
    surface = picture("surface", example=example, mu=mu)
    problem, model = surface.problem, surface.problem.origin.model

    def height(z, mu):  # up to a multiple of mu
        logs = [np.log(truth.eigenvalues(each.cone, each.slack(z))).sum() for each in model.inequalities]
        return model.sign * (model.constant + model.objective @ z) - mu * sum(logs)

    (*z, lowest), points = surface.mark("minimum").at(0)[0], points_of(surface.curve("surface"))[::37]
    constant = (lowest - height(np.array(z), mu)) / mu
    assert z == near(truth.centre(problem, mu)) and points[:, 2].min() == near(lowest)
    inside = np.array([each for each in points if truth.least_slack(problem, each[:2]) > 1e-5])
    assert len(inside) > 8 and inside[:, 2] == near([height(each[:2], mu) + mu * constant for each in inside], abs=1e-3)
    for *z, least in surface.points("the minima for all μ")[20:60:10]:
        own = np.linalg.norm(model.objective) / np.linalg.norm(gradient(problem, np.array(z)))
        assert z == near(truth.centre(problem, own), rel=1e-4) and least == near(
            height(np.array(z), own) + own * constant, rel=1e-4
        )
    assert "mu" in [each["name"] for each in surface.sent["controls"]]


def test_a_surface_needs_a_plane_and_a_path():
    assert "this region is not one" in picture("surface", example="polytope").text
    assert "no central path" in picture("surface", example="unbounded").text
