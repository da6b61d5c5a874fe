"""The functions that typed text can call, on the values of their arguments."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from lark import Token

from ....problems.wording import excerpt
from .._budget import Budget
from ..tokens import mistake, word
from . import pieces, tables
from .sums import Expression, number, total
from .tables import Identity, Table, Value

NORMS = {"1": "norm1", "2": "norm"} | dict.fromkeys(["∞", "inf", "infty", "infinity", "oo"], "norminf")
FROBENIUS = ("f", "fro")


@dataclass(frozen=True)
class Call:
    name: Token
    arguments: list[Value]
    budget: Budget

    def value(self) -> Value:
        return FUNCTIONS[word(self.name)](self)

    def wrong(self, needs: str) -> Exception:
        given = " and ".join(map(tables.described, self.arguments[:3]))
        return mistake(self.name, f"{excerpt(self.name)} needs {needs}, but it has {given}.", "Are data missing?")

    def exactly(self, count: int) -> list[Value]:
        if len(self.arguments) != count:
            raise self.wrong("one argument" if count == 1 else f"{count} arguments")
        return self.arguments

    def entries(self, of_matrices: bool = False) -> list[Expression]:
        """Return the entries of all the arguments, one after another."""
        for each in self.arguments:
            if isinstance(each, Identity) or (isinstance(each, Table) and min(each.shape) > 1 and not of_matrices):
                raise self.wrong("numbers or vectors")
        return [cell for each in self.arguments for cell in tables.cells_of(each)]

    def sizes(self) -> list[int]:
        sizes = [each.constant if each.is_number else 0 for each in self.entries()]
        if len(sizes) > 2 or not all(isinstance(size, float) and size >= 1 and size.is_integer() for size in sizes):
            raise self.wrong("one or two whole numbers")
        return list(map(int, sizes))


def norm(call: Call, order: str = "2") -> Expression:
    """Return the norm of all the arguments' entries. Of a matrix, only the Frobenius norm is one of these."""
    if order not in NORMS and order not in FROBENIUS:
        raise mistake(call.name, f"The norm of order {excerpt(order)} cannot be read.", "The orders are 1, 2 and inf.")
    if order not in FROBENIUS and any(isinstance(each, Table) and min(each.shape) > 1 for each in call.arguments):
        hint = "Write ||M||_F for the Frobenius norm, and [[t*I, M], [M^T, t*I]] >> 0 to bound the spectral norm by t."
        raise mistake(call.name, "A matrix has several norms.", hint)
    return pieces.norm(NORMS.get(order, "norm"), call.entries(of_matrices=True), call.name)


def entrywise(call: Call, function: Callable[[Expression], Expression]) -> Value:
    call.entries()
    return tables.mapped(call.exactly(1)[0], function)


def absolute(call: Call) -> Value:
    return entrywise(call, lambda entry: pieces.absolute(entry, call.name))


def _extreme(kind: str, call: Call) -> Value:
    if len(call.arguments) > 1 and any(isinstance(each, Table) for each in call.arguments):
        raise call.wrong("several numbers or one vector")  # tools differ: entry by entry, or over all entries
    if len(call.entries()) == 1:
        hint = "A problem has one objective. The largest of several terms is written max(a, b)."
        raise mistake(call.name, f"{excerpt(call.name)} of a single number says nothing.", hint)
    return pieces.extreme(kind, call.entries(), call.name)


def _sum(call: Call) -> Expression:
    if not isinstance(call.exactly(1)[0], Table):
        raise call.wrong("a vector")
    return total((1.0, entry, call.name) for entry in call.entries())


def _diagonal_of(call: Call) -> list[Expression]:
    (matrix,) = call.exactly(1)
    if not isinstance(matrix, Table) or matrix.shape[0] != matrix.shape[1]:
        raise call.wrong("a square matrix")
    return [row[k] for k, row in enumerate(matrix.rows)]


def _diag(call: Call) -> Value:
    if isinstance(first := call.arguments[0], Table) and not first.is_vector:
        return Table.column(_diagonal_of(call))
    call.budget.spend(len(call.entries()) ** 2, call.name)
    return Table.diagonal(call.entries())


def _eye(call: Call) -> Value:
    order, *others = call.sizes()
    if others not in ([], [order]):
        raise call.wrong("one size")
    call.budget.spend(order**2, call.name)
    return Table.diagonal([number(1.0)] * order)


def _filled(value: float, call: Call) -> Value:
    """Return ones(m, n) or zeros(m, n). With one size, it is a vector, as in NumPy."""
    height, width = (*call.sizes(), 1)[:2]
    call.budget.spend(height * width, call.name)
    return Table([[number(value)] * width] * height)


def _inner(call: Call) -> Value:
    left, right = call.exactly(2)
    return tables.inner(left, right, call.name, call.budget)


def _quadratic_form(call: Call) -> Value:
    vector, matrix = call.exactly(2)
    return tables.inner(vector, tables.multiplied(matrix, vector, call.name, call.budget), call.name, call.budget)


def _squared(value: Expression, call: Call) -> Expression:
    return pieces.power(value, number(2.0), call.name, call.name)


FUNCTIONS: dict[str, Callable[[Call], Value]] = {
    "abs": absolute,
    **dict.fromkeys(["max", "maximum"], partial(_extreme, "max")),
    **dict.fromkeys(["min", "minimum"], partial(_extreme, "min")),
    **{f"norm{gap}{order}": partial(norm, order=order) for order in ("1", "2", "inf") for gap in ("", "_")},
    "square": lambda call: entrywise(call, lambda entry: _squared(entry, call)),
    **dict.fromkeys(["sum_squares", "sum_square"], lambda call: _squared(norm(call, "fro"), call)),
    "quad_form": _quadratic_form,
    "sum": _sum,
    **dict.fromkeys(["trace", "tr"], lambda call: total((1.0, entry, call.name) for entry in _diagonal_of(call))),
    **dict.fromkeys(["dot", "inner"], _inner),
    "diag": _diag,
    "eye": _eye,
    "ones": partial(_filled, 1.0),
    "zeros": partial(_filled, 0.0),
    "array": lambda call: call.exactly(1)[0],
}
