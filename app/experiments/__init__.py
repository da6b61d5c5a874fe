"""Experiments that count iterations over many runs. Nothing here knows of Streamlit."""

from ._barrier import BarrierTrade
from .directions import DirectionComparison
from .growth import Growth
from .measurement import Measurement

__all__ = ["BarrierTrade", "DirectionComparison", "Experiment", "Growth", "Measurement"]

Experiment = Growth | DirectionComparison | BarrierTrade
