"""What MPS, LP and LINDO files describe: rows and variables, each between a lower and an upper bound."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Array
from ..problems import limits
from ..problems.model import Constraint, Model
from ..problems.wording import SYMBOLS, bound_name, number_text, relaxation_notices, sum_text


@dataclass
class Column:
    name: str
    cost: float = 0.0
    lower: float = 0.0
    upper: float = math.inf
    is_integer: bool = False


@dataclass
class Row:
    name: str  # empty if the file gives none
    lower: float = -math.inf
    upper: float = math.inf
    entries: dict[int, float] = field(default_factory=dict)  # by the number of the column


@dataclass
class LinearProgram:
    columns: list[Column] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    maximize: bool = False
    constant: float = 0.0
    title: str = ""
    notices: list[str] = field(default_factory=list)

    def model(self) -> Model:
        """Return the model, with the rows as its first constraints and then the bounds."""
        intervals: list[Row | Column] = [*self.rows, *self.columns]
        count = sum(len(_sides(each)) for each in intervals)
        limits.require(count * len(self.columns), limits.MATRIX_ENTRIES, "matrix entries")
        names = tuple(column.name for column in self.columns)
        costs = np.array([column.cost for column in self.columns])
        constraints = (*self._row_constraints(), *self._bound_constraints())
        notices = (*self.notices, *relaxation_notices([column.name for column in self.columns if column.is_integer]))
        return Model(names, costs, constraints, self.maximize, self.constant, self.title, notices)

    def _row_constraints(self) -> Iterator[Constraint]:
        for row in self.rows:
            for relation, bound in _sides(row):
                name = row.name or self._written(row, relation, bound)
                yield Constraint.linear(name, self._dense(row.entries), relation, bound)

    def _bound_constraints(self) -> Iterator[Constraint]:
        for index, column in enumerate(self.columns):
            for relation, bound in _sides(column):
                name = bound_name(column.name, relation, bound)
                yield Constraint.linear(name, self._dense({index: 1.0}), relation, bound)

    def _written(self, row: Row, relation: str, bound: float) -> str:
        """Return the name of a row without a label: what it would be called if it were typed."""
        if list(row.entries.values()) == [1.0]:
            return bound_name(self.columns[min(row.entries)].name, relation, bound)
        terms = sum_text((value, self._spellings[index]) for index, value in sorted(row.entries.items()))
        return f"{terms} {SYMBOLS[relation]} {number_text(bound)}"

    @cached_property
    def _spellings(self) -> list[str]:
        from .typed.variables import spellings

        return spellings([column.name for column in self.columns])

    def _dense(self, entries: dict[int, float]) -> Array:
        row = np.zeros(len(self.columns))
        row[list(entries)] = list(entries.values())
        return row


def _sides(interval: Row | Column) -> list[tuple[str, float]]:
    sides = [(">=", interval.lower), ("<=", interval.upper)]
    if interval.lower == interval.upper:
        sides = [("=", interval.lower)]
    return [(relation, bound) for relation, bound in sides if math.isfinite(bound)]
