"""V-space: wedges for n = 2, the triangle or the cones for n = 3, and a spoke for each eigenvalue above that."""

import re
from collections.abc import Callable, Iterator

import numpy as np

import ipm
from ipm.arrays import Array
from ipm.geometry.sections import TRIANGLE, section

from ..lab import Lab
from ..settings.vocabulary import FIRST_LAYERS
from . import markup, style
from ._potential import draw_contours
from .markup import number
from .panel import Panel, axis, bare_plane, broken, message, plane, space
from .region_space import tube_triangles
from .runs import draw_runs, eigenvalue_names, windows
from .shadows import central_region_name
from .spokes import _projections, spokes_view
from .style import Style


def vspace_view(lab: Lab) -> Panel:
    return {2: _wedges, 3: _triangle}.get(lab.n, spokes_view)(lab)


def _sections(lab: Lab, names: list[str]) -> Iterator[tuple[Array, Style, str]]:
    for name in names:
        region, look = ipm.Neighborhood(name, lab.beta, lab.theta), style.NEIGHBORHOODS[name]
        yield section(region, lab.n), look, markup.neighborhood(region)
        if name == "central_region":
            core = ipm.Neighborhood("minus_infinity", 1 - lab.theta**2)
            yield section(core, lab.n), Style(look.color), central_region_name(lab)


def _comparable(lab: Lab, values: Array) -> Array:
    """Return the values, or NaN for a pinned run on a problem with another n, which has no place in this picture."""
    return values if values.shape[1] == lab.n else np.full((len(values), lab.n), np.nan)


def _axis_names(lab: Lab) -> list[str]:
    return [f"v<sub>{k + 1}</sub>{_whose(name)}" for k, name in enumerate(eigenvalue_names(lab)[0])]


def _whose(name: str) -> str:
    """Return an eigenvalue's constraint in brackets, or nothing where its name is only a number."""
    return "" if re.fullmatch(r"λ\d+", name) else f" ({markup.text(name, 18)})"


def _draw_projection(panel: Panel, lab: Lab, place: Callable[[Array], Array]) -> None:
    """Draw p, the point of the central region that is nearest to v, and the way there."""
    if (p := _projections(lab)) is not None:
        look, samples = Style(style.PURPLE), lab.track.samples
        ways = np.stack([place(np.sqrt(lab.track.eigenvalues)), place(p)], axis=1)
        panel.mark("shape", ways, look, samples, "from v to p")
        panel.mark("dot", ways[:, 1:], look, samples, "p", label="p")
        panel.dots(np.full((1, ways.shape[-1]), np.nan), look.color, "p, the nearest point of CR")


def _order_note(lab: Lab) -> str:
    is_ordered = not lab.problem.cone.is_polyhedral
    return "Eigenvalues are in order of size, so the run keeps to one side. " if is_ordered else ""


def _wedges(lab: Lab) -> Panel:
    v, names = np.sqrt(lab.track.eigenvalues), _axis_names(lab)
    top = 1.15 * float(np.nanmax(v))
    alt = "The quadrant of v. The central path is its diagonal, and each neighborhood is a wedge around it."
    same = "For n = 2, N<sub>∞</sub> and N<sub>−∞</sub> are the same." if "infinity" in lab.drawn_neighborhoods else ""
    layout = plane(axis(names[0], 0, top, constrain="domain"), axis(names[1], 0, top, constrain="domain"), equal=True)
    panel = Panel("V-space: v = √λ", alt, _order_note(lab) + same, layout)
    for edge, look, name in _sections(lab, lab.drawn_neighborhoods):
        panel.area(np.vstack([np.zeros(2), 40 * top * np.sqrt(edge)]), look.thin(1.6), 0.13, name)
    panel.line(np.array([[0, 0], [40 * top, 40 * top]]), style.PATH, role="central path")
    places = top * np.array([[0.85, 0.7, 0.55], [0, 0, 0]])
    sides = np.array([places[::-1].T, places.T])
    meta = {"owners": eigenvalue_names(lab)[1], "others": sides[:, 1:].tolist()}
    texts = [f"v<sub>{k}</sub> = 0" for k in (1, 2)]
    panel.labels(sides[:, 0], texts, ["middle right", "top center"], role="names of the sides", meta=meta)
    draw_contours(panel, lab)
    _draw_projection(panel, lab, lambda v: v)
    draw_runs(panel, lab, lambda track: np.sqrt(_comparable(lab, track.eigenvalues)))
    panel.windows = windows(lab.track, v, np.zeros(2), np.zeros(2), np.full(2, top))
    for k, owner in enumerate(eigenvalue_names(lab)[1]):
        foot = v * np.eye(2)[1 - k]
        panel.mark("shape", np.stack([foot, v], axis=1), style.LIT, lab.track.samples, "lit", owner=owner)
    return panel


