"""The course: one lesson at a time, with the list of them in the sidebar."""

from dataclasses import asdict
from functools import partial

import streamlit as st

from ..course.loading import GLOSSARY, load_course
from ..course.parts import Derivation, Figure, Lesson, Prose, Question
from ..settings.links import to_link
from .component import add_styles, mount
from .progress import WON, Progress
from .widgets import reporting


def lessons_page() -> None:
    add_styles("reading")
    found = load_course()
    names = list(found.lessons)
    with st.sidebar:
        progress = Progress(st.query_params.get("lesson", ""))
    wanted = st.query_params.get("lesson", names[0])
    lesson = found.lessons.get(wanted, found.lessons[names[0]])
    with st.container():
        if wanted not in names:
            st.warning("There is no lesson of that name, so this is the first one.")
        for mistake in found.mistakes:
            st.error("A lesson could not be loaded.")
            st.text(mistake)
    with st.sidebar:
        _contents(list(found.lessons.values()), lesson, progress)
        shows_all = st.toggle("Show everything", help="For a lecture: nothing waits for a prediction.")
    with st.container(key=f"lesson-{lesson.name}"):
        _lesson(lesson, progress, shows_all)
    with st.container(horizontal=True):
        for following in names[names.index(lesson.name) + 1 :][:1]:
            st.button(f"Next: {found.lessons[following].title}", type="primary", on_click=_open, args=(following,))
        st.button("Forget my answers to this lesson", on_click=progress.forget, args=(lesson,))


def _contents(lessons: list[Lesson], shown: Lesson, progress: Progress) -> None:
    for number, lesson in enumerate(lessons, 1):
        label = f"{number}\\. {lesson.title}{' ✓' if progress.is_finished(lesson) else ''}"
        label = f"**{label}**" if lesson is shown else label
        st.button(label, type="tertiary", on_click=_open, args=(lesson.name,))


def _open(name: str) -> None:
    st.query_params["lesson"] = name


def _lesson(lesson: Lesson, progress: Progress, shows_all: bool) -> None:
    st.title(lesson.title, anchor=False)
    is_waiting = False
    for part in lesson.parts:
        is_waiting = is_waiting and not (isinstance(part, Prose) and part.opens_section)
        place = st.container()  # each part keeps its place on the page, so showing one does not reload the figures
        if is_waiting:
            continue
        with place:
            match part:
                case Prose():
                    st.markdown(part.markdown)
                case Derivation():
                    st.expander(part.title).markdown(part.markdown)
                case Question():
                    is_waiting = not _question(lesson, part, progress) and not shows_all
                case Figure():
                    _figure(lesson, part, progress)


def _question(lesson: Lesson, question: Question, progress: Progress) -> bool:
    """Return whether it has been answered."""
    key, choices = progress.key_for(lesson, question), {choice.text: choice for choice in question.choices}
    chosen = choices.get(progress.answer(lesson, question))
    with st.container(border=True):
        st.markdown(f"**Predict.** {question.prompt}")
        st.radio(
            "Your prediction",
            list(choices),
            index=question.choices.index(chosen) if chosen else None,
            label_visibility="collapsed",
            width="stretch",
            **reporting(key, chosen.text if chosen else "", partial(progress.record, lesson, question)),
        )
        if chosen is None:
            st.caption("Choose one to see what happens.")
        elif chosen.is_right:
            st.success(f"**Yes.** {chosen.explanation}")
        else:
            st.warning(f"**No.** {chosen.explanation}")
    return chosen is not None


def _figure(lesson: Lesson, figure: Figure, progress: Progress) -> None:
    if figure.task:
        is_won = progress.answer(lesson, figure) == WON
        st.info(f"**Challenge{', won ✓' if is_won else ''}.** {figure.task}")
    data = {
        "link": to_link(figure.settings),
        "framing": asdict(figure.framing),
        "solution": figure.solution and to_link(figure.solution),
    }
    key = f"figure-{lesson.name}-{figure.name}".replace("__", "-")
    mount("figure", "lessons", key, data, on_won_change=lambda: progress.record(lesson, figure, WON))
    if figure.caption:
        st.caption(figure.caption)


def glossary_page() -> None:
    add_styles("reading")
    st.markdown(GLOSSARY.read_text("utf-8"))
