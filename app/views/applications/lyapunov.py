"""The Lyapunov function: the iterate's ellipse through a starting state, and two switched motions from that state."""

import numpy as np

from ipm.arrays import Array
from ipm.models import SwitchedSystem
from ipm.models.quadratic_forms import form

from ...lab import Lab
from ...lab.problems import instance_of
from .. import style
from ..markup import number
from ..panel import Panel, axis, plane
from ..style import Style
from .animation import animation_of

START = np.array([1.0, 0.0])
DURATION, SWITCHES = 8.0, 10
FARTHEST = 4.0  # an unstable motion leaves the picture


def lyapunov_picture(lab: Lab) -> Panel:
    system: SwitchedSystem = instance_of(lab.settings.source)
    last = lab.track.variables()[-1]
    verdict = _verdict(system, last)
    regular, pumped = system.trajectory(START, DURATION / SWITCHES, SWITCHES), system.pumped_trajectory(START, DURATION)
    half = 1.15 * np.minimum(np.abs(np.vstack([regular, pumped, _ellipse(system, last)])).max(axis=0), FARTHEST)
    layout = plane(axis("position", -half[0], half[0]), axis("velocity", -half[1], half[1]), equal=True)
    alt = f"An ellipse of equal energy, and two motions of a mass whose spring is switched. {verdict}"
    panel = Panel("Energy and motion", alt, f"The iterate is the ellipse; the motions do not depend on it. {verdict}")
    panel.layout = layout
    panel.line(regular, Style(style.GREEN, width=1.6), "switched in turn")
    panel.line(pumped, Style(style.PURPLE, "dash", 1.6), "switched to gain")
    panel.dots(START[None], style.INK, "first state", size=9, symbol="diamond")
    animation = animation_of(lab, panel)
    curves = [_ellipse(system, z) for z in animation.variables]
    rising = [_rising_part(system, z, curve) for z, curve in zip(animation.variables, curves, strict=True)]
    animation.draw(curves, Style(style.BLUE, width=2.4), "equal energy xᵀPx")
    animation.draw(rising, Style(style.RED, width=5), "a mode leads out")
    return panel


def _ellipse(system: SwitchedSystem, z: Array) -> Array:
    return system.level_curve(z, float(form(system.matrix(z), START)))


def _rising_part(system: SwitchedSystem, z: Array, curve: Array) -> Array:
    return np.where(system.rate(z, curve)[:, None] > 0, curve, np.nan)


def _verdict(system: SwitchedSystem, z: Array) -> str:
    margin = system.margin(z)
    if margin > 1e-6 and system.proves_stability(z):  # a smaller margin may be rounding error
        return f"The last one has the margin {number(margin)}: no switching can lead out of it."
    return f"The last one has the margin {number(round(margin, 6))}, so it proves nothing."
