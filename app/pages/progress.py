"""A student's answers and won challenges. The browser keeps them, so there is no account."""

import streamlit as st

from ..course.parts import Figure, Lesson, Question
from ..stage import modules

WON = "won"


class Progress:
    """An answer is the text of the choice, so it survives a reordering. An empty one has been taken back."""

    def __init__(self, open_lesson: str) -> None:
        state = st.session_state
        self._given: dict[str, str] = state.setdefault("given_answers", {})
        keeper = st.components.v2.component("ipm_progress", js=modules()["progress.js"])
        data = {"given": self._given, "isLoaded": "earlier_answers" in state, "lesson": open_lesson}
        keeper(key="progress", data=data, on_answers_change=_load)
        self._earlier: dict[str, str] = state.get("earlier_answers", {})

    def answer(self, lesson: Lesson, exercise: Question | Figure) -> str:
        key = f"{lesson.name}/{exercise.name}"
        return self._given.get(key, self._earlier.get(key, ""))

    def record(self, lesson: Lesson, exercise: Question | Figure, answer: str) -> None:
        self._given[f"{lesson.name}/{exercise.name}"] = answer

    def key_for(self, lesson: Lesson, question: Question) -> str:
        """Return the key of a question's widget. A loaded or forgotten answer changes it, as `widgets.py` explains."""
        key = f"{lesson.name}/{question.name}"
        return f"question-{key}-{key in self._earlier}-{st.session_state.get('times_forgotten', 0)}"

    def is_finished(self, lesson: Lesson) -> bool:
        return bool(lesson.exercises) and all(self.answer(lesson, each) for each in lesson.exercises)

    def forget(self, lesson: Lesson) -> None:
        st.session_state.times_forgotten = st.session_state.get("times_forgotten", 0) + 1
        for exercise in lesson.exercises:
            self.record(lesson, exercise, "")


def _load() -> None:
    answers = st.session_state.progress.answers
    st.session_state.earlier_answers = answers if isinstance(answers, dict) else {}