def _triangle(lab: Lab) -> Panel:
    corners, (names, owners) = (3 * np.eye(3) - 1) @ TRIANGLE.T, eigenvalue_names(lab)
    alt = "The triangle of the three eigenvalues over μ. The path is its middle; the neighborhoods nest around it."
    note = _order_note(lab) + "Each λ/μ is 1 in the middle, and 0 on the side that is marked so."
    panel = Panel("V-space: λ/μ", alt, note, bare_plane(np.array([-2.3, -1.75]), np.array([2.3, 2.55])))
    panel.area(corners, style.BOUNDARY.thin(1.4), 0.05, role="triangle")
    for edge, look, name in _sections(lab, lab.drawn_neighborhoods):
        panel.area((edge - 1) @ TRIANGLE.T, look.thin(1.6), 0.13, name)
    panel.dots(np.zeros((1, 2)), style.INK, role="central path")
    sides = [f"λ<sub>{k + 1}</sub> = 0{_whose(name)}" for k, name in enumerate(names)]
    positions = ["bottom center", "top right", "top left"]
    higher = [np.linspace(-0.5 * corner, corners[0], 5)[1:4].tolist() for corner in corners[1:]]  # there is more room
    meta = {"owners": owners, "others": [[], *higher]}
    panel.labels(-0.5 * corners, sides, positions, style.INK, role="names of the sides", meta=meta)
    draw_contours(panel, lab)
    _draw_projection(panel, lab, lambda v: (v**2 / (v**2).mean(axis=1, keepdims=True) - 1) @ TRIANGLE.T)
    draw_runs(panel, lab, lambda track: (_comparable(lab, track.ratios) - 1) @ TRIANGLE.T)
    here = (lab.track.ratios - 1) @ TRIANGLE.T
    for k, owner in enumerate(owners):  # an eigenvalue is the distance from its side
        foot = here - lab.track.ratios[:, k, None] * corners[k] / 2
        panel.mark("shape", np.stack([foot, here], axis=1), style.LIT, lab.track.samples, "lit", owner=owner)
    return panel


def cones_view(lab: Lab) -> Panel:
    if lab.n != 3:
        return message("V-space cones", f"The cones can be drawn in space for n = 3. Here n = {lab.n}.")
    height = 1.1 * float(np.sqrt(np.nanmax(lab.track.mu)))
    low, high = np.zeros(3), np.full(3, 1.75 * height)
    alt = "The neighborhoods as nested cones around the diagonal of V-space, which is the central path."
    names = [f"v<sub>{k + 1}</sub>" for k in range(3)]
    panel = Panel("V-space cones: v = √λ", alt, _order_note(lab), space(names, low, high, (2.0, -0.35, 0.75)))
    is_default = lab.settings.layers == FIRST_LAYERS  # in space there is room for the central region too
    drawn = ["central_region", *lab.drawn_neighborhoods] if is_default else lab.drawn_neighborhoods
    for edge, look, name in _sections(lab, list(dict.fromkeys(drawn))):
        rim = height * np.sqrt(edge)
        panel.surface(
            np.vstack([0 * rim, rim]),
            tube_triangles(2, len(rim)),
            look.color,
            0.06 if look.color == style.PURPLE else 0.16,
            role=f"cone of {name}",
        )
        panel.line(np.vstack([rim, rim[:1]]), look, name)
    panel.line(broken(np.array([low, end]) for end in np.diag(high)), style.BOUNDARY.thin(1), role="axes")
    panel.line(np.array([low, np.full(3, 1.2 * height)]), style.PATH, "central path")
    _draw_projection(panel, lab, lambda v: v)
    draw_runs(panel, lab, lambda track: np.sqrt(_comparable(lab, track.eigenvalues)))
    panel.note += f"Each cone is cut off at μ = {number(height**2, 2)}."
    return panel
