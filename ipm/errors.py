"""The errors that this package raises on purpose. Each message is a sentence meant for the user."""

from math import isfinite

import numpy as np


class InputError(ValueError):
    """Something the user gave cannot be used. `line` and `column` count from 1."""

    def __init__(self, message: str, line: int | None = None, column: int | None = None, hint: str = "") -> None:
        super().__init__(message)
        self.message, self.line, self.column, self.hint = message, line, column, hint
        self.file = ""  # filled in by whoever opened the file

    def __str__(self) -> str:
        place = [self.file, self.line and f"line {self.line}", self.column and f"column {self.column}"]
        where = ", ".join(part for part in place if part)
        return f"{where + ': ' if where else ''}{self.message} {self.hint}".rstrip()


class NoCentralPath(InputError):
    """A centre was asked for, but one side of the problem has no strictly feasible point."""


class Breakdown(ArithmeticError):
    """A method cannot take its next step. `solve` ends the run as `stalled`, with this explanation."""


NUMERICAL_FAILURES = (ArithmeticError, np.linalg.LinAlgError)


def strict_arithmetic() -> np.errstate:
    """Return a context in which an overflow or a NaN raises one of `NUMERICAL_FAILURES` instead of spreading."""
    return np.errstate(over="raise", invalid="raise", divide="raise")


def _unflagged() -> np.errstate:
    """Ignore the processor's flags, which Apple's Accelerate sets in sound products too. `_require_finite` judges."""
    return np.errstate(all="ignore")


def _require_finite(value: float | np.ndarray) -> None:
    """Raise `FloatingPointError` unless a number is finite. A sum will do for an array: one bad entry spoils it."""
    if not isfinite(value):
        raise FloatingPointError("a number has overflowed, or is not defined")
