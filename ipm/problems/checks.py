"""Turn the arrays that a caller passes in into checked copies, or say which entry is wrong."""

import math
from typing import Any

import numpy as np

from ..arrays import Array, Matrices
from ..cones import Cone, Semidefinite
from ..errors import InputError
from . import limits


def checked_array(
    name: str,
    values: Any,
    shape: tuple[int | None, ...],
    allow_complex: bool = False,
    largest: float = limits.MAGNITUDE,
) -> Matrices:
    """Return a finite copy of the given shape; None in `shape` allows any length.

    A vector may come as a column, a row or one number, a matrix of one row as a vector, and anything as sparse.
    """
    if values is None:
        raise InputError(f"{name} is None, but it must be an array of numbers.", hint="For no rows, give [].")
    if hasattr(values, "toarray"):
        limits.require(math.prod(values.shape), limits.MATRIX_ENTRIES, f"entries in {name}")
    try:
        array = np.array(values.toarray() if hasattr(values, "toarray") else values)
        array = array.astype(complex if np.iscomplexobj(array) else float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} is not a rectangular array of numbers.") from None
    if np.iscomplexobj(array) and not allow_complex:
        raise InputError(f"{name} has complex entries, but it must be real.")
    array = _in_shape(array, shape)
    if array.ndim != len(shape) or any(want not in (None, got) for want, got in zip(shape, array.shape, strict=True)):
        wanted = ", ".join("any" if size is None else str(size) for size in shape)
        raise InputError(f"{name} has shape {array.shape}, but it must have shape ({wanted}).")
    bad = np.argwhere(~(np.abs(array) <= largest))
    if len(bad):
        raise InputError(
            f"{name}{bad[0].tolist()} is {array[tuple(bad[0])]}; entries must be finite and below {largest:g}."
        )
    return array


def _in_shape(array: Matrices, shape: tuple[int | None, ...]) -> Matrices:
    if array.size == 0 and not shape[0]:
        return array.reshape([size or 0 for size in shape])
    if len(shape) == 1 and array.size == max(array.shape, default=1):
        return array.ravel()
    if len(shape) == 2 and array.ndim < 2 and shape[0] in (1, None) and shape[1] == array.size:
        return array.reshape(1, -1)
    return array


def _as_matrices(values: Any) -> Any:
    """Return a list of matrices, where the caller may have given the only one by itself."""
    return [values] if hasattr(values, "toarray") or _is_matrix(values) else values


def _is_matrix(values: Any) -> bool:
    try:
        return np.ndim(values) == 2
    except ValueError:  # blocks of several shapes
        return False


def checked_element(name: str, values: Any, cone: Cone) -> Array:
    """Return an element of the cone's space, from a packed vector, one matrix or a list of blocks."""
    if hasattr(values, "toarray"):
        values = checked_array(name, values, values.shape, allow_complex=True)
    is_column = _is_matrix(values) and np.shape(values) == (cone.dimension, 1)
    if is_column or not hasattr(values, "__len__") or len(values) == 0 or np.isscalar(values[0]):
        return checked_array(name, values, (cone.dimension,))
    if len(cone.blocks) == 1 and isinstance(cone, Semidefinite) and _is_matrix(values):
        values = [values]
    if len(values) != len(cone.blocks):
        raise InputError(f"{name} has {len(values)} blocks, but the cone has {len(cone.blocks)}.")
    return cone.pack([_checked_block(name, *pair) for pair in zip(values, cone.blocks, strict=True)])


def _checked_block(name: str, values: Any, cone: Cone) -> Matrices:
    if not isinstance(cone, Semidefinite):
        return checked_array(name, values, (cone.dimension,))
    matrix = checked_array(name, values, (cone.order, cone.order), allow_complex=cone.hermitian)
    mismatch = np.abs(matrix - matrix.conj().T)
    if mismatch.max() > 1e-10 * np.abs(matrix).max():
        i, j = np.unravel_index(mismatch.argmax(), mismatch.shape)
        kind = "Hermitian" if cone.hermitian else "symmetric"
        raise InputError(f"{name} is not {kind}: entry [{i}, {j}] is {matrix[i, j]:g}, [{j}, {i}] is {matrix[j, i]:g}.")
    return np.asarray((matrix + matrix.conj().T) / 2)
