"""The stage in a notebook, as a page that needs no kernel. `server/_kernel.py` makes it live."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import ipm

from ..lab import Lab
from ..lab.problems import source_for
from ..settings import Settings, Source
from ..settings.fields import write_list
from ..settings.vocabulary import FIRST_LAYERS, FIRST_VIEWS
from .files import as_frame, as_page


@dataclass(frozen=True, repr=False)
class Shown:
    lab: Lab
    height: int

    def _repr_html_(self) -> str:
        return as_frame(self.lab, self.height)

    def save(self, path: str | Path) -> None:
        """Write the stage as one HTML file that plays offline."""
        Path(path).write_text(as_page(self.lab), "utf-8")


def show(
    trace: ipm.Trace,
    views: Sequence[str] = FIRST_VIEWS,
    layers: Sequence[str] = FIRST_LAYERS,
    height: int = 640,
    example: str = "",
    pins: Sequence[ipm.Trace] = (),
) -> Shown:
    """Return the stage for a trace, to be the last expression of a cell.

    `example` names the problem, if it is one of the examples. `pins` are other runs on it, to be drawn beside this one.
    """
    pins = [pins] if isinstance(pins, ipm.Trace) else pins
    for each in (trace, *pins):
        if not isinstance(each, ipm.Trace):
            hint = "ipm.solve(problem) gives one, and so does the attribute trace of CVXPY's CentralPath."
            raise ipm.InputError(f"A trace is needed, but this has the type {type(each).__name__}.", hint=hint)
    views, layers = ([each] if isinstance(each, str) else each for each in (views, layers))
    screen = Settings.from_fields({"views": write_list(views), "layers": write_list(layers) or "none"})
    source = Source(example) if example else source_for(trace.problem)
    return Shown(Lab.around(trace, Settings(source, views=screen.views, layers=screen.layers), pins), height)
