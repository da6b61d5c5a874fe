"""What defines a screen: one frozen, checked value, which a link or a lesson writes as text."""

from .settings import (
    MOST_MOVES,
    MOST_PINS,
    MOST_VIEWS,
    MOVE_LENGTH,
    PINS,
    RUN_FIELDS,
    SCREEN_FIELDS,
    Run,
    Settings,
    Source,
    Viewer,
)

__all__ = [
    "MOST_MOVES",
    "MOST_PINS",
    "MOST_VIEWS",
    "MOVE_LENGTH",
    "PINS",
    "RUN_FIELDS",
    "SCREEN_FIELDS",
    "Run",
    "Settings",
    "Source",
    "Viewer",
]
