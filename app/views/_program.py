"""A model's objective and constraints, set as mathematics from its numbers."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

import numpy as np

from ipm.cones import SecondOrder, Semidefinite
from ipm.formats.typed.writer import _name_is_current
from ipm.problems._dual import is_sign_bound
from ipm.problems.model import Constraint, Model
from ipm.problems.wording import is_label

from . import markup
from ._mathematics import exact, grid, linear_sum, matrix_cells, symbol
from ._typed_text import typeset

DEFAULT = ' <small class="assumed">the format’s default</small>'


@dataclass(frozen=True)
class Program:
    """A model, with what is to stand beside its constraints."""

    model: Model
    owners: Mapping[Constraint, int] = field(default_factory=dict)  # the numbers by which the stage lights them
    multipliers: Mapping[Constraint, str] = field(default_factory=dict)
    defaults: Set[Constraint] = frozenset()  # the signs that the format gives to variables
    keeps_wording: bool = True  # whether a constraint may stand as the user wrote it, as on the wall that it labels

    @cached_property
    def symbols(self) -> list[str]:
        return [symbol(name) for name in self.model.variables]

    def as_written(self) -> str:
        """Return the problem in the user's own variables, with each convex piece in its place."""
        model = self.model
        objective = typeset(model._written_objective, model.variables) if model._written_objective else self._objective
        items: list[str] = []
        for written, rows in statements(model):
            items += [self._statement(written, rows)] if written else self._items(rows)
        return frame(model.maximize, objective, items)

    def as_solved(self) -> str:
        """Return the problem as the cones that are solved, with what each helper stands for."""
        model = self.model
        meanings = [
            f"<li>{symbol(each.name)} <small>stands for</small> {typeset(each.piece, model.variables)}"
            for each in model._helpers
        ]
        return frame(model.maximize, self._objective, self._items(model.constraints), meanings)

    @property
    def _objective(self) -> str:
        return linear_sum(self.model.objective.tolist(), self.symbols, self.model.constant)

    def _statement(self, written: str, rows: list[Constraint]) -> str:
        own = [each for each in rows if not each._defines]
        words = (label(own[0]) if own else "") + typeset(written, self.model.variables)
        return f"<li>{self._owned(own[0], words) if len(own) == 1 else words}"

    def _items(self, constraints: Iterable[Constraint]) -> Iterator[str]:
        """Yield a list item for each constraint. Signs of variables that follow each other share one."""
        for sign, group in groupby(constraints, self._sign):
            if sign:
                names = (self._owned(each, self.symbols[np.flatnonzero(each.coefficients)[0]]) for each in group)
                yield f"<li>{', '.join(names)} {sign}"
                continue
            for each in group:
                name = self.multipliers.get(each)
                multiplier = f' <small class="multiplier">({symbol(name)})</small>' if name else ""
                yield f"<li>{self._owned(each, label(each) + self.constraint(each))}{multiplier}"

    def _sign(self, constraint: Constraint) -> str:
        """Return what follows the variable in a plain bound such as x ≥ 0, and nothing for any other constraint."""
        if not is_sign_bound(constraint) or label(constraint) or constraint in self.multipliers:
            return ""
        relation = "≥" if constraint.coefficients.sum() > 0 else "≤"
        return f"{relation} 0{DEFAULT if constraint in self.defaults else ''}"

    def _owned(self, constraint: Constraint, words: str) -> str:
        return f'<span data-owner="{self.owners[constraint]}">{words}</span>' if constraint in self.owners else words

    def constraint(self, constraint: Constraint) -> str:
        """Return one constraint, without its label."""
        cone, symbols = constraint.cone, self.symbols
        table = np.column_stack([constraint.coefficients, constraint.constant])
        if isinstance(cone, Semidefinite):
            return f"{grid(matrix_cells(cone, table, symbols))} ⪰ 0"
        if isinstance(cone, SecondOrder):
            limit, *parts = (linear_sum(row[:-1], symbols, row[-1]) for row in table.tolist())
            return f"‖({', '.join(parts)})‖ ≤ {limit}"
        if constraint.is_linear_inequality and constraint._defines in self.model.variables:
            return self._helpers_bound(constraint)
        if self._is_named_by_its_wording(constraint):
            return _in_the_users_words(constraint.name, dict(zip(self.model.variables, symbols, strict=True)))
        rows = (constraint._side * table).tolist()
        return ", ".join(f"{linear_sum(row[:-1], symbols)} {relation(constraint)} {exact(-row[-1])}" for row in rows)

    def _is_named_by_its_wording(self, constraint: Constraint) -> bool:
        is_candidate = self.keeps_wording and not constraint._written and not is_label(constraint.name)
        return is_candidate and _name_is_current(constraint, self.model)

    def _helpers_bound(self, constraint: Constraint) -> str:
        """Return a row that bounds a helper, with the helper alone on its side: t ≥ x − 1."""
        k, row = self.model.variables.index(constraint._defines), constraint.coefficients[0]
        others = np.where(np.arange(len(row)) == k, 0.0, -row / row[k])
        sides = self.symbols[k], linear_sum(others.tolist(), self.symbols, float(-constraint.constant[0] / row[k]))
        if constraint in self.multipliers and row[k] * constraint._side < 0:  # its multiplier's sign is for that side
            return f"{sides[1]} {relation(constraint)} {sides[0]}"
        return f"{sides[0]} {'≥' if row[k] > 0 else '≤'} {sides[1]}"


def is_rewritten(model: Model) -> bool:
    """Return whether what is solved differs in form from what was written."""
    return bool(model._written_objective) or any(each._written for each in model.constraints)


def statements(model: Model) -> Iterator[tuple[str, list[Constraint]]]:
    """Yield the text of each constraint that was rewritten, with its rows. Rows that were not have an empty text."""
    for written, rows in groupby(model.constraints, lambda each: each._written):
        if not written or written != model._written_objective:
            yield written, list(rows)


def label(constraint: Constraint) -> str:
    """Return the user's label with its colon, or nothing."""
    is_labelled = is_label(constraint.name) and not constraint._defines
    return f"<small>{markup.text(constraint.name, 24)}:</small> " if is_labelled else ""


def relation(constraint: Constraint) -> str:
    """Return the sign between the two sides of a linear constraint."""
    return "=" if constraint.cone is None else "≥" if constraint._side > 0 else "≤"


def frame(maximize: bool, objective: str, constraints: Iterable[str], meanings: Sequence[str] = ()) -> str:
    """Return the objective and the list items, each beside its keyword."""
    lists = {"subject to": "".join(constraints), "where": "".join(meanings)}
    rest = "".join(f"<b>{words}</b><ul>{items}</ul>" for words, items in lists.items() if items)
    return f'<div class="program"><b>{"maximize" if maximize else "minimize"}</b><span>{objective}</span>{rest}</div>'


def _in_the_users_words(text: str, symbols: Mapping[str, str]) -> str:
    """Return typed text with its variables in italics, and true signs for minus and times."""
    words = re.findall(r'"[^"]*"|[\d.]+(?:[eE][-+]?\d+)?|[^\W\d]\w*|.', text)
    signs = {"-": "−", "*": "·"}
    return "".join(symbols.get(word.strip('"')) or signs.get(word) or markup.text(word) for word in words)
