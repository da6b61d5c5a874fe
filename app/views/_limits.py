"""The neighborhood that `pairs` and `ellipses` draw: one that limits each lambda/mu by itself."""

import math
from typing import NamedTuple

import ipm

from ..lab import Lab
from . import markup, style
from .shadows import central_region_name
from .style import Style


class Limits(NamedTuple):
    low: float
    high: float  # infinite where there is only a floor
    look: Style
    name: str


def limits_of(lab: Lab) -> Limits | None:
    """Return those of the method's own neighborhood if it has such limits, and else of the narrowest layer.

    N_F has none, but lies inside N_inf, which then stands in. With no neighborhood among the layers there are none.
    """
    if not (drawn := lab.drawn_neighborhoods):
        return None
    own = lab.neighborhood.name if lab.neighborhood else "frobenius"
    name = own if own != "frobenius" else drawn[-1].replace("frobenius", "infinity")
    look = style.NEIGHBORHOODS[name]
    if name == "central_region":
        return Limits(lab.theta**2, math.inf, Style(look.color), central_region_name(lab))
    high = 1 + lab.beta if name == "infinity" else math.inf
    return Limits(1 - lab.beta, high, look, markup.neighborhood(ipm.Neighborhood(name, lab.beta)))


def limits_note(lab: Lab) -> str:
    """Return what must be said where the edge that is drawn is not the one at which the steps stop."""
    own, notes = lab.neighborhood, []
    if own and own.name == "frobenius" and limits_of(lab):
        notes.append(f"This run keeps to the narrower {markup.SYMBOLS[own.name]}.")
    if own and own.name == "central_region" and limits_of(lab):
        notes.append("Iterates keep near the central region, and may lie outside.")
    if lab.trace.iterates[-1]._is_enlarged:
        notes.append("The numbers are the enlarged problem's.")
    return " ".join(notes)
