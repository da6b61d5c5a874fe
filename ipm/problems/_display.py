"""Short descriptions for a prompt, and tables for a notebook. Every cell is text, and is escaped here."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape

import numpy as np

from ..arrays import Array, Matrices
from ..cones import Cone, Orthant, SecondOrder, Semidefinite
from .model import Constraint, Model
from .wording import _counted, is_label, sum_text

MOST_ROWS, MOST_TERMS, MOST_ENTRIES = 25, 8, 36


def kind_of(cone: Cone) -> str:
    """Return LP, SOCP or SDP."""
    kinds = {type(block) for block in cone.blocks}
    return "SDP" if Semidefinite in kinds else "SOCP" if SecondOrder in kinds else "LP"


def statements(model: Model) -> list[tuple[str, str]]:
    """Return the label and the text of the objective, and of each constraint that the user wrote."""
    objective = model._written_objective or _sum(model.objective, model.variables, model.constant)
    found = [("maximize" if model.maximize else "minimize", objective)]
    for each in (each for each in model.constraints if not each._defines):
        line = (each.name if is_label(each.name) else "", each._written or constraint_text(each, model.variables))
        if not each._written or line != found[-1]:
            found.append(line)
    return found


def constraint_text(constraint: Constraint, names: Sequence[str]) -> str:
    """Return the constraint as it was written, or else from its numbers. A long one is cut or only described."""
    cone, rows, constants = constraint.cone, constraint.coefficients, constraint.constant
    if constraint.name and not is_label(constraint.name):
        return constraint.name
    if isinstance(cone, Semidefinite):
        return f"a {cone.order}×{cone.order} matrix ⪰ 0"
    if isinstance(cone, SecondOrder):
        limit, *entries = (_sum(row, names, constant) for row, constant in zip(rows[:5], constants, strict=False))
        return f"norm({', '.join(entries)}{', …' if len(rows) > 5 else ''}) ≤ {limit}"
    if len(rows) != 1:
        return _counted(len(rows), "linear row")
    side = constraint._side
    relation = "=" if cone is None else "≥" if side > 0 else "≤"
    return f"{_sum(side * rows[0], names)} {relation} {_sum(np.zeros(0), (), -side * constants[0])}"


def _sum(coefficients: Array, names: Sequence[str], constant: float = 0.0) -> str:
    terms = [each for each in (*zip(coefficients.tolist(), names, strict=True), (constant, "")) if each[0]]
    shown = sum_text((float(f"{value:.6g}"), name) for value, name in terms[:MOST_TERMS])
    return f"{shown} + …" if len(terms) > MOST_TERMS else shown


def standard_statements(c: Array, A: Array, b: Array, cone: Cone) -> list[tuple[str, str]]:
    """Return the same as `statements` for a problem that was given in the standard form."""
    blocks = " × ".join(map(_cone_text, cone.blocks[:MOST_TERMS])) + (" × …" if len(cone.blocks) > MOST_TERMS else "")
    cost = " ⊕ ".join(value_text(block) for block in cone.unpack(c)[:MOST_TERMS])
    data = [("K", blocks), ("c", cost), ("A", value_text(A)), ("b", value_text(b))]
    return [("minimize", "⟨c, x⟩"), ("", "Ax = b"), ("", "x in K"), *data]


def _cone_text(cone: Cone) -> str:
    if isinstance(cone, Semidefinite):
        return f"semidefinite({cone.order})"
    return f"{'nonnegative' if isinstance(cone, Orthant) else 'second-order'}({cone.dimension})"


def value_text(value: float | Matrices) -> str:
    """Return a number, a vector or a matrix on one line. A large array is only described."""
    array = np.asarray(value)
    if array.size > MOST_ENTRIES:
        return f"a {'×'.join(map(str, array.shape))} matrix" if array.ndim == 2 else f"a vector of {array.size}"
    if array.ndim:
        return f"[{', '.join(value_text(each) for each in array)}]"
    return "-" if np.isnan(array) else f"{(array.item() if array.imag else array.real.item()) + 0.0:.6g}"


def without_noise(values: Mapping[str, float | Matrices], beside: Iterable[float] = ()) -> dict[str, Matrices]:
    """Return the values with 0 for each entry below a millionth, both of 1 and of the largest.

    The iterates never reach the boundary, so such an entry is what a run leaves of a zero.
    """
    size = max((float(np.abs(each).max()) for each in (*values.values(), *beside)), default=0.0)
    return {name: np.where(np.abs(value) < 1e-6 * min(1.0, size), 0.0, value) for name, value in values.items()}


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Return an HTML table of the first rows, which says how many are left out."""
    shown = [*rows[:MOST_ROWS], *([[f"and {len(rows) - MOST_ROWS:,} more"]] if len(rows) > MOST_ROWS else [])]
    head = "".join(f'<th scope="col" style="text-align:left">{escape(cell)}</th>' for cell in header)
    body = "".join(
        f"<tr>{''.join(f'<td style=text-align:left>{escape(cell)}</td>' for cell in row)}</tr>" for row in shown
    )
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def card(heading: str, remarks: Iterable[str], *tables: str) -> str:
    """Return a heading and remarks above some tables. The classes keep a notebook from typesetting a $ in a name."""
    words = f"<p><b>{escape(heading)}</b></p>" + "".join(f"<p>{escape(each)}</p>" for each in remarks)
    row = "".join(f"<div>{each}</div>" for each in tables)
    tables_row = f'<div style="display:flex;flex-wrap:wrap;gap:0 2em">{row}</div>'
    return f'<div class="tex2jax_ignore mathjax_ignore">{words}{tables_row}</div>'
