"""Convex pieces as cones, by the representations of `ipm.models.representations`.

A piece that stands alone in a constraint is bounded by the rest of that constraint. Any other gets a helper t that
bounds it, and t takes its place. Because the whole is convex, nothing is gained by leaving t away from its piece.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate, chain, repeat
from typing import Any

import numpy as np
from lark import Token

from ...cones import Orthant
from ...models import representations
from ...problems.model import _Gauge, _Helper
from ...problems.wording import excerpt
from ._algebra.pieces import PRODUCT_HINT
from ._algebra.quadratics import QUADRATIC_KINDS, Squares, as_squares, dense, keys_of
from ._algebra.sums import Expression, Piece, checked, difference, number, piece, total
from ._algebra.understood import piece_text, text_of
from ._budget import Budget
from .constraints import Draft, _facing, _row_name, compare
from .tokens import _made, mistake
from .variables import Variables, key_of, spellings

_CONCAVE = ("min", "sqrt")
_PRODUCTS = f"{PRODUCT_HINT} Data need their numbers, as in a = 2. For x*y >= 1, write [[x, 1], [1, y]] >> 0."
_HINT = "Minimise a convex function or bound it from above; maximise a concave one or bound it from below."


class Reformulation:
    """The writer of cones and helpers for one problem. Make it when all the user's variables are known."""

    def __init__(self, variables: Variables, keep: Callable[[str, Draft], None], budget: Budget) -> None:
        self.helpers: list[_Helper] = []
        self._variables, self._keep, self._budget = variables, keep, budget
        self._place, self._written, self._name = Token("", ""), "", ""  # of the statement in hand

    @cached_property
    def names(self) -> list[str]:
        """The variables as they must be typed."""
        return spellings(self._variables.names)

    @property
    def line(self) -> int | None:
        return self._place.line

    def objective(self, objective: Expression, maximize: bool, place: Token) -> tuple[Expression, str]:
        """Return the linear objective that takes the place of this one, and this one as text."""
        if objective._is_affine:
            return objective, ""
        self._place, self._written = place, text_of(objective, self.names)
        return (self._below if maximize else self._above)(objective), self._written

    def constraint(self, left: Expression, symbol: str, right: Expression, place: Token, name: str) -> None:
        """Keep the cones for `left symbol right`. `name` is a label, the constraint as written, or empty."""
        self._place, self._written = place, f"{text_of(left, self.names)} {symbol} {text_of(right, self.names)}"
        self._name = name or self._written
        if symbol == "=":
            hint = "Only linear equations are convex. If one side is to be as small as it can, <= says the same."
            raise self._not_convex("it is an equation that is not linear", hint, difference(left, right, place))
        function = difference(left, right, place) if symbol == "≤" else difference(right, left, place)
        self._at_most_zero(function, _facing(left, symbol, right))

    def _at_most_zero(self, function: Expression, factor: float, is_whole: bool = True) -> None:
        """Keep the cones for function <= 0. `factor` leads back to the written constraint, as in `_Gauge`."""
        pieces, rest = self._separated(function, complete=True)
        name = self._name if is_whole or self._is_labelled else ""
        if len(pieces) != 1 or pieces[0][1].kind == "sqrt":  # sqrt(u) >= y does not say y^2 <= u: y may be negative
            self._row(self._with_helpers(pieces, rest).scaled(-1.0), name, gauge=_Gauge(factor))
            return
        weight, alone = pieces[0]
        limit, factor = checked(rest.scaled(-1.0, abs(weight)), self._place), factor * abs(weight)
        if alone.kind in ("norm", "squares"):
            self._cone(alone.kind, [self._above(entry) for entry in alone.entries], limit, name, factor)
            return
        self._budget.spend(len(alone.entries) * len(limit.terms), self._place)
        for entry in self._largest_of(alone):
            self._at_most_zero(difference(entry, limit, self._place), factor, is_whole=False)

    @property
    def _is_labelled(self) -> bool:
        return not any(f" {symbol} " in self._name for symbol in "≤≥")

    def _above(self, function: Expression) -> Expression:
        """Return an affine bound from above on a convex function, which the helpers can make tight."""
        return function if function._is_affine else self._with_helpers(*self._separated(function))

    def _below(self, function: Expression) -> Expression:
        return self._above(function.scaled(-1.0)).scaled(-1.0)

    def _separated(self, function: Expression, complete: bool = False) -> tuple[list[tuple[float, Piece]], Expression]:
        """Return the weighted pieces, with all squares as one, and the affine rest. Raise InputError unless convex."""
        merged: dict[str, tuple[float, Piece]] = {}
        quadratic = Expression(function.terms)
        for weight, each in function._pieces:
            if each.kind in QUADRATIC_KINDS:
                quadratic._others.append((weight, Piece(each.kind, [self._above(entry) for entry in each.entries])))
                continue
            for part in [Piece("abs", [entry]) for entry in each.entries] if each.kind == "norm1" else [each]:
                text = piece_text(part, self.names)
                merged[text] = merged.get(text, (0.0,))[0] + weight, part
        for text, (weight, each) in merged.items():
            if weight and (weight > 0) == (each.kind in _CONCAVE):
                if each.kind == "sqrt" and not each.entries[0]._is_affine:
                    raise self._not_convex(f"{excerpt(text)} is not the root of a sum of squares", _HINT, function)
                shape = "concave" if each.kind in _CONCAVE else "convex"
                raise self._not_convex(f"{excerpt(text)} is {shape}, and stands on the wrong side", _HINT, function)
        squares, rest = self._squares(quadratic, complete and not merged)
        is_as_written = not any(difference(rest, Expression(function.terms), self._place).terms.values())
        text = text_of(Expression(_others=quadratic._others), self.names) if is_as_written else ""
        pieces = [(1.0, Piece("squares", squares, text))] if squares else []
        return pieces + [each for each in merged.values() if each[0]], rest

    def _squares(self, quadratic: Expression, complete: bool) -> Squares:
        """Return the quadratic as squares. They are completed only if that leaves a ball, which is a plain cone."""
        found = as_squares(quadratic, self._place, complete)
        if found and complete and not found.rest.is_constant:
            found = as_squares(quadratic, self._place)
        if found is None:
            hint = f"{_HINT} For a cone, write norm(x, y) <= t or [[x, z], [z, y]] >> 0."
            raise self._not_convex("its quadratic terms bend the wrong way", hint, quadratic)
        return Squares([checked(entry, self._place) for entry in found.entries], checked(found.rest, self._place))

    def _largest_of(self, each: Piece) -> list[Expression]:
        """Return the functions of which abs, max or the norm of order infinity is the largest. So is minus a min."""
        if each.kind in ("max", "min"):
            return [entry.scaled(-1.0 if each.kind == "min" else 1.0) for entry in each.entries]
        return [entry.scaled(sign) for entry in each.entries for sign in ((1.0, -1.0) if entry._is_affine else (1.0,))]

    def _with_helpers(self, pieces: Sequence[tuple[float, Piece]], rest: Expression) -> Expression:
        parts = [(weight, self._helper(each), self._place) for weight, each in pieces]
        return checked(total([*parts, (1.0, rest, self._place)]), self._place)

    def _helper(self, each: Piece) -> Expression:
        """Return a new variable that bounds the piece."""
        if each.kind == "sqrt":
            below = self._below(each.entries[0])
            t = self._new_variable("root", piece_text(each, self.names))
            self._cone("root", [t], below)
        elif each.kind in ("norm", "squares"):
            entries = [self._above(entry) for entry in each.entries]
            t = self._new_variable(each.kind, each.text or self._text(each.kind, each.entries))
            name = each.text and f"{each.text} ≤ {self.names[-1]}"
            self._cone(each.kind, entries, t, name)
        else:
            entries = [self._above(entry) for entry in self._largest_of(each)]
            t = self._new_variable("min" if each.kind == "min" else "max", piece_text(each, self.names))
            for entry in entries:
                self._row(difference(t.scaled(-1.0 if each.kind == "min" else 1.0), entry, self._place))
        return t

    @cached_property
    def _letter(self) -> str:
        """A letter for the helpers, with which none of the user's names begins."""
        taken = {key_of(name).lower().rstrip("0123456789,") for name in self._variables.names}
        return next(each for each in chain("tuvwh", accumulate(repeat("t"))) if each not in taken)

    def _new_variable(self, kind: Any, text: str) -> Expression:
        self.names.append(name := f"{self._letter}{len(self.helpers) + 1}")
        self.helpers.append(_Helper(name, kind, text))
        return Expression({self._variables.index(_made("NAME", name, self._place)): 1.0})

    def _text(self, kind: str, entries: list[Expression]) -> str:
        if kind == "norm":
            return piece_text(Piece(kind, entries), self.names)
        return " + ".join(piece_text(Piece("square", [entry]), self.names) for entry in entries)

    def _row(self, slack: Expression, name: str = "", gauge: _Gauge | None = None) -> None:
        draft = Draft(Orthant(1), slack.terms)
        self._add(name or _row_name(draft, self.names), draft, gauge)

    def _cone(self, kind: str, u: list[Expression], limit: Expression, name: str = "", factor: float = 0.0) -> None:
        """Keep the cone for |u| <= limit, or for |u|^2 <= limit. Without a factor, it defines the last helper."""
        gauge = _Gauge(factor, 1 if kind == "norm" else 2) if factor else None
        name = name or f"{self._text(kind, u)} ≤ {text_of(limit, self.names)}"
        if kind == "squares" and limit.is_number and limit.constant >= 0:
            kind, limit = "norm", number(math.sqrt(limit.constant))
        if kind == "norm":
            self._add(name, compare(piece("norm", u), "≤", limit, self._place), gauge)
            return
        keys = keys_of([*u, limit])
        table = dense([*u, limit], keys, self._place)
        cone = representations.convex_quadratic(name, table[:, :-1], table[:, -1])
        columns = dict(zip(keys, np.column_stack([cone.coefficients, cone.constant]).T, strict=True))
        self._add(name, Draft(cone.cone, columns), gauge and _Gauge(factor / 4, 2))  # its rows are (1 + t, 2u, 1 - t)

    def _add(self, name: str, draft: Draft, gauge: _Gauge | None) -> None:
        """Keep a row of the written constraint, or without a gauge one that defines the last helper."""
        defines = "" if gauge else self.helpers[-1].name
        self._keep(name, replace(draft, _written=self._written, _defines=defines, _gauge=gauge))

    def _not_convex(self, cause: str, hint: str, function: Expression) -> Exception:
        if {each.kind for _, each in function._pieces} == {"product"}:
            cause, hint = "it has a product of variables", _PRODUCTS
        return mistake(self._place, f"This is not convex as it is written: {cause}.", hint)
