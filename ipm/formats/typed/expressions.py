"""From the tree of a typed expression to its value: a sum of terms and pieces, or a vector or matrix of such sums."""

import math
import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from lark import Token, Tree

from ...problems import limits
from ...problems.wording import excerpt
from ._algebra import functions, pieces, tables
from ._algebra.functions import Call
from ._algebra.sums import CONSTANT, Expression, checked, checked_number, number, total
from ._algebra.symbols import Symbols
from ._algebra.tables import Identity, Table, Value
from .syntax import MATRIX_HINT
from .tokens import VARIABLE, Node, _entries, is_a, leaves, mistake, touching, word
from .variables import Variables, key_of

__all__ = ["CONSTANT", "NORM_HINT", "Evaluator", "Expression", "checked", "number_of", "sign_of", "total"]

NORM_HINT = "Bound a norm from above, as in norm(x, y) <= t."
_FUNCTION_HINT = (
    "There are sum and trace, the convex abs, max and norm, and the concave min and sqrt. "
    "Write an index as x1 or x[1], and a multiple as 2x."
)


def number_of(token: Token) -> float:
    return unicodedata.numeric(token) if len(token) == 1 else float(token.replace("−", "-"))


def sign_of(token: Node) -> float:
    return 1.0 if token == "+" else -1.0


