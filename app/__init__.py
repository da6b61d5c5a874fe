"""Everything that people see: the command line, the Lab, the lessons and the exports.

The three functions load what they need only when they are called, so that `ipm solve` starts quickly.
"""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from ipm import Trace

    from .export.notebook import Shown


def show(trace: "Trace", *, live: bool = True, **options: Any) -> "Shown":
    """Return the stage for a trace, to be the last expression of a cell.

    With the extra called notebook it has sliders, unless `live` is false. `options` are `views`, `layers`, `height`,
    `pins` (other runs on the same problem) and `example` (the problem's name in the gallery).
    """
    from .export import notebook

    shown = notebook.show(trace, **options)
    if not (live and find_spec("anywidget")):
        return shown
    from .server._kernel import Live

    return Live(shown.lab, shown.height)


def figure(
    trace: "Trace",
    view: str = "region",
    *,
    at: float | None = None,
    size: tuple[int, int] = (900, 600),
    **options: Any,
) -> "Figure":
    """Return one view as a Plotly figure, of this width and height in pixels.

    `at` is the playhead, in steps. Without it the whole run is drawn, or for a view of one moment the third step.
    `options` are `layers`, `pins` and `example`, as for `show`.
    """
    from .export import notebook
    from .export._figure import figure_of

    return figure_of(notebook.show(trace, view, **options).lab, at, size)


def link(trace: "Trace", *, lab: str = "http://localhost:8501/", **options: Any) -> str:
    """Return the address at which the Lab, running at `lab`, shows this run. `options` are those of `show`."""
    from .export import notebook
    from .export._link import link_to

    return link_to(notebook.show(trace, **options).lab, lab)
