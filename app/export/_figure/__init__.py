"""One view as an ordinary Plotly figure, with what moves stopped at one moment."""

from .figure import figure_of

__all__ = ["figure_of"]
