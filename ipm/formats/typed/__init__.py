"""Typed problems: the notation of the blackboard. `reader.py` leads through the other files."""

from .reader import TYPED_CHARACTERS, read_typed

__all__ = ["TYPED_CHARACTERS", "read_typed"]
