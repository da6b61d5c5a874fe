"""What must hold of every lesson."""

import json
from dataclasses import replace

import pytest

from ipm.app.course.loading import load_course
from ipm.app.course.parts import Figure, Question
from ipm.app.gestures.edits import changed
from ipm.app.lab import Lab
from ipm.app.server.service import Request, answer
from ipm.app.settings.links import to_link

LESSONS = load_course().lessons
FIGURES = {f"{lesson.name}/{name}": figure for lesson in LESSONS.values() for name, figure in lesson.figures.items()}
CHALLENGES = {name: figure for name, figure in FIGURES.items() if figure.task}


def scene_after(figure, change=None):
    reply = json.loads(answer(Request(to_link(figure.settings), change or {}, figure.framing)))
    assert "scene" in reply, (change, reply)
    return reply["scene"]


def is_won(figure, settings):
    return all(goal.judge(Lab.of(settings))["met"] for goal in figure.framing.parsed_goals)


def test_the_whole_course_loads():
    assert load_course().mistakes == []
    assert [int(name[:2]) for name in LESSONS] == list(range(1, 17))


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_asks_shows_and_ends_with_a_challenge(name):
    lesson = LESSONS[name]
    assert "?" in lesson.parts[0].markdown
    assert sum(isinstance(part, Question) for part in lesson.parts) >= 2
    assert len(lesson.figures) >= 3
    assert [part for part in lesson.parts if isinstance(part, Figure | Question)][-1].task


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_draws_every_view_and_offers_its_controls(name):
    figure = FIGURES[name]
    scene = scene_after(figure)
    assert not [panel["id"] for panel in scene["panels"] if "absent" in panel["html"]]
    offered = {control["name"].split(":")[0] for control in scene["controls"]}
    offered |= {handle.get("field") for panel in scene["panels"] for handle in panel["handles"]}
    assert set(figure.framing.controls) <= offered
    assert len(figure.framing.controls) + bool(figure.framing.options) <= 2


@pytest.mark.parametrize("name", FIGURES)
def test_every_option_of_a_figure_works(name):
    figure = FIGURES[name]
    for control in scene_after(figure)["controls"]:
        if control["name"] == "option":
            assert control["value"] is not None, "the figure should open on one of its options"
            for option in control["options"]:
                assert scene_after(figure, option["change"])["controls"][0]["value"] == option["label"]


@pytest.mark.parametrize("name", CHALLENGES)
def test_a_challenge_can_be_won_and_is_not_won_at_the_start(name):
    figure = CHALLENGES[name]
    assert not is_won(figure, figure.settings)
    assert is_won(figure, figure.solution)


@pytest.mark.parametrize("name", CHALLENGES)
def test_a_solution_needs_only_the_controls_that_the_student_has(name):
    figure = CHALLENGES[name]
    rows = [control for control in scene_after(figure)["controls"] if control["name"] == "option"]
    allowed = [*figure.framing.controls, *["moves"] * figure.settings.run.by_hand]
    change = {field: value for field, value in figure.solution.fields.items() if field in allowed}
    starts = [changed(figure.settings, option["change"]) for row in rows for option in row["options"]]
    reachable = [replace(changed(start, change), viewer=figure.solution.viewer) for start in (figure.settings, *starts)]
    assert figure.solution in reachable