class Evaluator:
    """A reader of expressions, which works out their values and collects their variables."""

    def __init__(self, variables: Variables) -> None:
        self.variables = variables
        self._symbols = Symbols(variables)
        self._ordered: set[int | None] = set()  # the places of the norms whose last argument was read as their order
        self._lookalikes: dict[str, Token] = {}  # names that were read as part of a number: the e1 of 2e1, and i
        self._in_matrix = False
        self._reserved = 0

    def value(self, node: Node) -> Expression:
        """Return the value of a number or of a square matrix."""
        return self._dense(self._value(node), node)

    def scalar(self, node: Node) -> Expression:
        """Return the value of an expression that may be neither a vector nor a matrix."""
        value = self._value(node)
        if not isinstance(value, Expression):
            hint = "Make a number of it, as in c^T x, sum(x), norm(x) or trace(C X). A decimal needs a point."
            raise mistake(node, f"A number is needed here, but this is {tables.described(value)}.", hint)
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

    def _value(self, node: Node) -> Value:
        if isinstance(node, Token):
            return self._token(node)
        value: Value = getattr(self, f"_{node.data}")(node)  # each rule of the grammar has its method below
        for cell in tables.cells_of(value):
            if cell is not tables.ZERO:
                checked(cell, node)
        return value

    def _dense(self, value: Value, node: Node) -> Expression:
        """Return a square matrix as one expression, whose coefficients are arrays."""
        if isinstance(value, Expression):
            return value
        if isinstance(value, Identity):
            raise mistake(node, "The order of I cannot be told here.", "Write it, as in I_2 or eye(2).")
        order, width = value.shape
        if order != width:
            raise mistake(node, f"The matrix is not square: it is {order}×{width}.", MATRIX_HINT)
        if not all(cell._is_affine for cell in value.cells):
            hint = "Bound a norm or a square by a new variable, and put that in the matrix."
            raise mistake(node, "The entries of a matrix must be linear; otherwise it may not be convex.", hint)
        keys, line = {key for cell in value.cells for key in cell.terms}, leaves(node)[0].line
        limits.require(order * (order + 1) // 2, limits.CONE_DIMENSION, "entries in x", line)
        self._reserved += len(keys) * order**2
        limits.require(self._reserved, limits.MATRIX_ENTRIES, "matrix entries", line)
        is_complex = any(isinstance(each, complex) for cell in value.cells for each in cell.terms.values())
        terms = {key: np.zeros((order, order), complex if is_complex else float) for key in keys}
        for k, cell in enumerate(value.cells):
            for key, coefficient in cell.terms.items():
                terms[key][divmod(k, order)] = coefficient
        return Expression(terms, order)

    def _token(self, token: Token) -> Value:
        if token.type == "INFINITY":
            raise mistake(token, "Infinity cannot stand here.", "Leave out a constraint that sets no limit.")
        if token.type == "NUMBER":
            if exponent := re.search(r"[eE]\d*", token):
                self._lookalikes.setdefault(exponent[0], token)
            return number(checked_number(number_of(token), token))
        if self._symbols and token.type == "NAME" and (value := self._symbols.look_up(token)):
            return value
        if token == "i" and self._in_matrix:
            self._lookalikes.setdefault("i", token)
            return number(1j)
        return Expression({self.variables.index(token): 1.0})

    def _sum(self, tree: Tree[Token]) -> Value:
        return tables.added(
            [(sign, self._value(node), node) for sign, _, node in _operands(tree)], self._symbols.budget
        )

    def _product(self, tree: Tree[Token]) -> Value:
        """Return the value of a product.

        Numbers are multiplied and divided from left to right, so 1/2x is half of x.
        """
        for left, right in pairwise(tree.children):
            _check_juxtaposition(left, right, self._symbols)
        numerator, denominator = 1.0, 1.0
        factors: list[tuple[str, Value, Node]] = []
        for sign, operator, node in _operands(tree):
            factor = self._value(node)
            if operator == "/":
                denominator = _checked_divisor(sign * denominator, factor, node)
            elif isinstance(factor, Expression) and factor.is_number and not _is_row_of_ones(node):
                numerator = checked_number(sign * numerator * factor.constant, node)
            else:
                numerator *= sign
                factors.append((operator, factor, node))
        return tables.mapped(self._multiplied(factors), lambda cell: cell.scaled(numerator, denominator))

    def _multiplied(self, factors: list[tuple[str, Value, Node]]) -> Value:
        if not factors:
            return number(1.0)
        (_, result, before), *others = factors
        for operator, factor, node in others:
            are_tables = not isinstance(result, Expression) and not isinstance(factor, Expression)
            if _is_row_of_ones(before) or (operator == "•" and are_tables):
                result = tables.inner(result, factor, node, self._symbols.budget)
            else:
                result = tables.multiplied(result, factor, node, self._symbols.budget)
            before = node
        return result

    def _turned(self, tree: Tree[Token]) -> Value:
        base, mark = tree.children
        value = self._value(base)
        if isinstance(value, Expression) and is_a(base, *VARIABLE):
            message = f"{excerpt(str(base))} is transposed, but no data are given that make it a vector or a matrix."
            raise mistake(base, message, "Give them on a line such as c = [1, 2], or write out each term.")
        if isinstance(value, Table) and any(isinstance(v, complex) for c in value.cells for v in c.terms.values()):
            raise mistake(mark, "The transpose of a complex matrix has two meanings.", "Write it out.")
        return value.transposed if isinstance(value, Table) else value

    def _power(self, tree: Tree[Token]) -> Value:
        base, caret, *rest = tree.children
        value = self._value(base)
        if rest:
            exponent = self.scalar(rest[-1]).scaled(math.prod(map(sign_of, rest[:-1])))
        else:
            exponent = number(float(word(str(caret))))
        if isinstance(value, Expression) or (caret == ".^" and isinstance(value, Table)):
            return tables.mapped(value, lambda cell: pieces.power(cell, exponent, tree, caret))
        hint = "Write norm(x)^2 for the sum of the squares, and x.^2 for the square of each entry."
        raise mistake(caret, f"A power of {tables.described(value)} cannot be read.", hint)

    def _root(self, tree: Tree[Token]) -> Expression:
        return pieces.power(self.scalar(tree.children[2]), number(0.5), tree, tree)

    def _group(self, tree: Tree[Token]) -> Value:
        """Return what stands in brackets. Several entries are a vector, or matrices side by side."""
        values = [self._value(entry) for entry in _entries(tree)]
        if len(values) == 1:
            return values[0]
        if all(isinstance(each, Expression) or (isinstance(each, Table) and each.is_vector) for each in values):
            return Table.column(cell for each in values for cell in tables.cells_of(each))
        return tables.assembled([values], tree, self._symbols.budget)

    def _list(self, tree: Tree[Token]) -> Value:
        if not any(is_a(entry, "list") for entry in _entries(tree)):
            return self._group(tree)
        outside, self._in_matrix = self._in_matrix, True
        blocks = [[self._value(entry) for entry in row] for row in _rows(tree)]
        self._in_matrix = outside
        return tables.assembled(blocks, tree, self._symbols.budget)

    def _called(self, tree: Tree[Token], arguments: list[Node]) -> Call:
        return Call(leaves(tree)[0], [self._value(each) for each in arguments], self._symbols.budget)

    def _call(self, tree: Tree[Token]) -> Value:
        return self._called(tree, _entries(tree)).value()

    def _absolute(self, tree: Tree[Token]) -> Value:
        return functions.absolute(self._called(tree, _entries(tree)))

    def _inner(self, tree: Tree[Token]) -> Value:
        left, right = map(self._value, _entries(tree))
        return tables.inner(left, right, tree, self._symbols.budget)

    def _norm(self, tree: Tree[Token]) -> Value:
        value = self._norm_as_piece(tree)
        return pieces.norm_of_data(value) if self._symbols else value

    def _norm_as_piece(self, tree: Tree[Token]) -> Expression:
        """Return a norm. A last number is its order only behind a vector: norm(x - 1, 2) has two entries."""
        (*first, last), closing = _entries(tree), str(tree.children[-1])
        limits.require(len(first) + 1, limits.CONE_DIMENSION, "entries in x", leaves(tree)[0].line)
        call, order = self._called(tree, first), re.sub(r"[|‖∥_{} ]", "", word(closing))
        if closing != ")" or not first or not isinstance(last, Token):
            return functions.norm(self._and(call, last), "2" if order in ("", ")") else order)
        follows_vector = len(first) == 1 and (isinstance(call.arguments[0], Table) or is_a(first[0], "list"))
        if last.type == "INFINITY" or (follows_vector and (last.type == "NUMBER" or word(last) == "fro")):
            self._ordered.add(call.name.start_pos)
            return functions.norm(call, word(last).removesuffix(".0"))
        return functions.norm(self._and(call, last))

    def _and(self, call: Call, argument: Node) -> Call:
        return Call(call.name, [*call.arguments, self._value(argument)], call.budget)


def _operands(tree: Tree[Token]) -> Iterator[tuple[float, str, Node]]:
    """Yield each term or factor, after its sign and the operator before it, which is / for any divisor."""
    sign, operator = 1.0, ""
    for node in tree.children:
        if is_a(node, "SIGN"):
            sign *= sign_of(node)
        elif is_a(node, "TIMES", "OVER"):
            operator = "/" if is_a(node, "OVER") else str(node).replace("∙", "•")
        else:
            yield sign, operator, node
            sign, operator = 1.0, ""


def _is_row_of_ones(node: Node) -> bool:
    return isinstance(node, Tree) and node.data == "turned" and node.children[0] == "1"


def _rows(tree: Tree[Token]) -> list[list[Node]]:
    rows = _entries(tree)
    if bad := [row for row in rows if not is_a(row, "list")]:
        hint = f"{MATRIX_HINT} Group terms with round brackets, and write an index as x[1]."
        raise mistake(bad[0], "A row of a matrix, in square brackets, is expected here.", hint)
    lengths = [len(_entries(row)) for row in rows]
    usual = len(rows) if len(rows) in lengths else lengths[0]
    for row, length in zip(rows, lengths, strict=True):
        if length != usual:
            message = f"The rows of this matrix differ in length: this one has {length} entries, another has {usual}."
            raise mistake(row, message, "Separate entries by commas; a decimal comma, as in 0,5, must be a point.")
    return [_entries(row) for row in rows]


def _check_juxtaposition(left: Node, right: Node, symbols: Symbols) -> None:
    """Raise InputError unless two factors side by side are surely a product.

    2x, 2(x + y) and x(x + 1) are products. 2 3, x 2, f(x) and "<= 4 (wood)" are more likely something else.
    """
    if any(is_a(node, "TIMES", "OVER", "SIGN") for node in (left, right)):
        return
    before, after = leaves(left)[-1], leaves(right)
    if after[0].type == "NUMBER" and leaves(left)[0].type == "NUMBER" and re.fullmatch(r"\.?\d{3}", after[0]):
        hint = "Write 1000 without a space or a mark. Between two factors, write a *."
        raise mistake(right, f"An operator is missing, or {excerpt(after[0])} is a group of thousands.", hint)
    if after[0].type == "NUMBER":
        hint = "Add a sign or a *. Write 1000 and x2 without a space, and a coefficient before its variable."
        raise mistake(right, f"An operator is missing between {excerpt(before)} and {excerpt(after[0])}.", hint)
    if after[0] == "(" and before.type in VARIABLE and before not in after and not symbols.knows(key_of(before)):
        raise mistake(left, f"{excerpt(before + '(...)')} is not a function that can be read.", _FUNCTION_HINT)
    are_words = all(each.type in ("NAME", "COMMA", "OVER") for each in after[1:-1]) and any(
        len(each) > 1 and each.isalpha() for each in after
    )
    is_remark = len(after) == 3 or (are_words and before.type == "NUMBER" and not any(map(symbols.knows, after)))
    if is_a(right, "group", "list") and is_remark and not touching(before, after[0]):
        hint = "Put a # before a remark, or a * before a factor."
        raise mistake(right, f"{excerpt(''.join(after))} could be a factor or a remark.", hint)


def _checked_divisor(so_far: float, factor: Value, node: Node) -> Any:
    if not isinstance(factor, Expression) or not factor.is_number:
        hint = "Multiply both sides by it, if it is positive. For x > 0, 1/x <= t is the convex [[x, 1], [1, t]] >> 0."
        raise mistake(node, "Dividing by a variable, a vector or a matrix cannot be read.", hint)
    if factor.constant == 0:
        raise mistake(node, "This divides by zero.", "Check the denominator.")
    divisor = so_far * factor.constant
    checked_number(1 / divisor if divisor else math.inf, node)
    return checked_number(divisor, node)
