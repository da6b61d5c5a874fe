"""The course, as a student takes it."""

import json
import re

from playwright.sync_api import expect

from ipm.app.course.loading import load_course
from ipm.app.course.parts import Derivation, Figure, Question

from support import ROOT

LESSONS = load_course().lessons
# The page's text outside typeset formulas and code.
PROSE = """main => {
    const copy = main.cloneNode(true);
    copy.querySelectorAll(".katex, pre, code, style, .ipm-stage").forEach(node => node.remove());
    return copy.textContent;
}"""
OWN = """# My own

```question
Ready?
- [ ] Not yet
  Take your time.
- [x] Quite ready
  Good.
```
```challenge
task: Halve the gap.
hand: on
views: gap
goal: gap <= 25.1
solution: moves=0.5:1
```
"""


def assert_typeset(user, heading):
    page, main = user.page, "document.querySelector('[data-testid=stMain]')"
    page.wait_for_function(f"[...document.querySelectorAll('h1, h2')].some(each => each.textContent === '{heading}')")
    user.settle()
    page.wait_for_function(f"{main}.querySelector('.katex') && !/[$\\\\]/.test(({PROSE})({main}))")
    assert page.evaluate("document.querySelectorAll('.katex-error, [data-testid=stException]').length") == 0


def markdown_of(part):
    """A part's words, in the kind of place where its lesson has them. What is hidden at first becomes prose."""
    if isinstance(part, Question):
        choices = "".join(f"- [x] {choice.text}\n  Yes.\n" for choice in part.choices)
        return [f"```question\n{part.prompt}\n{choices}```", *(choice.explanation for choice in part.choices)]
    if isinstance(part, Derivation):
        return [f"```derivation {part.title}\nFolded.\n```", part.markdown]
    return [part.task, part.caption] if isinstance(part, Figure) else [part.markdown]


def test_every_formula_of_the_course_is_typeset(user, own_lessons):
    """On one page, without the figures. `tests/app/pages/test_lessons.py` builds each lesson's own."""
    texts = [text for lesson in LESSONS.values() for part in lesson.parts for text in markdown_of(part)]
    sections = [f"## Next\n\n{text}" for text in texts if re.search(r"[$\\]", text)]  # a question hides only its own
    (own_lessons / "all.md").write_text("\n\n".join(["# All", *sections, "## The end"]), "utf-8")
    user.page.goto(user.base + "lessons?lesson=own-all")
    user.page.add_style_tag(content=".st-key-lesson-own-all { display: none !important }")  # layout would take long
    assert_typeset(user, "The end")
    assert user.page.locator("[role=radiogroup]").count() == sum("```question" in each for each in sections)


def test_every_formula_of_the_glossary_is_typeset(user):
    user.page.goto(user.base + "glossary")
    assert_typeset(user, "Glossary")


def test_figures_load_as_they_come_into_view_and_one_in_space_gives_its_context_back(user):
    lesson = LESSONS["09-cones"]
    user.page.goto(f"{user.base}lessons?lesson={lesson.name}")
    user.page.get_by_text("Show everything").click()
    figures = user.page.locator(".ipm-figure")
    expect(figures).to_have_count(len(lesson.figures))
    user.settle()
    assert figures.last.locator(".ipm-stage").count() == 0
    in_space = []
    for figure in figures.all():
        figure.scroll_into_view_if_needed()
        expect(figure.get_by_role("link", name="Open in the Lab")).to_have_attribute("href", re.compile(r"/\?v=1"))
        in_space += [figure] * figure.locator(".gl-container canvas").count()
    assert user.serious_findings(".ipm-figure") == []
    user.page.locator("h1").scroll_into_view_if_needed()
    expect(in_space[-1].locator(".ipm-stage")).to_have_count(0)

    following = LESSONS["10-directions"]
    user.page.get_by_test_id("stSidebar").get_by_role("button", name=following.title).click()
    expect(user.page.locator("h1")).to_have_text(following.title)
    expect(figures).to_have_count(len(following.figures))


def test_progress_of_format_1_opens_and_is_kept_whole(user):
    stored = (ROOT / "tests" / "released" / "progress-1.json").read_text("utf-8")
    user.page.goto(user.base + "_stcore/health")
    user.page.evaluate("record => localStorage.setItem('central-path-lab.progress', record)", stored)
    user.page.goto(user.base + "lessons?lesson=01-barriers")
    expect(user.page.get_by_test_id("stSidebar").get_by_text("✓")).to_have_count(16)
    expect(user.page.get_by_text("won ✓")).to_be_attached()
    questions = [part for part in LESSONS["01-barriers"].parts if isinstance(part, Question)]
    expect(user.page.get_by_text("Yes.", exact=True)).to_have_count(len(questions))
    assert json.loads(user.page.evaluate("localStorage.getItem('central-path-lab.progress')")) == json.loads(stored)


def test_an_instructors_lesson_asks_first_judges_the_run_and_remembers(user, own_lessons):
    (own_lessons / "mine.md").write_text(OWN)
    (own_lessons / "broken.md").write_text("# Broken\n```figure\nbeta: 7\n```")
    page = user.page
    page.goto(user.base + "lessons?lesson=own-mine")
    expect(page.get_by_text("broken.md, line 3")).to_be_visible()
    expect(page.get_by_text("Choose one to see")).to_be_visible()
    assert page.locator(".ipm-figure").count() == 0
    page.get_by_text("Not yet").click()
    expect(page.get_by_text("Take your time.")).to_be_visible()

    page.locator(".ipm-figure").scroll_into_view_if_needed()
    user.press("Show a solution")
    expect(page.locator(".goals")).to_contain_text("All goals met")
    user.press("Reset")
    expect(page.locator(".goals")).not_to_contain_text("All goals met")
    assert page.get_by_text("won ✓").count() == 0
    user.press("Take step")
    expect(page.get_by_text("won ✓")).to_be_visible()

    page.wait_for_function("localStorage.getItem('central-path-lab.progress').includes('won')")
    page.reload()
    expect(page.get_by_text("won ✓")).to_be_visible()
    expect(page.get_by_role("button", name="My own ✓")).to_be_visible()
    user.press("Forget my answers to this lesson")
    expect(page.get_by_text("Choose one to see")).to_be_visible()
