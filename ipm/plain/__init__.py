"""The methods as a textbook writes them. Read `lp.py` first, then `sdp.py`. Each file runs alone, with NumPy."""

from . import lp, sdp

__all__ = ["lp", "sdp"]
