"""What the tests of the lessons' claims share."""

from ipm.app.course.loading import BUILT_IN, load_course
from ipm.app.gestures.edits import changed
from ipm.app.lab import Lab


class Claims:
    """A lesson's own figures, and its own words, so that a test fails when either changes."""

    def __init__(self, name):
        self.name = name

    def figure(self, figure_id, **change):
        """The `Lab` behind a figure, after the student has changed some fields."""
        settings = load_course().lessons[self.name].figures[figure_id].settings
        return Lab.of(changed(settings, {name: str(value) for name, value in change.items()}))

    def says(self, *phrases):
        text = " ".join((BUILT_IN / f"{self.name}.md").read_text("utf-8").split())
        for phrase in phrases:
            assert " ".join(phrase.split()) in text, f"{self.name} no longer says: {phrase}"
