"""The pieces of a line in a data file. Each knows its place, so that every complaint can point at it."""

import io
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError
from ..problems import limits
from ..problems.wording import excerpt

_NUMBER = re.compile(r"[-+−]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eEdD][-+−]?[0-9]+)?")
_TO_PYTHON = str.maketrans("dD−", "ee-")  # Fortran writes 1.0D3
INFINITE_BOUND = 1e20  # writers mark "no bound" by 1e20, 1e30 or 1e100


class Field(NamedTuple):
    text: str
    line: int
    column: int

    def mistake(self, message: str, hint: str) -> InputError:
        """Return an error that points at this field. `message` may hold {}, for the field's text."""
        return InputError(message.replace("{}", excerpt(self.text), 1), self.line, self.column, hint)

    def _touches(self, following: "Field") -> bool:
        return (self.line, self.column + len(self.text)) == (following.line, following.column)

    @property
    def is_number(self) -> bool:
        return _NUMBER.fullmatch(self.text) is not None

    def number(self, limit: float = limits.MAGNITUDE) -> float:
        if re.fullmatch(r"[-+]?[\d.]*,[\d.,eE+-]+", self.text):
            raise self.mistake("{} has a decimal comma or a thousands separator.", "Write as in 1234.5.")
        if not self.is_number:
            raise self.mistake("{} is not a finite number.", "A number such as -1.5 or 2e3 is expected here.")
        value = float(self.text.translate(_TO_PYTHON))
        if math.isinf(value) or abs(value) > limit:
            raise self.mistake("{} is too large.", f"The limit for a coefficient is {limits.MAGNITUDE:g}.")
        return value

    def bound(self) -> float:
        """Return the field as a number, where a huge one stands for infinity."""
        value = self.number(limit=math.inf)
        return math.copysign(math.inf, value) if abs(value) >= INFINITE_BOUND else value

    def integer(self, what: str, low: int, high: float = math.inf) -> int:
        value = self.number()
        if not (value.is_integer() and low <= value <= high):
            allowed = f"from {low} to {high}" if high < math.inf else f"of at least {low}"
            raise self.mistake(f"{{}} cannot be {what}.", f"A whole number {allowed} is expected here.")
        return int(value)


def fields_of(text: str, line: int, pattern: str = r"\S+", most: int = 8) -> list[Field]:
    """Return the first `most` matches as fields; a mangled line may have millions."""
    matches = zip(range(most), re.finditer(pattern, text), strict=False)
    return [Field(match[0], line, match.start() + 1) for _, match in matches]


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank, each after its number."""
    return ((number, line.rstrip()) for number, line in enumerate(io.StringIO(text), 1) if not line.isspace())


def _blanked(text: str, pattern: str) -> str:
    """Return the text with blanks for each match, such as a comment, so that everything else keeps its place."""
    return re.sub(pattern, lambda match: "\n".join("".ljust(len(line)) for line in match[0].split("\n")), text)


def truncated(text: str, missing: str) -> InputError:
    """Return the error for a file that ends too early. It points at the end of the text."""
    body = text.rstrip()
    column = len(body) - body.rfind("\n")
    return InputError(f"The file ends before {missing}.", body.count("\n") + 1, column, "Has it been cut short?")
