"""Limits on size. Everything is stored densely, so each one is checked before the array that it guards exists."""

from collections.abc import Callable
from contextvars import ContextVar

from ..errors import InputError

FILE_BYTES = 10_000_000  # after decompression
NESTING = 50  # brackets within brackets in typed text
ROWS = 3_000  # equations and inequalities of a problem, or variables of an SDPA file
VARIABLES = 5_000
CONE_DIMENSION = 20_000  # the length of x
MATRIX_ENTRIES = 15_000_000  # rows times columns of any one matrix
MAGNITUDE = 1e30  # of any one coefficient
ITERATES = 10_000
RECORDED_ENTRIES = 5_000_000  # iterates times the length of x
DENSE_DIRECTION_DIMENSION = 1_500  # the length of x for directions that solve one equation per entry of x

# Sees every count that is within its limit, so that a server can move large work elsewhere before it takes memory.
observer: ContextVar[Callable[[float], None]] = ContextVar("observer", default=lambda _: None)


def require(count: float, limit: int, what: str, line: int | None = None) -> None:
    """Refuse a count above its limit. `what` is a plural, such as "rows"."""
    if count > limit:
        raise InputError(
            f"The problem is too large: it needs {count:,} {what}, and the limit is {limit:,}.",
            line,
            hint="This is a teaching tool with dense matrices; use a sparse solver for a problem of this size.",
        )
    observer.get()(count)
