"""Everything that people see: the command line, the Lab, the lessons and the exports."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ipm import Trace

    from .export.notebook import Shown


def show(trace: "Trace", **options: Any) -> "Shown":
    """Show a trace in a notebook. See `notebook.show`, which is loaded only now so that `ipm solve` starts quickly."""
    from .export import notebook

    return notebook.show(trace, **options)
