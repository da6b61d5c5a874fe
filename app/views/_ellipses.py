"""A semidefinite block as two ellipses, those of X and of mu S^-1, which coincide on the path.

The ellipse of M is the unit ball mapped by M^1/2. One such ellipse holds another exactly when its matrix is the larger
in the semidefinite order. So no eigenvalue of XS is below c mu exactly when X's ellipse holds that of c mu S^-1.
"""

from typing import NamedTuple

import numpy as np

from ipm.arrays import Array, Indices
from ipm.cones import Cone, Semidefinite

from ..lab import Lab
from ..lab.track import Track
from . import markup, style
from ._limits import Limits, limits_note, limits_of
from ._moving import zoom_along
from .panel import Panel, axis, bare_plane, broken, message, plane, space
from .runs import shown_runs

TITLE = "Ellipses"
INVERSE = "μS<sup>−1</sup>"
MOST_BLOCKS, APART = 3, 2.4  # side by side, each scaled to a radius of 1
EYE = (1.15, -0.65, 0.5)


class Block(NamedTuple):
    owner: int
    cone: Semidefinite
    entries: slice  # of x and s


def drawable_blocks(cone: Cone) -> list[Block]:
    """Return the first few real blocks of order 2, or else the first of order 3."""
    found, start, owner = [], 0, 0
    for block in cone.blocks:
        if isinstance(block, Semidefinite) and not block.hermitian:
            found.append(Block(owner, block, slice(start, start + block.dimension)))
        start, owner = start + block.dimension, owner + (block.rank if block.is_polyhedral else 1)
    flat, solid = ([each for each in found if each.cone.order == order] for order in (2, 3))
    return flat[:MOST_BLOCKS] or solid[:1]


def ellipses_view(lab: Lab) -> Panel:
    if not (blocks := drawable_blocks(lab.problem.cone)):
        return message(
            TITLE, "This picture needs a real semidefinite block of order 2 or 3, and this problem has none."
        )
    limits, shape = limits_of(lab), "ellipse" if blocks[0].cone.order == 2 else "ellipsoid"
    alt = f"The {shape}s of X and of μ times the inverse of S. On the central path they coincide."
    panel = Panel(f"{shape.capitalize()}s", alt, _note(lab, blocks))
    is_to_scale = len(blocks) == 1 and shape == "ellipse"
    radii = [_radii(lab, block, limits) for block in blocks]
    if is_to_scale:
        _lay_out_to_scale(panel, lab, radii[0])
    else:
        _lay_out_without_scale(panel, lab, blocks)
    for k, (block, radius) in enumerate(zip(blocks, radii, strict=True)):
        middle = np.eye(block.cone.order)[0] * APART * k
        _draw_block(panel, lab, block, limits, middle, np.ones(len(radius)) if is_to_scale else 1 / radius)
    _draw_legend(panel, lab, limits)
    return panel


def _roots(track: Track, block: Block) -> tuple[Array, Array]:
    """Return the square roots of X and of mu S^-1, frame by frame. Their rows are semi-axes of the ellipses.

    The second is NaN where S is so near to singular that its inverse would be mostly rounding.
    """
    (x, x_axes), (s, s_axes) = (
        np.linalg.eigh(block.cone.matrices(np.nan_to_num(part[:, block.entries]))[:, 0].real) for part in track._states
    )
    inverse = track.mu[:, None] / np.where(s[:, :1] > 1e-13 * s[:, -1:], s, np.nan)
    return x_axes * np.sqrt(np.maximum(x, 0))[:, None] @ x_axes.mT, s_axes * np.sqrt(inverse)[:, None] @ s_axes.mT


def _sizes(roots: Array) -> Array:
    """Return the longest semi-axis of each ellipse; 0 for one that is not drawn."""
    return np.asarray(np.linalg.norm(np.nan_to_num(roots), 2, axis=(1, 2)))


def _at_frames_of(main: Track, track: Track) -> Indices:
    """Return the frame of a track that is on show at each frame of the main one."""
    return np.clip(np.round((main.times - track.begins_at) * track.samples), 0, len(track.times) - 1).astype(int)


def _radii(lab: Lab, block: Block, limits: Limits | None) -> Array:
    """Return the largest radius of anything that is drawn, frame by frame."""
    root, inverse_root = map(_sizes, _roots(lab.track, block))
    radii = np.maximum(root, inverse_root * np.sqrt(limits.high if limits and limits.high < np.inf else 1.0))
    for pin in lab.pins:
        radii = np.maximum(radii, _sizes(_roots(pin.track, block)[0])[_at_frames_of(lab.track, pin.track)])
    if lab.trial and lab.trial.is_allowed:
        radii[-1] = max(radii[-1], *(_sizes(each)[-1] for each in _roots(lab.trial.track, block)))
    return np.asarray(radii)


