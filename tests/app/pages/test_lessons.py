"""Each lesson's page, as Streamlit builds it."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from ipm.app.course.loading import load_course
from ipm.app.course.parts import Derivation, Prose, Question
from ipm.app.settings.links import from_link

LESSONS = load_course().lessons


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_shows_every_part(name):
    page = AppTest.from_string("from ipm.app.pages.lessons import lessons_page\nlessons_page()", default_timeout=60)
    page.query_params["lesson"] = name
    page.run().toggle[0].set_value(True).run()
    lesson, shown = LESSONS[name], [each.value for each in page.main.markdown]
    assert (list(page.exception), page.title[0].value) == ([], lesson.title)
    assert all(part.markdown in shown for part in lesson.parts if isinstance(part, Prose | Derivation))
    questions = [[choice.text for choice in part.choices] for part in lesson.parts if isinstance(part, Question)]
    assert [each.options for each in page.radio] == questions
    mounted = [json.loads(each.proto.json) for each in page.main.get("bidi_component")]
    assert [from_link(each["link"]) for each in mounted] == [figure.settings for figure in lesson.figures.values()]
