"""The feasible region and the dual region: the set, its walls, the path, the objective and the run."""

from itertools import combinations

import numpy as np
import pytest
from scipy.spatial import ConvexHull

import ipm

from scenes import near, numbers, picture, points_of, rounded, the
from truth import centre, least_slack, linear_rows, newton_step, slacks

PLANES = ["textbook", "production", "diet", "spectrahedron", "lens", "disc-matrix"]
SPACES = ["polytope", "elliptope", "ice-cream"]
SLAB = "min x + 3y\n0 <= x <= 40\n0 <= y <= 1\nx + 20y <= 50"  # its axes have different scales
LIFTED = "max 2x + y + w\nx + y + w = 4\nx, y, w >= 0\nx <= 3"


def improvement(problem):
    model = problem.origin.model
    return model.objective if model.maximize else -model.objective


def unit(vector):
    return vector / np.linalg.norm(vector)


def barrier_slope(problem, z):
    """The gradient of the sum of the logarithms of the slacks' eigenvalues."""
    inequalities = problem.origin.model.inequalities
    return sum(each.cone.power(each.slack(z), -1) @ each.coefficients for each in inequalities)


@pytest.mark.parametrize("example", PLANES + SPACES)
def test_the_run_is_drawn_through_its_iterates_on_axes_that_bear_their_names(example):
    region = picture("region", example=example)
    assert region.titles == list(region.problem.variable_names)
    frames, iterates = ([each.z for each in points] for points in (region.moments, region.iterates))
    assert region.points("iterates") == near(frames)
    assert region.mark("iterates").over(region.moments) == near(frames)
    assert region.points("dots of iterates") == near(iterates)
    assert region.curve("dots of iterates")["customdata"].tolist() == list(range(len(iterates)))
    assert region.shows(iterates)


@pytest.mark.parametrize(
    ("example", "place"), [("textbook", "%{x:.4g}, %{y:.4g}"), ("polytope", "%{x:.4g}, %{y:.4g}, %{z:.4g}")]
)
def test_hovering_over_an_iterate_gives_its_number_and_its_coordinates_in_order(example, place):
    template = picture("region", example=example).curve("dots of iterates")["hovertemplate"]
    assert template == f"iterate %{{customdata}}: {place}<extra></extra>"


@pytest.mark.parametrize("example", PLANES + SPACES)
def test_on_the_path_the_barrier_balances_the_objective_and_it_ends_at_the_optimum(example):
    region = picture("region", example=example)
    path, problem = region.points("central path"), region.problem
    slopes = np.array([barrier_slope(problem, z) for z in path[5:-25:4]])
    assert np.array(list(map(unit, slopes))) == near([unit(-improvement(problem))] * len(slopes), abs=1e-5)
    assert np.all(np.diff(path @ improvement(problem)) > 0)
    assert path[-1] == near(list(ipm.solve(problem).variables.values()), abs=1e-3)
    assert path[0] @ improvement(problem) <= region.iterates[0].z @ improvement(problem)


@pytest.mark.parametrize("example", PLANES + SPACES)
def test_the_marks_on_the_path_are_the_centres_that_they_name(example):
    region = picture("region", example=example)
    for text, place in region.labels("marks of μ"):
        assert place == near(centre(region.problem, *numbers(text, "μ = {}")), abs=1e-6)
    if example == "diet":
        assert "analytic centre" not in region.names
    else:
        assert barrier_slope(region.problem, *region.points("analytic centre")) == near(0, abs=1e-6)


@pytest.mark.parametrize("example", [each for each in PLANES if each != "diet"])
def test_the_outline_is_the_whole_boundary(example):
    region = picture("region", example=example)
    corners = region.points("outline")
    assert region.points("set") == near(corners)
    assert corners[0] == near(corners[-1])
    assert [least_slack(region.problem, z) for z in corners] == near(0)
    assert max(least_slack(region.problem, z) for z in (corners[1:] + corners[:-1]) / 2) < 5e-3
    assert region.shows(corners)


def test_an_unbounded_set_runs_off_the_picture():
    region = picture("region", example="diet")
    assert np.all(region.points("set").max(axis=0) > 10 * region.box[1])
    assert region.shows([(0, 6), (1.4, 1.8), (5, 0)])


