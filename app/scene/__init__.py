"""Everything that the stage shows for one screen: the panels, with their captions, controls and goals."""

from .scene import LONGEST_EDITED_TEXT, MOST_READOUTS, MOST_SPACES, encoded, scene_of, to_json

__all__ = ["LONGEST_EDITED_TEXT", "MOST_READOUTS", "MOST_SPACES", "encoded", "scene_of", "to_json"]
