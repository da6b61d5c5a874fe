"""The dual region in the multipliers of the user's own constraints, with the signs of shadow prices."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..problems._dual import Dual
from ..problems.dependence import row_basis
from ..problems.problem import Origin, Point, Problem
from .region import Region, _region_of_model


@dataclass(frozen=True, eq=False)
class Multipliers:
    problem: Problem
    origin: Origin

    @cached_property
    def _dual(self) -> Dual:
        """An equation that repeats others gets no multiplier, or the region would contain a line."""
        model = self.origin.model
        rows, constants = model.stack(equations := model.equations)
        kept = row_basis(rows, -constants, np.ones(len(model.variables))).independent
        return Dual(model, self.origin.inequalities, [equations[k] for k in kept])

    @cached_property
    def region(self) -> Region:
        dual, problem = self._dual, self.problem
        walls = [dual.partners[each] for each in self.origin.inequalities]
        names = tuple(f"dual of {name}" for name in problem.constraint_names)
        titles = (
            f"multiplier of {owner.name or symbol}" if len(owner.constant) == 1 else _entry_title(symbol, owner.name)
            for symbol, owner in zip(dual.model.variables, dual.owners, strict=True)
        )
        return replace(_region_of_model(dual.model, walls, names, problem.owners), variables=tuple(titles))

    def at(self, point: Point) -> Array:
        """Return the region's variables at a point, or at a stack of points."""
        problem = self.problem
        return self._dual.multipliers(point.x if problem.is_dual else problem.c - point.y @ problem.A)


def _entry_title(symbol: str, constraint: str) -> str:
    letter, _, place = symbol.partition("_")
    return f"{letter}[{place}] of {constraint if 0 < len(constraint) <= 20 else 'its cone'}"
