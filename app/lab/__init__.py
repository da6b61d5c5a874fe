"""From settings to what the views draw from: the problem, its runs, their frames and the chart of its region."""

from .lab import Lab, Solved

__all__ = ["Lab", "Solved"]
