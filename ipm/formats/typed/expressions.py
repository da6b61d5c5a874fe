"""The value of a typed expression: an affine function of the variables, whose values are numbers or matrices."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
from lark import Token, Tree

from ...problems import limits
from ..wording import excerpt
from .syntax import MATRIX_HINT, POWER_HINT
from .tokens import VARIABLE, Node, is_a, leaves, mistake, touching
from .variables import Variables

CONSTANT = -1  # the key of the constant term
NORM_HINT = "Bound one norm from above, as in norm(x, y) <= t. To minimise a norm, minimise such a t."


@dataclass
class Expression:
    """The sum of coefficient times variable over `terms`, and of weight times norm(entries) over `norms`."""

    terms: dict[int, Any] = field(default_factory=dict)  # numbers, or square arrays
    order: int = 0  # of those arrays; 0 for numbers
    norms: list[tuple[float, list["Expression"]]] = field(default_factory=list)

    @property
    def is_constant(self) -> bool:
        return not self.norms and self.terms.keys() <= {CONSTANT}

    @property
    def is_number(self) -> bool:
        return self.is_constant and not self.order

    @property
    def constant(self) -> Any:
        return self.terms.get(CONSTANT, 0.0)

    def scaled(self, factor: Any, divisor: Any = 1.0) -> "Expression":
        terms = {variable: value * factor / divisor for variable, value in self.terms.items()}
        return Expression(terms, self.order, [(weight * factor / divisor, entries) for weight, entries in self.norms])


def total(parts: Iterable[tuple[float, Expression, Node]]) -> Expression:
    """Return the sum of sign times part. A zero may stand beside matrices, as in M >> 0."""
    result, has_numbers = Expression(), False
    for sign, part, node in parts:
        if part.is_number and part.constant == 0 and not isinstance(part.constant, complex):
            continue
        has_numbers |= not part.order
        if (has_numbers and (part.order or result.order)) or (result.order and part.order != result.order):
            hint = "Write every term as a matrix of the same size, as in x [[1, 0], [0, 1]]."
            raise mistake(node, "A matrix can only be added to, or compared with, a matrix of its size.", hint)
        result.order = part.order
        result.norms += [(sign * weight, entries) for weight, entries in part.norms]
        for variable, value in part.terms.items():
            result.terms[variable] = result.terms.get(variable, 0.0) + sign * value
    return result


def checked(expression: Expression, node: Node) -> Expression:
    """Return the expression, or raise InputError if one of its coefficients is too large."""
    for value in [*expression.terms.values(), *(weight for weight, _ in expression.norms)]:
        _checked_number(np.abs(value).max() if expression.order else value, node)
    return expression


def number_of(token: Token) -> float:
    return unicodedata.numeric(token) if len(token) == 1 else float(token.replace("−", "-"))


def sign_of(token: Node) -> float:
    return 1.0 if token == "+" else -1.0


class Evaluator:
    """A reader of expressions, which works out their values and collects their variables."""

    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self._lookalikes: dict[str, Token] = {}  # names that were read as part of a number: the e1 of 2e1, and i
        self._in_matrix = False
        self._reserved = 0

    def value(self, node: Node) -> Expression:
        if isinstance(node, Token):
            return self._token(node)
        rules = {
            "sum": self._sum,
            "product": self._product,
            "power": self._power,
            "group": self._group,
            "list": self._matrix,
            "norm": self._norm,
            "root": self._root,
        }
        return checked(rules[node.data](node), node)

    def scalar(self, node: Node) -> Expression:
        """Return the value of an expression that may hold neither a matrix nor a norm."""
        value = self.value(node)
        if value.order:
            raise mistake(node, "A matrix cannot stand here.", "Matrices belong in inequalities with >> or <<.")
        if value.norms:
            raise mistake(node, "A norm cannot stand here.", NORM_HINT)
        return value

    def check_lookalikes(self) -> None:
        """Raise InputError if the e1 of 2e1, or the imaginary i, is also a variable. Call when all are known."""
        for name, token in self._lookalikes.items():
            if self.variables.is_unquoted(name) and name == "i":
                message = "Within a matrix i is the imaginary unit, but this problem also has a variable i."
                raise mistake(token, message, 'Rename the variable, or write it as "i" everywhere.')
            if self.variables.is_unquoted(name):
                message = f"{excerpt(token)} could be one number, or hold the variable {name}."
                raise mistake(token, message, f"Write a multiple as 2*{name}, and a power of ten as 2*10^3.")

    def _token(self, token: Token) -> Expression:
        if token.type == "INFINITY":
            raise mistake(token, "Infinity cannot stand here.", "Leave out a constraint that sets no limit.")
        if token.type == "NUMBER":
            if exponent := re.search(r"[eE]\d*", token):
                self._lookalikes.setdefault(exponent[0], token)
            return Expression({CONSTANT: _checked_number(number_of(token), token)})
        if token == "i" and self._in_matrix:
            self._lookalikes.setdefault("i", token)
            return Expression({CONSTANT: 1j})
        return Expression({self.variables.index(token): 1.0})

    def _sum(self, tree: Tree[Token]) -> Expression:
        return total((sign, self.value(node), node) for sign, _, node in _operands(tree))

    def _product(self, tree: Tree[Token]) -> Expression:
        """Return the value of a product.

        Numbers are multiplied and divided from left to right, so 1/2x is half of x.
        """
        for left, right in pairwise(tree.children):
            _check_juxtaposition(left, right)
        numerator, denominator, rest = 1.0, 1.0, None
        for sign, divides, node in _operands(tree):
            factor = self.value(node)
            if divides:
                denominator = _checked_divisor(sign * denominator, factor, node)
            elif factor.is_number:
                numerator = _checked_number(sign * numerator * factor.constant, node)
            else:
                numerator, rest = sign * numerator, factor if rest is None else self._times(rest, factor, node)
        return (rest or Expression({CONSTANT: 1.0})).scaled(numerator, denominator)

    def _times(self, left: Expression, right: Expression, node: Node) -> Expression:
        """Return the product of two factors that are not numbers.

        Apart from numbers, the only linear product is that of an affine expression and a constant matrix.
        """
        matrix, other = (left, right) if left.order else (right, left)
        if other.order:
            raise mistake(node, "A product of matrices cannot be read.", MATRIX_HINT)
        if not (matrix.order and matrix.is_constant) or other.norms:
            hint = "Is a + or - missing? A name has no spaces, and a remark begins with #."
            raise mistake(node, "A product of variables is not linear.", hint)
        self._reserve(len(other.terms), matrix.order, node)
        return Expression({variable: value * matrix.constant for variable, value in other.terms.items()}, matrix.order)

    def _reserve(self, count: int, order: int, node: Node) -> None:
        """Count matrices against the limit before they are made: a short text can describe very many."""
        self._reserved += count * order**2
        limits.require(self._reserved, limits.MATRIX_ENTRIES, "matrix entries", leaves(node)[0].line)

    def _power(self, tree: Tree[Token]) -> Expression:
        base, caret, *signs, exponent = tree.children
        values = [self.value(base), self.value(exponent).scaled(math.prod(map(sign_of, signs)))]
        if not all(value.is_number for value in values):
            raise mistake(caret, "A power of a variable is not linear.", POWER_HINT)
        return _real_power(values[0].constant, values[1].constant, tree)

    def _root(self, tree: Tree[Token]) -> Expression:
        value = self.value(tree.children[2])
        if not value.is_number:
            raise mistake(tree, "The square root of a variable is not linear.", NORM_HINT)
        return _real_power(value.constant, 0.5, tree)

    def _group(self, tree: Tree[Token]) -> Expression:
        if len(tree.children) > 3:
            hint = "List variables without brackets, as in x, y >= 0, and write decimals with a point."
            raise mistake(tree.children[2], "A comma cannot stand here.", hint)
        return self.value(tree.children[1])

    def _norm(self, tree: Tree[Token]) -> Expression:
        entries = _entries(tree)
        if len(entries) == 1 and is_a(entries[0], "group", "list"):
            entries = _entries(entries[0])
        if self._in_matrix:
            raise mistake(tree, "A norm cannot stand in a matrix.", NORM_HINT)
        limits.require(len(entries), limits.CONE_DIMENSION, "entries in x", leaves(tree)[0].line)
        return Expression(norms=[(1.0, [self.scalar(entry) for entry in entries])])

    def _matrix(self, tree: Tree[Token]) -> Expression:
        rows = _square_rows(tree)
        outside, self._in_matrix = self._in_matrix, True
        entries = {(i, j): self.scalar(entry) for i, row in enumerate(rows) for j, entry in enumerate(row)}
        self._in_matrix = outside
        variables = {variable for entry in entries.values() for variable in entry.terms}
        self._reserve(len(variables), len(rows), tree)
        is_complex = any(isinstance(value, complex) for entry in entries.values() for value in entry.terms.values())
        terms = {v: np.zeros((len(rows), len(rows)), complex if is_complex else float) for v in variables}
        for place, entry in entries.items():
            for variable, value in entry.terms.items():
                terms[variable][place] = value
        return Expression(terms, len(rows))


def _operands(tree: Tree[Token]) -> Iterator[tuple[float, bool, Node]]:
    """Yield each term or factor, after its sign and whether it is a divisor."""
    sign, divides = 1.0, False
    for node in tree.children:
        if is_a(node, "SIGN"):
            sign *= sign_of(node)
        elif is_a(node, "TIMES", "OVER"):
            divides = is_a(node, "OVER")
        else:
            yield sign, divides, node
            sign, divides = 1.0, False


def _entries(node: Node) -> list[Node]:
    assert isinstance(node, Tree)
    return [child for child in node.children[1:-1] if not is_a(child, "OPEN", "COMMA")]


def _square_rows(tree: Tree[Token]) -> list[list[Node]]:
    rows = _entries(tree)
    limits.require(len(rows) * (len(rows) + 1) // 2, limits.CONE_DIMENSION, "entries in x", leaves(tree)[0].line)
    for row in rows:
        if not is_a(row, "list"):
            hint = f"{MATRIX_HINT} Group terms with round brackets, and write an index as x[1]."
            raise mistake(row, "A row of a matrix, in square brackets, is expected here.", hint)
        if len(_entries(row)) != len(rows):
            message = (
                f"The matrix is not square: it has {len(rows)} rows, but this row has length {len(_entries(row))}."
            )
            raise mistake(row, message, "Separate entries by commas; a decimal comma, as in 0,5, must be a point.")
    return [_entries(row) for row in rows]


def _check_juxtaposition(left: Node, right: Node) -> None:
    """Raise InputError unless two factors side by side are surely a product.

    2x and 2(x + y) are products. 2 3, x 2, x(1) and "<= 4 (wood)" are more likely something else.
    """
    if any(is_a(node, "TIMES", "OVER", "SIGN") for node in (left, right)):
        return
    before, after = leaves(left)[-1], leaves(right)
    if after[0].type == "NUMBER":
        hint = "Add a sign or a *. Write 1000 and x2 without a space, and a coefficient before its variable."
        raise mistake(right, f"An operator is missing between {excerpt(before)} and {excerpt(after[0])}.", hint)
    if is_a(right, "group") and before.type in VARIABLE:
        message = f"{excerpt(before + '(...)')} is a function or a product of variables, which is not linear."
        raise mistake(left, message, "The functions are norm and sqrt. Write an index as x1 or x[1], a multiple as 2x.")
    if is_a(right, "group") and len(after) == 3 and not touching(before, after[0]):
        hint = "Put a # before a remark, or a * before a factor."
        raise mistake(right, f"{excerpt(''.join(after))} could be a factor or a remark.", hint)


def _checked_divisor(so_far: float, factor: Expression, node: Node) -> Any:
    if not factor.is_number:
        raise mistake(node, "Dividing by a variable is not linear.", "Multiply both sides by it, if it is positive.")
    if factor.constant == 0:
        raise mistake(node, "This divides by zero.", "Check the denominator.")
    divisor = so_far * factor.constant
    _checked_number(1 / divisor if divisor else math.inf, node)
    return _checked_number(divisor, node)


def _real_power(base: float, exponent: float, node: Node) -> Expression:
    try:
        return Expression({CONSTANT: math.pow(base, exponent)})
    except (ValueError, OverflowError, TypeError):
        raise mistake(node, "This is not a finite real number.", "Check its sign and its size.") from None


def _checked_number(value: Any, node: Node) -> Any:
    if not abs(value) <= limits.MAGNITUDE:
        message = f"This number is too large: the limit is {limits.MAGNITUDE:g}."
        raise mistake(node, message, "Every coefficient must be finite; choose larger units.")
    return value
