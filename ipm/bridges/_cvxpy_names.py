"""Names for the columns and rows of a compiled CVXPY model. Its solver is given only numbered pieces."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import cvxpy
import numpy as np


@dataclass(frozen=True)
class Naming:
    """What compiling loses of the model as it was written. Without a model, CVXPY's numbered names stay."""

    maximize: bool = False
    variables: tuple[Any, ...] = ()  # in the order in which they were made
    labels: Mapping[int, str] = field(default_factory=dict)  # by the constraint's id
    facings: Mapping[int, float] = field(default_factory=dict)  # as in `Constraint`, for every one of the user's

    @classmethod
    def of(cls, model: Any) -> "Naming":
        if not isinstance(model, cvxpy.Problem):
            return cls()
        return cls(
            isinstance(model.objective, cvxpy.Maximize),
            tuple(sorted(model.variables(), key=lambda each: each.id)),
            {each.id: each.label for each in model.constraints if each.label},
            {each.id: _facing(each) for each in model.constraints},
        )

    def columns(self, program: Any) -> dict[str, int]:
        """Return each column's number by its name: the user's variables first, and then CVXPY's own as t1, t2, ..."""
        found: dict[str, int] = {}
        others = list(program.variables)
        for own in self.variables or tuple(others):
            if (compiled := _compiled(own, others)) is not None:
                others = [each for each in others if each is not compiled]
                for name, k in _entries(own, compiled.size):
                    found[_unused(name, found)] = program.var_id_to_col[compiled.id] + k
        helpers = (name for k in count(1) if (name := f"t{k}") not in found)
        for compiled in others:
            first = program.var_id_to_col[compiled.id]
            found |= {name: column for column, name in zip(range(first, first + compiled.size), helpers, strict=False)}
        return found


def _facing(constraint: Any) -> float:
    """Return the side that has the variables. CVXPY keeps x >= 1 as 1 <= x, and a constant belongs on the right."""
    if not isinstance(constraint, cvxpy.constraints.Inequality | cvxpy.constraints.Equality):
        return 0.0
    turn = -1.0 if constraint.args[0].is_constant() else 1.0
    return turn if isinstance(constraint, cvxpy.constraints.Equality) else -turn


def _compiled(own: Any, candidates: Sequence[Any]) -> Any:
    """Return what stands for a variable. A plain or symmetric one keeps its id, and any other its name."""
    by_id = (each for each in candidates if each.id == own.id)
    by_name = (each for each in candidates if each.name() == own.name())
    return next(by_id, next(by_name, None))


def _entries(variable: Any, size: int) -> list[tuple[str, int]]:
    """Return the name and the place of each entry that is solved for, row by row. CVXPY stores them by columns."""
    places = list(_indices(variable, size))
    if len(places) != size:
        places = [(k,) for k in range(size)]
    ordered = sorted(zip(places, range(size), strict=True))
    return [(f"{variable.name()}[{','.join(map(str, at))}]" if at else variable.name(), k) for at, k in ordered]


def _indices(variable: Any, size: int) -> Iterator[tuple[int, ...]]:
    shape, traits = variable.shape, variable.attributes
    if traits["diag"]:
        yield from ((k, k) for k in range(size))
    elif traits["sparsity"]:
        yield from map(tuple, np.transpose(variable.sparse_idx).tolist())
    elif traits["symmetric"] or traits["PSD"] or traits["NSD"]:
        for i, j in np.transpose(np.triu_indices(shape[-1])).tolist():
            yield from ((*batch[::-1], i, j) for batch in np.ndindex(shape[:-2][::-1]))
    else:
        yield from (at[::-1] for at in np.ndindex(shape[::-1]))


def _unused(name: str, taken: Mapping[str, int]) -> str:
    """Return the name, with primes if two variables share it."""
    return _unused(f"{name}'", taken) if name in taken else name