@pytest.mark.parametrize(("example", "axes"), [("transport", (1, 2)), ("transport", (5, 3)), ("random-sdp", (4, 1))])
def test_a_projection_shows_the_chosen_variables_and_reaches_as_far_as_the_set(example, axes):
    size = {"variables": 4} if example == "random-sdp" else {}
    region, shown = picture("region", example=example, axes="{},{}".format(*axes), **size), np.array(axes) - 1
    model = region.problem.origin.model
    assert region.titles == [model.variables[k] for k in shown]
    assert region.points("dots of iterates") == near([each.z[shown] for each in region.iterates])
    assert numbers(region.note, "A projection from {} dimensions") == [len(model.variables)]
    for angle in np.linspace(0.1, 6, 5):
        way = np.zeros(len(model.variables))
        way[shown] = np.cos(angle), np.sin(angle)
        farthest = ipm.solve(ipm.standard_form(ipm.Model(model.variables, way, model.constraints, maximize=True)))
        assert (region.points("set") @ way[shown]).max() == pytest.approx(farthest.objective, abs=5e-3)


def test_a_segment_is_drawn_between_its_ends_and_a_single_variable_along_a_line():
    assert sorted(picture("region", example="segment").points("ends").round(9).tolist()) == [[0, 1], [1, 0]]
    line = picture("region", text="max x\n1 <= x <= 3")
    assert line.points("ends") == near([(1, 0), (3, 0)])
    assert line.points("dots of iterates") == near([(*each.z, 0) for each in line.iterates])


def test_with_an_equation_the_first_variables_are_drawn_and_the_note_says_so():
    region = picture("region", text=LIFTED)
    assert region.titles == ["x", "y"]
    assert region.note.startswith("The other variables follow from the equations.")
    assert {tuple(each) for each in region.points("set").round(9)} == {(0, 0), (3, 0), (3, 1), (0, 4)}
    assert unit(np.diff(region.mark("better").at(0), axis=0)[0]) == near([1, 0])  # the objective is x + 4


@pytest.mark.parametrize("example", SPACES)
def test_each_face_lies_on_the_constraint_that_it_names_and_together_they_close_the_set(example):
    region, area = picture("region", example=example), 0.0
    for face in region.curves("face"):
        name, corners = region.problem.constraint_names[face["meta"]], points_of(face)
        assert face["text"] == name.replace(">", "&gt;")
        assert [slacks(region.problem, z)[name] for z in corners[::7]] == near(0, abs=1e-4)
        a, b, c = (corners[face[each]] for each in "ijk")
        area += np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2
    everything = np.vstack([points_of(face) for face in region.curves("face")])
    assert area == pytest.approx(ConvexHull(everything).area, rel=0.01)
    assert region.shows(everything)
    assert max(abs(least_slack(region.problem, z)) for z in region.points("edges")[::5]) < 1e-6


def test_a_polytope_has_all_its_vertices_even_with_too_many_faces_to_name():
    region = picture("region", example="random-lp", variables=3, inequalities=60)
    rows, constants = linear_rows(region.problem)
    chosen = np.array(list(combinations(range(60), 3)))
    chosen = chosen[np.abs(np.linalg.det(rows[chosen])) > 1e-9]
    crossings = np.linalg.solve(rows[chosen], -constants[chosen, None])[..., 0]
    vertices = crossings[(constants + crossings @ rows.T).min(axis=1) > -1e-9]
    assert ConvexHull(region.points("face")).volume == pytest.approx(ConvexHull(vertices).volume)


@pytest.mark.parametrize("fields", [*({"example": each} for each in [*PLANES, "infeasible"]), {"text": SLAB}], ids=str)
def test_each_wall_is_where_its_slack_is_zero_and_its_name_stands_just_outside_it(fields):
    region = picture("region", **fields)
    problem, size = region.problem, np.ptp(region.box, axis=0)
    walls = region.handles("constraint")
    assert [each["owner"] for each in walls] == list(range(len(problem.constraint_names)))
    for wall, line, (text, place) in zip(
        walls, region.pieces("walls"), region.labels("names of the walls"), strict=True
    ):
        name = problem.constraint_names[wall["owner"]]
        assert (wall["label"], text) == (name, "matrix ⪰ 0" if "[[" in name else name)
        assert wall["points"] == near(line)
        assert [slacks(problem, z)[name] for z in line] == near(0, abs=1e-6)
        assert len(line) > 2 or not any(map(region.shows, line)), "a straight wall crosses the whole picture"
        around = place + 0.03 * size * np.array([(1, 0), (-1, 0), (0, 1), (0, -1)])
        assert slacks(problem, place)[name] < 0 < max(slacks(problem, z)[name] for z in around)
        assert region.shows(place)


