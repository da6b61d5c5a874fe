"""X and S at each iterate, with their eigenvalues."""

import numpy as np

import ipm

from ..lab import Lab
from ._mathematics import array, denoised, direct_sum, sheet, side_by_side
from .markup import number
from .panel import Panel, message

TITLE = "X and S"
MOST_ENTRIES, MOST_NUMBERS = 80, 20_000  # of x; of x over all pages


def matrices_view(lab: Lab) -> Panel:
    size = lab.problem.cone.dimension
    if size > MOST_ENTRIES:
        return message(TITLE, f"The numbers are listed for problems whose x has up to {MOST_ENTRIES} entries.")
    iterates = lab.trace.iterates[: MOST_NUMBERS // size]
    pages = [{"html": _page(k, point, lab.problem)} for k, point in enumerate(iterates)]
    if len(iterates) < len(lab.trace.iterates):
        pages.append({"html": '<p class="absent">This iterate is not shown in detail.</p>'})
    return Panel(TITLE, pages=pages)


def _page(k: int, point: ipm.Iterate, problem: ipm.Problem) -> str:
    cone, sides = problem.cone, []
    for name, part in zip("xs" if cone.is_polyhedral else "XS", (point.x, point.s), strict=True):
        if not point.has_partner and name.lower() == "sx"[problem.is_dual]:
            sides.append(f"The estimate of {name} is outside the cone.")
            continue
        shown = part if cone.is_polyhedral else denoised(part, 1e-3 * np.abs(part).max())
        values = "" if cone.is_polyhedral else f"<br><small>eigenvalues {array(cone.eigenvalues(part))}</small>"
        sides.append(f"{name} = {direct_sum(cone.unpack(shown))}{values}")
    gap = f", where ⟨x, s⟩ = {number(point.gap)}" if point.has_partner else ""
    return sheet(f"<div><p>Iterate {k}{gap}</p>{side_by_side(sides)}</div>")
