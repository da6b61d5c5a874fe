"""A view as a Plotly figure. Its numbers are compared with the trace's own vectors."""

import numpy as np
import plotly.graph_objects as go
import pytest

import ipm
from ipm.app import figure
from ipm.app.lab.problems import problem_of
from ipm.app.settings import Source
from ipm.app.settings.vocabulary import VIEWS

from scenes import near, number, plain, points_of

EXAMPLE_FOR = {
    "cones": "triangle",
    "ellipses": "disc-matrix",
    "application": "max-cut",
    "limit": "optimal-edge",
    "line": "sturm-4.3",
    "newton": "triangle",
}


@pytest.fixture(scope="module")
def trace():
    return ipm.solve("production", "long-step", tolerance=1e-4, mu0=30, sigma=0.3)


def named(drawn, name):
    (found,) = (each for each in drawn.data if plain(each.name or "") == name)
    return found


def points(drawn, name):
    return points_of(named(drawn, name).to_plotly_json())


def words(drawn):
    return "\n".join(plain(each.text.replace("<br>", "\n")) for each in drawn.layout.annotations)


@pytest.mark.parametrize("view", VIEWS)
def test_every_view_is_an_ordinary_figure(view):
    example = EXAMPLE_FOR.get(view, "production")
    start = "embedding" if view in ("tau-kappa", "estimates") else "center"
    trace = ipm.solve(problem_of(Source(example)), "long-step", start=start, tolerance=1e-2)
    drawn = figure(trace, view, example=example)
    assert isinstance(drawn, go.Figure) and (drawn.data or drawn.layout.annotations)
    assert not any(tag in drawn.to_json() for tag in ("span", "class=", "thinsp"))


def test_the_whole_run_is_drawn_or_the_run_up_to_the_playhead(trace):
    places = np.array([list(each.variables.values()) for each in trace.iterates])
    assert points(figure(trace), "passed dots of iterates") == near(places)
    early = figure(trace, at=2)
    assert points(early, "passed dots of iterates") == near(places[:3])
    assert points(early, "head of iterates") == near(places[2:3]) and "At step 2 of" in early.layout.title.subtitle.text
    (head,), move = points(figure(trace, at=2.3), "head of iterates"), places[3] - places[2]
    share = (head - places[2]) / move
    assert 0 < share[0] < 1 and share[1] == pytest.approx(share[0])


def test_pairs_are_those_of_the_moment_with_their_names_and_in_sight(trace):
    drawn, point = figure(trace, "pairs", at=5), trace.iterates[5]
    (labels,) = (each for each in drawn.data if each.text and "glazing" in each.text)
    assert labels.text == trace.problem.constraint_names
    assert np.c_[labels.x, labels.y] == near(np.c_[point.x, point.s])
    low, high = 10 ** np.array(drawn.layout.xaxis.range)
    assert low < point.x.min() < point.x.max() < high


@pytest.mark.parametrize("example", ["disc-matrix", "elliptope"])
def test_an_ellipse_or_ellipsoid_is_that_of_x(example):
    trace = ipm.solve(example, "long-step", tolerance=1e-2)
    (X,) = trace.problem.unpack(trace.iterates[1].x)
    drawn = figure(trace, "ellipses", at=1)
    (shape,) = (each for each in drawn.data if each.name == "X" and not each.showlegend)
    on_it = points_of(shape.to_plotly_json())
    on_it = on_it[np.isfinite(on_it).all(axis=1)]
    sizes = np.sum(on_it @ np.linalg.inv(X) * on_it, axis=1)
    assert sizes == near(1 if len(X) == 2 else sizes[0])  # in space it is scaled to fit


def test_a_crowded_label_moves_to_another_side():
    drawn = figure(ipm.solve("max x + y\nfirst: x <= 1\nsecond: y <= 1\nx, y >= 0", "long-step"), "pairs")
    (labels,) = (each for each in drawn.data if each.text and "first" in each.text)
    sides = dict(zip(labels.text, labels.textposition, strict=True))
    assert sides["first"] != sides["second"]  # by symmetry their dots coincide


def test_a_table_keeps_its_numbers_and_a_statement_its_words(trace):
    (table,) = figure(trace, "table").data
    columns = dict(zip((plain(each[0]) for each in table.header.values), table.cells.values, strict=True))
    assert list(map(number, columns["objective"])) == near([each.objective for each in trace.iterates])
    assert "glazing:3doors+2windows≤18" in "".join(words(figure(trace, "problem")).split())
    assert "[1 + x, y; y, 1 − x] ⪰ 0" in words(figure(ipm.solve("min x\n[[1 + x, y], [y, 1 - x]] >> 0"), "problem"))


def test_the_code_has_the_lines_of_the_step_in_bold():
    trace = ipm.solve("production", "predictor-corrector", tolerance=1e-2)
    for at, kind in ((1, "predictor:"), (2, "corrector:")):
        (listing,) = figure(trace, "source", at=at).layout.annotations
        branches = [line for line in listing.text.split("<br>") if "ctor:" in line]
        assert [kind in line for line in branches] == [line.startswith("<b>") for line in branches] != []


def test_names_stay_text():
    trace = ipm.solve('max x\n"<a href=x>y": 0 <= x <= 1', "long-step", tolerance=1e-2)
    for view in ("prices", "problem", "pairs"):
        shown = str(figure(trace, view).to_dict())
        assert "<a " not in shown and "&lt;a href" in shown


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"view": "regoin"}, "Did you mean region"),
        ({"view": "ellipses"}, "The view ellipses has no picture here"),
        ({"view": ["region", "gap"]}, "holds one view"),
        ({"pins": ["production"]}, "A trace is needed"),
        ({"at": 99}, "at is 99, but it must be a number from 0 to"),
        ({"size": 800}, "a width and a height"),
    ],
)
def test_a_mistake_is_named(trace, options, complaint):
    with pytest.raises(ipm.InputError, match=complaint):
        figure(trace, **options)