def test_a_walls_name_runs_away_from_the_set():
    region = picture("region")
    names = region.curve("names of the walls")
    assert dict(zip(names["text"], names["textposition"], strict=True)) == {
        "x1 + x2 ≤ 3": "top right",
        "x1 - x2 ≤ 1": "bottom right",
        "x2 ≤ 2": "top center",
        "x1 ≥ 0": "middle left",
        "x2 ≥ 0": "bottom center",
    }


def test_copies_of_a_wall_are_counted():
    assert "copy1 ×7" in dict(picture("region", example="redundant", copies=7).labels("names of the walls"))


def test_without_an_interior_arrows_point_to_the_allowed_sides_and_the_contradiction_stands_out():
    region = picture("region", example="infeasible", start="embedding", method="mehrotra")
    colors = {}
    for name in region.problem.constraint_names:
        foot, tip = (slacks(region.problem, z)[name] for z in region.mark(f"allowed by {name}").at(0))
        assert abs(foot) < 1e-9 < tip
        assert [slacks(region.problem, z)[name] for z in region.points(f"wall {name}")] == near([0, 0], abs=1e-9)
        colors[name] = region.curve(f"wall {name}")["line"]["color"]
    assert {name for name in colors if colors[name] == colors["demand"]} == set(region.trace.certificate.weights)
    assert region.note == "No point is strictly feasible."


def test_a_wall_that_takes_no_part_in_the_contradiction_does_not_stand_out():
    region = picture("region", text="min y\nlow: x <= 1\nhigh: x >= 2\nfloor: y >= 0", start="embedding")
    low, high, floor = (region.curve(f"wall {name}")["line"] for name in ("low", "high", "floor"))
    assert low == high
    assert floor["width"] < low["width"]


@pytest.mark.parametrize("fields", [*({"example": each} for each in PLANES + SPACES), {"text": SLAB}], ids=str)
def test_the_arrow_points_the_improving_way_across_a_level_line(fields):
    region = picture("region", **fields)
    (foot, tip), better = region.mark("better").at(0), improvement(region.problem)
    assert unit(tip - foot) == near(unit(better))
    assert region.shows([foot, tip])
    if len(foot) == 2:
        assert region.points("level") @ better == near([foot @ better] * 2)
        assert np.ptp(region.points("level"), axis=0).any()
        assert the(region.handles("objective"), "objective")["points"] == near([foot, tip])
        assert the(region.handles("start"), "start")["points"] == near([region.iterates[0].z])


def test_the_improving_ray_starts_inside_stays_feasible_and_improves():
    region = picture("region", example="unbounded", start="embedding", method="mehrotra")
    foot, tip = region.mark("improving ray").at(0)
    assert min(least_slack(region.problem, z) for z in (foot, foot + 1e6 * (tip - foot))) > 0
    assert (tip - foot) @ improvement(region.problem) > 0
    assert unit(tip - foot) == near(unit(np.array(list(region.trace.certificate.weights.values()))))
    assert region.shows([foot, tip])
    assert "improving ray" not in picture("dual", example="unbounded", start="embedding", method="mehrotra").names


def test_the_axes_have_equal_scales_unless_the_set_is_too_thin_for_them():
    assert ["scaleanchor" in picture("region", **each).axes[1] for each in ({}, {"text": SLAB})] == [True, False]
    cone, thin = picture("region", example="ice-cream"), picture("region", text=SLAB + "\n0 <= w <= 1")
    sides, cube = (list(each.panel["layout"]["scene"]["aspectratio"].values()) for each in (cone, thin))
    assert (sides, cube) == (near(np.ptp(cone.box, axis=0) / np.ptp(cone.box, axis=0).max()), [1, 1, 1])


