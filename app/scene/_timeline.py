"""What the playhead runs through: the steps of the runs, those of a race, or the directions of a sweep."""

from ..lab import Lab
from ..lab._race import race_of
from ..lab._sweep import is_sweeping, sweep_of
from ..views._sweep import sweep_captions
from ..views.panel import Json
from . import captions

RUN_SECONDS, SWEEP_SECONDS = 22, 8  # at most, however many steps there are


def timeline(lab: Lab) -> Json:
    """Return the last step, the captions, and the pace: so many steps in so many seconds, and then ever faster."""
    if is_sweeping(lab):
        lines = sweep_captions(sweep_of(lab.chart()), lab.chart())
        return {"steps": len(lines) - 1, "captions": lines, "pace": {"steps": len(lines), "seconds": SWEEP_SECONDS}}
    own = max(len(each.trace.steps) for each in (lab.main, *lab.pins)) if lab.shows("run") else 0
    racing = [each.steps for each in race_of(lab)[0]] if {"region", "race"} & set(lab.settings.views) else []
    lines = captions.captions(lab) if lab.shows("run") else ["Each method takes one step at a time."] if racing else []
    pace = {"steps": max(own, 10 if racing else 0), "seconds": RUN_SECONDS}
    return {"steps": max([own, *racing]), "captions": lines, "pace": pace}
