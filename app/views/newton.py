"""The Newton system of each step, with its numbers."""

import numpy as np

import ipm
from ipm.arrays import Array, Matrices

from ..lab import Lab
from . import markup
from ._equations import last_equation, linear_equations
from .markup import number
from .pages import shown_steps
from .panel import Panel, message
from .runs import eigenvalue_names

MOST_ENTRIES = 24
TITLE = "Newton system"
_GIVEN = "These are the differences between two of your points. The equations that they solve are not known."
SCALED = ("D<sub>x</sub>", "D<sub>s</sub>", "D<sub>x</sub> + D<sub>s</sub>")


def newton_view(lab: Lab) -> Panel:
    if lab.problem.cone.dimension > MOST_ENTRIES:
        return message(TITLE, f"The numbers are listed for problems whose x has up to {MOST_ENTRIES} entries.")
    if not (steps := shown_steps(lab)):
        return message(TITLE, "No step has been taken.")
    return Panel(TITLE, pages=[{"html": _page(step, lab)} for step in steps])


def _page(step: ipm.Step | None, lab: Lab) -> str:
    if step is None or step.changes_system:
        return '<p class="absent">This step is not shown in detail.</p>'
    point, direction = step.start, step.direction
    body = _entries(step, lab) if point.cone.is_polyhedral else _blocks(step)
    product = number(_denoised(np.array(direction.scaled_x @ direction.scaled_s), point.n * point.mu).item())
    multipliers = "(dy, dθ)" if point.system.is_embedding else "dy"
    closing = f"{multipliers} = {_matrix(direction.y)}, and ⟨D<sub>x</sub>, D<sub>s</sub>⟩ = {product}."
    equations = _GIVEN if lab.trace.options.is_given else f"{linear_equations(point)}<br>{last_equation(step)}"
    return f"<p>{equations}</p>{body}<p>{closing}</p>"


def _entries(step: ipm.Step, lab: Lab) -> str:
    point, d = step.start, step.direction
    names = eigenvalue_names(lab)[0] if point.n == lab.n else [str(k + 1) for k in range(point.n)]
    scaled = [_denoised(part, point.v) for part in (d.scaled_x, d.scaled_s, d.scaled_x + d.scaled_s)]
    columns = [
        point.state.x,
        point.state.s,
        point.v,
        *scaled,
        _denoised(d.x, point.state.x),
        _denoised(d.s, point.state.s),
    ]
    rows = ([markup.text(name, 20), *map(number, row)] for name, row in zip(names, np.array(columns).T, strict=True))
    return markup.table(["constraint", "x", "s", "v", *SCALED, "dx", "ds"], rows)


def _blocks(step: ipm.Step) -> str:
    point, d, size = step.start, step.direction, float(step.start.v.max())
    v = point.cone.diagonal(point.v)
    scaled = [_denoised(part, size) for part in (d.scaled_x, d.scaled_s, d.scaled_x + d.scaled_s)]
    named = zip(("X", "S", "V", *SCALED, "dX", "dS"), (point.state.x, point.state.s, v, *scaled, d.x, d.s), strict=True)
    cells = (
        f"<span>{name} = {' ⊕ '.join(map(_matrix, point.cone.unpack(_denoised(part, np.abs(part).max()))))}</span>"
        for name, part in named
    )
    return f'<div class="matrices">{"".join(cells)}</div>'


def _denoised(values: Array, size: Array | float) -> Array:
    """Return the values with rounding errors replaced by the zeros that they stand for."""
    return np.where(np.abs(values) > 1e-11 * np.abs(size), values, 0.0)


def _matrix(values: Matrices) -> str:
    if values.ndim == 1:
        return f"({', '.join(map(_entry, values))})"
    cells = "".join(f"<i>{_entry(value)}</i>" for value in values.ravel())
    return f'<span class="matrix" style="--columns:{len(values)}">{cells}</span>'


def _entry(value: complex) -> str:
    return number(value.real) + (f"{'+' if value.imag > 0 else ''}{number(value.imag)}i" if value.imag else "")