def test_pinned_runs_are_drawn_under_the_words_that_set_them_apart():
    region = picture("region", beta=0.3, pin1="beta=0.8 tolerance=1e-3", pin2="method=mehrotra tolerance=1e-3")
    labels = ["Predictor–corrector, β = 0.3", "Predictor–corrector, β = 0.8", "Mehrotra"]
    for label, trace in zip(labels, [region.trace, *region.pins], strict=True):
        iterates = [region.problem.variables_at(each.x, each.y) for each in trace.iterates]
        assert label in region.legend
        assert region.points(f"dots of {label}") == near(iterates)
        assert [region.mark(label).at(k)[0] for k in range(len(iterates))] == near(iterates)
        assert region.mark(label).sent["color"] == region.curve(label)["line"]["color"]
    assert len({region.curve(label)["line"]["color"] for label in labels}) == 3
    assert region.sent["steps"] == max(len(trace.steps) for trace in (region.trace, *region.pins))


def test_a_step_by_hand_is_drawn_to_where_it_would_land_or_to_a_cross_at_the_boundary():
    region = picture("region", hand="on", moves="0.5:1", trial_sigma=0.2, trial_t=0.7)
    end = newton_step(region.trace, 1, 0.2, 0.7).z
    assert region.points("trial")[[0, -1]] == near([region.iterates[1].z, end])
    assert region.points("end of the trial") == near([end])
    assert region.curve("end of the trial")["marker"]["symbol"] == "circle-open"
    refused = picture("region", hand="on", trial_sigma=0, trial_t=1)
    assert refused.curve("end of the trial")["marker"]["symbol"] == "x"


@pytest.mark.parametrize(("example", "deepest"), [("production", -6), ("polytope", -2.5)])
def test_follow_keeps_the_iterate_and_the_optimum_in_view_as_it_zooms(example, deepest):
    region = picture("region", example=example, method="long-step", tolerance=1e-8)
    windows, frames = region.panel["windows"], np.array([each.z for each in region.moments])
    middles, halves = windows["rows"][:, :-1], np.array(windows["half"]) * 10 ** windows["rows"][:, -1:]
    assert windows["samples"] == region.samples
    assert np.all(np.abs(frames - middles) <= halves) and np.all(np.abs(frames[-1] - middles) <= halves)
    assert np.all(np.diff(halves, axis=0) <= 0) and windows["rows"][-1, -1] < deepest
    assert 2 * np.array(windows["half"]) == near(np.ptp(region.box, axis=0), rel=0.3)


@pytest.mark.parametrize(
    ("example", "shape"), [("production", "A bounded set"), ("diet", "An unbounded set"), ("no-interior", "A set with")]
)
def test_the_text_alternative_tells_the_shape_and_both_ends_of_the_run(example, shape):
    region = picture("region", example=example, start="embedding")
    assert region.alt.startswith(shape)
    told = numbers(region.alt, f"goes from ({{}}, {{}}) to ({{}}, {{}}) in {len(region.trace.steps)} steps")
    assert told == rounded([*region.iterates[0].z, *region.iterates[-1].z])


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({}, "A shadow: points with some partner"),
        ({"example": "polytope", "layers": "frobenius"}, "A shadow: points with some partner"),
        ({"start": "embedding"}, "this run follows the path of an enlarged one"),
        ({"method": "central-region"}, "the shadow of the central region itself"),
        ({"example": "unbounded", "start": "embedding"}, "There is no central path."),
        ({"text": "min x + 0y\nx >= 0"}, "The set contains a whole line."),
    ],
    ids=str,
)
def test_the_note_says_what_the_picture_leaves_out(fields, words):
    assert words in picture("region", **fields).note


@pytest.mark.parametrize("example", ["production", "lens", "polytope"])
def test_a_constraint_that_is_pointed_at_elsewhere_lights_its_wall_or_its_face(example):
    region = picture("region", example=example)
    for owner, name in enumerate(region.problem.constraint_names):
        assert [slacks(region.problem, z)[name] for z in region.mark("lit", owner).at(0)] == near(0, abs=1e-5)


def test_the_other_places_for_a_walls_name_are_on_its_own_side_of_the_set():
    region = picture("region")
    meta = region.curve("names of the walls")["meta"]
    for owner, places in zip(meta["owners"], meta["others"], strict=True):
        assert [slacks(region.problem, z)[region.problem.constraint_names[owner]] for z in places] == near(0)
        assert [least_slack(region.problem, z) for z in places] == near(0, abs=1e-6)
