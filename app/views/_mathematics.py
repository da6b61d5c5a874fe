"""Symbols, sums and matrices, set as mathematics."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from ipm.arrays import Array, Indices, Matrices
from ipm.cones import Semidefinite
from ipm.faces._exact import fraction_of
from ipm.problems.wording import number_text

from . import markup
from .markup import number

THIN = "&thinsp;"
_SUBSCRIPTED = re.compile(r"(im )?([^\W\d_]′*)(?:_(\w[\w,]*)|(\d+(?:_\d+)*)|_\{([\w, ]+)\}|\[([\d, ]+)\])")


def symbol(name: str) -> str:
    """Return a variable's name in italics, with what follows a short stem as a subscript: x1, y_2, X1_10, x[3]."""
    if len(name) <= 40 and (parts := _SUBSCRIPTED.fullmatch(name)):
        subscript = parts[3] or parts[5] or parts[6] or parts[4].replace("_", ",")
        return f"{parts[1] or ''}<i>{parts[2]}</i><sub>{subscript}</sub>"
    return f"<i>{markup.text(name, 40)}</i>"


def exact(value: float) -> str:
    """Return a number of the problem's data: as it was written where that is short, and else to six digits."""
    written = number_text(value)
    return written.replace("-", "−") if len(written) <= 9 and "e" not in written else number(value, 6)


def linear_sum(
    coefficients: Iterable[complex], symbols: Sequence[str], constant: complex = 0.0, constant_first: bool = False
) -> str:
    """Return a sum such as 3x − y + 1. A complex coefficient gives two terms."""
    terms = [*zip(coefficients, symbols, strict=True), (constant, "")]
    terms = terms[-1:] + terms[:-1] if constant_first else terms
    parts = [(value.real, name) for value, name in terms] + [(value.imag, f"i{name}") for value, name in terms]
    written = "".join(f" {'−' if value < 0 else '+'} {_term(abs(value), name)}" for value, name in parts if value)
    return ("−" if written.startswith(" −") else "") + written[3:] if written else "0"


def _term(size: float, name: str) -> str:
    if size == 1 and name:
        return name
    factor = exact(float(fraction_of(size)))  # unpacking a matrix leaves rounding errors
    is_tight = re.fullmatch(r"[\d.]+", factor) and not re.match(r"<i>[^<]{2}", name)
    return f"{factor}{'' if is_tight or not name else THIN}{name}"


def grid(rows: Sequence[Sequence[str]], tints: Indices | None = None) -> str:
    """Return the cells between the brackets of a matrix, each on the background that `tints` numbers."""
    kinds = [0] * (len(rows) * len(rows[0])) if tints is None else tints.ravel().tolist()
    tags = [f'<span class="tint-{kind}">' if kind else "<span>" for kind in kinds]
    cells = "".join(f"{tag}{cell}</span>" for tag, cell in zip(tags, chain(*rows), strict=True))
    return f'<span class="matrix" style="--columns:{len(rows[0])}">{cells}</span>'


def matrix_cells(cone: Semidefinite, table: Array, symbols: Sequence[str]) -> list[list[str]]:
    """Return the entries of the matrix that packs to table @ (symbols, 1). A positive constant comes first."""
    entries = np.moveaxis(cone.matrices(table.T)[:, 0], 0, -1).tolist()
    return [[linear_sum(cell[:-1], symbols, cell[-1], cell[-1].real > 0) for cell in row] for row in entries]


def column(values: Array) -> str:
    return grid([[number(value)] for value in values.tolist()])


def array(values: Matrices) -> str:
    """Return a matrix between brackets, or a vector as a list."""
    if values.ndim == 1:
        return f"({', '.join(map(_entry, values.tolist()))})"
    return grid([[_entry(value) for value in row] for row in values.tolist()])


def direct_sum(blocks: Iterable[Matrices]) -> str:
    """Return an element of a product of cones, block by block."""
    return " ⊕ ".join(map(array, blocks))


def _entry(value: complex) -> str:
    return number(value.real) + (f"{'+' if value.imag > 0 else ''}{number(value.imag)}i" if value.imag else "")


def denoised(values: Array, size: Array | float) -> Array:
    """Return the values with rounding errors replaced by the zeros that they stand for."""
    return np.where(np.abs(values) > 1e-11 * np.abs(size), values, 0.0)


def side_by_side(parts: Iterable[str]) -> str:
    return f'<div class="matrices">{"".join(f"<div>{part}</div>" for part in parts)}</div>'


def sheet(*parts: str) -> str:
    """Return a page that the stage sets in the largest type that fits its panel."""
    return f'<div class="sheet">{"".join(parts)}</div>'
