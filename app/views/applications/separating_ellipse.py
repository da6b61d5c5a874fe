"""The separating ellipse: the two sets of points, the iterate's ellipse, and the points that it gets wrong."""

import numpy as np

from ipm.arrays import Array
from ipm.models import Separation

from ...lab import Lab
from ...lab.problems import instance_of
from .. import style
from ..markup import number
from ..panel import Panel, axis, broken, plane
from ..style import Style
from .animation import animation_of
from .shapes import crosses

HALF = 3.5
NOTE = "The margin is a value of f, not a distance. Early in a run f may be positive everywhere, and has no ellipse."


def separation_picture(lab: Lab) -> Panel:
    sets: Separation = instance_of(lab.settings.source)
    ending = f"The last iterate has the margin {number(sets.margin(lab.track.variables()[-1]))}."
    alt = f"{len(sets.inside)} points that belong inside an ellipse and {len(sets.outside)} that do not. {ending}"
    layout = plane(axis("x", -HALF, HALF), axis("y", -HALF, HALF), equal=True)
    panel = Panel("Separating ellipse", alt, f"{NOTE} {ending}", layout)
    panel.dots(sets.inside[:-1], style.BLUE, "inner points", size=10)
    panel.dots(sets.inside[-1:], style.PURPLE, "stray inner point", size=12)
    panel.dots(sets.outside, style.ORANGE, "outer points", size=11, symbol="diamond")
    animation = animation_of(lab, panel)
    animation.draw([sets.outline(z)[::2] for z in animation.variables], style.PATH, "f = 0")
    animation.draw([_margins(sets, z) for z in animation.variables], style.GUIDE, "f = ± margin")
    animation.draw(
        [crosses(_misplaced(sets, z), 0.16) for z in animation.variables], Style(style.RED), "× on the wrong side"
    )
    return panel


def _margins(sets: Separation, z: Array) -> Array:
    """Return the curves f = -margin and f = margin. Only an ellipse that separates has any."""
    margin = sets.margin(z)
    return broken(sets.outline(z, level)[::2] for level in (-margin, margin)) if margin > 0 else np.zeros((0, 2))


def _misplaced(sets: Separation, z: Array) -> Array:
    return np.vstack([sets.inside[sets.value(z, sets.inside) > 0], sets.outside[sets.value(z, sets.outside) < 0]])
