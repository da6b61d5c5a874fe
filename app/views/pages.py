"""Views with a page for each step. Page k belongs to the step that leads to iterate k."""

import ipm

from ..lab import Lab

MOST_STEPS, MOST_NUMBERS = 120, 100_000


def shown_steps(lab: Lab) -> list[ipm.Step | None]:
    """Return the step for each page.

    The start shows the first step, and a step being tried by hand takes the last page. None ends the detail.
    """
    steps, most = lab.trace.steps, max(1, min(MOST_STEPS, MOST_NUMBERS // lab.problem.cone.dimension))
    pages: list[ipm.Step | None] = [*steps[:1], *steps[:most]]
    if len(steps) > most:
        pages.append(None)
    elif lab.trial:
        pages[-1:] = [lab.trial.step]
    return pages
