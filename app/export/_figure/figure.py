"""A panel's figure, with its title, its note and its legend around it."""

import copy
import math
from dataclasses import dataclass
from numbers import Real
from typing import Any

import plotly.graph_objects as go

import ipm

from ...lab import Lab
from ...scene._timeline import timeline
from ...scene.scene import _panels
from ...views import style
from ...views.panel import Json
from .labels import with_labels_placed
from .lettering import SIZE, plain, width_of, wrapped
from .marks import row_at, traces_of
from .text import text_figure

FIRST_STEP_SHOWN = 3
NOTE_SIZE = 13
LEFT, BOTTOM, TITLE = 80, 64, 66  # pixels


@dataclass(frozen=True)
class _Still:
    """A panel with its playhead stopped."""

    panel: Json
    playhead: float
    is_whole_run: bool

    def of_step(self, part: str) -> Any:
        """Return the entry for the step under the playhead, from a part that has one for each; None if it is empty."""
        listed = self.panel[part]
        return listed[min(math.ceil(self.playhead - 1e-6), len(listed) - 1)] if listed else None

    @property
    def page(self) -> Json:
        page: Json = self.of_step("pages") or self.panel
        return page


def figure_of(lab: Lab, at: float | None, size: tuple[int, int]) -> go.Figure:
    """Return the lab's one view. Raises `InputError` with the view's own words if it does not apply."""
    if len(lab.settings.views) > 1:
        raise ipm.InputError("A figure holds one view.", hint="Make one for each, or use show.")
    (panel,), last = _panels(lab, None), timeline(lab)["steps"]
    _check(at, last, size)
    kinds = {mark["kind"] for mark in panel["marks"]}
    if at is None and "trail" in kinds and "name" not in kinds and not panel["pages"]:  # such names go with a zoom
        still = _Still(panel, last, True)
    else:
        still = _Still(panel, min(FIRST_STEP_SHOWN, last) if at is None else at, False)
    if (markup := still.page.get("html", "")).startswith('<p class="absent">'):
        raise ipm.InputError(f"The view {panel['id']} has no picture here. {plain(markup)}")
    note = [line for words in _notes(still, last) if words for line in wrapped(words, size[0] - 50, NOTE_SIZE)]
    top = TITLE + round(1.35 * NOTE_SIZE * len(note))
    data, layout = (
        text_figure(markup, still.of_step("step_marks"), size[0], top) if markup else _picture(still, size, top)
    )
    subtitle = {"text": "<br>".join(note), "font": {"size": NOTE_SIZE, "color": style.MUTED}}
    place = {"x": 20 / layout["width"], "y": 1 - 14 / layout["height"], "yanchor": "top"}
    layout |= {"title": {"text": f"<b>{panel['title']}</b>", "subtitle": subtitle, **place}, "template": "none"}
    return go.Figure(data, layout | {"font": {"size": SIZE, "color": style.INK, "family": "Arial, sans-serif"}})


def _check(at: float | None, last: int, size: tuple[int, int]) -> None:
    if at is not None and not (isinstance(at, Real) and 0 <= at <= last):
        raise ipm.InputError(f"at is {at!r}, but it must be a number from 0 to {last}, the last step.")
    is_pair = isinstance(size, tuple | list) and len(size) == 2
    if not is_pair or not all(isinstance(each, Real) and each >= 400 for each in size):
        raise ipm.InputError(f"size is {size!r}, but it must be a width and a height of at least 400 pixels.")


def _notes(still: _Still, last: int) -> tuple[str, str]:
    moves = any(still.panel[part] for part in ("pages", "marks", "step_marks"))
    moment = f"At step {still.playhead:g} of {last}. " if moves and not still.is_whole_run else ""
    return moment + still.panel["note"].replace("Outlines, scaled", "Scaled"), still.of_step("readings")


def _picture(still: _Still, size: tuple[int, int], top: int) -> tuple[list[Json], Json]:
    steady = (mark for mark in still.panel["marks"] if "owner" not in mark)  # the others answer to the pointer
    data = [*still.page["data"], *(trace for mark in steady for trace in traces_of(mark, still.playhead))]
    layout, names = _with_axes_set(still), [each["name"] for each in data if each["showlegend"]]
    right = 24 + (round(min(size[0] / 3, 50 + max(map(width_of, names)))) if names else 0)
    left, bottom = (0, 0) if "scene" in layout else (LEFT, BOTTOM)
    layout |= {"width": size[0], "height": size[1], "showlegend": bool(names)}
    layout["margin"] = {"l": left, "r": right, "t": top, "b": bottom, "autoexpand": False}
    if "scene" in layout:
        return data, layout
    return with_labels_placed(data, layout, (size[0] - left - right, size[1] - top - bottom)), layout


def _with_axes_set(still: _Still) -> Json:
    """Return a copy of the layout, zoomed as the stage zooms it at the playhead."""
    layout, tracking = copy.deepcopy(still.page["layout"]), still.panel["tracking"]
    axes = [axis for name, axis in layout.get("scene", layout).items() if name.endswith("axis")]
    if tracking and not still.is_whole_run:
        for axis, ends in zip(axes, row_at(tracking["ranges"], tracking, still.playhead).tolist(), strict=True):
            axis["range"] = ends
    for axis in () if "scene" in layout else axes:
        decades = abs(axis["range"][1] - axis["range"][0]) if axis.get("type") == "log" else 0
        axis |= {"constrain": "domain", "showline": True} | ({"dtick": math.ceil(decades / 8)} if decades > 2 else {})
    return dict(layout)