def _lay_out_to_scale(panel: Panel, lab: Lab, radii: Array) -> None:
    half = 1.06 * float(radii.max())
    panel.layout = plane(axis("", -half, half, showgrid=False), axis("", -half, half, showgrid=False), equal=True)
    if radii.max() > 1.3 * radii.min():
        zoom_along(panel, 1.06 * radii[:, None, None] * [[-1, 1], [-1, 1]], lab.track.samples)


def _lay_out_without_scale(panel: Panel, lab: Lab, blocks: list[Block]) -> None:
    """Make room for shapes of radius 1: one in space, or several side by side under their names."""
    if blocks[0].cone.order == 3:
        panel.layout = space(["", "", ""], -np.ones(3), np.ones(3), EYE)
        scene = panel.layout["scene"]
        scene |= {f"{letter}axis": axis("", -1, 1, visible=False) for letter in "xyz"}
        scene["camera"]["center"]["z"] = 0  # there are no ticks to make room for
        panel.line(broken(np.array([-way, way]) for way in np.eye(3)), style.BOUNDARY.thin(0.5), role="axes")
        return
    panel.layout = bare_plane(np.array([-1.1, -1.45]), np.array([APART * (len(blocks) - 1) + 1.1, 1.1]))
    places, owners = np.array([[APART * k, -1.05] for k in range(len(blocks))]), [each.owner for each in blocks]
    names = [markup.text(lab.problem.constraint_names[owner], 18) for owner in owners]
    panel.labels(places, names, "bottom center", style.INK, role="names of the blocks", meta={"owners": owners})


def _draw_block(panel: Panel, lab: Lab, block: Block, limits: Limits | None, middle: Array, scales: Array) -> None:
    def draw(track: Track, axes: Array, look: style.Style, name: str, **more: object) -> None:
        scaled = axes * np.interp(track.times, lab.track.times, scales)[:, None, None]
        rows = np.concatenate([np.broadcast_to(middle, (len(axes), 1, len(middle))), scaled], axis=1)
        panel.mark("ellipse", rows, look, track.samples, name, **more)

    root, inverse_root = _roots(lab.track, block)
    if limits and limits.high < np.inf:
        ring = {"hole": float(np.sqrt(limits.low / limits.high)), "opacity": 0.17}
        draw(lab.track, np.sqrt(limits.high) * inverse_root, limits.look.thin(1.4), limits.name, **ring)
    elif limits:
        draw(lab.track, np.sqrt(limits.low) * inverse_root, limits.look.thin(2.4), limits.name)
    for track, look, name in list(shown_runs(lab))[:0:-1]:
        own, inverse = _roots(track, block)
        draw(track, inverse, style.Style(look.color, "dash", 1.2), f"{INVERSE} of {name}")
        draw(track, own, look, f"X of {name}")
    draw(lab.track, inverse_root, style.PATH.thin(4), INVERSE)  # wider, so that it still shows where X lies on it
    draw(lab.track, root, style.RUN, "X")
    for left_out in range(3 if block.cone.order == 3 else 0):  # three sections give the outline depth
        draw(lab.track, np.delete(root, left_out, axis=1), style.RUN.thin(0.7), "section of X")
    draw(lab.track, root, style.LIT, "lit", owner=block.owner)
    if lab.trial and lab.trial.is_allowed:
        next_ones = zip(_roots(lab.trial.track, block), ("X", INVERSE), (style.RUN, style.PATH), strict=True)
        for axes, name, look in next_ones:
            rows = np.vstack([middle, scales[-1] * axes[-1]])[None]
            panel.mark("ellipse", rows, style.Style(look.color, "dot"), role=f"next {name}")


def _draw_legend(panel: Panel, lab: Lab, limits: Limits | None) -> None:
    panel.key(style.RUN, "X")
    panel.key(style.PATH, INVERSE)
    if limits:
        panel.key(limits.look, limits.name)
    for _, look, name in list(shown_runs(lab))[1:]:
        panel.key(look, f"X of {name}")
    if lab.trial and lab.trial.is_allowed:
        panel.key(style.Style(style.MUTED, "dot"), "after the next step")


def _note(lab: Lab, blocks: list[Block]) -> str:
    limits, notes = limits_of(lab), ["On the path they coincide."]
    if limits:
        notes.append(f"In {limits.name}, X {'stays in the ring' if limits.high < np.inf else 'holds the inner one'}.")
    if blocks[0].cone.order == 3:
        notes.append("Outlines, scaled to fit; drag to turn them.")
    if len(blocks) > 1:
        notes.append("Each block has its own scale.")
    if sum(block.cone.rank for block in blocks) < lab.problem.cone.rank:
        notes.append("Other constraints count in μ, but are not drawn.")
    if any(np.isnan(_roots(lab.track, block)[1][lab.track._has_pair]).any() for block in blocks):
        notes.append(f"{INVERSE} is left out where S is too near to singular.")
    if lab.pins:
        notes.append(f"A pinned run's {INVERSE} is dashed.")
    return " ".join([*notes, limits_note(lab)]).strip()
